// Package rfc9059 judges the groups that make two LSPs one bidirectional LSP.
package rfc9059

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 9059",
	Rules: []*judge.Rule{
		setupType, twoGroups, directionMismatch, tunnelMismatch, endpointMismatch, coRoutedMismatch,
		tlvDuplicate, partnerMissing, splitDelegation,
	},
	Observers: grounds,
}
