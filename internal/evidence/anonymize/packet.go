package anonymize

import (
	"encoding/binary"
	"hash/crc32"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/internal/ethernet"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

const macSize = 6

// A packetBuilder puts a segment in plain Ethernet, IP and TCP, so that no link layer, tunnel or option needs cleaning.
type packetBuilder struct {
	addresses *addresses
	// vlans numbers the scopes, which keep networks with the same addresses apart.
	vlans map[reassembly.Scope]int
	data  []byte // reused
}

func (p *packetBuilder) build(s reassembly.Segment) capture.Packet {
	s.Src = netip.AddrPortFrom(p.addresses.replace(s.Src.Addr()), s.Src.Port())
	s.Dst = netip.AddrPortFrom(p.addresses.replace(s.Dst.Addr()), s.Dst.Port())
	p.data = slices.Insert(ethernet.Append(p.data[:0], &s), 2*macSize, p.tags(s.Scope)...)
	putMAC(p.data, s.Dst.Addr())
	putMAC(p.data[macSize:], s.Src.Addr())
	return capture.Packet{Frame: s.Frame, Time: s.Time, Link: ethernet.LinkType, Data: p.data, WireLength: len(p.data) + s.Missing}
}

// putMAC writes a locally administered address. Labs are full of those from 02:00, so it is none of them.
func putMAC(b []byte, host netip.Addr) {
	b[0], b[1] = 0x06, 0xa7
	binary.BigEndian.PutUint32(b[2:], crc32.ChecksumIEEE(host.AsSlice()))
}

func (p *packetBuilder) tags(scope reassembly.Scope) (tags []byte) {
	const vlanIDs = 4094
	if scope != "" && p.vlans[scope] == 0 {
		p.vlans[scope] = len(p.vlans) + 1
	}
	for n := p.vlans[scope]; n > 0; n = (n - 1) / vlanIDs {
		tags = binary.BigEndian.AppendUint16(append(tags, 0x81, 0x00), uint16((n-1)%vlanIDs+1))
	}
	return tags
}
