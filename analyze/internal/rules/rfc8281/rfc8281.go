// Package rfc8281 judges PCE-initiated LSPs: their creation, reports and deletion.
package rfc8281

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8281",
	Rules: []*judge.Rule{
		notNegotiated, nameMissing, nameInUse, plspIDNonzero,
		deleteUnknownLSP, deleteNotDelegated, deleteNotInitiated, deleteReportFlag,
		reportFlags, nameDiffers, attributesDiffer, delegationRevoked, speakerIDUnfounded, createFlagUnfounded, lost,
	},
	Observers: slices.Concat(
		answers.Lacking(judge.Code(10, 8), track.WithName, "has a SYMBOLIC-PATH-NAME"),
		answers.Lacking(draftNameMissing, track.WithName, "has a SYMBOLIC-PATH-NAME"),
		answers.Lacking(judge.Code(19, 7), track.WithDelegation, "has the D flag"),
		answers.Lacking(judge.Code(19, 8), track.WithPLSPIDZero, "has PLSP-ID 0"),
		answers.Lacking(judge.Code(23, 2), track.WithFoundedSpeakerID, "has the C flag or no SPEAKER-ENTITY-ID"),
		answers.AboutLSP(judge.Code(19, 9), notInitiated),
	),
}

var draftNameMissing = judge.Code(6, 14)

func notInitiated(_ *answers.Complaint, l *track.LSP) string {
	if l.Created {
		return "the PCC reports it as PCE-initiated"
	}
	return ""
}
