package analyze

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var associationRules = []*Rule{
	associationUnknown, associationIDReserved, associationNotAdvertised, associationIgnored,
	associationRemoveInRequest, associationTLVRepeated, associationRangeInvalid,
}

var associationUnknown = &Rule{
	ID: "association-unknown", Citation: rfc("8697", "6.4"), Level: Must, Severity: Error, Errors: codes(code(26, 4)),
	Summary: "An LSP is removed from a dynamic group that is not there",
	Meaning: "A path protection group exists only while it has a member. " +
		"Groups of other types may be configured, or have members on other PCCs, so the capture cannot show that they do not exist.",
	Why:        "The two sides disagree on the groups, and the LSP stays in the one that was meant.",
	UsualCause: "The source or extended ID differs from the one that the group was made with.",
	on:         onAssociation,
	judge: func(c *check) {
		object, t := c.association, c.table
		if !c.removes(object) || object.ID == allGroups {
			return
		}
		if key := groupKeyOf(object); t.groups.get(key) != nil {
			c.breaks(false)
			return
		}
		if c.knows(object.Type == dissect.AssociationProtection && c.groupsKnown() && !c.mayRepeatDeparture()) && c.breaks(true) {
			c.blame(object.Span, "%s leaves path protection group %d of %s, which does not exist.", c.label, object.ID, object.Source)
		}
	},
}

// mayRepeatDeparture reports that an R flag may be for a group that has just gone,
// or that requests made and unmade before any report showed it.
func (c *check) mayRepeatDeparture() bool {
	t := c.table
	if c.isReport() && c.entry.SRP != nil && c.entry.SRP.ID != 0 {
		return true
	}
	// A report repeats it for each path, and on removal.
	repeats := c.isReport() && (c.entry.LSP.Remove || len(c.lsp.paths) > 1)
	return t.anyDissolved && (repeats || !t.pcc.peer.hadTimeFor(t.lastDissolved))
}

var associationIDReserved = &Rule{
	ID: "association-id-reserved", Citation: rfc("8697", "6.1"), Level: Must, Severity: Warning,
	Summary:    "An association ID of 0, or 0xffff without the R flag",
	Meaning:    "Both are reserved; 0xffff with the R flag means every group of that type and source. Private association types are not judged.",
	Why:        "A strict receiver treats the message as malformed.",
	UsualCause: "A counter that starts at 0.",
	on:         onAssociation, repeat: habit, allows: codes(code(10, 11), code(26, 0)),
	judge: func(c *check) {
		if object := c.association; object.Type.Assigned() && c.breaks(object.ID == 0 || object.ID == allGroups && !object.Remove) {
			c.blame(object.Span, "The ASSOCIATION object has the reserved ID %#x.", object.ID)
		}
	},
}

// mustBeAdvertised holds the types whose RFCs require them in ASSOC-Type-List:
// disjoint (RFC 8800), policy (RFC 9005), bidirectional (RFC 9059) and virtual network (RFC 9358).
var mustBeAdvertised = []dissect.AssociationType{2, 3, 4, 5, 7}

var associationNotAdvertised = &Rule{
	ID: "association-not-advertised", Citation: rfc("8697", "4.1.1"), Level: Must, Severity: Warning,
	Summary:    "An association type that an Open does not list",
	Meaning:    "Some types, such as disjoint, may be used only if both Opens list them. Path protection need not be listed.",
	Why:        "The peer may ignore the group, and its constraint with it.",
	UsualCause: "The peer predates the ASSOC-Type-List TLV.",
	on:         onAssociation, repeat: habit, allows: codes(code(26, 1)),
	judge: func(c *check) {
		object := c.association
		lists := func(a *Capabilities) bool { return slices.Contains(a.AssociationTypes, object.Type) }
		if slices.Contains(mustBeAdvertised, object.Type) && c.refutes(c.session.inBothOpens(lists)) {
			without := lacking(c.receiver, lists)
			c.blame(object.Span, "Association type %d (%s) is used, and the %s's Open does not list it.", uint16(object.Type), object.Type, without.name()).
				because("Open", without.opening.mark, "")
		}
	},
}

// judgeIgnored blames the first report of an initiated LSP that leaves out a
// requested group; reported says whether an object stands for the group.
func (c *check) judgeIgnored(judged func(groupKey) bool, reported func(groupKey, *dissect.Association) bool) {
	if !c.confirmsCreation() || c.entry.LSP.Remove {
		return
	}
	for _, key := range c.exchange.groups {
		if judged(key) && c.breaks(!slices.ContainsFunc(c.entry.Associations, func(a *dissect.Association) bool { return reported(key, a) })) {
			c.blame(c.entry.LSP.Span, "%s was initiated in %s %s, and its first report is without it. The PCC must report the group or refuse the request.",
				c.label, key.kind, key).because("Request", c.exchange.mark, "")
			return
		}
	}
}

