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
	r.reserved(1)
	t.MSDs = t.MSDs[:0]
	list := r.open(ListField, "MSDs")
	for r.more() && !r.atShortPadding(len(t.MSDs)) {
		group := r.open(GroupField, "MSD")
		msdType := r.u8("MSD type")
		r.means(msdTypes, uint32(msdType))
		t.MSDs = append(t.MSDs, MSD{msdType, r.u8("Value")})
		r.close(group)
	}
	r.close(list)
	r.countedPadding(2)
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

// SRv6Flags returns the header, NAI type and flags of an SRv6 hop that is
// malformed. It reports false for another subobject, or one too short to have them.
func (s *RawSubobject) SRv6Flags() (hop SRv6Hop, ok bool) {
	if s.SubobjectType != srv6HopType || s.Problem == "" || len(s.Data) < 2 {
		return hop, false
	}
	r := reader{buf: append(s.Data[:2:2], make([]byte, readSlack)...), limit: 16}
	hop.decodeFlags(&r)
	hop.SubobjectHeader = s.SubobjectHeader
	return hop, true
}

const srv6HopType = 40

func (s *SRv6Hop) decodeFlags(r *reader) {
	*s = SRv6Hop{NAIType: NAIType(r.code("NAI type (NT)", 4, naiTypeNames))}
	r.unassigned(7)
	s.HasAlgorithm = r.flag("Has algorithm (A)")
	s.Verify = r.flag("Verify (V)")
	s.HasStructure = r.flag("Has structure (T)")
	s.NoNAI = r.flag("No NAI (F)")
	s.NoSID = r.flag("No SID (S)")
}

func (s *SRv6Hop) decode(r *reader) {
	s.decodeFlags(r)
	if s.HasAlgorithm {
		r.reserved(8)
		s.Algorithm = r.algorithm()
	} else {
		r.reserved(16)
	}
	s.Behavior = r.endpointBehavior()

	switch {
	case s.NoSID && s.NoNAI: // the error that this calls for is not "malformed"
		r.remainder("Unused")
		return
	case s.NoSID:
	default:
		s.SID = r.address("SID", ipv6)
	}
	if !s.NoNAI {
		s.Local, s.Remote, s.LocalInterface, s.RemoteInterface = r.nai(s.NAIType, registeredSRv6NAITypes)
		if !s.Local.IsValid() {
			return // nothing can be found after an NAI of unknown length
		}
	}
	if s.HasStructure && s.NoSID && r.more() {
		r.reject("gives the structure of a SID that is absent")
	} else if s.HasStructure && !s.NoSID { // with S set, T is to be ignored (RFC 9603 §4.3.1)
		s.Structure = r.sidStructure()
		r.reserved(32) // the last 8 are flags, none assigned
	}
}

func (s *SRv6Hop) String() string {
	if s.NoSID {
		return describeNAI(s.Local, s.Remote)
	}
	return "SID " + s.SID.String()
}

// behaviorNames are those of RFC 8986 §10.2.
var behaviorNames = listed(map[uint32]string{
	1: "End", 2: "End with PSP", 3: "End with USP", 4: "End with PSP and USP",
	5: "End.X", 6: "End.X with PSP", 7: "End.X with USP", 8: "End.X with PSP and USP",
	9: "End.T", 10: "End.T with PSP", 11: "End.T with USP", 12: "End.T with PSP and USP",
	14: "End.B6.Encaps", 15: "End.BM", 16: "End.DX6", 17: "End.DX4", 18: "End.DT6", 19: "End.DT4", 20: "End.DT46",
	21: "End.DX2", 22: "End.DX2V", 23: "End.DT2U", 24: "End.DT2M", 27: "End.B6.Encaps.Red", 65535: "opaque",
})

func (r *reader) endpointBehavior() uint16 {
	behavior := r.u16("Endpoint behavior")
	r.means(behaviorNames, uint32(behavior))
	return behavior
}
