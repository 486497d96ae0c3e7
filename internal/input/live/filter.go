package live

import (
	"encoding/binary"

	"golang.org/x/net/bpf"

	"github.com/pcepdump/pcepdump/reassembly"
)

// BPF has no loops, so the filter is unrolled to these depths. A packet that
// goes deeper is passed, not lost.
const (
	filterLayers     = 3 // the packet and two tunnels
	filterTags       = 3
	filterLabels     = 6
	filterExtensions = 2
	// filterValues bounds the ports and the hosts compared; with more, all pass.
	filterValues = 64
)

// A filter is a program that passes what may be PCEP. Throughout, X is the
// offset of the header in hand.
type filter struct {
	program
	ports []uint32
	hosts []uint32 // the last four bytes of each; empty for all

	tcp, accept, reject label
}

// A layer has the ways into one level of encapsulation.
type layer struct {
	ethernet  label
	etherType label // with the type in A
	mpls      label
	ip        label // of either version
}

// compileFilter builds the filter for options. begin emits the code that finds
// the outermost header and jumps to it.
func compileFilter(options Options, begin func(f *filter, outer *layer)) ([]bpf.RawInstruction, error) {
	f := &filter{ports: []uint32{reassembly.Port}}
	for _, port := range options.Ports {
		f.ports = append(f.ports, uint32(port))
	}
	if len(options.Hosts) <= filterValues {
		for _, host := range options.Hosts {
			address := host.As16()
			f.hosts = append(f.hosts, binary.BigEndian.Uint32(address[12:]))
		}
	}

	// Linux refuses a program unless it can tell that cells are written first.
	f.set(bpf.RegA, 0)
	f.store(cellSource)
	f.store(cellDestination)
	f.set(bpf.RegX, 0)
	outer := new(layer)
	begin(f, outer)
	for range filterLayers {
		inner := new(layer)
		f.linkLayer(outer, inner)
		f.networkLayer(outer, inner)
		outer = inner
	}
	for _, tooDeep := range []*label{&outer.ethernet, &outer.etherType, &outer.mpls, &outer.ip} {
		f.place(tooDeep)
	}
	f.jump(&f.accept)
	f.connection()
	f.place(&f.reject)
	f.emit(bpf.RetConstant{Val: 0})
	f.place(&f.accept)
	f.emit(bpf.RetConstant{Val: snapLength})
	return bpf.Assemble(f.code)
}

func (f *filter) linkLayer(l, inner *layer) {
	var untagged, pppoe label
	tags := []uint32{etherVLAN, etherServiceVLAN, etherOldQinQ, etherOldQinQ2}
	f.place(&l.ethernet)
	f.leaveFixed(14, 12, 2)
	f.place(&l.etherType)
	for range filterTags {
		var tagged label
		f.jumpOn(&tagged, tags...)
		f.jump(&untagged)
		f.place(&tagged)
		f.leaveFixed(4, 2, 2)
	}
	f.jumpOn(&f.accept, tags...)
	f.place(&untagged)
	f.jumpOn(&l.ip, etherIPv4, etherIPv6)
	f.jumpOn(&l.mpls, etherMPLS, etherMPLSMulticast)
	f.jumpOn(&pppoe, etherPPPoE)

	// IP in an IEEE 802.3 frame (RFC 1042) is too rare to look into.
	const maxFrameLength, snapControlAndVendor = 1500, 0x03000000
	f.jumpIf(bpf.JumpGreaterThan, maxFrameLength, &f.reject)
	f.load(2, 4)
	f.jumpOn(&f.accept, snapControlAndVendor)
	f.jump(&f.reject)

	// So are the other forms of PPP's header.
	const pppIPv4, pppIPv6, pppMPLS = 0x0021, 0x0057, 0x0281
	f.place(&pppoe)
	f.leaveFixed(8, 6, 2)
	f.jumpOn(&l.ip, pppIPv4, pppIPv6)
	f.jumpOn(&l.mpls, pppMPLS)
	f.jump(&f.accept)

	f.labelStack(l, inner)
}

