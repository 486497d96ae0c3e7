package analyze

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/connection"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trouble"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A worker is a tracker with the rules and the ledger listening to it. It holds no
// state of a session, so it can take up any.
type worker struct {
	options *Options
	pairs   *pairFindings
	tracker *track.Tracker
	engine  *judge.Engine
	judged  Judged
	decoded [decodedAhead]decoded
	// observer has the callbacks of the options too.
	observer Observer
	// unattributed is the latest message of no known sender.
	unattributed track.MessageID
	// labels are those of judged.LSPs, and like custom nil without custom rules.
	labels []track.Label
	custom *customJudge
	traces []trace
}

func newWorker(a *Analyzer) *worker {
	w := &worker{options: &a.options, pairs: &a.pairs, tracker: track.New(), traces: a.newTraces(), observer: a.options.newObserver()}
	w.engine = judge.NewEngine(rulebook, &a.judging, w.tracker)
	answers.Keep(w.tracker)
	if !a.options.Streaming {
		trouble.Keep(&w.tracker.Bus)
	}
	if w.showsMessages() {
		track.TopicOf[track.Done](&w.tracker.Bus).Listen(w.noteLSP)
		track.TopicOf[track.Answered](&w.tracker.Bus).Listen(w.noteAnswer)
	}
	if rules := a.options.CustomRules; len(rules) > 0 {
		w.custom = &customJudge{rules: rules, sources: a.judging.Custom, engine: w.engine}
	}
	return w
}

func (w *worker) showsMessages() bool {
	return w.observer.OnMessage != nil || len(w.options.CustomRules) > 0
}

// handle applies an event to its session. id is that of a Message.
func (w *worker) handle(s *track.Session, event *reassembly.Event, id track.MessageID, d *decoded) {
	if event.Cause == reassembly.Unattributed {
		w.unattributed = id
	}
	w.tracker.Advance(s, event)
	w.deliver(0)
	judged := &w.judged
	judged.Findings, judged.Answers, judged.LSPs = judged.Findings[:0], judged.Answers[:0], judged.LSPs[:0]
	judged.Unlisted, w.labels = judged.Unlisted[:0], w.labels[:0]
	faults, read := w.engine.Faults, w.tracker.Read
	m := d.message
	w.tracker.Handle(s, event, id, m)
	if m == nil || !w.showsMessages() {
		if event.Cause == reassembly.Unattributed && w.engine.Faults == faults && w.tracker.Read > read {
			s.NoteFaultless(m)
		}
		w.deliver(id)
	} else {
		judged.ID, judged.Event, judged.Session, judged.Message = MessageID(id), event, sessionOf(s), m
		judged.Fields = d.fields
		w.show(id)
	}
	if w.traces != nil {
		w.noteTraces(s)
	}
}

// show gives the message in hand to the custom rules and then to the caller.
func (w *worker) show(id track.MessageID) {
	late, unlisted := w.takeFindings(id), w.takeUnlisted(id)
	if w.custom != nil {
		w.custom.judge(&w.judged, w.labels)
		w.deliver(id)
	}
	if w.observer.OnMessage != nil {
		w.observer.OnMessage(&w.judged)
	}
	announce(w.observer.OnFinding, late)
	announce(w.options.OnUnlisted, unlisted)
}

// deliver passes on the new findings.
func (w *worker) deliver(inHand track.MessageID) {
	if len(w.engine.Listed) > 0 {
		announce(w.observer.OnFinding, w.takeFindings(inHand))
	}
	if len(w.engine.Unlisted) > 0 {
		announce(w.options.OnUnlisted, w.takeUnlisted(inHand))
	}
}

