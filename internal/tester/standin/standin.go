// Package standin puts a lawful simulated router or PCE at the far end of the tester's link,
// on a clock of its own, so that a test of many minutes takes milliseconds.
package standin

import (
	"context"
	"errors"
	"io"
	"net/netip"
	"os"
	"time"

	"github.com/pcepdump/pcepdump/internal/tester/link"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

const (
	latency = time.Millisecond
	port    = 4189
)

// A speaker is a peer.PCC or a peer.PCE.
type speaker interface {
	Address() netip.Addr
	Advance(time.Time)
	Deadline() time.Time
	Inject(peer.Fault)
	Injected() peer.Fault
}

// A Device is a link.Network with one peer behind it.
type Device struct {
	speaker
	// PCC or PCE is that peer.
	PCC *peer.PCC
	PCE *peer.PCE

	tester      netip.Addr
	now         time.Time
	down, asked bool
}

// Now returns the simulated time.
func (d *Device) Now() time.Time { return d.now }

// Sleep moves it on.
func (d *Device) Sleep(_ context.Context, length time.Duration) {
	d.now = d.now.Add(length)
	d.Advance(d.now)
}

// Faults of the whole device, which strike at its next message.
const (
	Crashes peer.Fault = "crashes" // and stays away until Restart
	Hangs   peer.Fault = "hangs"   // for the rest of the connection, it reads and sends nothing
)

// Restart brings a crashed device back, with the LSPs that it had.
func (d *Device) Restart() { d.down = false }

// Connect begins a session.
func (d *Device) Connect(ctx context.Context, deadline time.Time) (link.Conn, error) {
	if d.down || ctx.Err() != nil {
		d.now = deadline
		return nil, errors.New("it did not connect")
	}
	d.Sleep(ctx, 100*latency)
	return &conn{device: d, session: d.Accept(d.now)}, nil
}

// Accept gives the peer a new connection with the tester.
func (d *Device) Accept(now time.Time) *peer.Session {
	if d.asked = false; d.PCC != nil {
		return d.PCC.Connect(now, d.tester)
	}
	return d.PCE.Accept(now, d.tester)
}

type conn struct {
	device  *Device
	session *peer.Session
	unread  []byte
	hung    bool
}

func (c *conn) Ends() (tester, device netip.AddrPort) {
	return netip.AddrPortFrom(c.device.tester, port), netip.AddrPortFrom(c.device.Address(), port)
}

func (c *conn) Write(data []byte, _ time.Time) error {
	d := c.device
	d.now = d.now.Add(latency)
	if fault := d.Injected(); fault == Crashes || fault == Hangs {
		d.down, c.hung = fault == Crashes, fault == Hangs
		d.Inject("")
		c.session.Disconnect()
	}
	c.session.Receive(d.now, data)
	d.Operate(c.session)
	return nil
}

func (c *conn) Read(buffer []byte, deadline time.Time) (int, error) {
	for d := c.device; ; d.Advance(d.now) {
		c.unread = append(c.unread, c.session.Output()...)
		switch {
		case len(c.unread) > 0:
			count := copy(buffer, c.unread)
			c.unread, d.now = c.unread[count:], d.now.Add(latency)
			return count, nil
		case c.session.Ended() && !c.hung:
			return 0, io.EOF
		case !d.now.Before(deadline):
			return 0, os.ErrDeadlineExceeded
		}
		next := deadline
		if due := d.Deadline(); due.After(d.now) && due.Before(deadline) {
			next = due
		}
		d.now = next
	}
}

func (c *conn) Unacknowledged() int { return 0 }

func (c *conn) Close() error {
	c.session.Disconnect()
	return nil
}
