package capturetest

import "net/netip"

// A Wrapping is one way in which a capture holds an IP datagram of either family.
type Wrapping struct {
	Name string
	Link uint16
	Wrap func(ip []byte) []byte
}

// A part is some bytes of a wrapping, which may depend on the datagram.
type part func(ip []byte) []byte

func fixed(text string) part    { return func([]byte) []byte { return []byte(text) } }
func family(v4, v6 string) part { return func(ip []byte) []byte { return byFamily(ip, v4, v6) } }
func bare(ip []byte) []byte     { return ip }

func layout(parts ...part) part {
	return func(ip []byte) []byte {
		var frame []byte
		for _, p := range parts {
			frame = append(frame, p(ip)...)
		}
		return frame
	}
}

func inIP(protocol byte, parts ...part) part {
	return func(ip []byte) []byte { return Ethernet(Outer(protocol, layout(parts...)(ip))) }
}

func inUDP(port int, parts ...part) part {
	return func(ip []byte) []byte { return Ethernet(UDP(port, layout(parts...)(ip))) }
}

func pppoe(ip []byte) []byte {
	return join([]byte{0x11, 0, 0, 1}, be16(2+len(ip)), pppProtocol(ip), ip)
}

// segmentRouted steers payload over one IPv6 segment.
func segmentRouted(protocol byte, payload []byte) []byte {
	end := netip.MustParseAddr("2001:db8:ffff::2")
	return Ethernet(IP(end.Prev(), end, 43, join([]byte{protocol, 2, 4, 0, 0, 0, 0, 0}, end.AsSlice(), payload)))
}

