package live

import "golang.org/x/net/bpf"

// udpTunnels looks into VXLAN (RFC 7348), Geneve (RFC 8926), and MPLS and GRE
// in UDP (RFC 7510, RFC 8086).
func (f *filter) udpTunnels(inner *layer, gre *label) {
	var vxlan, geneve label
	f.leaveFixed(8, 2, 2)
	f.jumpOn(&vxlan, udpVXLAN, udpLinuxVXLAN)
	f.jumpOn(&geneve, udpGeneve)
	f.jumpOn(&inner.mpls, udpMPLS)
	f.jumpOn(gre, udpGRE)
	f.jump(&f.reject)

	f.place(&vxlan)
	f.skip(8)
	f.jump(&inner.ethernet)

	f.place(&geneve)
	f.load(0, 1)
	f.compute(bpf.ALUOpAnd, 0x3f)
	f.compute(bpf.ALUOpMul, 4)
	f.compute(bpf.ALUOpAdd, 8)
	f.leave(2, 2)
	f.jumpOn(&inner.ethernet, etherBridged)
	f.jump(&inner.etherType)
}

// greTunnels looks into GRE (RFC 2890) and the three types of ERSPAN.
func (f *filter) greTunnels(inner *layer) {
	const checksum, routing, key, sequence, version = 0x8000, 0x4000, 0x2000, 0x1000, 0x0007
	f.load(0, 4)
	f.store(cellSpare)
	f.jumpIf(bpf.JumpBitsSet, (routing|version)<<16, &f.accept)
	f.skip(4)
	for _, field := range []uint32{checksum, key, sequence} {
		var absent label
		f.recall(cellSpare)
		f.jumpIf(bpf.JumpBitsNotSet, field<<16, &absent)
		f.skip(4)
		f.place(&absent)
	}

	var erspan, erspan3 label
	f.recall(cellSpare)
	f.compute(bpf.ALUOpAnd, 0xffff)
	f.jumpOn(&inner.ethernet, etherBridged)
	f.jumpOn(&erspan, etherERSPAN)
	f.jumpOn(&erspan3, etherERSPAN3)
	f.jumpOn(&f.accept, etherPPP)
	f.jump(&inner.etherType)

	// Type I has no sequence number and no header of its own.
	f.place(&erspan)
	f.recall(cellSpare)
	f.jumpIf(bpf.JumpBitsNotSet, sequence<<16, &inner.ethernet)
	f.skip(8)
	f.jump(&inner.ethernet)

	const frameType, subheader = 0x7c00, 0x0001
	var mirrored label
	f.place(&erspan3)
	f.leaveFixed(12, 10, 2)
	f.store(cellSpare)
	f.jumpIf(bpf.JumpBitsNotSet, subheader, &mirrored)
	f.skip(8)
	f.place(&mirrored)
	f.recall(cellSpare)
	f.jumpIf(bpf.JumpBitsSet, frameType, &inner.ip)
	f.jump(&inner.ethernet)
}
