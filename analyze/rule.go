package analyze

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/dissect"
)

// A RuleID names a rule for good, such as "ppag-1plus1-overflow".
type RuleID string

// Level is the force that a document gives a requirement.
type Level string

// The levels of RFC 2119, and one for rules that only explain or advise.
const (
	Must     Level = "MUST"
	Should   Level = "SHOULD"
	Advisory Level = "advisory"
)

// A Citation is a section of an RFC or a draft.
type Citation struct {
	Document string // "RFC 8745"
	Section  string // "4.5"
}

// String returns the citation as "RFC 8745 §4.5", or without a section as its document.
func (c Citation) String() string {
	if c.Section == "" {
		return c.Document
	}
	return c.Document + " §" + c.Section
}

// compare orders by document, then by section with §7.15 after §7.4.
func (c Citation) compare(other Citation) int {
	numerically := func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b)) }
	return cmp.Or(
		strings.Compare(c.Document, other.Document),
		slices.CompareFunc(strings.Split(c.Section, "."), strings.Split(other.Section, "."), numerically),
	)
}

// A Rule is one requirement that a capture can show. Rules are shared and must
// not be changed.
type Rule struct {
	ID       RuleID
	Citation Citation
	Level    Level
	Severity Severity // the default
	// Errors lists the PCErr codes of which the receiver of the fault owes one.
	Errors []dissect.ErrorCode

	Summary    string // one line: the fault
	Meaning    string // what the rule requires, and when it is judged
	Why        string // why it matters
	UsualCause string

	source *judge.Rule
}

// Rules returns every rule, in the order of documents and their sections.
func Rules() []*Rule { return slices.Clone(rulesByCitation) }

// FindRule returns the rule with the ID, or nil.
func FindRule(id RuleID) *Rule {
	for _, rule := range rules {
		if rule.ID == id {
			return rule
		}
	}
	return nil
}
