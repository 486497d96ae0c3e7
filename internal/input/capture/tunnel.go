package capture

import (
	"math/bits"

	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"
)

// The UDP ports of tunnels.
const (
	portGRE        = 4754
	portVXLAN      = 4789
	portGeneve     = 6081
	portMPLS       = 6635
	portLinuxVXLAN = 8472 // the default of Linux, and so of Flannel and Cilium
)

// descend counts one more layer of wrapping, unless that passes the limit.
func (d *Decoder) descend() bool {
	if d.depth++; d.depth > maxTunnelDepth {
		d.remarks.once(remarkTunnelDepth)
		return false
	}
	return true
}

// tunnel decodes the content of any tunnel.
func (d *Decoder) tunnel(kind layers.EthernetType, b []byte) packetKind {
	switch {
	case !d.descend():
		return tooDeepPacket
	case kind == layers.EthernetTypeTransparentEthernetBridging:
		return d.ethernet(b)
	case kind == layers.EthernetTypePPP:
		return d.ppp(b)
	}
	return d.etherType(kind, b)
}

// tunnelAfter decodes the content that follows a header of the given size.
func (d *Decoder) tunnelAfter(size int, kind layers.EthernetType, b []byte) packetKind {
	if len(b) < size {
		return d.short()
	}
	return d.tunnel(kind, b[size:])
}

func (d *Decoder) udp(b []byte) packetKind {
	if len(b) < 8 {
		return udpPacket
	}
	udp := &d.udpLayer
	if length := be16(b[4:]); length > 0 && length < 8 || udp.DecodeFromBytes(b, gopacket.NilDecodeFeedback) != nil {
		return malformedPacket
	}
	if len(udp.Payload) < 8 {
		return udpPacket
	}
	switch b = udp.Payload; udp.DstPort {
	case portVXLAN, portLinuxVXLAN:
		if d.vxlanLayer.DecodeFromBytes(b, gopacket.NilDecodeFeedback) == nil {
			d.scope.enter(scopeVXLAN, d.vxlanLayer.VNI)
			return d.tunnel(layers.EthernetTypeTransparentEthernetBridging, d.vxlanLayer.Payload)
		}
	case portGeneve: // RFC 8926 §3.4
		d.scope.enter(scopeGeneve, be32(b[4:])>>8)
		return d.tunnelAfter(8+int(b[0]&0x3f)*4, layers.EthernetType(be16(b[2:])), b)
	case portMPLS:
		return d.tunnel(layers.EthernetTypeMPLSUnicast, b)
	case portGRE:
		return d.gre(b)
	}
	return udpPacket
}

// gre reads RFC 2784 with the extensions of RFC 2890 and RFC 2637.
func (d *Decoder) gre(b []byte) packetKind {
	const (
		hasChecksum = 0x8000
		hasRouting  = 0x4000
		hasKey      = 0x2000
		hasSequence = 0x1000
		hasAck      = 0x0080
		version     = 0x0007
	)
	if len(b) < 4 {
		return d.short()
	}
	flags, kind := be16(b), layers.EthernetType(be16(b[2:]))
	if flags&hasRouting != 0 {
		return otherIPPacket
	}
	if flags&version == 0 {
		flags &^= hasAck
	}
	size := 4 + 4*bits.OnesCount16(flags&(hasChecksum|hasKey|hasSequence|hasAck))
	d.scope.enterTunnel(d.src, d.dst)
	if keyAt := 4 + 4*bits.OnesCount16(flags&hasChecksum); flags&(hasKey|version) == hasKey && len(b) >= keyAt+4 {
		key := be32(b[keyAt:])
		if kind == layers.EthernetTypeTransparentEthernetBridging {
			key &^= 0xff // NVGRE varies this byte from flow to flow (RFC 7637 §3.2)
		}
		d.scope.enter(scopeGREKey, key)
	}
	switch kind {
	case layers.EthernetTypeERSPAN:
		if flags&hasSequence != 0 { // type II; type I has no header of its own
			d.enterERSPAN(b[min(size, len(b)):])
			size += 8
		}
		kind = layers.EthernetTypeTransparentEthernetBridging
	case etherTypeERSPAN3:
		return d.erspan3(b[min(size, len(b)):])
	}
	return d.tunnelAfter(size, kind, b)
}

func (d *Decoder) enterERSPAN(header []byte) {
	if len(header) >= 4 {
		d.scope.enter(scopeERSPAN, uint32(be16(header[2:])&0x3ff))
	}
}

func (d *Decoder) erspan3(b []byte) packetKind {
	d.enterERSPAN(b)
	size := 12
	if len(b) < size {
		return d.short()
	}
	if hasSubheader := b[11]&1 != 0; hasSubheader {
		size += 8
	}
	switch frameType := b[10] >> 2 & 0x1f; frameType {
	case 0:
		return d.tunnelAfter(size, layers.EthernetTypeTransparentEthernetBridging, b)
	case 2:
		return d.tunnelAfter(size, layers.EthernetTypeIPv4, b)
	}
	return otherIPPacket
}
