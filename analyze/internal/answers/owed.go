package answers

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Owed is what the rules found about an exchange, as far as it bears on the answer.
type Owed struct {
	judge.Outcome
	x *track.Exchange
	// held is a PCErr that is its wrong answer unless a right one follows.
	held *PCErr
	// procedures are those that it uses, if a PCErr is likely or it is extended.
	procedures procedureSet
	watches    []watch
	// lapsed holds the codes of the faults that may have gone before it was read.
	lapsed judge.Codes
}

// OwedFor returns what was found about x, which may be nil. For a clean one that is nothing.
func OwedFor(x *track.Exchange) *Owed {
	if x != nil {
		if owed := track.Noted[Owed](&x.Notes); owed != nil {
			return owed
		}
	}
	return &nothing
}

// nothing is shared, and never written.
var nothing Owed

// Standing yields the faults that still oblige the receiver, or may.
func (o *Owed) Standing(yield func(*judge.Finding) bool) {
	for _, fault := range o.Faults {
		if fault.Owed() != track.No && !yield(fault) {
			return
		}
	}
}

// Codes returns those of which one must be sent.
func (o *Owed) Codes() (codes judge.Codes) {
	for fault := range o.Standing {
		for _, code := range fault.Expected {
			if !slices.Contains(codes, code) {
				codes = append(codes, code)
			}
		}
	}
	return codes
}

// Any reports that a PCErr must be sent.
func (o *Owed) Any() bool {
	return slices.ContainsFunc(o.Faults, func(fault *judge.Finding) bool { return fault.Owed() != track.No })
}

// Surely reports that it must be sent whatever the capture does not show.
func (o *Owed) Surely() bool {
	return slices.ContainsFunc(o.Faults, func(fault *judge.Finding) bool { return fault.Owed() == track.Yes })
}

// Proof returns what a finding about the answer rests on, or nil if some fault needs none.
func (o *Owed) Proof() (proof *judge.Proof) {
	for fault := range o.Standing {
		if proof = fault.Proof; proof == nil {
			break
		}
	}
	return proof
}

// CallsFor reports that a fault was found for which the code is prescribed.
func (o *Owed) CallsFor(code dissect.ErrorCode) bool {
	return slices.ContainsFunc(o.Faults, func(fault *judge.Finding) bool { return slices.Contains(fault.Expected, code) })
}

// Broke reports that a fault which calls for a PCErr was found by the rule.
func (o *Owed) Broke(rule *judge.Rule) bool {
	return slices.ContainsFunc(o.Faults, func(fault *judge.Finding) bool { return fault.Rule == rule })
}

// permitted returns every code that answers a fault of it, the owed ones first.
func (o *Owed) permitted() judge.Codes {
	owed := o.Codes()
	permitted := slices.Concat(owed, o.lapsed, o.procedures.codes(), o.procedures.generalCodes(owed))
	for _, rule := range o.Excused {
		permitted = append(permitted, rule.Allows...)
	}
	for _, rule := range slices.Concat(o.Excused, o.Undecided) {
		// A rule that named the code for this case has ruled out its others.
		named := slices.ContainsFunc(o.Faults, func(fault *judge.Finding) bool { return fault.Rule == rule && fault.Owed() != track.No })
		if !named {
			permitted = append(permitted, rule.Owes...)
		}
	}
	return permitted
}

// featureRefusals turn down a feature as a whole, which is a right answer to any fault in its use.
var featureRefusals = judge.PCErr(2, 0).Or(3, 0).Or(4, 0).Or(19, 6).Or(19, 10).Or(26, 1).Or(26, 11)

// Accepts reports whether the PCErr is a right answer to x.
func Accepts(x *track.Exchange, answer *PCErr) bool {
	return x.Unusable || mayInsistOnTLS(x, answer) || DisownsMessage(x, answer) ||
		slices.ContainsFunc(answer.Codes, featureRefusals.Cover) || slices.ContainsFunc(answer.Codes, OwedFor(x).permitted().Cover)
}

// mayInsistOnTLS reports the refusal that a speaker of PCEPS alone must give to any Open in clear text (RFC 8253 §3.2).
func mayInsistOnTLS(x *track.Exchange, answer *PCErr) bool {
	return x.Type == dissect.MessageOpen && answer.Says(judge.Code(1, 1)) && !answer.From.HasSent(dissect.MessageOpen)
}

// Cite makes a finding about the answer carry what was owed, and why.
func (o *Owed) Cite(finding *judge.Finding) *judge.Finding {
	first := true
	for fault := range o.Standing {
		if finding.With(judge.Evidence{Place: fault.Place, Label: "Cause", Text: fault.Text}); first {
			finding.Citing(fault.Citation)
		}
		first = false
	}
	return finding.Expecting(o.Codes())
}
