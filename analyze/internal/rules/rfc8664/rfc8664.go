// Package rfc8664 judges segment routing over MPLS: the capability, the SID depth and SR hops.
package rfc8664

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8664",
	Rules: []*judge.Rule{
		capabilityMissing, capabilityFromPCE, subTLVUnassigned,
		depthInvalid, metricExceedsDepth, metricNotBound, depthExceeded,
		eroMixed, rroMixed, sidAndNAIAbsent, sidsInconsistent, flagsInvalid, naiTypeUnassigned, labelImplicitNull, naiNotResolvable,
	},
	Observers: slices.Concat(
		answers.Lacking(judge.Code(10, 5), track.WithOnlySRHops, "has hops of one kind only"),
		answers.Lacking(judge.Code(10, 6), track.WithSIDOrNAI, "has a SID or an NAI in each SR hop"),
		answers.Lacking(judge.Code(10, 7), track.WithSIDOrNAI, "has a SID or an NAI in each SR hop"),
		answers.Lacking(judge.Code(10, 10), track.WithOnlySRHops, "has hops of one kind only"),
		answers.Lacking(judge.Code(10, 12), track.WithSRCapability, "has the SR-PCE-CAPABILITY sub-TLV"),
		answers.Grounds(judge.Code(10, 21), depthIsZero),
	),
}
