package link

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"syscall"
	"time"
)

// MaxKeyLength is the longest TCP-MD5 key (RFC 2385 §4.5).
const MaxKeyLength = 80

// redialAfter is the pause between attempts that the device refuses.
const redialAfter = 500 * time.Millisecond

// A clock gives the time of day, but does not follow when that is reset during a run.
type clock struct{ start time.Time }

func (c clock) Now() time.Time {
	return c.start.Add(time.Since(c.start)).Round(0).Truncate(time.Microsecond)
}

func (clock) Sleep(ctx context.Context, length time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(length):
	}
}

func (c clock) real(t time.Time) time.Time { return time.Now().Add(t.Sub(c.Now())) }

// A Listener takes the connections of one router. Any other gets no byte.
type Listener struct {
	clock
	socket *net.TCPListener
	router netip.Addr
	// OnStranger, if set, is told of each connection that is turned away.
	OnStranger func(netip.Addr)
}

// Listen waits at an address for the router. The key, if any, is for TCP-MD5.
func Listen(at netip.AddrPort, router netip.Addr, key string) (*Listener, error) {
	config := net.ListenConfig{Control: signWith(key, router), KeepAlive: -1}
	config.SetMultipathTCP(false) // which has no TCP-MD5
	socket, err := config.Listen(context.Background(), family(router), at.String())
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return nil, fmt.Errorf("cannot listen on %s: another program does; stop it, or give another port", at)
	case errors.Is(err, syscall.EADDRNOTAVAIL):
		return nil, fmt.Errorf("cannot listen on %s: this machine has no such address; give the one that the router connects to", at)
	case err != nil:
		return nil, fmt.Errorf("cannot listen on %s: %w", at, cause(err))
	}
	return &Listener{clock: clock{time.Now()}, socket: socket.(*net.TCPListener), router: router}, nil
}

// Address returns where it listens.
func (l *Listener) Address() netip.AddrPort { return endOf(l.socket.Addr()) }

// Connect waits for the router.
func (l *Listener) Connect(ctx context.Context, deadline time.Time) (Conn, error) {
	if err := l.socket.SetDeadline(l.real(deadline)); err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = l.socket.SetDeadline(time.Now()) })()
	for {
		socket, err := l.socket.AcceptTCP()
		if errors.Is(err, os.ErrDeadlineExceeded) {
			return nil, errors.New("it did not connect")
		} else if err != nil {
			return nil, cause(err)
		}
		from := endOf(socket.RemoteAddr()).Addr()
		if from == l.router.WithZone("") {
			return &conn{l.clock, socket}, nil
		}
		socket.Close()
		if l.OnStranger != nil {
			l.OnStranger(from)
		}
	}
}

// Close stops listening.
func (l *Listener) Close() error { return l.socket.Close() }

// A Dialer connects to one controller.
type Dialer struct {
	clock
	dialer     net.Dialer
	controller netip.AddrPort
}

// NewDialer returns a Dialer. The source may be zero, and the key, which is for TCP-MD5, empty.
func NewDialer(controller netip.AddrPort, source netip.Addr, key string) (*Dialer, error) {
	d := &Dialer{clock: clock{time.Now()}, controller: controller}
	d.dialer = net.Dialer{Control: signWith(key, controller.Addr()), KeepAlive: -1}
	if source.IsValid() {
		d.dialer.LocalAddr = net.TCPAddrFromAddrPort(netip.AddrPortFrom(source, 0))
		trial, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(source, 0)))
		if err != nil {
			return nil, fmt.Errorf("cannot connect from %s: this machine has no such address", source)
		}
		trial.Close()
	}
	return d, nil
}

// Connect tries until the controller accepts.
func (d *Dialer) Connect(ctx context.Context, deadline time.Time) (Conn, error) {
	ctx, cancel := context.WithDeadline(ctx, d.real(deadline))
	defer cancel()
	failure := errors.New("it did not answer the SYN")
	for {
		socket, err := d.dialer.DialContext(ctx, family(d.controller.Addr()), d.controller.String())
		if err == nil {
			return &conn{d.clock, socket.(*net.TCPConn)}, nil
		}
		if !os.IsTimeout(err) && ctx.Err() == nil {
			failure = cause(err)
		}
		if d.Sleep(ctx, redialAfter); ctx.Err() != nil {
			return nil, failure
		}
	}
}

type conn struct {
	clock  clock
	socket *net.TCPConn
}

func (c *conn) Ends() (tester, device netip.AddrPort) {
	return endOf(c.socket.LocalAddr()), endOf(c.socket.RemoteAddr())
}

func (c *conn) Write(data []byte, deadline time.Time) error {
	if err := c.socket.SetWriteDeadline(c.clock.real(deadline)); err != nil {
		return err
	}
	_, err := c.socket.Write(data)
	return err
}

func (c *conn) Read(buffer []byte, deadline time.Time) (int, error) {
	// Go does not even look at the socket once a deadline has passed.
	if err := c.socket.SetReadDeadline(time.Now().Add(max(deadline.Sub(c.clock.Now()), time.Millisecond))); err != nil {
		return 0, err
	}
	return c.socket.Read(buffer)
}

func (c *conn) Unacknowledged() int { return unacknowledged(c.socket) }

func (c *conn) Close() error { return c.socket.Close() }

func endOf(address net.Addr) netip.AddrPort {
	end := address.(*net.TCPAddr).AddrPort()
	return netip.AddrPortFrom(end.Addr().Unmap().WithZone(""), end.Port())
}

func family(address netip.Addr) string {
	if address.Is4() {
		return "tcp4"
	}
	return "tcp6"
}

// cause strips the operation and the addresses from an error of package net.
func cause(err error) error {
	if operation, ok := errors.AsType[*net.OpError](err); ok {
		err = operation.Err
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		return call.Err
	}
	return err
}