// Wrappings returns every link layer and tunnel.
func Wrappings() []Wrapping {
	const (
		labels = "\x00\x01\x00\x40\x00\x02\x01\x40"
		word   = "\x00\x00\x00\x01"
		vxlan  = "\x08\x00\x00\x00\x00\x00\x07\x00"
	)
	mac := fixed(string(macs()))
	offloaded := layout(mac, etherType, WithoutLength)
	return []Wrapping{
		{"Ethernet", 1, Ethernet},
		{"stacked VLAN tags", 1, layout(mac, fixed("\x88\xa8\x00\x01\x91\x00\x00\x02\x81\x00\x00\x03"), etherType, bare)},
		{"802.3 with SNAP", 1, func(ip []byte) []byte {
			return join(macs(), be16(8+len(ip)), []byte("\xaa\xaa\x03\x00\x00\x00"), etherType(ip), ip)
		}},
		{"MPLS", 1, layout(mac, fixed("\x88\x47"+labels), bare)},
		{"pseudowire", 1, layout(mac, fixed("\x88\x47"+labels), Ethernet)},
		{"pseudowire with control word", 1, layout(mac, fixed("\x88\x47"+labels+word), Ethernet)},
		{"PPPoE", 1, layout(mac, fixed("\x88\x64"), pppoe)},
		{"check sequence", 1, func(ip []byte) []byte { return withCheckSequence(Ethernet(ip)) }},
		{"offload", 1, offloaded},
		{"offload and check sequence", 1, func(ip []byte) []byte { return withCheckSequence(offloaded(ip)) }},
		{"Linux cooked", 113, layout(fixed("\x00\x04\x00\x01\x00\x06\x02\x00\x00\x00\x00\x01\x00\x00"), etherType, bare)},
		{"Linux cooked v2", 276, layout(etherType, fixed("\x00\x00"+word+"\x00\x01\x04\x06\x02\x00\x00\x00\x00\x01\x00\x00"), bare)},
		{"raw IP", 101, bare},
		{"raw IPv4", 228, bare},
		{"raw IPv6", 229, bare},
		{"null, little-endian", 0, layout(family("\x02\x00\x00\x00", "\x1e\x00\x00\x00"), bare)},
		{"null, big-endian", 0, layout(family("\x00\x00\x00\x02", "\x00\x00\x00\x1c"), bare)},
		{"null that is Cisco HDLC", 0, layout(fixed("\x0f\x00"), etherType, bare)},
		{"loop", 108, layout(family("\x00\x00\x00\x02", "\x00\x00\x00\x18"), bare)},
		{"PPP", 9, layout(pppProtocol, bare)},
		{"PPP with address", 9, layout(fixed("\xff\x03"), pppProtocol, bare)},
		{"PPP with short protocol", 9, layout(family("\x21", "\x57"), bare)},
		{"PPP with MPLS", 9, layout(fixed("\xff\x03\x02\x81"+labels), bare)},
		{"PPP in HDLC framing", 50, layout(fixed("\xff\x03"), pppProtocol, bare)},
		{"bare PPPoE", 51, pppoe},
		{"Cisco HDLC", 104, layout(fixed("\x0f\x00"), etherType, bare)},
		{"Juniper", 178, layout(fixed("MGC\x00"), Ethernet)},
		{"Juniper with extensions", 178, layout(fixed("MGC\x81\x00\x03\x03\x01\x01"), Ethernet)},
		{"Juniper without layer 2", 178, layout(fixed("MGC\x83\x00\x03\x03\x01\x01"), family("\x02\x00\x00\x00", "\x06\x00\x00\x00"), bare)},

		{"GRE", 1, inIP(47, fixed("\x00\x00"), etherType, bare)},
		{"GRE with checksum, key and sequence", 1, inIP(47, fixed("\xb0\x00"), etherType, fixed(word+word+word), bare)},
		{"GRE with Ethernet", 1, inIP(47, fixed("\x00\x00\x65\x58"), Ethernet)},
		{"GRE in UDP", 1, inUDP(4754, fixed("\x00\x00"), etherType, bare)},
		{"ERSPAN I", 1, inIP(47, fixed("\x00\x00\x88\xbe"), Ethernet)},
		{"ERSPAN II", 1, inIP(47, fixed("\x10\x00\x88\xbe"+word+"\x10\x01\x00\x01"+word), Ethernet)},
		{"ERSPAN III", 1, inIP(47, fixed("\x10\x00\x22\xeb"+word+"\x20\x01\x00\x01"+word+"\x00\x00\x00\x00"), Ethernet)},
		{"ERSPAN III with subheader", 1, inIP(47, fixed("\x00\x00\x22\xeb\x20\x01\x00\x01"+word+"\x00\x00\x00\x01"+word+word), Ethernet)},
		{"ERSPAN III with IP", 1, inIP(47, fixed("\x00\x00\x22\xeb\x20\x01\x00\x01"+word+"\x00\x00\x08\x00"), bare)},
		{"VXLAN", 1, inUDP(4789, fixed(vxlan), Ethernet)},
		{"VXLAN on Linux's port", 1, inUDP(8472, fixed(vxlan), Ethernet)},
		{"Geneve with options", 1, inUDP(6081, fixed("\x02\x00\x65\x58\x00\x00\x07\x00\x01\x02\x03\x01"+word), Ethernet)},
		{"Geneve with IP", 1, inUDP(6081, fixed("\x00\x00"), etherType, fixed("\x00\x00\x07\x00"), bare)},
		{"MPLS in UDP", 1, inUDP(6635, fixed(labels), bare)},
		{"MPLS in IP", 1, inIP(137, fixed(labels), bare)},
		{"IP in IP", 1, func(ip []byte) []byte { return Ethernet(Outer(byFamily(ip, "\x04", "\x29")[0], ip)) }},
		{"SRv6", 1, func(ip []byte) []byte { return segmentRouted(byFamily(ip, "\x04", "\x29")[0], ip) }},
		{"SRv6 with Ethernet", 1, func(ip []byte) []byte { return segmentRouted(143, Ethernet(ip)) }},
		{"VXLAN in ERSPAN", 1, inIP(47, fixed("\x00\x00\x88\xbe"), inUDP(4789, fixed(vxlan), Ethernet))},
	}
}
