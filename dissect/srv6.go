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

func (t *SRv6Capability) describe(c *codec) {
	c.reserved(16)
	c.unassigned(13)
	c.flag("SR algorithm (S)", &t.Algorithms)
	c.flag("Resolves NAI (N)", &t.ResolvesNAI)
	c.reserved(1)
	list := c.open(ListField, "MSDs")
	for i := 0; hasItem(c, &t.MSDs, i, c.more() && !c.atShortPadding(i)); i++ {
		group := c.open(GroupField, "MSD")
		c.u8("MSD type", &t.MSDs[i].Type)
		c.means(msdTypes, uint32(t.MSDs[i].Type))
		c.u8("Value", &t.MSDs[i].Value)
		c.close(group)
	}
	c.close(list)
	c.countedPadding(2)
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

func (c *codec) sidStructure(s *SIDStructure) {
	c.u8("Block length", &s.Block)
	c.u8("Node length", &s.Node)
	c.u8("Function length", &s.Function)
	c.u8("Argument length", &s.Argument)
}

// SRv6Flags returns the header, NAI type and flags of an SRv6 hop that is
// malformed. It reports false for another subobject, or one too short to have them.
func (s *RawSubobject) SRv6Flags() (hop SRv6Hop, ok bool) {
	if s.SubobjectType != srv6HopType || s.Problem == "" || len(s.Data) < 2 {
		return hop, false
	}
	c := codec{buf: append(s.Data[:2:2], make([]byte, readSlack)...), limit: 16}
	hop.describeFlags(&c)
	hop.SubobjectHeader = s.SubobjectHeader
	return hop, true
}

const srv6HopType = 40

func (s *SRv6Hop) describeFlags(c *codec) {
	reset(c, s)
	code(c, "NAI type (NT)", 4, naiTypeNames, &s.NAIType)
	c.unassigned(7)
	c.flag("Has algorithm (A)", &s.HasAlgorithm)
	c.flag("Verify (V)", &s.Verify)
	c.flag("Has structure (T)", &s.HasStructure)
	c.flag("No NAI (F)", &s.NoNAI)
	c.flag("No SID (S)", &s.NoSID)
}

func (s *SRv6Hop) describe(c *codec) {
	s.describeFlags(c)
	if s.HasAlgorithm {
		c.reserved(8)
		c.algorithm(&s.Algorithm)
	} else {
		c.reserved(16)
	}
	c.endpointBehavior(&s.Behavior)

	switch {
	case s.NoSID && s.NoNAI: // the error that this calls for is not "malformed"
		c.remainder("Unused")
		return
	case s.NoSID:
	default:
		c.address("SID", ipv6, &s.SID)
	}
	if !s.NoNAI && !c.nai(s.NAIType, registeredSRv6NAITypes, &s.Local, &s.Remote, &s.LocalInterface, &s.RemoteInterface) {
		return // nothing can be found after an NAI of unknown length
	}
	if s.HasStructure && s.NoSID && c.more() {
		c.reject("gives the structure of a SID that is absent")
	} else if s.HasStructure && !s.NoSID { // with S set, T is to be ignored (RFC 9603 §4.3.1)
		c.sidStructure(&s.Structure)
		c.reserved(32) // the last 8 are flags, none assigned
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

func (c *codec) endpointBehavior(behavior *uint16) {
	c.u16("Endpoint behavior", behavior)
	c.means(behaviorNames, uint32(*behavior))
}
