package record

import (
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/ethernet"
	"github.com/pcepdump/pcepdump/reassembly"
)

const segmentSize = 1440

// A Connection is told what one socket does, and makes the segments that TCP would have sent.
type Connection struct {
	recorder       *Recorder
	tester, device end
}

type end struct {
	address netip.AddrPort
	next    uint32 // its next sequence number
	seen    uint32 // how far it has acknowledged the other's
}

// Connect records a handshake.
func (r *Recorder) Connect(now time.Time, tester, device netip.AddrPort) *Connection {
	// As in TCP, the clock gives the first sequence numbers, so a reconnect has new ones.
	first := uint32(now.UnixMicro()) + uint32(r.frames)
	c := &Connection{r, end{address: tester, next: first * 7919}, end{address: device, next: first * 104729}}
	client, server := &c.device, &c.tester
	if r.deviceSide == 1 {
		client, server = server, client
	}
	r.assembler.AddPorts(server.address.Port())
	c.emit(now, client, reassembly.SYN, nil)
	server.seen = client.next
	c.emit(now, server, reassembly.SYN|reassembly.ACK, nil)
	client.seen = server.next
	c.emit(now, client, reassembly.ACK, nil)
	return c
}

// Sent records bytes from the tester.
func (c *Connection) Sent(now time.Time, data []byte) { c.carry(now, &c.tester, data) }

// Received records bytes from the device, which the tester has thereby acknowledged.
func (c *Connection) Received(now time.Time, data []byte) {
	c.carry(now, &c.device, data)
	c.acknowledge(now)
}

// Delivered records that the device has all that was sent, but for the last bytes.
func (c *Connection) Delivered(now time.Time, unacknowledged int) {
	if upTo := c.tester.next - uint32(unacknowledged); int32(upTo-c.device.seen) > 0 {
		c.device.seen = upTo
		c.emit(now, &c.device, reassembly.ACK, nil)
	}
}

// Finished records the device's FIN.
func (c *Connection) Finished(now time.Time) {
	c.emit(now, &c.device, reassembly.FIN|reassembly.ACK, nil)
	c.acknowledge(now)
}

// Reset records the device's reset.
func (c *Connection) Reset(now time.Time) {
	c.emit(now, &c.device, reassembly.RST|reassembly.ACK, nil)
}

// Closed records the tester's FIN.
func (c *Connection) Closed(now time.Time) {
	c.emit(now, &c.tester, reassembly.FIN|reassembly.ACK, nil)
}

func (c *Connection) acknowledge(now time.Time) {
	c.tester.seen = c.device.next
	c.emit(now, &c.tester, reassembly.ACK, nil)
}

func (c *Connection) carry(now time.Time, from *end, data []byte) {
	for payload := range slices.Chunk(data, segmentSize) {
		c.emit(now, from, reassembly.ACK, payload)
	}
}

func (c *Connection) emit(now time.Time, from *end, flags reassembly.TCPFlags, payload []byte) {
	to := &c.device
	if from == to {
		to = &c.tester
	}
	c.recorder.add(&reassembly.Segment{
		Time: now, Src: from.address, Dst: to.address, Seq: from.next, Ack: from.seen,
		Flags: flags, Payload: payload, HasWindow: true, Window: ethernet.WholeWindow,
	})
	from.next += uint32(len(payload))
	if flags&(reassembly.SYN|reassembly.FIN) != 0 {
		from.next++
	}
}
