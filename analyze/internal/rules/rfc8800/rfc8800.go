// Package rfc8800 judges disjoint groups.
package rfc8800

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{
	Name:  "RFC 8800",
	Rules: []*judge.Rule{flagsMismatch, configMissing, statusInvalid, objectiveInvalid, objectiveSeveral, pathsOverlap},
}

var flagsMismatch = &judge.Rule{
	ID: "disjoint-flags-mismatch", Section: "5.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 6),
	Summary:    "Members of a disjoint group ask for different diversity",
	Meaning:    "All must have the same T, S, N and L flags. P may differ. Members on all routers of one PCE are compared.",
	Why:        "The PCE must keep the LSP out of the group, so its path is not made disjoint.",
	UsualCause: "The group is configured on each LSP, with different options.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedDisjoint) {
		if other := members.Differing(v, j.Joined, track.Scheme); other != nil {
			members.Blame(v, j.Joined, other, track.Scheme, "%s has the flags %s in disjoint %s, where %s has %s.",
				j.Label, j.Diversity(), j.Key, members.Name(j.Joined, other), other.Diversity())
		}
	}),
}

var configMissing = &judge.Rule{
	ID: "disjoint-config-missing", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(6, 15), Repeat: judge.OnceWhileWrong,
	Summary:    "A disjoint association without DISJOINTNESS-CONFIGURATION",
	Meaning:    "The TLV must be in every disjoint association that is not a removal. The receiver should answer PCErr 6/15 (DISJOINTNESS-CONFIGURATION TLV missing).",
	Why:        "The PCE does not know whether to avoid links, nodes or SRLGs.",
	UsualCause: "The TLV is sent only when the group is made.",
	Judge: judge.On(func(v *judge.Verdict, a *track.DisjointAssociated) {
		if !a.Leaves && v.Breaks(dissect.FindTLV[*dissect.DisjointnessConfiguration](a.Object.TLVs) == nil) {
			v.Blame(a.Object.Span, "The association with disjoint group %d has no DISJOINTNESS-CONFIGURATION TLV.", a.Key.ID)
		}
	}),
}

var statusInvalid = &judge.Rule{
	ID: "disjoint-status-invalid", Section: "5.2", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "The T flag in DISJOINTNESS-STATUS",
	Meaning:    "The flag has no meaning in the status, and must be clear.",
	Why:        "Receivers ignore it, but it hints that the status is a copy of the request and not a result.",
	UsualCause: "The configuration's flags are sent back as the status.",
	Judge: judge.On(func(v *judge.Verdict, a *track.DisjointAssociated) {
		if tlv := dissect.FindTLV[*dissect.DisjointnessStatus](a.Object.TLVs); tlv != nil && v.Breaks(tlv.Strict) {
			v.Blame(tlv.Span, "The DISJOINTNESS-STATUS of group %d has the T flag.", a.Key.ID)
		}
	}),
}

var objectiveInvalid = &judge.Rule{
	ID: "disjoint-objective-invalid", Section: "5.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 32),
	Repeat:     judge.OnceWhileWrong,
	Summary:    "A disjoint association with an objective function that is not about disjointness",
	Meaning:    "The first code of its OF-List must be 15, 16 or 17: fewest shared links, SRLGs or nodes.",
	Why:        "The receiver must refuse it.",
	UsualCause: "The path's own objective is copied into the association.",
	Judge: judge.On(func(v *judge.Verdict, a *track.DisjointAssociated) {
		const fewestLinks, fewestNodes = 15, 17
		tlv := dissect.FindTLV[*dissect.ObjectiveFunctionList](a.Object.TLVs)
		if tlv == nil || len(tlv.Functions) == 0 {
			return
		}
		if first := tlv.Functions[0]; v.Breaks(first < fewestLinks || first > fewestNodes) {
			v.Blame(tlv.Span, "Disjoint group %d has objective function %d; 15, 16 or 17 is required.", a.Key.ID, uint16(first))
		}
	}),
}

var objectiveSeveral = &judge.Rule{
	ID: "disjoint-objective-several", Section: "5.3", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, Secondary: true,
	Summary:    "A disjoint association with more than one objective function",
	Meaning:    "Its OF-List should have one code. The receiver reads only the first.",
	Why:        "The others are silently ignored.",
	UsualCause: "The list from the Open is sent.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedDisjoint) {
		if tlv := dissect.FindTLV[*dissect.ObjectiveFunctionList](j.Object.TLVs); tlv != nil && v.Breaks(len(tlv.Functions) > 1) {
			v.Blame(tlv.Span, "Disjoint group %d has %d objective functions; only the first counts.", j.Key.ID, len(tlv.Functions))
		}
	}),
}
