package dissect

import (
	"fmt"
	"net/netip"
)

// SRCapability is the SR-PCE-CAPABILITY sub-TLV (RFC 8664 §4.1.2), or the
// earlier TLV at the top level of an OPEN object.
type SRCapability struct {
	TLVHeader
	Algorithms, ResolvesNAI, UnlimitedDepth bool
	MSD                                     uint8
}

func (t *SRCapability) decode(r *reader) {
	r.reserved(16)
	r.unassigned(5)
	t.Algorithms = r.flag("SR algorithm (S)")
	t.ResolvesNAI = r.flag("Resolves NAI (N)")
	t.UnlimitedDepth = r.flag("Unlimited depth (X)")
	t.MSD = r.u8("MSD")
}

// An SRHop is one segment of an SR-MPLS path (RFC 8664 §4.3.1, RFC 9933).
type SRHop struct {
	SubobjectHeader
	NAIType                                          NAIType
	HasAlgorithm, NoNAI, NoSID, FullLabelEntry, MPLS bool
	// SID is an index or, if MPLS is set, a whole label stack entry.
	SID uint32
	// The NAI. That of a node is in Local.
	Local, Remote                   netip.Addr
	LocalInterface, RemoteInterface uint32
	Algorithm                       uint8
	// AlgorithmMissing says that HasAlgorithm is set, and the hop ends before its algorithm.
	AlgorithmMissing bool
}

// labelShift is the number of bits after the label in a label stack entry.
const labelShift = 12

// Label returns the MPLS label in SID.
func (s *SRHop) Label() uint32 { return s.SID >> labelShift }

func (s *SRHop) decode(r *reader) {
	*s = SRHop{NAIType: NAIType(r.code("NAI type (NT)", 4, naiTypeNames))}
	laterFlags := r.peek(7) != 0
	r.unassigned(7)
	s.HasAlgorithm = r.flag("Has algorithm (A)")
	s.NoNAI = r.flag("No NAI (F)")
	s.NoSID = r.flag("No SID (S)")
	s.FullLabelEntry = r.flag("Full label entry (C)")
	s.MPLS = r.flag("MPLS (M)")

	switch {
	case s.NoSID && s.NoNAI && !s.HasAlgorithm && r.left() == 4: // the error that this calls for is not "malformed"
		r.spare("Unused", 32)
	case s.NoSID:
	case s.MPLS:
		s.SID = r.labelEntry(s.FullLabelEntry)
	default:
		s.SID = r.u32("SID")
	}
	if !s.NoNAI {
		s.Local, s.Remote, s.LocalInterface, s.RemoteInterface = r.nai(s.NAIType, registeredNAITypes)
		if !s.Local.IsValid() {
			return // nothing can be found after an NAI of unknown length
		}
	}
	// Before RFC 9933 the flag was one to ignore, so it alone makes nothing malformed.
	s.AlgorithmMissing = s.HasAlgorithm && !r.more()
	if s.HasAlgorithm && r.more() {
		r.reserved(24)
		s.Algorithm = r.algorithm()
	}
	if laterFlags { // any of them may lengthen the hop (RFC 9933 §4.2.1)
		r.remainder("Extension")
	}
}

func (s *SRHop) String() string {
	switch {
	case s.NoSID:
		return describeNAI(s.Local, s.Remote)
	case s.MPLS:
		return fmt.Sprintf("label %d", s.Label())
	}
	return fmt.Sprintf("SID index %d", s.SID)
}

func describeNAI(local, remote netip.Addr) string {
	switch {
	case remote.IsValid():
		return fmt.Sprintf("link %s to %s", local, remote)
	case local.IsValid():
		return local.String()
	}
	return "no SID"
}

// labelEntry reads an MPLS label stack entry (RFC 3032 §2.1). What follows the
// label shows if it is meant to be used, or is not zero.
func (r *reader) labelEntry(full bool) uint32 {
	entry := r.peek(32)
	r.number("Label", 32-labelShift)
	if !full && entry%(1<<labelShift) == 0 {
		r.take(labelShift)
		return entry
	}
	r.number("Traffic class", 3)
	r.flag("Bottom of stack")
	r.u8("TTL")
	return entry
}

// nai reads a node or adjacency identifier (RFC 8664 §4.3.2). One whose type is
// not among the allowed is kept as bytes: that error is not "malformed" either.
func (r *reader) nai(naiType NAIType, allowed names) (local, remote netip.Addr, localInterface, remoteInterface uint32) {
	const absent, ipv4Node, ipv6Node, ipv4Adjacency, ipv6Adjacency, unnumbered, linkLocal = 0, 1, 2, 3, 4, 5, 6
	size := ipv4
	if naiType%2 == 0 {
		size = ipv6
	}
	switch {
	case naiType > linkLocal || !allowed.has(uint32(naiType)):
		r.remainder("NAI")
	case naiType == absent:
		r.reject("has NAI type 0, which means no NAI, and its F flag is not set")
	case naiType == ipv4Node || naiType == ipv6Node:
		local = r.address("Node", size)
	case naiType == ipv4Adjacency || naiType == ipv6Adjacency:
		local = r.address("Local address", size)
		remote = r.address("Remote address", size)
	case naiType == unnumbered || naiType == linkLocal:
		local = r.address("Local node", size)
		localInterface = r.u32("Local interface")
		remote = r.address("Remote node", size)
		remoteInterface = r.u32("Remote interface")
	}
	return local, remote, localInterface, remoteInterface
}

var algorithmNames = names{{0, 0, "shortest path", ""}, {1, 1, "strict shortest path", ""}, {128, 255, "flexible algorithm", ""}}

func (r *reader) algorithm() uint8 {
	algorithm := r.u8("Algorithm")
	r.means(algorithmNames, uint32(algorithm))
	return algorithm
}

// SRAlgorithm constrains a path to the SIDs of one algorithm (RFC 9933 §4.4).
type SRAlgorithm struct {
	TLVHeader
	// Flexible is a flag of the drafts. The RFC leaves its bit unassigned.
	Flexible  bool
	Strict    bool
	Algorithm uint8
}

func (t *SRAlgorithm) decode(r *reader) {
	r.reserved(16)
	r.unassigned(6)
	if t.Flexible = r.flag("Flexible (F)"); t.Flexible {
		r.quirk(ReservedSet, r.behind(1), "")
	}
	t.Strict = r.flag("Strict (S)")
	t.Algorithm = r.algorithm()
}
