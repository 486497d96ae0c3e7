package judge

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// An Outcome is what the rules found about one entry, as far as it bears on the answer to it.
type Outcome struct {
	// Faults are the findings for which a PCErr is owed.
	Faults []*Finding
	// Excused holds the rules that were broken or may have been, whose PCErrs are
	// right, owed or not. Undecided holds those that lacked evidence.
	Excused, Undecided RuleSet
	// Broken holds the rules that were surely broken, and Findings those of their
	// findings for which no earlier one stands.
	Broken   RuleSet
	Findings []*Finding
	// Tested holds the codes of the rules that held.
	Tested track.Tested
	// ExpectsError says that a PCErr is likely, and not merely possible.
	ExpectsError bool
	// Blamed says that there is a finding that is more than a note.
	Blamed bool
	// SpelledOut says that the entry is a PCErr whose codes a finding has given.
	SpelledOut bool
}

// Clean reports that every rule was decided and found nothing that bears on an answer.
func (o *Outcome) Clean() bool { return len(o.Excused)+len(o.Undecided) == 0 }

// Clone returns a copy that outlasts the entry.
func (o *Outcome) Clone() Outcome {
	return Outcome{
		Faults: slices.Clone(o.Faults), Excused: slices.Clone(o.Excused), Undecided: slices.Clone(o.Undecided),
		Broken: slices.Clone(o.Broken), Findings: slices.Clone(o.Findings), ExpectsError: o.ExpectsError, Blamed: o.Blamed,
	}
}

func (o *Outcome) reset() {
	if o.Tested = (track.Tested{}); !o.Clean() {
		clear(o.Faults)
		clear(o.Findings)
		*o = Outcome{
			Faults: o.Faults[:0], Excused: o.Excused[:0], Undecided: o.Undecided[:0],
			Broken: o.Broken[:0], Findings: o.Findings[:0],
		}
	}
}

// A RuleSet is a few rules, each once.
type RuleSet []*Rule

// CallFor reports that one of them requires the code as an answer.
func (s RuleSet) CallFor(code dissect.ErrorCode) bool {
	return slices.ContainsFunc(s, func(rule *Rule) bool { return rule.Owes.Cover(code) })
}

// Has reports whether the rule is among them.
func (s RuleSet) Has(rule *Rule) bool { return slices.Contains(s, rule) }

func (s *RuleSet) add(rule *Rule) {
	if !s.Has(rule) {
		*s = append(*s, rule)
	}
}

func (s *RuleSet) addAll(other RuleSet) {
	for _, rule := range other {
		s.add(rule)
	}
}

// A record is what a speaker has been found to do in its session.
type record struct {
	blamed  bool
	doubted RuleSet
	latest  *Finding
}

// LatestFinding returns the last that was listed about a message of the speaker as it came, or nil.
func LatestFinding(sp *track.Speaker) *Finding {
	if past := track.Noted[record](&sp.Notes); past != nil {
		return past.latest
	}
	return nil
}

// WasBlamed reports that the speaker has drawn an error or a warning.
func WasBlamed(sp *track.Speaker) bool {
	past := track.Noted[record](&sp.Notes)
	return past != nil && past.blamed
}

// AlwaysKept reports that the speaker was shown to keep the rules each time that they applied.
func AlwaysKept(sp *track.Speaker, rules ...*Rule) bool {
	past := track.Noted[record](&sp.Notes)
	return past == nil || !slices.ContainsFunc(rules, past.doubted.Has)
}
