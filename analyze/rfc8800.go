package analyze

import (
	"cmp"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

var disjointRules = []*Rule{disjointFlagsMismatch, disjointConfigMissing, disjointStatusInvalid, disjointObjectiveInvalid}

// diversity is the flags on which the members of a disjoint group must agree.
type diversity uint8

const diversityLetters = "TSNL"

func diversityOf(flags dissect.Disjointness) (d diversity) {
	for i, set := range [...]bool{flags.Strict, flags.SRLG, flags.Node, flags.Link} {
		if set {
			d |= 1 << i
		}
	}
	return d
}

func (d diversity) String() string {
	var letters []string
	for i, letter := range diversityLetters {
		if d&(1<<i) != 0 {
			letters = append(letters, string(letter))
		}
	}
	return cmp.Or(strings.Join(letters, "+"), "none")
}

var disjointFlagsMismatch = &Rule{
	ID: "disjoint-flags-mismatch", Citation: rfc("8800", "5.1"), Level: Must, Severity: Error, Errors: codes(code(26, 6)),
	Summary:    "Members of a disjoint group ask for different diversity",
	Meaning:    "All must have the same T, S, N and L flags. P may differ. Members are compared within a session.",
	Why:        "The PCE must keep the LSP out of the group, so its path is not made disjoint.",
	UsualCause: "The group is configured on each LSP, with different options.",
	on:         onJoin, about: disjointGroup,
	judge: func(c *check) {
		j := c.join
		if j.key.kind != dissect.AssociationDisjoint || !j.hasScheme {
			return
		}
		if rival := c.rival(statesScheme); c.differs(rival, func(m *member) bool { return m.scheme != j.scheme }) {
			c.blameBeside(rival, j.span(), "%s has the flags %s in disjoint %s, where %s (frame %d) has %s.",
				c.label, diversity(j.scheme), j.key, rival.label(), rival.at.number(), diversity(rival.scheme))
		}
	},
}

var disjointConfigMissing = &Rule{
	ID: "disjoint-config-missing", Citation: rfc("8800", "5.2"), Level: Must, Severity: Warning,
	Summary:    "A disjoint association without DISJOINTNESS-CONFIGURATION",
	Meaning:    "The TLV must be in every disjoint association that is not a removal. The receiver should answer 6/15.",
	Why:        "The PCE does not know whether to avoid links, nodes or SRLGs.",
	UsualCause: "The TLV is sent only when the group is made.",
	on:         onAssociation, about: disjointGroup, repeat: whileWrong, allows: codes(code(6, 15)),
	judge: func(c *check) {
		object := c.association
		if object.Type == dissect.AssociationDisjoint && !c.removes(object) && c.breaks(dissect.FindTLV[*dissect.DisjointnessConfiguration](object.TLVs) == nil) {
			c.blame(object.Span, "The association with disjoint group %d has no DISJOINTNESS-CONFIGURATION TLV.", object.ID)
		}
	},
}

var disjointStatusInvalid = &Rule{
	ID: "disjoint-status-invalid", Citation: rfc("8800", "5.2"), Level: Must, Severity: Warning,
	Summary:    "The T flag in DISJOINTNESS-STATUS",
	Meaning:    "The flag has no meaning in the status, and must be clear.",
	Why:        "Receivers ignore it, but it hints that the status is a copy of the request and not a result.",
	UsualCause: "The configuration's flags are sent back as the status.",
	on:         onAssociation, about: disjointGroup, repeat: habit,
	judge: func(c *check) {
		if tlv := dissect.FindTLV[*dissect.DisjointnessStatus](c.association.TLVs); tlv != nil && c.breaks(tlv.Strict) {
			c.blame(tlv.Span, "The DISJOINTNESS-STATUS of group %d has the T flag.", c.association.ID)
		}
	},
}

var disjointObjectiveInvalid = &Rule{
	ID: "disjoint-objective-invalid", Citation: rfc("8800", "5.3"), Level: Must, Severity: Error, Errors: codes(code(10, 32)),
	Summary:    "A disjoint association with an objective function that is not about disjointness",
	Meaning:    "The first code of its OF-List must be 15, 16 or 17: fewest shared links, SRLGs or nodes.",
	Why:        "The receiver must refuse it.",
	UsualCause: "The path's own objective is copied into the association.",
	on:         onAssociation, about: disjointGroup, repeat: whileWrong,
	judge: func(c *check) {
		const fewestLinks, fewestNodes = 15, 17
		tlv := dissect.FindTLV[*dissect.ObjectiveFunctionList](c.association.TLVs)
		if c.association.Type != dissect.AssociationDisjoint || tlv == nil || len(tlv.Functions) == 0 {
			return
		}
		if first := tlv.Functions[0]; c.breaks(first < fewestLinks || first > fewestNodes) {
			c.blame(tlv.Span, "Disjoint group %d has objective function %d; 15, 16 or 17 is required.", c.association.ID, uint16(first))
		}
	},
}
