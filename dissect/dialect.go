package dissect

// The users of private and pre-standard code points.
const (
	cisco        = "Cisco"
	juniper      = "Juniper"
	frr          = "FRR"
	openDaylight = "OpenDaylight"
)

// messageEarlyStartTLS is OpenDaylight's StartTLS.
const messageEarlyStartTLS MessageType = 20

// The private association types.
const (
	associationCisco   AssociationType = 20
	associationJuniper AssociationType = 65505
	associationFRR     AssociationType = 65535
)

var privateAssociations = listed(map[uint32]string{
	uint32(associationCisco): "association type 20", uint32(associationJuniper): "association type 65505", uint32(associationFRR): "association type 65535",
})

const enterpriseCisco Enterprise = 9

// dialect returns who uses a private association type, or "".
func (t AssociationType) dialect() string {
	switch t {
	case associationCisco:
		return cisco
	case associationJuniper:
		return juniper
	case associationFRR:
		return frr
	}
	return ""
}

// dialectObjects have no published layout, so they are marked and stay raw.
func dialectObjects() []layout {
	wordInInitiate := func(c *codec) bool { return c.message.Type == MessagePCInitiate && c.left() == 4 }
	return []layout{
		object[RawObject](ClassBandwidth, 5).of(cisco, PrivateUse),
		object[RawObject](ClassInterLayer, 1).named("PRIVATE-36").only(wordInInitiate).of(cisco, PrivateUse),
		object[RawObject](ClassSwitchLayer, 1).named("PRIVATE-37").only(wordInInitiate).of(cisco, PrivateUse),
	}
}

func dialectTLVs() []layout {
	inJuniper := func(c *codec) bool { return c.association == associationJuniper }
	inFRR := func(c *codec) bool { return c.association == associationFRR }
	sixBytesInLSP := func(c *codec) bool { return c.class == ClassLSP && c.left() == 6 }
	return []layout{
		row[SRCapability](26).only(in(ClassOpen)).of("Cisco, Juniper, OpenDaylight", PreStandard),
		row[PathSetupType](27).named("PATH-SETUP-TYPE").only(in(ClassRP, ClassSRP)).of(openDaylight, PreStandard),
		row[BindingLabel](31).named("BINDING-SID").only(in(ClassLSP)).of("Cisco, OpenDaylight", PreStandard),
		row[BindingLabel](60).named("BINDING-SID").only(sixBytesInLSP).of(juniper, PreStandard),
		row[BindingLabel](65505).named("BINDING-SID").only(in(ClassLSP)).of("Cisco, FRR", PrivateUse),

		row[PolicyID](60).named("SRPOLICY-POL-ID").only(inFRR).of(frr, PreStandard),
		row[PolicyName](61).named("SRPOLICY-POL-NAME").only(inFRR).of(frr, PreStandard),
		row[CandidatePathID](62).named("SRPOLICY-CPATH-ID").only(inFRR).of(frr, PreStandard),
		row[Preference](63).named("SRPOLICY-CPATH-PREFERENCE").only(inFRR).of(frr, PreStandard),

		row[PolicyID](65507).named("SRPOLICY-POL-ID").only(inJuniper).of(juniper, PrivateUse),
		row[CandidatePathID](65508).named("SRPOLICY-CPATH-ID").only(inJuniper).of(juniper, PrivateUse),
		row[Preference](65509).named("SRPOLICY-CPATH-PREFERENCE").only(inJuniper).of(juniper, PrivateUse),
	}
}

// ciscoTLVs are inside vendor information, where private numbers belong, so
// they raise no Quirk.
func ciscoTLVs() []layout {
	return []layout{
		row[Color](1).named("COLOR").of(cisco, 0),
		row[PolicyName](2).named("POLICY-NAME").sized(closingNUL).of(cisco, 0),
		row[Preference](3).named("PREFERENCE").of(cisco, 0),
		row[ProtectionConstraint](10).named("PROTECTION-CONSTRAINT").of(cisco, 0),
	}
}

func dialectExplicitHops() []layout {
	// Type 5 has since gone to the 4-byte AS number, which starts with 16 zero
	// bits. An SR hop never does: it has either an NAI type or the F flag.
	notAS := func(c *codec) bool { return c.left() != 6 || c.peek(16) != 0 }
	return []layout{row[SRHop](5).named("SR").only(notAS).of("Cisco, OpenDaylight", PreStandard)}
}

func dialectRecordedHops() []layout {
	return []layout{row[SRHop](6).named("SR").of("Cisco, OpenDaylight", PreStandard)}
}

// BindingLabel is the binding SID that Cisco, Juniper and FRR sent before TE-PATH-BINDING.
type BindingLabel struct {
	TLVHeader
	Label uint32
}

func (t *BindingLabel) describe(c *codec) {
	if !c.zeros(16) {
		c.reject("does not hold a label")
	}
	c.label(false, &t.Label)
}

// ProtectionConstraint is the protection that a path's hops are to have, in
// Cisco's vendor information. Its values are not published.
type ProtectionConstraint struct {
	TLVHeader
	Constraint uint32
}

func (t *ProtectionConstraint) describe(c *codec) { c.u32("Constraint", &t.Constraint) }
