// Package rfc9603 judges segment routing over IPv6: the capability, the SID depth and SRv6 hops.
package rfc9603

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 9603",
	Rules: []*judge.Rule{
		capabilityMissing, msdTypeInvalid, capabilityFromPCE,
		setupTypeWrong, setupTypeMissing, notNegotiated,
		eroMixed, rroMixed, sidAndNAIAbsent, flagsInvalid, naiTypeInvalid, structureInvalid, naiNotResolvable, depthExceeded,
	},
	Observers: slices.Concat(
		answers.Lacking(judge.Code(10, 34), track.WithSRv6Capability, "has the SRv6-PCE-CAPABILITY sub-TLV"),
		answers.Lacking(judge.Code(10, 35), track.WithSRv6SIDOrNAI, "has a SID or an NAI in each SRv6 hop"),
		answers.Lacking(judge.Code(10, 36), track.WithOnlySRv6Hops, "has hops of one kind only"),
		answers.Lacking(judge.Code(10, 42), track.WithSRv6SIDOrNAI, "has a SID or an NAI in each SRv6 hop"),
		answers.Lacking(judge.Code(10, 43), track.WithOnlySRv6Hops, "has hops of one kind only"),
		answers.Grounds(judge.Code(19, 19), notAdvertised),
	),
}
