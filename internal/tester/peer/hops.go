package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

const (
	srSubobject   = 36
	srv6Subobject = 40
	implicitNull  = 3
	sidBits       = 128
)

// The NAI types (RFC 8664 §4.3.1).
const (
	ipv6Node           dissect.NAIType = 2
	ipv4Adjacency      dissect.NAIType = 3 // the later ones are adjacencies too
	ipv6Adjacency      dissect.NAIType = 4
	linkLocalAdjacency dissect.NAIType = 6
)

// routeCodes are the PCErrs that differ between an ERO and an RRO.
type routeCodes struct{ srMixed, srEmpty, srv6Mixed, srv6Empty code }

var (
	explicitCodes = routeCodes{mixedERO, sidAndNAIAbsent, mixedSRv6ERO, srv6SIDAndNAIAbsent}
	recordedCodes = routeCodes{mixedRRO, recordedSIDAndNAIAbsent, mixedSRv6RRO, recordedSRv6Absent}
)

// isMalformedSegment reports an SR or SRv6 hop whose length belies its flags. That earns a PCErr, not a Close.
func isMalformedSegment(hop *dissect.RawSubobject) bool {
	return hop != nil && (hop.SubobjectType == srSubobject || hop.SubobjectType == srv6Subobject)
}

// checkRoutes returns the PCErr for an entry's SR and SRv6 hops (RFC 8664 and RFC 9603, §5.2.1 and §5.3 of each).
func (s *Session) checkRoutes(e *dissect.Entry) (c code) {
	for route := range e.Routes() {
		_, recorded := route.Object.(*dissect.RRO)
		codes, hops := cmp.Or(when(recorded, recordedCodes), explicitCodes), route.Hops()
		labels, sids := all[*dissect.SRHop](hops), all[*dissect.SRv6Hop](hops)
		c = cmp.Or(c, when(slices.ContainsFunc(all[*dissect.RawSubobject](hops), isMalformedSegment), malformedObject))
		for _, hop := range labels {
			c = cmp.Or(c, when(hop.NoSID && hop.NoNAI, codes.srEmpty), s.checkSRHop(hop))
			// Only a PCC has to refuse these in an ERO, which a report shows as it was configured.
			c = cmp.Or(c, when(!s.atPCE() && hop.MPLS && hop.Label() == implicitNull, badLabel),
				when((recorded || !s.atPCE()) && (hop.NoSID != labels[0].NoSID || hop.MPLS != labels[0].MPLS), sidsInconsistent))
		}
		for _, hop := range sids {
			c = cmp.Or(c, when(hop.NoSID && hop.NoNAI, codes.srv6Empty), s.checkSRv6Hop(hop))
		}
		c = cmp.Or(c, when(len(sids) > 0 && len(sids) < len(hops), codes.srv6Mixed), when(len(labels) > 0 && len(labels) < len(hops), codes.srMixed))
	}
	return c
}

func (s *Session) checkSRHop(hop *dissect.SRHop) code {
	looseAdjacency := hop.Loose && !hop.NoSID && !hop.MPLS && !hop.NoNAI && hop.NAIType >= ipv4Adjacency
	return cmp.Or(
		when(!hop.NoNAI && hop.NAIType > linkLocalAdjacency, naiTypeUnsupported),
		when(hop.NoSID && hop.MPLS || hop.FullLabelEntry && !hop.MPLS || looseAdjacency, malformedObject),
		when(hop.HasAlgorithm && !s.speaksAlgorithms(dissect.SetupSR), algorithmNotAgreed), // RFC 9933 §5
		when(hop.AlgorithmMissing, malformedObject))
}

func (s *Session) checkSRv6Hop(hop *dissect.SRv6Hop) code {
	return cmp.Or(
		when(!hop.NoNAI && !slices.Contains([]dissect.NAIType{ipv6Node, ipv6Adjacency, linkLocalAdjacency}, hop.NAIType), srv6NAITypeUnsupported),
		when(hop.HasAlgorithm && !s.speaksAlgorithms(dissect.SetupSRv6), algorithmNotAgreed),
		checkStructure(hop.Structure))
}

// checkStructure follows RFC 9603 §4.3.1.1 and RFC 9604 §4.1.
func checkStructure(s dissect.SIDStructure) code {
	return when(int(s.Block)+int(s.Node)+int(s.Function)+int(s.Argument) > sidBits, invalidStructure)
}

// checkSRv6Setup follows RFC 9603 §5.2.1.
func (s *Session) checkSRv6Setup(e *dissect.Entry, setup dissect.SetupType) code {
	for route := range e.Routes() {
		if len(all[*dissect.SRv6Hop](route.Hops())) > 0 && (setup != dissect.SetupSRv6 || !s.supports(setup)) {
			return srv6NotAgreed
		}
	}
	return lawful
}

func (s *Session) speaksAlgorithms(setup dissect.SetupType) bool {
	return setup == dissect.SetupSR && s.ours.srAlgorithms && s.theirs.srAlgorithms ||
		setup == dissect.SetupSRv6 && s.ours.srv6Algorithms && s.theirs.srv6Algorithms
}
