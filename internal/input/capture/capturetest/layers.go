package capturetest

import (
	"encoding/binary"
	"hash/crc32"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A Frame is a packet as a file holds it.
type Frame struct {
	Time time.Time
	Data []byte
	Cut  int // bytes that the snap length took
}

// Frames wraps the IP datagram of each segment with wrap.
func Frames(segments []reassembly.Segment, wrap func(ip []byte) []byte) []Frame {
	var frames []Frame
	for _, s := range segments {
		frames = append(frames, Frame{Time: s.Time, Data: wrap(Datagram(s))})
	}
	return frames
}

// Snap cuts frames to a snap length.
func Snap(frames []Frame, length int) []Frame {
	frames = slices.Clone(frames)
	for i, f := range frames {
		kept := min(length, len(f.Data))
		frames[i].Data, frames[i].Cut = f.Data[:kept], len(f.Data)-kept
	}
	return frames
}

// TCP encodes s. Like every checksum here, its own is left 0, as offload leaves it.
func TCP(s reassembly.Segment, options ...byte) []byte {
	return join(be16(int(s.Src.Port())), be16(int(s.Dst.Port())), be32(s.Seq), be32(s.Ack),
		[]byte{byte(20+len(options)) << 2, byte(s.Flags), 0xff, 0xff, 0, 0, 0, 0}, options, s.Payload)
}

// Datagram encodes s with its IP header.
func Datagram(s reassembly.Segment) []byte { return IP(s.Src.Addr(), s.Dst.Addr(), 6, TCP(s)) }

// IP adds a header of the addresses' family.
func IP(src, dst netip.Addr, protocol byte, payload []byte) []byte {
	if src.Is6() {
		return join([]byte{0x60, 0, 0, 0}, be16(len(payload)), []byte{protocol, 64}, src.AsSlice(), dst.AsSlice(), payload)
	}
	return join([]byte{0x45, 0}, be16(20+len(payload)), []byte{0, 0, 0, 0, 64, protocol, 0, 0}, src.AsSlice(), dst.AsSlice(), payload)
}

// Fragments splits a datagram from IP into pieces that carry size bytes.
func Fragments(ip []byte, id uint16, size int) [][]byte {
	var pieces [][]byte
	header, payload := ip[:20], ip[20:]
	if isIPv6(ip) {
		header, payload = ip[:40], ip[40:]
	}
	for at := 0; at < len(payload); at += size {
		part, more := payload[at:min(at+size, len(payload))], 0
		if at+size < len(payload) {
			more = 1
		}
		if isIPv6(ip) {
			pieces = append(pieces, join(header[:4], be16(8+len(part)), []byte{44}, header[7:],
				[]byte{header[6], 0}, be16(at|more), be32(uint32(id)), part))
		} else {
			pieces = append(pieces, join(header[:2], be16(20+len(part)), be16(int(id)), be16(more<<13|at/8), header[8:], part))
		}
	}
	return pieces
}

// Ethernet adds an Ethernet header, and pads a short frame.
func Ethernet(ip []byte) []byte {
	frame := join(macs(), etherType(ip), ip)
	return append(frame, make([]byte, max(60-len(frame), 0))...)
}

// Outer puts payload in an IPv4 datagram between two tunnel endpoints.
func Outer(protocol byte, payload ...[]byte) []byte {
	return IP(netip.MustParseAddr("203.0.113.1"), netip.MustParseAddr("203.0.113.2"), protocol, join(payload...))
}

// UDP is Outer for a UDP datagram to port.
func UDP(port int, payload ...[]byte) []byte {
	data := join(payload...)
	return Outer(17, be16(50000), be16(port), be16(8+len(data)), be16(0), data)
}

func isIPv6(ip []byte) bool { return ip[0]>>4 == 6 }

func macs() []byte { return []byte{2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1} }

// byFamily returns v4 or v6, as befits ip.
func byFamily(ip []byte, v4, v6 string) []byte {
	if isIPv6(ip) {
		return []byte(v6)
	}
	return []byte(v4)
}

func etherType(ip []byte) []byte   { return byFamily(ip, "\x08\x00", "\x86\xdd") }
func pppProtocol(ip []byte) []byte { return byFamily(ip, "\x00\x21", "\x00\x57") }

func withCheckSequence(frame []byte) []byte {
	return binary.LittleEndian.AppendUint32(frame, crc32.ChecksumIEEE(frame))
}

// WithoutLength zeroes the length in an IP header, as segmentation offload does.
func WithoutLength(ip []byte) []byte {
	at := 2
	if isIPv6(ip) {
		at = 4
	}
	return join(ip[:at], be16(0), ip[at+2:])
}
