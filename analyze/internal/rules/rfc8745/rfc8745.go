// Package rfc8745 judges path protection groups.
package rfc8745

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8745",
	Rules: []*judge.Rule{
		tunnelMismatch, endpointMismatch, typeMismatch, conflict,
		onePlusOneOverflow, oneToNOverflow, rerouteRejected,
		tlvDuplicate, rangeSet, typeUnassigned, identifiersMissing,
		splitDelegation, notDisjoint,
	},
	Observers: grounds,
}
