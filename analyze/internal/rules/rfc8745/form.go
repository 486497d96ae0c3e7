package rfc8745

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var tlvDuplicate = &judge.Rule{
	ID: "ppag-tlv-duplicate", Section: "3.2", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "The Path Protection Association TLV twice in one object",
	Meaning:    "The TLV may appear only once. Only the first counts.",
	Why:        "A receiver that reads the last sees another role or type.",
	UsualCause: "A changed TLV is appended, not replaced.",
	Judge: judge.On(func(v *judge.Verdict, a *track.ProtectionAssociated) {
		if dissect.FindTLV[*dissect.PathProtection](a.Object.TLVs) == nil {
			return
		}
		if second := track.SecondTLV[*dissect.PathProtection](a.Object.TLVs); v.Breaks(second != nil) {
			v.Blame(second.Span, "The association with group %d has a second Path Protection Association TLV; the first counts.", a.Key.ID)
		}
	}),
}

var rangeSet = &judge.Rule{
	ID: "ppag-range-set", Section: "3.1", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "An operator-configured range for path protection",
	Meaning:    "These groups are always dynamic, so an Open must not set a range for type 1.",
	Why:        "The receiver must ignore it, and may use IDs in it.",
	UsualCause: "One range is announced for every supported type.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		tlv := dissect.FindTLV[*dissect.AssociationRanges](o.Open.TLVs)
		isProtection := func(r dissect.AssociationRange) bool { return r.Type == dissect.AssociationProtection }
		if tlv != nil && v.Breaks(slices.ContainsFunc(tlv.Ranges, isProtection)) {
			v.Blame(tlv.Span, "The Open sets an operator-configured range for path protection, which is a dynamic type.")
		}
	}),
}

var typeUnassigned = &judge.Rule{
	ID: "ppag-type-unassigned", Section: "3.2", Level: judge.Advisory, Severity: judge.Warning,
	Allows: judge.PCErr(26, 11), Repeat: judge.OncePerSide,
	Summary:    "A protection type that no RFC defines",
	Meaning:    "The type is one of RFC 4872 §14.1, or 0x20 of RFC 9270.",
	Why:        "The receiver cannot support it, and answers PCErr 26/11 (Protection type is not supported).",
	UsualCause: "The six bits are written at the wrong end of the word, or as a number in place of a flag.",
	Judge: judge.On(func(v *judge.Verdict, a *track.ProtectionAssociated) {
		if tlv := dissect.FindTLV[*dissect.PathProtection](a.Object.TLVs); tlv != nil && v.Breaks(!tlv.Type.Assigned()) {
			v.Blame(tlv.Span, "Protection type 0x%02x, in group %d, is not assigned.", uint8(tlv.Type), a.Key.ID)
		}
	}),
}

var identifiersMissing = &judge.Rule{
	ID: "ppag-identifiers-missing", Section: "4.5", Level: judge.Should, Severity: judge.Warning,
	Allows: judge.PCErr(6, 11), Repeat: judge.OnceWhileWrong,
	Summary:    "A member is reported without LSP-IDENTIFIERS",
	Meaning:    "Every member of a path protection group should be reported with the TLV, SR paths too.",
	Why:        "The PCE cannot check that the members belong to one tunnel.",
	UsualCause: "The TLV is optional for SR, and is left out.",
	Judge: judge.On(func(v *judge.Verdict, r *track.ReportedInGroups) {
		// For RSVP-TE the same omission is lsp-identifiers-missing.
		if r.Extended || r.Identifiers == nil && r.IsRSVP() == track.Yes {
			return
		}
		for _, a := range r.Groups() {
			if a.Key.Type == dissect.AssociationProtection && !a.Leaves && v.Breaks(r.Identifiers == nil) {
				v.Blame(r.LSP.Span, "%s is in path protection group %d, and its report has no LSP-IDENTIFIERS TLV.", r.Label, a.Key.ID)
			}
		}
	}),
}
