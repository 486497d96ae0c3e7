package trial

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// unanswering are the rules which say that a request was not dealt with. They are not
// errors, since a capture of production may lack the cause, but they fail any case.
var unanswering = []analyze.RuleID{
	"open-unanswered", "request-unanswered", "update-unanswered", "request-not-carried-out", "association-ignored", "close-unfounded",
}

// vanishing is the note on a connection that ends with no Close. To a fault, that is an answer of sorts.
const vanishing analyze.RuleID = "session-ended-without-close"

// refusing is the note on any PCErr that is not shown to be wrong.
const refusing analyze.RuleID = "error-reported"

// busyCodes refuse a message whatever it holds: for a second session, or for too many LSPs.
var busyCodes = []dissect.ErrorCode{{Type: 9}, {Type: 19, Value: 6}, {Type: 19, Value: 10}}

func busy(codes []dissect.ErrorCode) bool {
	return slices.ContainsFunc(codes, func(code dissect.ErrorCode) bool { return covers(busyCodes, code) })
}

func noRoom(codes []dissect.ErrorCode) string {
	return "The device had no room for the case: it answers " + codesPhrase(codes) + "."
}

// lackCodes are those by which a device says that it does not have or allow a feature. A value of 0 stands for any.
var lackCodes = []dissect.ErrorCode{{Type: 2}, {Type: 3}, {Type: 4}, {Type: 5}, {Type: 16}, {Type: 21, Value: 1}, {Type: 26, Value: 1}, {Type: 26, Value: 11}}

// A weighing is the analyzer's findings about one observation.
type weighing struct {
	// fault is the tester's, which the case commits on purpose.
	fault                  *analyze.Finding
	failing, waived, aside []*analyze.Finding
}

// refusedRightly reports that a PCErr has a code that the fault calls for, if that calls for any.
func (o *observation) refusedRightly(w weighing) bool {
	return w.fault != nil && (len(w.fault.Expected) == 0 ||
		slices.ContainsFunc(codesOf(o.refusals...), func(code dissect.ErrorCode) bool { return covers(w.fault.Expected, code) }))
}

// joined reports that the analyzer takes a PCErr for the answer.
func (o *observation) joined() bool {
	return slices.ContainsFunc(o.refusals, func(m *record.Message) bool { return len(m.Answers) > 0 })
}

func covers(codes []dissect.ErrorCode, code dissect.ErrorCode) bool {
	return slices.Contains(codes, code) || slices.Contains(codes, dissect.ErrorCode{Type: code.Type})
}

// weigh sorts the findings. Those of the rules that the case watches count from firstFrame on.
func (r *run) weigh(c *Case, o *observation, firstFrame int) (w weighing) {
	for _, f := range r.recorder.Findings[o.firstFinding:] {
		watched := slices.Contains(c.Watch, f.Rule.ID)
		switch {
		case !f.AgainstDevice:
			if f.Rule.ID == c.Breaks && w.fault == nil && rests(f.Finding, o.sent) {
				w.fault = f.Finding
			}
		case !o.concerns(f.Finding) && (!watched || !o.spans(f.Finding, firstFrame)):
		case !watched && !o.failsOn(c, f.Finding):
			w.aside = append(w.aside, f.Finding)
		case f.Waiver != nil:
			w.waived = append(w.waived, f.Finding)
		default:
			w.failing = append(w.failing, f.Finding)
		}
	}
	return w
}

// rests reports that the finding is at the message, or has it as evidence.
func rests(f *analyze.Finding, m *record.Message) bool {
	return m != nil && m.ID != 0 && (f.Message == m.ID || slices.ContainsFunc(f.Evidence, func(e analyze.Evidence) bool { return e.Message == m.ID }))
}

func isAt(f *analyze.Finding, messages []*record.Message) bool {
	return slices.ContainsFunc(messages, func(m *record.Message) bool { return m.ID == f.Message })
}

// concerns reports that the finding is about the provocation, its answer, the end of the session, or an unanswered probe.
func (o *observation) concerns(f *analyze.Finding) bool {
	ending := (f.Message == 0 || f.Rule.ID == "close-unfounded") && o.spans(f, o.sent.Frame)
	return ending || rests(f, o.sent) || isAt(f, o.answers) || isAt(f, o.refusals) || o.probe != nil && len(o.probeAnswers) == 0 && f.Message == o.probe.ID
}

func (o *observation) spans(f *analyze.Finding, firstFrame int) bool {
	return firstFrame < f.Frame.Number && f.Frame.Number <= o.lastFrame && !isAt(f, o.probeAnswers)
}

func (o *observation) failsOn(c *Case, f *analyze.Finding) bool {
	if f.Rule.ID == vanishing {
		return o.reaction == Gone || o.reaction == Closed && c.Breaks == "" && o.sent.ID != 0
	}
	return f.Severity == analyze.Error || slices.Contains(unanswering, f.Rule.ID)
}

