package capture

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/reassembly"
)

const tcpHeaderBytes = 20

// tcp needs only the header up to its flags. gopacket's decoder would parse the
// options, and refuse a segment because the snap length cut them.
func (d *Decoder) tcp(b []byte) packetKind {
	d.wanted = len(d.selector.hosts) == 0 || d.selector.hasHost(address(d.src), address(d.dst))
	if len(b) < 14 {
		if len(b) >= 4 && d.missing > 0 && d.selector.isPCEPPort(be16(b), be16(b[2:])) {
			d.snapped++
		}
		return d.short()
	}
	srcPort, dstPort, flags := be16(b), be16(b[2:]), reassembly.TCPFlags(b[13])
	headerBytes := int(b[12]>>4) * 4
	if headerBytes < tcpHeaderBytes || headerBytes > len(b)+d.missing {
		return malformedPacket
	}
	payload := b[min(headerBytes, len(b)):]
	d.census.tcpPorts[min(srcPort, dstPort)]++
	if d.selector.rulesOut(srcPort, dstPort, flags, payload) {
		return tcpPacket
	}
	s := &d.segment
	s.Frame, s.Time = d.packet[0].Frame, d.packet[0].Time
	s.Src, s.Dst = netip.AddrPortFrom(address(d.src), srcPort), netip.AddrPortFrom(address(d.dst), dstPort)
	s.Seq, s.Ack = be32(b[4:]), be32(b[8:])
	s.Flags = flags & (reassembly.FIN | reassembly.SYN | reassembly.RST | reassembly.ACK)
	s.Payload, s.Missing = payload, len(b)+d.missing-headerBytes-len(payload)
	if !d.wanted {
		return otherHostPacket
	}
	s.Scope = d.scope.scope()
	s.HasWindow, s.Window, s.WindowScale, s.Signature = len(b) >= 16, 0, 0, 0
	if s.HasWindow {
		s.Window = be16(b[14:])
	}
	if flags&reassembly.SYN != 0 {
		options := b[min(tcpHeaderBytes, len(b)):min(headerBytes, len(b))]
		s.HasWindow = readSYNOptions(s, options) && len(b) >= headerBytes
	}
	d.selector.add(s, d.carriers)
	return tcpPacket
}

func address(b []byte) netip.Addr {
	if len(b) == 4 {
		return netip.AddrFrom4([4]byte(b))
	}
	return netip.AddrFrom16([16]byte(b))
}

// The TCP options that a SYN is read for.
const (
	tcpOptionEnd         = 0
	tcpOptionNoOperation = 1
	tcpOptionWindowScale = 3
	tcpOptionMD5         = 19
	tcpOptionAO          = 29
)

// readSYNOptions reports whether the options were well formed to their end.
func readSYNOptions(s *reassembly.Segment, b []byte) bool {
	const maxShift = 14 // RFC 7323 §2.3
	for len(b) > 0 && b[0] != tcpOptionEnd {
		if b[0] == tcpOptionNoOperation {
			b = b[1:]
			continue
		}
		switch b[0] { // its kind is enough, if the snap length took the digest
		case tcpOptionMD5:
			s.Signature = reassembly.TCPMD5
		case tcpOptionAO:
			s.Signature = reassembly.TCPAO
		}
		if len(b) < 2 || b[1] < 2 || int(b[1]) > len(b) {
			return false
		}
		if b[0] == tcpOptionWindowScale && b[1] == 3 {
			s.WindowScale = 1 << min(b[2], maxShift)
		}
		b = b[b[1]:]
	}
	return true
}
