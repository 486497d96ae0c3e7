package judge

import (
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Custom returns the nth rule beyond the book. No fact calls it: its owner tells an
// Engine how it fares, and no other rule hears of that.
func (b *Rulebook) Custom(nth int, id ID, severity Severity) *Rule {
	return &Rule{ID: id, Level: Advisory, Severity: severity, index: len(b.Rules) + nth}
}

// PassCustom says that a custom rule applied and held.
func (e *Engine) PassCustom(rule *Rule) { e.scoreOf(rule).tally.Checked++ }

// BlameCustom says that the act breaks a custom rule. Like Blame, it returns nil
// if an earlier finding stands for this one.
func (e *Engine) BlameCustom(rule *Rule, act track.Act, at dissect.Span, text string) *Finding {
	v := e.verdictOf(rule, act)
	v.tally.Checked++
	key := listingKey{rule: rule, waiver: v.waiver()}
	if !v.count(key, at) {
		return nil
	}
	finding := &Finding{
		Rule: rule, Severity: v.severity(), Offender: act.Sender, Place: Place{act.At, at}, Label: act.Label,
		Text: text, Count: 1, Waiver: key.waiver,
	}
	v.list(key, finding)
	return finding
}
