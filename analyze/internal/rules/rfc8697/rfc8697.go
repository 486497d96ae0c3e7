// Package rfc8697 judges what association groups of every type have in common.
package rfc8697

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8697",
	Rules: []*judge.Rule{
		tlvRepeated, rangeInvalid, rangeMissing, notAdvertised,
		unknown, idReserved, ignored, protectionIgnored, repeated, removeInRequest, unknownInRequest,
	},
	Observers: grounds,
}
