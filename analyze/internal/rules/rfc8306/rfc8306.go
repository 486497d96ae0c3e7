// Package rfc8306 judges path requests for point-to-multipoint LSPs.
package rfc8306

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/trees"
)

// Document is its rules.
var Document = judge.Document{
	Name:      "RFC 8306",
	Rules:     []*judge.Rule{endpointsMissing, leafTypeUnknown, leafConflict, rroMissing, oldLeavesMissing, objectRepeated, unfinished},
	Observers: trees.Observers,
}
