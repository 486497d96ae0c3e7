// Package connection judges what keeps a session from coming up or staying up:
// calls that fail, TCP that stalls, and connections that end too soon or too often.
//
// A rule here blames each occurrence. The analyzer folds those of one pair of
// addresses into one finding, since they lie in different connections.
package connection

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
)

// TCP is the rules about the transport, and Sessions those about PCEP's use of it.
var (
	TCP      = judge.Document{Name: "RFC 9293", Rules: []*judge.Rule{refused, unanswered, toSelf, stalled, blackHole}}
	Sessions = judge.Document{Name: "RFC 5440", Rules: []*judge.Rule{neverUp, flapping, cutShort}}
)

// Has reports whether a rule is one of this package.
func Has(rule *judge.Rule) bool {
	return slices.Contains(TCP.Rules, rule) || slices.Contains(Sessions.Rules, rule)
}

// BlamesNetwork reports that neither end is known to be at fault when the rule is broken.
func BlamesNetwork(rule *judge.Rule) bool { return rule == unanswered || rule == blackHole }

// KeepsDown reports that breaking the rule can be why no session comes up.
func KeepsDown(rule *judge.Rule) bool { return Has(rule) && rule != flapping }
