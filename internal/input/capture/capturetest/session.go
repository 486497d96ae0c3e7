// Package capturetest builds one PCEP session in every form that captures
// take. It shares no code with the readers that it tests.
package capturetest

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// Start is when every session begins. Its segments are Step apart, which every
// time resolution can express.
var Start = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

// Step is the time between segments.
const Step = time.Second

// The messages that open a session.
const (
	Open      = "\x20\x01\x00\x0c\x01\x10\x00\x08\x20\x1e\x78\x01"
	Keepalive = "\x20\x02\x00\x04"
	StartTLS  = "\x20\x0d\x00\x04"
)

// Report returns a PCRpt of the given length, whose one object is filled with fill.
func Report(length int, fill byte) string {
	return string(join([]byte{0x20, 10}, be16(length), []byte{32, 0x10}, be16(length-4), bytes.Repeat([]byte{fill}, length-8)))
}

// A Message is what one side sends.
type Message struct {
	From reassembly.Side
	Data string
}

// Exchange is the conversation that every form carries.
func Exchange() []Message {
	return []Message{
		{0, Open}, {1, Open}, {0, Keepalive}, {1, Keepalive},
		{0, Report(100, 1)}, {0, Report(1200, 2)}, {1, Keepalive},
	}
}

// A Connection records the segments of a TCP connection that side 0 opens.
type Connection struct {
	Ends     [2]netip.AddrPort
	Next     [2]uint32 // sequence numbers
	MSS      int       // 0 for no limit
	Segments []reassembly.Segment
}

// Between returns a Connection between two addresses with ports.
func Between(client, server string) *Connection {
	ends := [2]netip.AddrPort{netip.MustParseAddrPort(client), netip.MustParseAddrPort(server)}
	return &Connection{Ends: ends, Next: [2]uint32{1_000_000, 2_000_000}}
}

// IPv4 returns a Connection on the PCEP port.
func IPv4() *Connection { return Between("192.0.2.1:4189", "192.0.2.100:4189") }

// IPv6 returns a Connection on the PCEP port.
func IPv6() *Connection { return Between("[2001:db8::1]:4189", "[2001:db8::100]:4189") }

// Emit records one segment.
func (c *Connection) Emit(from reassembly.Side, flags reassembly.TCPFlags, payload string) {
	s := reassembly.Segment{
		Time: Start.Add(time.Duration(len(c.Segments)) * Step),
		Src:  c.Ends[from], Dst: c.Ends[from.Peer()], Seq: c.Next[from], Flags: flags, Payload: []byte(payload),
	}
	if flags&reassembly.ACK != 0 {
		s.Ack = c.Next[from.Peer()]
	}
	c.Next[from] += uint32(len(payload))
	if flags&(reassembly.SYN|reassembly.FIN) != 0 {
		c.Next[from]++
	}
	c.Segments = append(c.Segments, s)
}

// Handshake records the three segments that open c.
func (c *Connection) Handshake() *Connection {
	c.Emit(0, reassembly.SYN, "")
	c.Emit(1, reassembly.SYN|reassembly.ACK, "")
	c.Emit(0, reassembly.ACK, "")
	return c
}

// Send records each message and its acknowledgement.
func (c *Connection) Send(messages ...Message) *Connection {
	for _, m := range messages {
		size := len(m.Data)
		if c.MSS > 0 {
			size = c.MSS
		}
		for part := range slices.Chunk([]byte(m.Data), size) {
			c.Emit(m.From, reassembly.ACK, string(part))
		}
		c.Emit(m.From.Peer(), reassembly.ACK, "")
	}
	return c
}

// Session returns the segments of the whole Exchange, from SYN to the last ACK.
func (c *Connection) Session() []reassembly.Segment {
	c.Handshake().Send(Exchange()...)
	c.Emit(0, reassembly.FIN|reassembly.ACK, "")
	c.Emit(1, reassembly.FIN|reassembly.ACK, "")
	c.Emit(0, reassembly.ACK, "")
	return c.Segments
}

func join(parts ...[]byte) []byte { return slices.Concat(parts...) }
func be16(n int) []byte           { return binary.BigEndian.AppendUint16(nil, uint16(n)) }
func be32(n uint32) []byte        { return binary.BigEndian.AppendUint32(nil, n) }
