// Package rfc9604 judges binding labels and SIDs: their values, their withdrawal and their allocation.
package rfc9604

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 9604",
	Rules: []*judge.Rule{
		misplaced, labelReserved, structureInvalid, typesInconsistent, emptyRepeated, removalInvalid, notAllocated,
		allocationNotNegotiated, allocationUndelegated, allocationEmpty, allocationUnanswered,
	},
	Observers: judge.On(remember).And(judge.On(rememberUnreported), judge.On(rememberRefusal), answers.Grounds(judge.Code(32, 5), func(c *answers.Complaint) answers.Ground {
		// One faulty TLV refuses a whole message, so the request that is named need not be the one that has it.
		switch {
		case knowsTLV(c.Receiver) == track.Yes:
			return answers.Ground{}
		case c.AllSeen():
			return answers.Ground{Disproof: "no LSP object that it could answer has a TE-PATH-BINDING TLV"}
		}
		return answers.Ground{Unknown: true}
	})),
}

// sentTLV notes that a speaker has sent a TE-PATH-BINDING TLV.
type sentTLV struct{}

// sentEarlyTLV notes that a speaker has sent a binding in a vendor's TLV, which a report withdraws by leaving it out.
type sentEarlyTLV struct{}

// knowsTLV says whether a speaker recognizes the TLV. No capability announces that, and one that does not ignores it (§5).
func knowsTLV(sp *track.Speaker) track.Certainty {
	if track.Noted[sentTLV](&sp.Notes) != nil {
		return track.Yes
	}
	return track.Unsure
}

// A history is what has been done about the bindings of an LSP.
type history struct {
	// withdrawal is the latest report that withdrew one, and request the latest request with the TLV.
	withdrawal track.Position
	request    track.MessageID
	// failure is the latest report with an LSP-ERROR-CODE.
	failure track.MessageID
	// leftToPCC is the latest update without the TLV that was answered while the LSP had no binding (§5).
	leftToPCC track.MessageID
	// refusal is the latest PCErr for one of its requests.
	refusal track.MessageID
	// unreported is the latest values that the PCC accepted, and did not report in its answer,
	// or named only for a path that it removed.
	unreported []track.WantedBinding
	// asked is the latest values that updates asked for, and that no report has named since.
	asked []askedValue
	// overflowed says that it may have had more than the tracker keeps.
	overflowed bool
	// asking says that the PCC's request for an allocation is being timed, or has a finding.
	asking bool
}

type askedValue struct {
	value track.Binding
	in    track.MessageID
}

// follow keeps a value from the update that asks for it until a report names it. The
// answer to a later update acknowledges that one too (RFC 8231 §7.2), and need not name it.
func (h *history) follow(s *track.Steered, tlv *dissect.PathBinding) {
	value, ok := track.BindingOf(tlv)
	if !ok {
		return
	}
	h.asked = slices.DeleteFunc(h.asked, func(a askedValue) bool { return a.value == value })
	if s.Kind == track.Update && !s.Known.Steering.OrNone().Binds(value) {
		h.asked = append(h.asked[max(0, len(h.asked)+1-track.MaxBindings):], askedValue{value, s.At.Message})
	}
}

// mayHaveAccepted reports that the PCC was asked for the value, and has neither refused nor reported it.
func (h *history) mayHaveAccepted(pcc *track.Speaker, value track.Binding) bool {
	return slices.Contains(h.unreported, track.WantedBinding{Value: value}) ||
		slices.ContainsFunc(h.asked, func(a askedValue) bool { return a.value == value && !rejected(pcc, a.in) })
}

// neverNamed reports that an update asked for one of the values, and no report has named it since.
func (h *history) neverNamed(wanted []track.WantedBinding) bool {
	return slices.ContainsFunc(h.asked, func(a askedValue) bool { return slices.Contains(wanted, track.WantedBinding{Value: a.value}) })
}

// refusals is what a speaker's PCErrs have turned down beyond the requests that they name.
type refusals struct {
	// general is the latest that may be about any LSP.
	general track.MessageID
	// messages holds those that were rejected as a whole, for a binding (§5).
	messages judge.Memory[track.MessageID, struct{}]
}

func rejected(pcc *track.Speaker, message track.MessageID) bool {
	_, found := track.Note[refusals](&pcc.Notes).messages.Get(message)
	return found
}

