// Package rfc9863 judges the colour of an LSP: the COLOR TLV, its capability and its use in path protection groups.
package rfc9863

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
)

// Document is its rules.
var Document = judge.Document{
	Name:  "RFC 9863",
	Rules: []*judge.Rule{notAdvertised, onPolicyPath, tlvDuplicate, ignored, mismatch},
}
