// Package ethernet makes the frame that would carry a TCP segment, for captures that pcepdump writes itself.
package ethernet

import (
	"encoding/binary"
	"math"
	"math/bits"
	"net/netip"

	"github.com/pcepdump/pcepdump/reassembly"
)

// LinkType is that of the frames, in a capture file.
const LinkType = 1

// WholeWindow is the window of a segment that states none.
const WholeWindow = 0xffff

const (
	shortestFrame   = 60
	tcpHeaderLength = 20
	protocolTCP     = 6
	hopLimit        = 64
)

// Append appends the segment's frame, with right checksums.
func Append(b []byte, s *reassembly.Segment) []byte {
	start := len(b)
	b = appendMAC(appendMAC(b, s.Dst.Addr()), s.Src.Addr())
	options := tcpOptions(s)
	b = appendTCP(appendIP(b, s, len(options)), s, options)
	if length := len(b) - start; length < shortestFrame && s.Missing == 0 {
		b = append(b, make([]byte, shortestFrame-length)...)
	}
	return b
}

// appendMAC appends a locally administered address that ends as the host's IP address does.
func appendMAC(b []byte, host netip.Addr) []byte {
	ip := host.As16()
	return append(append(b, 0x02, 0x00), ip[12:]...)
}

// appendIP appends the EtherType and the IP header.
func appendIP(b []byte, s *reassembly.Segment, optionBytes int) []byte {
	length := tcpHeaderLength + optionBytes + len(s.Payload) + s.Missing
	src, dst := s.Src.Addr().As16(), s.Dst.Addr().As16()
	if s.Src.Addr().Is6() {
		b = appendLength(append(b, 0x86, 0xdd, 0x60, 0, 0, 0), length)
		return append(append(append(b, protocolTCP, hopLimit), src[:]...), dst[:]...)
	}
	const headerLength, dontFragment = 20, 0x40
	b = appendLength(append(b, 0x08, 0x00, 0x45, 0), headerLength+length)
	b = append(append(append(b, 0, 0, dontFragment, 0, hopLimit, protocolTCP, 0, 0), src[12:]...), dst[12:]...)
	header := b[len(b)-headerLength:]
	binary.BigEndian.PutUint16(header[10:], checksum(0, header))
	return b
}

// appendLength writes 0 for a length that does not fit, as segmentation offload does.
func appendLength(b []byte, length int) []byte {
	if length > math.MaxUint16 {
		length = 0
	}
	return binary.BigEndian.AppendUint16(b, uint16(length))
}

// tcpOptions returns the window scale and the signature, whose digest is left 0.
func tcpOptions(s *reassembly.Segment) (options []byte) {
	const pad, windowScale, md5, ao = 1, 3, 19, 29
	if s.WindowScale != 0 {
		options = append(options, pad, windowScale, 3, byte(bits.TrailingZeros16(s.WindowScale)))
	}
	switch s.Signature {
	case reassembly.TCPMD5:
		options = append(append(options, pad, pad, md5, 18), make([]byte, 16)...)
	case reassembly.TCPAO:
		options = append(append(options, ao, 16), make([]byte, 14)...)
	}
	return options
}

// appendTCP appends the segment to b, which ends with the IP header's two addresses.
func appendTCP(b []byte, s *reassembly.Segment, options []byte) []byte {
	const push = 0x08
	flags := byte(s.Flags)
	if len(s.Payload) > 0 {
		flags |= push
	}
	start := len(b)
	b = binary.BigEndian.AppendUint16(b, s.Src.Port())
	b = binary.BigEndian.AppendUint16(b, s.Dst.Port())
	b = binary.BigEndian.AppendUint32(b, s.Seq)
	b = binary.BigEndian.AppendUint32(b, s.Ack)
	window := uint16(WholeWindow)
	if s.HasWindow {
		window = s.Window
	}
	b = binary.BigEndian.AppendUint16(append(b, byte((tcpHeaderLength+len(options))/4<<4), flags), window)
	b = append(append(append(b, 0, 0, 0, 0), options...), s.Payload...)
	addresses := start - 2*s.Src.Addr().BitLen()/8
	binary.BigEndian.PutUint16(b[start+16:], checksum(uint64(protocolTCP+len(b)-start), b[addresses:]))
	return b
}

// checksum is the Internet checksum of data, begun at sum (RFC 1071).
func checksum(sum uint64, data []byte) uint16 {
	for ; len(data) >= 2; data = data[2:] {
		sum += uint64(binary.BigEndian.Uint16(data))
	}
	if len(data) == 1 {
		sum += uint64(data[0]) << 8
	}
	for sum > 0xffff {
		sum = sum&0xffff + sum>>16
	}
	return ^uint16(sum)
}
