package rfc8697

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func listsType(t dissect.AssociationType) func(*track.Capabilities) bool {
	return func(c *track.Capabilities) bool { return slices.Contains(c.AssociationTypes, t) }
}

var tlvRepeated = &judge.Rule{
	ID: "association-tlv-repeated", Section: "4.1.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(1, 1),
	Summary:    "ASSOC-Type-List or OP-CONF-ASSOC-RANGE twice in an Open",
	Meaning:    "Each may appear only once (§4.1.1, §5.1). A receiver that lists association types itself must send the PCErr; another may not know the TLVs.",
	Why:        "The receiver must refuse the session.",
	UsualCause: "One TLV is written for each type.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		tlvs := o.Open.TLVs
		if dissect.FindTLV[*dissect.AssociationTypeList](tlvs) == nil && dissect.FindTLV[*dissect.AssociationRanges](tlvs) == nil {
			return
		}
		if second := cmp.Or(track.SecondTLV[*dissect.AssociationTypeList](tlvs), track.SecondTLV[*dissect.AssociationRanges](tlvs)); v.Breaks(second != nil) {
			v.Blame(second.Span, "The Open has a second %s TLV.", second.TLVType).
				OwedIfAnnounced(func(c *track.Capabilities) bool { return c.AssociationTypes != nil })
		}
	}),
}

// rangeIgnored holds the types whose range a receiver must ignore: policy (RFC 9005 §4) and virtual network (RFC 9358 §3).
var rangeIgnored = []dissect.AssociationType{3, 7}

var rangeInvalid = &judge.Rule{
	ID: "association-range-invalid", Section: "5.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(1, 1),
	Summary: "An operator-configured range that is empty, out of bounds or overlapping",
	Meaning: "A range must start at 1 or above, hold at least one ID, stay below 0xffff and not overlap another of its type. " +
		"A receiver that lists the association type in its Open must send the PCErr.",
	Why:        "The receiver must refuse the session.",
	UsualCause: "The last ID is sent where the count belongs.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		tlv := dissect.FindTLV[*dissect.AssociationRanges](o.Open.TLVs)
		if tlv == nil {
			return
		}
		ranges := slices.SortedFunc(slices.Values(tlv.Ranges), func(a, b dissect.AssociationRange) int {
			return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.Start, b.Start))
		})
		end := func(r dissect.AssociationRange) int { return int(r.Start) + int(r.Count) }
		var invalid []dissect.AssociationRange
		for i, r := range ranges {
			overlaps := i > 0 && ranges[i-1].Type == r.Type && end(ranges[i-1]) > int(r.Start)
			// A range for path protection is to be ignored (RFC 8745 §3.1).
			if r.Type != dissect.AssociationProtection && v.Breaks(r.Start == 0 || r.Count == 0 || end(r) > track.AllGroups || overlaps) {
				invalid = append(invalid, r)
			}
		}
		if len(invalid) == 0 {
			return
		}
		first := invalid[0]
		v.Blame(tlv.Span, "The range of %d IDs from %d, for association type %d, is empty, out of bounds or overlaps another.", first.Count, first.Start, uint16(first.Type)).
			OwedIfAnnounced(func(c *track.Capabilities) bool {
				return slices.ContainsFunc(invalid, func(r dissect.AssociationRange) bool {
					return listsType(r.Type)(c) && !slices.Contains(rangeIgnored, r.Type)
				})
			})
	}),
}

// sharesIDs holds the types whose groups may be dynamic or configured:
// disjoint (RFC 8800) and bidirectional (RFC 9059).
var sharesIDs = []dissect.AssociationType{2, 4, 5}

var rangeMissing = &judge.Rule{
	ID: "association-range-missing", Section: "5.1", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary: "The source of a group announced no operator-configured range for its type",
	Meaning: "For a type that may be dynamic or configured, such as disjoint (RFC 8800 §5.1), the Open should say which IDs are the operator's. " +
		"It is flagged when a side first uses such a group with its own address as the source.",
	Why:        "A dynamic group may get the ID of a configured one.",
	UsualCause: "The TLV is not implemented.",
	Judge: judge.On(func(v *judge.Verdict, j *track.Joined) {
		key := j.Key
		if !slices.Contains(sharesIDs, key.Type) || key.Source != track.AddressOf(j.Sender.Address()) {
			return
		}
		if v.Refutes(j.Sender.Announces(func(c *track.Capabilities) bool { return slices.Contains(c.RangedTypes, key.Type) })) {
			v.Blame(j.Where(track.Scheme), "The %s is the source of %s, of type %d (%s), and its Open has no operator-configured range for that type.",
				j.Sender, key, uint16(key.Type), key.Type).Beside("Open", j.Sender.Opening.Mark)
		}
	}),
}

// mustBeAdvertised holds the types whose RFCs require them in ASSOC-Type-List:
// disjoint (RFC 8800), policy (RFC 9005), bidirectional (RFC 9059) and virtual network (RFC 9358).
var mustBeAdvertised = []dissect.AssociationType{2, 3, 4, 5, 7}

var notAdvertised = &judge.Rule{
	ID: "association-not-advertised", Section: "4.1.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(26, 1), Repeat: judge.OncePerSide,
	Summary:    "An association type that an Open does not list",
	Meaning:    "Some types, such as disjoint, may be used only if both Opens list them. Path protection need not be listed.",
	Why:        "The peer may ignore the group, and its constraint with it.",
	UsualCause: "The peer predates the ASSOC-Type-List TLV.",
	Judge: judge.On(func(v *judge.Verdict, a *track.Associated) {
		if t := a.Key.Type; slices.Contains(mustBeAdvertised, t) && v.Refutes(a.Session.InBothOpens(listsType(t))) {
			without := a.Lacking(listsType(t))
			v.Blame(a.Object.Span, "Association type %d (%s) is used, and the %s's Open does not list it.", uint16(t), t, without).Beside("Open", without.Opening.Mark)
		}
	}),
}
