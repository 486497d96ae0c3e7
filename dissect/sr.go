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

func (t *SRCapability) describe(c *codec) {
	c.reserved(16)
	c.unassigned(5)
	c.flag("SR algorithm (S)", &t.Algorithms)
	c.flag("Resolves NAI (N)", &t.ResolvesNAI)
	c.flag("Unlimited depth (X)", &t.UnlimitedDepth)
	c.u8("MSD", &t.MSD)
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

func (s *SRHop) describe(c *codec) {
	reset(c, s)
	code(c, "NAI type (NT)", 4, naiTypeNames, &s.NAIType)
	laterFlags := c.peek(7) != 0
	c.unassigned(7)
	c.flag("Has algorithm (A)", &s.HasAlgorithm)
	c.flag("No NAI (F)", &s.NoNAI)
	c.flag("No SID (S)", &s.NoSID)
	c.flag("Full label entry (C)", &s.FullLabelEntry)
	c.flag("MPLS (M)", &s.MPLS)

	switch {
	case s.NoSID && s.NoNAI && !s.HasAlgorithm && c.variant(c.left() == 4): // the error that this calls for is not "malformed"
		c.spare("Unused", 32)
	case s.NoSID:
	case s.MPLS:
		c.labelEntry(s.FullLabelEntry, &s.SID)
	default:
		c.u32("SID", &s.SID)
	}
	if !s.NoNAI && !c.nai(s.NAIType, registeredNAITypes, &s.Local, &s.Remote, &s.LocalInterface, &s.RemoteInterface) {
		return // nothing can be found after an NAI of unknown length
	}
	// Before RFC 9933 the flag was one to ignore, so it alone makes nothing malformed.
	decoded(c, &s.AlgorithmMissing, s.HasAlgorithm && !c.more())
	if s.HasAlgorithm && !s.AlgorithmMissing {
		c.reserved(24)
		c.algorithm(&s.Algorithm)
	}
	if c.either(laterFlags, true) { // any of them may lengthen the hop (RFC 9933 §4.2.1)
		c.remainder("Extension")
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

// labelEntry is an MPLS label stack entry (RFC 3032 §2.1).
func (c *codec) labelEntry(full bool, entry *uint32) {
	if !c.tracing {
		*entry = c.take(32)
		return
	}
	whole(c, "SID", 32, entry)
	c.showNumber("Label", 32-labelShift)
	c.showAfterLabel(full)
}

// label is a labelEntry of which only the label has a field.
func (c *codec) label(full bool, label *uint32) {
	number(c, "Label", 32-labelShift, label)
	c.usually(labelShift, 0)
	c.showAfterLabel(full)
}

// showAfterLabel shows the rest of a label stack entry if it is meant to be used, or is not zero.
func (c *codec) showAfterLabel(full bool) {
	if !c.tracing || !full && c.peek(labelShift) == 0 {
		c.bit += labelShift
		return
	}
	c.showNumber("Traffic class", 3)
	c.showFlags("Bottom of stack")
	c.showNumber("TTL", 8)
}

// nai is a node or adjacency identifier (RFC 8664 §4.3.2). One whose type is
// not among the allowed is kept as bytes: that error is not "malformed" either.
// It reports whether the end of the identifier is known.
func (c *codec) nai(naiType NAIType, allowed names, local, remote *netip.Addr, localInterface, remoteInterface *uint32) bool {
	const absent, ipv4Node, ipv6Node, ipv4Adjacency, ipv6Adjacency, unnumbered, linkLocal = 0, 1, 2, 3, 4, 5, 6
	size := ipv4
	if naiType%2 == 0 {
		size = ipv6
	}
	switch {
	case naiType > linkLocal || !allowed.has(uint32(naiType)):
		c.remainder("NAI")
		return false
	case naiType == absent:
		c.reject("has NAI type 0, which means no NAI, and its F flag is not set")
	case naiType == ipv4Node || naiType == ipv6Node:
		c.address("Node", size, local)
	case naiType == ipv4Adjacency || naiType == ipv6Adjacency:
		c.address("Local address", size, local)
		c.address("Remote address", size, remote)
	case naiType == unnumbered || naiType == linkLocal:
		c.address("Local node", size, local)
		c.u32("Local interface", localInterface)
		c.address("Remote node", size, remote)
		c.u32("Remote interface", remoteInterface)
	}
	return c.either(local.IsValid(), true)
}

var algorithmNames = names{{0, 0, "shortest path", ""}, {1, 1, "strict shortest path", ""}, {128, 255, "flexible algorithm", ""}}

func (c *codec) algorithm(algorithm *uint8) {
	c.u8("Algorithm", algorithm)
	c.means(algorithmNames, uint32(*algorithm))
}

// SRAlgorithm constrains a path to the SIDs of one algorithm (RFC 9933 §4.4).
type SRAlgorithm struct {
	TLVHeader
	// Flexible is a flag of the drafts. The RFC leaves its bit unassigned.
	Flexible  bool
	Strict    bool
	Algorithm uint8
}

func (t *SRAlgorithm) describe(c *codec) {
	c.reserved(16)
	c.unassigned(6)
	if c.flag("Flexible (F)", &t.Flexible); t.Flexible {
		c.quirk(ReservedSet, c.behind(1), "")
	}
	c.flag("Strict (S)", &t.Strict)
	c.algorithm(&t.Algorithm)
}
