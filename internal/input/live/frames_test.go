package live

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"
)

// Builders of frames, each of which puts one header before its payload.

func be16(v uint16) []byte { return binary.BigEndian.AppendUint16(nil, v) }

func ethernet(kind uint16, payload []byte) []byte {
	return slices.Concat([]byte{0, 0, 0x5e, 0, 0x53, 2, 0, 0, 0x5e, 0, 0x53, 1}, be16(kind), payload)
}

func tag(kind uint16, payload []byte) []byte { return slices.Concat(be16(100), be16(kind), payload) }

func labels(count int, payload []byte) []byte {
	return slices.Concat(bytes.Repeat([]byte{0, 1, 0, 64}, count-1), []byte{0, 1, 1, 64}, payload)
}

func ipv4(protocol byte, payload []byte) []byte {
	return slices.Concat([]byte{0x46, 0}, be16(uint16(24+len(payload))), []byte{0, 0, 0x40, 0, 64, protocol, 0, 0},
		[]byte{192, 0, 2, 1, 192, 0, 2, 2}, []byte{1, 1, 1, 1}, payload)
}

func ipv6(next byte, payload []byte) []byte {
	return slices.Concat([]byte{0x60, 0, 0, 0}, be16(uint16(len(payload))), []byte{next, 64},
		netip.MustParseAddr("2001:db8::1").AsSlice(), netip.MustParseAddr("2001:db8::2").AsSlice(), payload)
}

func extension(next byte, payload []byte) []byte {
	return slices.Concat([]byte{next, 1}, make([]byte, 14), payload)
}

func tcp(source, destination uint16) []byte {
	return slices.Concat(be16(source), be16(destination), []byte{0, 0, 0, 1, 0, 0, 0, 1, 0x50, 0x18, 1, 0, 0, 0, 0, 0},
		[]byte{0x20, 2, 0, 4})
}

func udp(port uint16, payload ...[]byte) []byte {
	body := slices.Concat(payload...)
	return slices.Concat(be16(50000), be16(port), be16(uint16(8+len(body))), be16(0), body)
}

func gre(flags, kind uint16, payload ...[]byte) []byte {
	return slices.Concat(be16(flags), be16(kind), slices.Concat(payload...))
}

func inIPv4(protocol byte, payload []byte) []byte {
	return ethernet(etherIPv4, ipv4(protocol, payload))
}

// forms returns a TCP segment in each form that the filter looks into.
func forms(segment []byte) map[string][]byte {
	v4, v6, plain := ipv4(ipTCP, segment), ipv6(ipTCP, segment), inIPv4(ipTCP, segment)
	zeros := func(n int) []byte { return make([]byte, n) }
	vxlan := []byte{8, 0, 0, 0, 0, 0, 1, 0}
	return map[string][]byte{
		"IPv4":            plain,
		"IPv6":            ethernet(etherIPv6, v6),
		"IPv6 extensions": ethernet(etherIPv6, ipv6(ipHopByHop, extension(ipDestination, extension(ipTCP, segment)))),
		"VLAN":            ethernet(etherVLAN, tag(etherIPv4, v4)),
		"QinQ":            ethernet(etherServiceVLAN, tag(etherVLAN, tag(etherIPv6, v6))),
		"old QinQ":        ethernet(etherOldQinQ, tag(etherVLAN, tag(etherVLAN, tag(etherIPv4, v4)))),
		"MPLS":            ethernet(etherMPLS, labels(1, v4)),
		"MPLS stack":      ethernet(etherVLAN, tag(etherMPLS, labels(6, v6))),
		"pseudowire":      ethernet(etherMPLS, labels(2, plain)),
		"control word":    ethernet(etherMPLS, labels(2, append(zeros(4), plain...))),
		"PPPoE":           ethernet(etherPPPoE, slices.Concat([]byte{0x11, 0, 0, 1}, be16(uint16(2+len(v4))), be16(0x21), v4)),
		"IP in IP":        inIPv4(ipIPv4, v4),
		"IPv6 in IP":      inIPv4(ipIPv6, v6),
		"MPLS in IP":      inIPv4(ipMPLS, labels(1, v4)),
		"SRv6 Ethernet":   ethernet(etherIPv6, ipv6(ipRouting, extension(ipEthernet, plain))),
		"GRE":             inIPv4(ipGRE, gre(0, etherIPv4, v4)),
		"GRE fields":      inIPv4(ipGRE, gre(0xb000, etherBridged, zeros(12), plain)),
		"GRE in UDP":      inIPv4(ipUDP, udp(udpGRE, gre(0, etherIPv6, v6))),
		"ERSPAN I":        inIPv4(ipGRE, gre(0, etherERSPAN, plain)),
		"ERSPAN II":       inIPv4(ipGRE, gre(0x1000, etherERSPAN, zeros(4+8), plain)),
		"ERSPAN III":      inIPv4(ipGRE, gre(0x1000, etherERSPAN3, zeros(4+12), plain)),
		"ERSPAN III IP":   inIPv4(ipGRE, gre(0, etherERSPAN3, zeros(10), be16(0x0801), zeros(8), v4)),
		"VXLAN":           inIPv4(ipUDP, udp(udpVXLAN, vxlan, plain)),
		"Geneve":          inIPv4(ipUDP, udp(udpGeneve, []byte{2, 0}, be16(etherBridged), zeros(4+8), plain)),
		"MPLS in UDP":     inIPv4(ipUDP, udp(udpMPLS, labels(1, v4))),
		"mirrored VXLAN":  inIPv4(ipGRE, gre(0, etherERSPAN, inIPv4(ipUDP, udp(udpLinuxVXLAN, vxlan, plain)))),
	}
}
