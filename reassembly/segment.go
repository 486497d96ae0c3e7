package reassembly

import (
	"net/netip"
	"time"
)

// Port is the TCP port registered for PCEP.
const Port = 4189

// A Frame names one packet of the input, or one line of a text that has no packets.
type Frame struct {
	File   int // index of the input file, from 0
	Number int // from 1 in each file, as Wireshark counts
	IsLine bool
}

// Noun returns what Number counts: "frame" or "line".
func (f Frame) Noun() string {
	if f.IsLine {
		return "line"
	}
	return "frame"
}

// TCPFlags are the control bits of a TCP header.
type TCPFlags uint8

// The control bits that reassembly reads, with their values on the wire.
const (
	FIN TCPFlags = 0x01
	SYN TCPFlags = 0x02
	RST TCPFlags = 0x04
	ACK TCPFlags = 0x10
)

// A Signature is the TCP option that authenticates a segment. 0 is none, or none
// that was captured.
type Signature uint8

// The signatures.
const (
	TCPMD5 Signature = iota + 1 // RFC 2385
	TCPAO                       // RFC 5925
)

// A Scope names the VLANs, labels and tunnels that a packet was seen in, from the
// outside in, as in "VXLAN 5001, VLAN 10". It is for comparing and for showing,
// and is empty for none.
type Scope string

// A Segment is one captured TCP segment.
type Segment struct {
	Frame    Frame
	Time     time.Time
	Src, Dst netip.AddrPort
	Seq, Ack uint32
	Flags    TCPFlags
	// HasWindow says that Window is set and, in a SYN, WindowScale too. Without it
	// the segment says nothing of its sender's window.
	HasWindow bool
	// Window is the header's field, not scaled.
	Window uint16
	// WindowScale is the factor that a SYN or SYN-ACK offers, from 1 to 16384, or 0
	// if it has no such option (RFC 7323).
	WindowScale uint16
	// Signature is read only in a SYN or SYN-ACK.
	Signature Signature
	Scope     Scope
	Payload   []byte
	// Missing counts the bytes after Payload that were on the wire but that
	// the snap length cut off.
	Missing int
}
