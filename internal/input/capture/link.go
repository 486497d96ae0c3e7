package capture

import (
	"bytes"

	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"
)

// Each method here strips one header from b and calls the method for what
// follows. Lengths are checked before gopacket sees them, since its errors allocate.

// EtherTypes that gopacket does not name.
const (
	etherTypeOldQinQ  layers.EthernetType = 0x9100
	etherTypeOldQinQ2 layers.EthernetType = 0x9200
	etherTypeERSPAN3  layers.EthernetType = 0x22eb
	// Values up to this are the length of an IEEE 802.3 frame.
	maxFrameLength layers.EthernetType = 1500
)

func (d *Decoder) link(link LinkType, b []byte) packetKind {
	switch link {
	case linkEthernet:
		return d.ethernet(b)
	case linkCooked:
		return d.typedHeader(b, 14, 16)
	case linkCookedV2:
		if len(b) >= 8 {
			d.scope.enter(scopeInterface, be32(b[4:]))
		}
		return d.typedHeader(b, 0, 20)
	case linkRaw, linkIPv4, linkIPv6, linkRawDLT, linkRawOpenBSD:
		return d.ip(b)
	case linkNull, linkLoop:
		return d.loopback(b)
	case linkPPP, linkPPPHDLC, linkCiscoHDLC:
		return d.serial(b)
	case linkPPPoE:
		return d.pppoe(b)
	case linkJuniperEthernet:
		return d.juniper(b)
	}
	d.census.countUnknownLink(link)
	return unknownLinkPacket
}

func (d *Decoder) ethernet(b []byte) packetKind {
	frame := &d.ethernetLayer
	if len(b) < 14 || frame.DecodeFromBytes(b, gopacket.NilDecodeFeedback) != nil {
		return d.short()
	}
	return d.etherType(frame.EthernetType, frame.Payload)
}

// typedHeader strips a header of fixed size that has an EtherType at typeAt.
func (d *Decoder) typedHeader(b []byte, typeAt, size int) packetKind {
	if len(b) < size {
		return d.short()
	}
	return d.etherType(layers.EthernetType(be16(b[typeAt:])), b[size:])
}

func (d *Decoder) etherType(kind layers.EthernetType, b []byte) packetKind {
	const snapHeader = "\xaa\xaa\x03\x00\x00\x00" // RFC 1042
	for {
		switch kind {
		case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
			return d.ip(b)
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, etherTypeOldQinQ, etherTypeOldQinQ2:
			if len(b) < 4 || d.vlanLayer.DecodeFromBytes(b, gopacket.NilDecodeFeedback) != nil {
				return d.short()
			}
			if id := d.vlanLayer.VLANIdentifier; id != 0 { // 0 gives only a priority
				d.scope.enter(scopeVLAN, uint32(id))
			}
			kind, b = d.vlanLayer.Type, d.vlanLayer.Payload
		case layers.EthernetTypeMPLSUnicast, layers.EthernetTypeMPLSMulticast:
			return d.mpls(b)
		case layers.EthernetTypePPPoESession:
			return d.pppoe(b)
		case layers.EthernetTypeARP:
			return arpPacket
		default:
			if kind > maxFrameLength || len(b) < 8 || !bytes.HasPrefix(b, []byte(snapHeader)) {
				return notIPPacket
			}
			kind, b = layers.EthernetType(be16(b[6:])), b[8:]
		}
	}
}

// mpls goes by the first nibble under the labels, which do not say what they
// carry (RFC 4385 §2).
func (d *Decoder) mpls(b []byte) packetKind {
	for bottom := false; !bottom; b = b[4:] {
		if len(b) < 8 {
			return d.short()
		}
		if bottom = b[2]&1 != 0; bottom { // the labels above only lead there
			d.scope.enter(scopeMPLS, be32(b)>>12)
		}
	}
	switch nibble := b[0] >> 4; {
	case nibble == 4 || nibble == 6:
		return d.ip(b)
	case nibble == 0 && !startsWithEthernet(b):
		b = b[4:] // a pseudowire's control word
	}
	return d.tunnel(layers.EthernetTypeTransparentEthernetBridging, b)
}

// startsWithEthernet tells a MAC address that begins with 0 from a control word.
func startsWithEthernet(b []byte) bool {
	if len(b) < 15 {
		return false
	}
	switch layers.EthernetType(be16(b[12:])) {
	case layers.EthernetTypeIPv4:
		return b[14]>>4 == 4
	case layers.EthernetTypeIPv6:
		return b[14]>>4 == 6
	case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ:
		return true
	}
	return false
}

// loopback reads a BSD address family, in either byte order.
func (d *Decoder) loopback(b []byte) packetKind {
	if len(b) < 4 {
		return d.short()
	}
	if be16(b) != 0 && be16(b[2:]) != 0 { // some systems label serial links as loopback
		return d.serial(b)
	}
	switch b[0] | b[3] {
	case 2, 10, 23, 24, 28, 30: // IPv4, then IPv6 as various systems number it
		return d.ip(b[4:])
	}
	return notIPPacket
}

// serial tells Cisco HDLC from PPP by the address byte, as files mix them up.
func (d *Decoder) serial(b []byte) packetKind {
	if len(b) > 0 && (b[0] == 0x0f || b[0] == 0x8f) {
		return d.typedHeader(b, 2, 4)
	}
	return d.ppp(b)
}

func (d *Decoder) pppoe(b []byte) packetKind {
	if len(b) < 6 {
		return d.short()
	}
	if code := layers.PPPoECode(b[1]); code != layers.PPPoECodeSession {
		return notIPPacket
	}
	d.scope.enter(scopePPPoE, uint32(be16(b[2:])))
	return d.ppp(b[6:])
}

func (d *Decoder) ppp(b []byte) packetKind {
	b = bytes.TrimPrefix(b, []byte("\xff\x03"))
	if len(b) < 2 {
		return d.short()
	}
	protocol, payload := layers.PPPType(be16(b)), b[2:]
	if b[0]&1 != 0 { // compressed to one byte (RFC 1661 §6.5)
		protocol, payload = layers.PPPType(b[0]), b[1:]
	}
	switch protocol {
	case layers.PPPTypeIPv4, layers.PPPTypeIPv6:
		return d.ip(payload)
	case layers.PPPTypeMPLSUnicast, layers.PPPTypeMPLSMulticast:
		return d.mpls(payload)
	}
	return notIPPacket
}

func (d *Decoder) juniper(b []byte) packetKind {
	const (
		hasExtensions = 0x80
		noLayer2      = 0x02
	)
	if len(b) < 6 {
		return d.short()
	}
	if string(b[:3]) != "MGC" {
		return malformedPacket
	}
	flags, size := b[3], 4
	if flags&hasExtensions != 0 {
		size += 2 + int(be16(b[4:]))
	}
	if len(b) < size+4 {
		return d.short()
	}
	if b = b[size:]; flags&noLayer2 == 0 {
		return d.ethernet(b)
	}
	switch protocol := b[0] | b[3]; protocol { // in the router's byte order
	case 2, 3, 6, 7: // IPv4 and IPv6, each also after its labels were popped
		return d.ip(b[4:])
	case 4, 5, 8:
		return d.mpls(b[4:])
	}
	return notIPPacket
}