// refusedSince reports that a PCErr may have undone a request after its answer.
func (h *history) refusedSince(pcc *track.Speaker, request, answer track.MessageID) bool {
	return max(h.refusal, track.Note[refusals](&pcc.Notes).general) > answer || rejected(pcc, request)
}

func rememberRefusal(_ *judge.Verdict, e *track.ErrorSent) {
	const bindingFailure = 32
	all, named := track.Note[refusals](&e.Sender.Notes), 0
	for x := range e.Error.Named {
		if e.Error.SaysType(bindingFailure) {
			all.messages.Set(x.Message, struct{}{})
		}
		if l := e.Sender.Table.LSP(x.Label.ID); l != nil {
			if h := track.Noted[history](&l.Notes); h != nil {
				h.refusal = e.At.Message
				h.asked = slices.DeleteFunc(h.asked, func(a askedValue) bool { return a.in == x.Message })
			}
		}
		named++
	}
	if named < max(1, len(e.Error.SRPIDs)) {
		all.general = e.At.Message
	}
}

func historyOf(l *track.LSP) history {
	if h := track.Noted[history](&l.Notes); h != nil {
		return *h
	}
	return history{}
}

func remember(_ *judge.Verdict, s *track.Steered) {
	if stated := s.Stated.Bindings; len(stated) > 0 && stated[0].Early {
		track.Note[sentEarlyTLV](&s.Sender.Notes)
	}
	for tlv := range s.BindingTLVs {
		track.Note[sentTLV](&s.Sender.Notes)
		switch {
		case s.Known == nil:
		case s.Kind != track.Report:
			track.Note[history](&s.Known.Notes).request = s.At.Message
		case tlv.Remove:
			track.Note[history](&s.Known.Notes).withdrawal = s.Position()
		case s.LSP.Remove:
			if value, ok := track.BindingOf(tlv); ok {
				noteUnreported(s.StatefulEntry, track.WantedBinding{Value: value}) // the PCE may take it for retained (§4)
			}
		}
	}
	if s.Known != nil {
		if h := track.Noted[history](&s.Known.Notes); h != nil {
			for tlv := range s.BindingTLVs {
				if s.Kind == track.Report || !tlv.Remove {
					h.follow(s, tlv)
				}
			}
			if s.Fails() {
				h.failure = s.At.Message
			}
			if x := s.Answers; x != nil && x.Kind == track.Update && x.Message != h.request && len(s.Known.Steering.OrNone().Bindings) == 0 {
				h.leftToPCC = x.Message
			}
		}
	}
	if s.Kind == track.Report && s.Known != nil && len(s.Label.Steering.OrNone().Bindings) == track.MaxBindings {
		track.Note[history](&s.Known.Notes).overflowed = true
	}
}

// rememberUnreported keeps what the PCE must still withdraw to ask for another value (§5).
func rememberUnreported(_ *judge.Verdict, r *track.BindingAnswered) {
	for _, wanted := range r.Answers.Bindings {
		noteUnreported(r.StatefulEntry, wanted)
	}
}

func noteUnreported(e *track.StatefulEntry, wanted track.WantedBinding) {
	if e.Known == nil || e.Label.Steering.OrNone().Grants(wanted) {
		return
	}
	if h := track.Note[history](&e.Known.Notes); !slices.Contains(h.unreported, wanted) {
		h.unreported = append(h.unreported[max(0, len(h.unreported)+1-track.MaxBindings):], wanted)
	}
}

// allKnown reports that the LSP has no binding but those that the tracker holds. A report need not repeat them.
func allKnown(t *track.Table, l *track.LSP) bool {
	return t.AllReportsSeenOf(l) && !historyOf(l).overflowed
}

// blame is BlameOwing, for a PCErr that only a receiver which recognizes the TLV owes.
func blame(v *judge.Verdict, s *track.Steered, owed judge.Codes, at dissect.Span, format string, args ...any) {
	receiver := s.Receiver
	v.BlameOwing(owed, at, format, args...).OwedIf(func() track.Certainty { return knowsTLV(receiver) })
}

// named gives "label 24001" or "SID 2001:db8::1".
func named(b track.Binding) string {
	if b.IsLabel() {
		return "label " + b.String()
	}
	return "SID " + b.String()
}

func hasTLV(s *track.Steered) bool { return dissect.FindTLV[*dissect.PathBinding](s.LSP.TLVs) != nil }
