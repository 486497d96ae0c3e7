package analyze

import (
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

var protectionAdviceRules = []*Rule{
	ppagTLVDuplicate, ppagRangeSet, ppagTypeUnassigned, ppagIdentifiersMissing, ppagSplitDelegation, ppagNotDisjoint,
}

// protectionTLV returns the TLV of a path protection association, or nil.
func (c *check) protectionTLV() *dissect.PathProtection {
	if c.association.Type != dissect.AssociationProtection {
		return nil
	}
	return dissect.FindTLV[*dissect.PathProtection](c.association.TLVs)
}

var ppagTLVDuplicate = &Rule{
	ID: "ppag-tlv-duplicate", Citation: rfc("8745", "3.2"), Level: Must, Severity: Warning,
	Summary:    "The Path Protection Association TLV twice in one object",
	Meaning:    "The TLV may stand once. The first counts.",
	Why:        "A receiver that reads the last sees another role or type.",
	UsualCause: "A changed TLV is appended, not replaced.",
	on:         onAssociation, repeat: habit,
	judge: func(c *check) {
		if c.protectionTLV() == nil {
			return
		}
		if second := secondTLV[*dissect.PathProtection](c.association.TLVs); c.breaks(second != nil) {
			c.blame(second.Header().Span, "The association with group %d has a second Path Protection Association TLV; the first counts.", c.association.ID)
		}
	},
}

var ppagRangeSet = &Rule{
	ID: "ppag-range-set", Citation: rfc("8745", "3.1"), Level: Must, Severity: Warning,
	Summary:    "An operator-configured range for path protection",
	Meaning:    "These groups are always dynamic, so an Open must not set a range for type 1.",
	Why:        "The receiver must ignore it, and may use IDs in it.",
	UsualCause: "One range is announced for every supported type.",
	on:         onOpen, repeat: habit,
	judge: func(c *check) {
		tlv := dissect.FindTLV[*dissect.AssociationRanges](c.open.TLVs)
		isProtection := func(r dissect.AssociationRange) bool { return r.Type == dissect.AssociationProtection }
		if tlv != nil && c.breaks(slices.ContainsFunc(tlv.Ranges, isProtection)) {
			c.blame(tlv.Span, "The Open sets an operator-configured range for path protection, which is a dynamic type.")
		}
	},
}

var ppagTypeUnassigned = &Rule{
	ID: "ppag-type-unassigned", Citation: rfc("8745", "3.2"), Level: Advisory, Severity: Warning,
	Summary:    "A protection type that no RFC defines",
	Meaning:    "The type is one of RFC 4872 §14.1, or 0x20 of RFC 9270.",
	Why:        "The receiver cannot support it, and answers 26/11.",
	UsualCause: "The six bits are written at the wrong end of the word, or as a number in place of a flag.",
	on:         onAssociation, repeat: habit, allows: codes(code(26, 11)),
	judge: func(c *check) {
		if tlv := c.protectionTLV(); tlv != nil && c.breaks(!tlv.Type.Assigned()) {
			c.blame(tlv.Span, "Protection type 0x%02x, in group %d, is not assigned.", uint8(tlv.Type), c.association.ID)
		}
	},
}

var ppagIdentifiersMissing = &Rule{
	ID: "ppag-identifiers-missing", Citation: rfc("8745", "4.5"), Level: Should, Severity: Warning,
	Summary:    "A member is reported without LSP-IDENTIFIERS",
	Meaning:    "Every member of a path protection group should be reported with the TLV, SR paths too.",
	Why:        "The PCE cannot check that the members belong to one tunnel.",
	UsualCause: "The TLV is optional for SR, and is left out.",
	on:         onAssociation, repeat: whileWrong, allows: codes(code(6, 11)),
	judge: func(c *check) {
		object := c.association
		// For RSVP-TE the same omission is lsp-identifiers-missing.
		if !c.isReport() || object.Type != dissect.AssociationProtection || object.Remove || c.extended || c.lsp.wrong.has(lspIdentifiersMissing) {
			return
		}
		if c.breaks(c.identifiers == nil) {
			c.blame(c.entry.LSP.Span, "%s is in path protection group %d, and its report has no LSP-IDENTIFIERS TLV.", c.label, object.ID)
		}
	},
}

func delegationIsSplit(_ *lane, working, protection *member) bool {
	return working.lsp.delegated != protection.lsp.delegated
}

var ppagSplitDelegation = &Rule{
	ID: "ppag-split-delegation", Citation: rfc("8745", "4.2"), Level: Advisory, Severity: Warning,
	Summary:    "Only one of a working and a protection LSP is delegated",
	Meaning:    "The two are expected to be delegated together. It is told once that has not been so for the answer window.",
	Why:        "Two controllers move the paths without knowing of each other, and may put them on one link.",
	UsualCause: "Delegation is configured on one of the two paths.",
	judge: func(c *check) {
		delegated, other := c.pair.working, c.pair.protection
		if !delegated.lsp.delegated {
			delegated, other = other, delegated
		}
		c.breaks(true)
		c.blame(wholeMessage, "In path protection %s, %s LSP %s is delegated to this PCE and %s LSP %s is not.",
			c.pair.group.key, delegated.role(), delegated.label(), other.role(), other.label()).because("Other member", c.pair.partnerReport(), "")
	},
}

// partnerReport returns the latest report of the member that did not begin the watch.
func (w *watch) partnerReport() mark {
	if w.working.lsp.id == w.label.id {
		return w.protection.lsp.last
	}
	return w.working.lsp.last
}

// livePath returns the member's latest path that is not down, or nil.
func (m *member) livePath() *path {
	for i, p := range slices.Backward(m.lsp.paths) {
		if p.slot&m.paths != 0 && !p.dormant && p.state != dissect.StateDown {
			return &m.lsp.paths[i]
		}
	}
	return nil
}

func (l *lane) overlapOf(working, protection *member) Overlap {
	first, second := working.livePath(), protection.livePath()
	if first == nil || second == nil || first.footprint&second.footprint == 0 {
		return Overlap{}
	}
	return overlap(&l.routeDecoders, first.view(), second.view())
}

func pathsOverlap(a *lane, working, protection *member) bool {
	shared := a.overlapOf(working, protection)
	return len(shared.Hops)+len(shared.SRLGs) > 0
}

var ppagNotDisjoint = &Rule{
	ID: "ppag-not-disjoint", Citation: rfc("8745", "5"), Level: Advisory, Severity: Warning,
	Summary: "A working and a protection LSP share a transit hop or an SRLG",
	Meaning: "The recorded routes are compared, or else the intended ones. Labels and end points prove nothing. " +
		"It is told once it has lasted the answer window, since a reroute may pass through it.",
	Why:        "One failure takes down both paths.",
	UsualCause: "The paths were computed one at a time, with no disjoint association.",
	judge: func(c *check) {
		w := c.pair
		shared := c.session.lane.overlapOf(w.working, w.protection)
		var parts []string
		if len(shared.Hops) > 0 {
			parts = append(parts, "hop "+joined(shared.Hops, ", "))
		}
		if len(shared.SRLGs) > 0 {
			parts = append(parts, "SRLG "+joined(shared.SRLGs, ", "))
		}
		c.breaks(true)
		c.blame(wholeMessage, "In path protection %s, working LSP %s and protection LSP %s share %s.",
			w.group.key, w.working.label(), w.protection.label(), strings.Join(parts, " and ")).because("Other member", w.partnerReport(), "")
	},
}
