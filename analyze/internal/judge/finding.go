package judge

import (
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Place is a field, a message or a packet.
type Place struct {
	track.Mark
	Span dissect.Span
}

// Evidence is another place that a finding rests on.
type Evidence struct {
	Place
	// Label says how it relates, in a word or two, and Text in sentences, if at all.
	Label, Text string
}

// A Finding says who broke which rule, and where. Each method that adds to it does
// nothing to a nil one, and returns it.
type Finding struct {
	Rule     *Rule
	Severity Severity
	Offender *track.Speaker
	Place
	Label              track.Label
	Text               string
	Evidence           []Evidence
	Citation           Citation
	Expected, Observed Codes
	Count              int
	// Others has each other LSP among those occurrences, unless this is a note.
	Others []track.Label
	// Waiver is an index in Options.Waivers, or NoWaiver.
	Waiver int
	// Proof is what it rests on, or nil.
	Proof *Proof
	// OnChange, if set, is called when a finding that was listed earlier grows.
	OnChange func()

	owedIf    func() track.Certainty
	ignorable bool
}

func (f *Finding) changed() {
	if f.OnChange != nil {
		f.OnChange()
	}
}

// Beside adds another message as evidence, unless at is the zero Mark.
func (f *Finding) Beside(label string, at track.Mark) *Finding { return f.Because(label, at, "") }

// Because is Beside with a sentence about that message.
func (f *Finding) Because(label string, at track.Mark, text string) *Finding {
	if f != nil && at != (track.Mark{}) {
		f.Evidence = append(f.Evidence, Evidence{Place{Mark: at}, label, text})
	}
	return f
}

// With adds evidence that was gathered beforehand.
func (f *Finding) With(evidence ...Evidence) *Finding {
	if f != nil {
		f.Evidence = append(f.Evidence, evidence...)
	}
	return f
}

// Adding appends a sentence, unless it is empty.
func (f *Finding) Adding(sentence string) *Finding {
	if f != nil && sentence != "" {
		f.Text += " " + sentence
	}
	return f
}

// Observing sets the PCErr codes that were sent.
func (f *Finding) Observing(sent ...dissect.ErrorCode) *Finding {
	if f != nil {
		f.Observed = sent
	}
	return f
}

// Expecting sets the PCErr codes of which one was required.
func (f *Finding) Expecting(required Codes) *Finding {
	if f != nil {
		f.Expected = required
	}
	return f
}

// Citing replaces the rule's citation.
func (f *Finding) Citing(citation Citation) *Finding {
	if f != nil {
		f.Citation = citation
	}
	return f
}

// OwedIf makes the PCErr for the fault depend on something that is asked when the
// answer comes, or fails to.
func (f *Finding) OwedIf(stands func() track.Certainty) *Finding {
	if f != nil {
		f.owedIf = stands
	}
	return f
}

// OwedIfAnnounced is OwedIf for a capability of the receiver, whose Open may be yet
// to come: a peer ignores a TLV that it does not know.
func (f *Finding) OwedIfAnnounced(has func(*track.Capabilities) bool) *Finding {
	return f.OwedIf(func() track.Certainty { return f.Offender.Peer.Announces(has) })
}

// OwedUntil lets the PCErr be left out if the fault has gone by the time of the answer.
func (f *Finding) OwedUntil(gone func() bool) *Finding {
	if f == nil {
		return nil
	}
	owed := f.owedIf
	return f.OwedIf(func() track.Certainty {
		stands := track.Yes
		if owed != nil {
			stands = owed()
		}
		if stands == track.Yes && gone() {
			return track.Unsure
		}
		return stands
	})
}

// MayBeIgnored says that the receiver was free to overlook the fault, so that no PCErr is surely owed.
func (f *Finding) MayBeIgnored() { f.ignorable = true }

// Owed says whether the fault obliges its receiver now.
func (f *Finding) Owed() track.Certainty {
	if f.Proof != nil && f.Proof.shown == track.No {
		return track.No
	}
	owed := track.Yes
	if f.owedIf != nil {
		owed = f.owedIf()
	}
	if owed == track.Yes && f.ignorable {
		return track.Unsure
	}
	return owed
}

// AnsweredBy records the PCErr that a fault got.
func (f *Finding) AnsweredBy(answer *track.PCErr) {
	f.Observing(answer.Codes...).Beside("Answer", answer.At).changed()
}
