package capture

import (
	"hash/crc32"
	"math"

	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"
)

const (
	ipv4HeaderBytes = 20
	ipv6HeaderBytes = 40

	protocolEthernet layers.IPProtocol = 143 // RFC 8986 §10.1
)

func (d *Decoder) ip(b []byte) packetKind {
	if len(b) < ipv4HeaderBytes {
		return d.short()
	}
	switch b[0] >> 4 {
	case 4:
		return d.ipv4(b)
	case 6:
		return d.ipv6(b)
	}
	return malformedPacket
}

func (d *Decoder) ipv4(b []byte) packetKind {
	headerBytes := int(b[0]&0xf) * 4
	if b = d.datagram(b, int(be16(b[2:]))); len(b) < max(headerBytes, ipv4HeaderBytes) {
		return d.short()
	}
	if headerBytes < ipv4HeaderBytes {
		return malformedPacket
	}
	// gopacket would wrap a length past 64 KiB. It reads the fixed fields before
	// the options, so an option that it dislikes does no harm.
	ip := &d.ipv4Layer
	_ = ip.DecodeFromBytes(b[:min(len(b), math.MaxUint16)], gopacket.NilDecodeFeedback)
	d.src, d.dst, b = ip.SrcIP, ip.DstIP, b[headerBytes:]
	if more := ip.Flags&layers.IPv4MoreFragments != 0; more || ip.FragOffset != 0 {
		return d.fragment(fragment{id: uint32(ip.Id), protocol: ip.Protocol, offset: int(ip.FragOffset) * 8, more: more, data: b})
	}
	return d.transport(ip.Protocol, b)
}

func (d *Decoder) ipv6(b []byte) packetKind {
	length := int(be16(b[4:]))
	if length > 0 {
		length += ipv6HeaderBytes
	}
	if b = d.datagram(b, length); len(b) < ipv6HeaderBytes {
		return d.short()
	}
	d.src, d.dst = b[8:24], b[24:40]
	return d.transport(layers.IPProtocol(b[6]), b[ipv6HeaderBytes:])
}

// datagram trims b to the length that its IP header gives, which removes padding
// and check sequences, and notes how much is missing. Segmentation offload and
// jumbograms leave the length 0: the datagram then fills the frame.
func (d *Decoder) datagram(b []byte, length int) []byte {
	if length == 0 {
		if d.depth == 0 && d.missing == 0 && endsInCheckSequence(&d.packet[0]) {
			return b[:len(b)-crc32.Size]
		}
		return b
	}
	d.missing = max(length-len(b), 0)
	return b[:length-d.missing]
}

func endsInCheckSequence(p *Packet) bool {
	const residue = 0x2144df1c // the CRC of any data followed by its own CRC
	return p.Link == linkEthernet && crc32.ChecksumIEEE(p.Data) == residue
}

// transport walks any extension headers and hands on what follows them.
func (d *Decoder) transport(protocol layers.IPProtocol, b []byte) packetKind {
	for isExtension(protocol) {
		if len(b) < 8 {
			return d.short()
		}
		next, size := layers.IPProtocol(b[0]), extensionBytes(protocol, b)
		if len(b) < size {
			return d.short()
		}
		switch protocol {
		case layers.IPProtocolIPv6Routing:
			d.followRoute(b[:size])
		case layers.IPProtocolIPv6Fragment:
			if offset, more := int(be16(b[2:])&^7), b[3]&1 != 0; more || offset != 0 {
				return d.fragment(fragment{id: be32(b[4:]), protocol: next, offset: offset, more: more, data: b[size:]})
			}
		}
		protocol, b = next, b[size:]
	}
	switch protocol {
	case layers.IPProtocolTCP:
		return d.tcp(b)
	case layers.IPProtocolUDP:
		return d.udp(b)
	case layers.IPProtocolGRE:
		return d.gre(b)
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		d.scope.enterTunnel(d.src, d.dst)
		return d.tunnel(layers.EthernetTypeIPv4, b)
	case layers.IPProtocolMPLSInIP:
		return d.tunnel(layers.EthernetTypeMPLSUnicast, b)
	case protocolEthernet:
		d.scope.enterTunnel(d.src, d.dst)
		return d.tunnel(layers.EthernetTypeTransparentEthernetBridging, b)
	case layers.IPProtocolICMPv4, layers.IPProtocolICMPv6:
		return icmpPacket
	case layers.IPProtocolESP:
		return espPacket
	}
	return otherIPPacket
}

func isExtension(protocol layers.IPProtocol) bool {
	switch protocol {
	case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Fragment,
		layers.IPProtocolIPv6Destination, layers.IPProtocolAH:
		return true
	}
	return false
}

func extensionBytes(protocol layers.IPProtocol, header []byte) int {
	switch protocol {
	case layers.IPProtocolIPv6Fragment:
		return 8
	case layers.IPProtocolAH:
		return (int(header[1]) + 2) * 4
	}
	return (int(header[1]) + 1) * 8
}

// followRoute finds the far end of the connection in a routing header: while
// segments are left, the IPv6 destination is only the next of them.
func (d *Decoder) followRoute(header []byte) {
	kind, left, addresses := header[2], header[3], header[8:]
	if left == 0 || len(addresses) < 16 || len(d.dst) != 16 {
		return
	}
	switch kind {
	case 0, 2: // a source route, or Mobile IPv6
		d.dst = addresses[len(addresses)-16:]
	case 4: // segment routing lists the last segment first (RFC 8754 §2)
		d.dst = addresses[:16]
	}
}

// fragment carries on decoding if f completes its datagram.
func (d *Decoder) fragment(f fragment) packetKind {
	f.src, f.dst, f.missing = address(d.src), address(d.dst), d.missing
	whole := d.fragments.add(&f, d.packet[0].Time, d.carriers)
	if whole == nil {
		return fragmentPacket
	}
	if !d.descend() {
		return tooDeepPacket
	}
	d.missing, d.carriers = whole.length-len(whole.payload), whole.carriers.packets
	return d.transport(whole.protocol, whole.payload)
}