var associationIgnored = &Rule{
	ID: "association-ignored", Citation: rfc("8697", "6.3.1"), Level: Must, Severity: Warning,
	Summary:    "An LSP is created without the association that was asked for",
	Meaning:    "As ppag-ignored, for types other than path protection.",
	Why:        "The PCE believes in a group that the PCC does not have.",
	UsualCause: "The PCC skips objects that it does not support.",
	on:         onConfirmation, about: pceInitiated,
	judge: func(c *check) {
		c.judgeIgnored(
			func(key groupKey) bool { return key.kind != dissect.AssociationProtection },
			func(key groupKey, object *dissect.Association) bool { return object.Type == key.kind },
		)
	},
}

var associationRemoveInRequest = &Rule{
	ID: "association-remove-in-request", Citation: rfc("8697", "6.3.2"), Level: Must, Severity: Warning,
	Summary:    "The R flag on an ASSOCIATION object in a PCReq",
	Meaning:    "The flag must be clear in a path request.",
	Why:        "The PCE ignores it, and computes the path as a member of the group.",
	UsualCause: "The object of a report is reused.",
	on:         onAssociation, repeat: habit,
	judge: func(c *check) {
		if c.request != nil && c.breaks(c.association.Remove) {
			c.blame(c.association.Span, "An ASSOCIATION object of a path request has the R flag.")
		}
	},
}

func knowsAssociations(a *Capabilities) bool { return a.AssociationTypes != nil }

var associationTLVRepeated = &Rule{
	ID: "association-tlv-repeated", Citation: rfc("8697", "4.1.1"), Level: Must, Severity: Error, Errors: codes(code(1, 1)),
	Summary:    "ASSOC-Type-List or OP-CONF-ASSOC-RANGE twice in an Open",
	Meaning:    "Each may stand once (§4.1.1, §5.1). A receiver that lists association types itself owes the PCErr; another may not know the TLVs.",
	Why:        "The receiver must refuse the session.",
	UsualCause: "One TLV is written for each type.",
	on:         onOpen,
	judge: func(c *check) {
		tlvs := c.open.TLVs
		if dissect.FindTLV[*dissect.AssociationTypeList](tlvs) == nil && dissect.FindTLV[*dissect.AssociationRanges](tlvs) == nil {
			return
		}
		second := cmp.Or(secondTLV[*dissect.AssociationTypeList](tlvs), secondTLV[*dissect.AssociationRanges](tlvs))
		if c.breaks(second != nil) {
			c.blame(second.Header().Span, "The Open has a second %s TLV.", second.Header().TLVType)
			c.owedOnlyIf(knowsAssociations)
		}
	},
}

var associationRangeInvalid = &Rule{
	ID: "association-range-invalid", Citation: rfc("8697", "5.1"), Level: Must, Severity: Error, Errors: codes(code(1, 1)),
	Summary: "An operator-configured range that is empty, out of bounds or overlapping",
	Meaning: "A range must start at 1 or above, hold at least one ID, stay below 0xffff and not overlap another of its type. " +
		"A receiver that lists the type owes the PCErr.",
	Why:        "The receiver must refuse the session.",
	UsualCause: "The last ID is sent where the count belongs.",
	on:         onOpen,
	judge: func(c *check) {
		tlv := dissect.FindTLV[*dissect.AssociationRanges](c.open.TLVs)
		if tlv == nil {
			return
		}
		ranges := slices.SortedFunc(slices.Values(tlv.Ranges), func(a, b dissect.AssociationRange) int {
			return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.Start, b.Start))
		})
		end := func(r dissect.AssociationRange) int { return int(r.Start) + int(r.Count) }
		for i, r := range ranges {
			overlaps := i > 0 && ranges[i-1].Type == r.Type && end(ranges[i-1]) > int(r.Start)
			// A range for path protection is to be ignored (RFC 8745 §3.1).
			if r.Type != dissect.AssociationProtection && c.breaks(r.Start == 0 || r.Count == 0 || end(r) > allGroups || overlaps) {
				c.blame(tlv.Span, "The range of %d IDs from %d, for association type %d, is empty, out of bounds or overlaps another.", r.Count, r.Start, uint16(r.Type))
				c.owedOnlyIf(func(a *Capabilities) bool { return slices.Contains(a.AssociationTypes, r.Type) })
				return
			}
		}
	},
}
