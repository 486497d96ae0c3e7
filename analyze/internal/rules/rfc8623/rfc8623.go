// Package rfc8623 judges the reports, updates and instantiations of point-to-multipoint LSPs.
package rfc8623

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8623",
	Rules: []*judge.Rule{
		notNegotiated, flagMissing, endpointsMissing, s2lsMissing, identifiersMissing, identifiersInInitiate,
		stateConflict, leafExists, unfinished,
	},
	Observers: grounds(),
}
