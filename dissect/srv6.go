package dissect

import "net/netip"

// SRv6Capability is the SRv6-PCE-CAPABILITY sub-TLV (RFC 9603 §4.1.1).
type SRv6Capability struct {
	TLVHeader
	Algorithms, ResolvesNAI bool
	MSDs                    []MSD
}

// An MSD is one of a node's limits on SRv6 SIDs.
type MSD struct {
	Type, Value uint8
}

var msdTypes = listed(map[uint32]string{41: "segments left", 42: "end pop", 44: "H.Encaps", 45: "end D"})

func (t *SRv6Capability) decode(r *reader) {
	r.reserved(16)
	r.unassigned(13)
	t.Algorithms = r.flag("SR algorithm (S)")
	t.ResolvesNAI = r.flag("Resolves NAI (N)")
	r.unassigned(1)
	t.MSDs = t.MSDs[:0]
	list := r.open(ListField, "MSDs")
	for r.more() {
		group := r.open(GroupField, "MSD")
		msdType := r.u8("MSD type")
		r.means(msdTypes, uint32(msdType))
		t.MSDs = append(t.MSDs, MSD{msdType, r.u8("Value")})
		r.close(group)
	}
	r.close(list)
}

// An SRv6Hop is one segment of an SRv6 path (RFC 9603 §4.3.1, RFC 9933).
type SRv6Hop struct {
	SubobjectHeader
	NAIType                                          NAIType
	HasAlgorithm, Verify, HasStructure, NoNAI, NoSID bool
	Algorithm                                        uint8
	Behavior                                         uint16
	SID                                              netip.Addr
	// The NAI. That of a node is in Local.
	Local, Remote                   netip.Addr
	LocalInterface, RemoteInterface uint32
	Structure                       SIDStructure
}

// SIDStructure is the length in bits of each part of an SRv6 SID.
type SIDStructure struct {
	Block, Node, Function, Argument uint8
}

func (r *reader) sidStructure() SIDStructure {
	return SIDStructure{r.u8("Block length"), r.u8("Node length"), r.u8("Function length"), r.u8("Argument length")}
}

func (s *SRv6Hop) decode(r *reader) {
	*s = SRv6Hop{NAIType: NAIType(r.code("NAI type (NT)", 4, naiTypeNames))}
	r.unassigned(7)
	s.HasAlgorithm = r.flag("Has algorithm (A)")
	s.Verify = r.flag("Verify (V)")
	s.HasStructure = r.flag("Has structure (T)")
	s.NoNAI = r.flag("No NAI (F)")
	s.NoSID = r.flag("No SID (S)")
	if s.HasAlgorithm {
		r.reserved(8)
		s.Algorithm = r.algorithm()
	} else {
		r.reserved(16)
	}
	s.Behavior = r.u16("Endpoint behavior")

	switch {
	case s.NoSID && s.NoNAI: // the error that this calls for is not "malformed"
		r.remainder("Unused")
		return
	case s.NoSID && s.HasStructure:
		r.reject("gives the structure of a SID that is absent")
	case !s.NoSID:
		s.SID = r.address("SID", ipv6)
	}
	if !s.NoNAI {
		s.Local, s.Remote, s.LocalInterface, s.RemoteInterface = r.nai(s.NAIType, registeredSRv6NAITypes)
		if !s.Local.IsValid() {
			return // nothing can be found after an NAI of unknown length
		}
	}
	if s.HasStructure {
		s.Structure = r.sidStructure()
		r.reserved(24)
		r.unassigned(8)
	}
}

func (s *SRv6Hop) String() string {
	if s.NoSID {
		return describeNAI(s.Local, s.Remote)
	}
	return "SID " + s.SID.String()
}