// grade fills in the outcome. It is called again at the end of the run, when all findings are settled.
func (t *Trial) grade() {
	out, o := t.outcome, t.observed
	if o == nil {
		return
	}
	w := t.run.weigh(out.Case, o, t.firstFrame)
	out.Reaction, out.Observed, out.Findings, out.Aside, out.Frames = o.reaction, codesOf(o.refusals...), slices.Concat(w.failing, w.waived), w.aside, nil
	if w.fault != nil {
		out.Expected = w.fault.Expected
	}
	for _, m := range slices.Concat([]*record.Message{o.sent}, o.answers, o.refusals) {
		if m.ID != 0 && !slices.Contains(out.Frames, m.Frame) {
			out.Frames = append(out.Frames, m.Frame)
		}
	}
	slices.Sort(out.Frames)
	out.Status, out.Reason = decide(out, o, w)
}

// decide gives a status. Only a finding fails a case, and only an answer passes one that is owed an answer.
func decide(out *Outcome, o *observation, w weighing) (Status, string) {
	c := out.Case
	lack := slices.IndexFunc(w.aside, func(f *analyze.Finding) bool { return f.Rule.ID == c.Unsupported })
	onlyRefused := len(w.failing) == 1 && w.failing[0].Rule.ID == refusing
	switch {
	case busy(out.Observed) && (len(w.failing) == 0 || onlyRefused):
		return Inconclusive, noRoom(out.Observed)
	case onlyRefused:
		return Failed, "The device accepts the same message without what it must ignore."
	case len(w.failing) > 0:
		return Failed, ""
	case len(w.waived) > 0:
		return ExpectedFailure, "The configuration waives its findings."
	case o.reaction == Gone, o.reaction == StoppedReading:
		return Inconclusive, "The device " + o.reaction.Phrase() + ", and the capture does not prove why."
	case lack >= 0:
		return Skipped, w.aside[lack].Text
	case o.sent.ID == 0: // silence has no answer to wait for
		return Passed, ""
	case c.Breaks == "":
		return decideLawful(out, o.sent)
	case w.fault == nil:
		return Inconclusive, "The analyzer did not find " + string(c.Breaks) + " in what was sent, so the device was not put to the test."
	case o.reaction == Refused && !o.refusedRightly(w) && !o.joined():
		return Inconclusive, "The device sent " + codesPhrase(out.Observed) + ", and nothing shows that to be its answer."
	case o.reaction == Refused, o.closedForCause:
		return Passed, ""
	case o.reaction == Ignored && o.sent.Type == dissect.MessageOpen:
		return Inconclusive, "The device did not answer the Open in time, but has a minute to."
	case len(w.fault.Rule.Errors) == 0 && o.reaction == Ignored && o.probe == nil:
		return Skipped, "The device says nothing, and takes no probe that would show that it goes on reading."
	case len(w.fault.Rule.Errors) == 0:
		return Passed, "The device " + o.reaction.Phrase() + ". No rule requires a PCErr."
	case o.reaction == Closed:
		return Inconclusive, "The device closed the session, perhaps before it had read the message."
	default:
		return Skipped, "The device " + o.reaction.Phrase() + ", and nothing shows that it has the feature which obliges it to refuse."
	}
}

func decideLawful(out *Outcome, sent *record.Message) (Status, string) {
	lacks := func(code dissect.ErrorCode) bool { return covers(lackCodes, code) }
	switch {
	case out.Reaction == Accepted, out.Reaction == Refused && out.Case.MayRefuse:
		return Passed, ""
	case slices.ContainsFunc(out.Observed, lacks):
		return Skipped, "The device lacks the feature: it answers " + codesPhrase(out.Observed) + "."
	case out.Reaction == Refused:
		reason := "The device refused it with " + codesPhrase(out.Observed) + ", which the capture cannot disprove."
		if len(sent.Initiations)+len(sent.Updates) > 0 {
			reason += " Check that it can reach --destination by --hop."
		}
		return Inconclusive, reason
	default:
		return Inconclusive, "The device " + out.Reaction.Phrase() + ", and the capture does not prove that to be a fault."
	}
}

var reactionPhrases = map[Reaction]string{
	Accepted: "accepted it", Refused: "refused it", Ignored: "ignored it", StoppedReading: "stopped reading",
	Closed: "closed the session", Gone: "went away",
}

// Phrase follows "The device".
func (r Reaction) Phrase() string { return reactionPhrases[r] }

func codesPhrase(codes []dissect.ErrorCode) string {
	var words []string
	for _, code := range codes {
		words = append(words, code.String()+" ("+code.Name()+")")
	}
	return "PCErr " + readable.List(words, maxNamed)
}
