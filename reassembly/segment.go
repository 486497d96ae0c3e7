package reassembly

import (
	"net/netip"
	"time"
)

// Port is the TCP port registered for PCEP.
const Port = 4189

// A Frame names one packet of the input.
type Frame struct {
	File   int // index of the input file, from 0
	Number int // from 1 in each file, as Wireshark counts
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

// A Segment is one captured TCP segment.
type Segment struct {
	Frame    Frame
	Time     time.Time
	Src, Dst netip.AddrPort
	Seq, Ack uint32
	Flags    TCPFlags
	Payload  []byte
	// Missing counts the bytes after Payload that were on the wire but that
	// the snap length cut off.
	Missing int
}