// labelStack tells what MPLS carries by its first four bits (RFC 4385 §2).
func (f *filter) labelStack(l, inner *layer) {
	var bottom label
	f.place(&l.mpls)
	for range filterLabels {
		f.leaveFixed(4, 2, 1)
		f.jumpIf(bpf.JumpBitsSet, 0x01, &bottom)
	}
	f.jump(&f.accept)
	f.place(&bottom)
	f.load(0, 1)
	f.compute(bpf.ALUOpShiftRight, 4)
	f.jumpOn(&l.ip, 4, 6)
	f.jumpIf(bpf.JumpNotEqual, 0, &inner.ethernet)
	// A pseudowire's control word, unless an EtherType shows it to be a MAC address.
	f.load(12, 4)
	f.compute(bpf.ALUOpShiftRight, 12)
	f.jumpOn(&inner.ethernet, etherIPv4<<4|4, etherIPv6<<4|6)
	f.compute(bpf.ALUOpShiftRight, 4)
	f.jumpOn(&inner.ethernet, etherVLAN, etherServiceVLAN)
	f.skip(4)
	f.jump(&inner.ethernet)
}

func (f *filter) networkLayer(l, inner *layer) {
	var ipv6, fragment, payload, udp, gre label
	f.place(&l.ip)
	f.load(0, 1)
	f.jumpIf(bpf.JumpBitsSet, 0x20, &ipv6)
	f.noteAddresses(12, 16)
	f.load(6, 2)
	f.jumpIf(bpf.JumpBitsSet, 0x3fff, &fragment)
	f.load(0, 1)
	f.compute(bpf.ALUOpAnd, 0x0f)
	f.compute(bpf.ALUOpMul, 4)
	f.leave(9, 1)
	f.jump(&payload)

	// Only the first fragment has ports, so all that may matter are passed.
	f.place(&fragment)
	f.load(9, 1)
	f.jumpOn(&f.accept, ipTCP, ipUDP, ipGRE, ipIPv4, ipIPv6, ipAH, ipMPLS, ipEthernet)
	f.jump(&f.reject)

	f.place(&ipv6)
	f.noteAddresses(20, 36)
	f.leaveFixed(40, 6, 1)
	for range filterExtensions {
		f.extensionHeader(&payload)
	}

	f.place(&payload)
	f.jumpOn(&f.tcp, ipTCP)
	f.jumpOn(&udp, ipUDP)
	f.jumpOn(&gre, ipGRE)
	f.jumpOn(&inner.ip, ipIPv4, ipIPv6)
	f.jumpOn(&inner.mpls, ipMPLS)
	f.jumpOn(&inner.ethernet, ipEthernet)
	f.jumpOn(&f.accept, ipFragment, ipAH, ipHopByHop, ipRouting, ipDestination)
	f.jump(&f.reject)

	f.place(&udp)
	f.udpTunnels(inner, &gre)
	f.place(&gre)
	f.greTunnels(inner)
}

func (f *filter) noteAddresses(source, destination uint32) {
	if len(f.hosts) > 0 {
		f.load(source, 4)
		f.store(cellSource)
		f.load(destination, 4)
		f.store(cellDestination)
	}
}

func (f *filter) extensionHeader(none *label) {
	var extension label
	f.jumpOn(&extension, ipHopByHop, ipRouting, ipDestination)
	f.jump(none)
	f.place(&extension)
	if len(f.hosts) > 0 {
		// A routing header hides the final destination, so it may be any host.
		f.set(bpf.RegA, f.hosts[0])
		f.store(cellDestination)
	}
	f.load(1, 1)
	f.compute(bpf.ALUOpAdd, 1)
	f.compute(bpf.ALUOpMul, 8)
	f.leave(0, 1)
}

// connection passes a TCP segment by its ports and hosts.
func (f *filter) connection() {
	var portMatches label
	f.place(&f.tcp)
	if len(f.ports) <= filterValues {
		for _, offset := range []uint32{0, 2} {
			f.load(offset, 2)
			f.jumpOn(&portMatches, f.ports...)
		}
		f.jump(&f.reject)
	}
	f.place(&portMatches)
	if len(f.hosts) == 0 {
		f.jump(&f.accept)
		return
	}
	for _, cell := range []int{cellSource, cellDestination} {
		f.recall(cell)
		f.jumpOn(&f.accept, f.hosts...)
	}
	f.jump(&f.reject)
}
