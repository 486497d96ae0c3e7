package judge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Verdict is where a rule says what it found about one fact. A rule that says
// nothing did not apply. The offender is the fact's sender.
type Verdict struct {
	*Options
	// score is that of the rule being judged.
	*score
	engine *Engine
	act    *track.Act

	// entry numbers the one in hand from 1, and is 0 for any other fact.
	entry    int
	outcome  Outcome
	standing track.Standing
	// cause and proof qualify the next Blame.
	cause string
	proof *Proof
}

// Rule returns the rule that is being judged.
func (v *Verdict) Rule() *Rule { return v.rule }

// Rulebook returns the book that the rule is in.
func (v *Verdict) Rulebook() *Rulebook { return v.engine.book }

// Pass says that the rule applied and held.
func (v *Verdict) Pass() {
	s := v.score
	s.tally.Checked++
	s.heldIn = v.entry
	v.outcome.Tested.Add(s.owes)
}

// Breaks returns broken, and passes if it is not. Blame follows if it is.
func (v *Verdict) Breaks(broken bool) bool {
	if !broken {
		v.Pass()
	}
	return broken
}

// Abstain says that the capture lacks the evidence. The receiver may know what the
// capture does not, so the rule's PCErr is then a right answer.
func (v *Verdict) Abstain() {
	v.tally.Unknown++
	v.outcome.Undecided.add(v.rule)
}

// Knows returns evidence, and abstains without it.
func (v *Verdict) Knows(evidence bool) bool {
	if !evidence {
		v.Abstain()
	}
	return evidence
}

// Sure reports that the answer is Yes or No, and otherwise abstains. It also excuses
// a sender whose message may have crossed a change.
func (v *Verdict) Sure(answer track.Certainty) bool {
	if answer == track.Crossed {
		v.Excuse()
	}
	return v.Knows(answer == track.Yes || answer == track.No)
}

// Refutes is Sure and Breaks for a requirement that the capture may not settle.
func (v *Verdict) Refutes(requirement track.Certainty) bool {
	if requirement == track.Yes {
		v.Pass()
		return false
	}
	return v.Sure(requirement)
}

// Allow makes the rule's PCErr a right answer, and blames nobody.
func (v *Verdict) Allow() { v.outcome.Excused.add(v.rule) }

// Excuse is Allow where that PCErr is to be expected.
func (v *Verdict) Excuse() {
	v.Allow()
	v.outcome.ExpectsError = true
}

// Blame says that the sender broke the rule, at a field or, for the zero Span, in
// the whole message. The receiver then owes the rule's PCErr. It returns nil if an
// earlier finding stands for this one, or Rule.Unless excuses it; a nil Finding takes every addition.
func (v *Verdict) Blame(at dissect.Span, format string, args ...any) *Finding {
	return v.BlameOwing(v.rule.Owes, at, format, args...)
}

// BlameOwing is Blame for a fault whose PCErr depends on the circumstances.
func (v *Verdict) BlameOwing(owed Codes, at dissect.Span, format string, args ...any) *Finding {
	rule, act, o, cause, proof := v.rule, v.act, &v.outcome, v.cause, v.proof
	if v.cause, v.proof = "", nil; v.isExcused(at) {
		return nil
	}
	if proof == nil {
		v.tally.Checked++
	}
	if rule.Severity != Note {
		o.Blamed, track.Note[record](&act.Sender.Notes).blamed = true, true
	}
	v.Allow()
	o.Broken.add(rule)
	o.ExpectsError = o.ExpectsError || len(rule.Owes)+len(rule.Allows) > 0
	if rule.Repeat == OnceWhileWrong && !becomesWrong(act.ReportedLSP(), rule) {
		return nil
	}

	key := listingKey{rule, v.waiver(), cause}
	owes := len(owed) > 0 && act.Answerable()
	v.engine.Faults++
	listed := proof == nil && v.count(key, at)
	if !listed && proof == nil && (!owes || rule.Repeat == OncePerSide) {
		return nil
	}
	finding := &Finding{
		Rule: rule, Severity: v.severity(), Offender: act.Sender, Place: Place{act.At, at}, Label: act.Label,
		Text: capitalized(fmt.Sprintf(format, v.withoutGuessedRoles(args)...)), Citation: rule.Citation(), Expected: owed, Count: 1, Waiver: key.waiver, Proof: proof,
	}
	if owes {
		o.Faults = append(o.Faults, finding)
	}
	if listed {
		if o.Findings = append(o.Findings, finding); act.InHand() {
			track.Note[record](&act.Sender.Notes).latest = finding
		}
		v.list(key, finding)
	} else if proof != nil {
		v.hold(key, finding)
	}
	return finding
}

// withoutGuessedRoles calls the speakers among a sentence's arguments the sender
// and the receiver, where nothing shows which is the PCC.
func (v *Verdict) withoutGuessedRoles(args []any) []any {
	if v.act.Session.RolesShown() {
		return args
	}
	args = slices.Clone(args)
	for i, arg := range args {
		switch sp, _ := arg.(*track.Speaker); sp {
		case v.act.Sender:
			args[i] = "sender"
		case v.act.Receiver:
			args[i] = "receiver"
		}
	}
	return args
}

// WholeMessage is where a fault lies that no one field is guilty of.
var WholeMessage dissect.Span

// OwesError reports that an earlier rule has found a fault in the entry that calls for a PCErr.
func (v *Verdict) OwesError() bool { return len(v.outcome.Faults) > 0 }

// SpellsOut says that the finding just made gives the codes of the PCErr in hand.
func (v *Verdict) SpellsOut() { v.outcome.SpelledOut = true }

// Reject marks the joining member as breaking the rule, so that it is not held against later ones.
func (v *Verdict) Reject() {
	if v.standing.Fault == 0 {
		v.standing.Fault = track.Fault(v.rule.index + 1)
	}
}

// Doubt says that the joining member may break the rule, so that it is not held against later ones.
func (v *Verdict) Doubt() { v.standing.InDoubt = true }

// About returns a verdict of the same rule on another act, of a session that has not ended.
func (v *Verdict) About(sender *track.Speaker, at track.Mark, label track.Label) *Verdict {
	return v.engine.verdictOf(v.rule, track.ActBy(sender, at, label))
}

// Naming makes the findings that follow be about another LSP than the fact names.
func (v *Verdict) Naming(label track.Label) { v.act.Label = label }

func (e *Engine) verdictOf(rule *Rule, act track.Act) *Verdict {
	return &Verdict{Options: e.options, engine: e, score: e.scoreOf(rule), act: &act}
}

func (v *Verdict) severity() Severity {
	if severity, ok := v.Severities[v.rule.ID]; ok {
		return severity
	}
	if v.Strict && v.rule.Level == Must {
		return Error
	}
	return v.rule.Severity
}

func capitalized(sentence string) string {
	if sentence != "" && 'a' <= sentence[0] && sentence[0] <= 'z' {
		return strings.ToUpper(sentence[:1]) + sentence[1:]
	}
	return sentence
}