// takeFindings gives the new findings to their sessions, and those about the message
// in hand to its Judged. It returns the others.
func (w *worker) takeFindings(inHand track.MessageID) (late []*Finding) {
	for _, found := range w.engine.Listed {
		f := w.findingOf(found)
		if connection.Has(found.Rule) {
			if !w.pairs.fold(f, found) {
				continue
			}
		} else if !w.options.Streaming {
			f.Session.findings = append(f.Session.findings, f)
		}
		if inHand != 0 && found.Message == inHand {
			w.judged.Findings = append(w.judged.Findings, f)
		} else {
			late = append(late, f)
		}
	}
	clear(w.engine.Listed)
	w.engine.Listed = w.engine.Listed[:0]
	return late
}

// takeUnlisted is takeFindings for the faults past MaxListed.
func (w *worker) takeUnlisted(inHand track.MessageID) (late []*Finding) {
	for i := range w.engine.Unlisted {
		if found := &w.engine.Unlisted[i]; inHand != 0 && found.Message == inHand {
			w.judged.Unlisted = append(w.judged.Unlisted, w.findingOf(found))
		} else {
			late = append(late, w.findingOf(found))
		}
	}
	clear(w.engine.Unlisted)
	w.engine.Unlisted = w.engine.Unlisted[:0]
	return late
}

func announce(callback func(*Finding), late []*Finding) {
	if callback != nil {
		for _, f := range late {
			callback(f)
		}
	}
}

// findingOf returns a Finding that grows with the rule's.
func (w *worker) findingOf(found *judge.Finding) *Finding {
	f := &Finding{
		Rule: w.ruleOf(found.Rule), Severity: Severity(found.Severity), Session: sessionOf(found.Offender.Session), Offender: found.Offender.Side,
		Place: placeOf(found.Mark, found.Span), Text: found.Text, Citation: Citation(found.Citation), Expected: found.Expected,
		PLSPID: found.Label.ID, LSPName: found.Label.Name, Steering: steeringOf(found.Label.Steering), unattributed: found.Message != 0 && found.Message == w.unattributed,
	}
	if found.Waiver != judge.NoWaiver {
		f.Waiver = &w.options.Waivers[found.Waiver]
	}
	found.OnChange = func() {
		f.Count, f.Observed = found.Count, found.Observed
		for _, label := range found.Others[len(f.OtherLSPs):] {
			f.OtherLSPs = append(f.OtherLSPs, LSPRef{PLSPID: label.ID, Name: label.Name})
		}
		for _, e := range found.Evidence[len(f.Evidence):] {
			f.Evidence = append(f.Evidence, evidenceOf(e))
		}
	}
	found.OnChange()
	return f
}

func (w *worker) ruleOf(r *judge.Rule) *Rule {
	if nth := r.Index() - len(rules); nth >= 0 {
		return w.options.CustomRules[nth].Rule
	}
	return ruleOf(r)
}

func evidenceOf(e judge.Evidence) Evidence {
	return Evidence{Place: placeOf(e.Mark, e.Span), Label: e.Label, Text: e.Text}
}

func placeOf(at track.Mark, span dissect.Span) Place {
	return Place{Frame: at.Frame(), Time: at.Time.UTC(), Message: MessageID(at.Message), Span: span}
}

func (w *worker) noteLSP(d *track.Done) {
	if d.Kind != track.Other {
		w.mention(d.Label)
	}
	if w.custom != nil {
		w.custom.noteEntry(d, &w.judged)
	}
}

func (w *worker) noteAnswer(a *track.Answered) {
	w.judged.Answers = append(w.judged.Answers, Answer{To: placeOf(a.To.Mark, a.To.Span), Type: a.To.Type, Delay: a.Delay})
	if a.Message.Type != dissect.MessagePCRpt { // a report names its own
		w.mention(a.To.Label)
	}
}

func (w *worker) mention(label track.Label) {
	if label != (track.Label{}) {
		w.judged.LSPs = append(w.judged.LSPs, LSPRef{label.ID, label.Name, steeringOf(label.Steering)})
		if w.custom != nil {
			w.labels = append(w.labels, label)
		}
	}
}
