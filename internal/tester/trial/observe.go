package trial

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

const (
	// probeAfter is the least that the tester waits for an answer before it also sends the probe.
	probeAfter = time.Second
	// OpeningWait is both OpenWait and KeepWait (RFC 5440 §6.2).
	OpeningWait = time.Minute
	// overdue is added to each of the analyzer's time limits, so that it has surely run out.
	overdue = 300 * time.Millisecond
)

// An observation is a provocation, and what followed.
type observation struct {
	// sent has only a Frame if the provocation was silence. probe is nil if none could be sent.
	sent, probe       *record.Message
	answers, refusals []*record.Message
	probeAnswers      []*record.Message
	reaction          Reaction
	lastFrame         int
	// firstFinding is the place in the recorder's list from which findings may concern it.
	firstFinding int
	// closedForCause says that the device sent a Close which names a fault of the tester.
	closedForCause bool
}

func (s *session) observe(c *Case, entries []*Entry) *observation {
	r := s.run
	o := &observation{firstFinding: len(r.recorder.Findings)}
	if open := dissect.FindObject[*dissect.Open](entries[0].Tail); open != nil && entries[0].Type == dissect.MessageOpen && s.ours.Open == nil {
		s.ours = Offer{open}
	}
	if o.sent = s.transmit(Provocation, entries); o.sent == nil {
		r.log.giveUp(Inconclusive, "The session ended during the set-up.")
		return nil
	}
	if s.ours.Open != nil && s.theirs.Open != nil && !s.confirmed {
		s.confirm()
	}
	needsAnswer := c.Breaks != "" || o.sent.Type != dissect.MessagePCRpt
	if needsAnswer {
		s.waitFor(r.usualWait(), func() bool { return s.answered(o.sent) })
	}
	o.probe = s.probe()
	patience := r.window()
	if c.Slow && o.sent.Type == dissect.MessageOpen {
		patience += OpeningWait
	}
	s.waitUntil(o.sent.Time.Add(patience+overdue), func() bool { return s.decided(c, o, needsAnswer) })
	if len(o.refusals) > 0 { // the analyzer holds a doubtful PCErr back, in case an explanation or a better one follows
		s.waitFor(r.Analysis.Grace+overdue, func() bool { return s.decided(c, o, needsAnswer) })
	}
	if o.probe != nil {
		s.deaf = !s.waitUntil(o.probeTurn().Add(r.window()+overdue), func() bool { return s.probed(o.probe) }) && !s.over && r.ctx.Err() == nil
	}
	s.conclude(o, needsAnswer)
	return o
}

// probeTurn is when a device that takes one message at a time came to the probe.
func (o *observation) probeTurn() time.Time {
	if answers := slices.Concat(o.answers, o.refusals); len(answers) > 0 && answers[0].Time.After(o.probe.Time) {
		return answers[0].Time
	}
	return o.probe.Time
}

func (s *session) observeSilence(length time.Duration) *observation {
	r := s.run
	o := &observation{sent: &record.Message{Frame: r.recorder.Frames()}, firstFinding: len(r.recorder.Findings)}
	s.pause(length + r.window() + time.Second)
	s.conclude(o, false)
	return o
}

func (s *session) waitUntil(deadline time.Time, done func() bool) bool {
	return s.waitFor(deadline.Sub(s.run.network.Now()), done)
}

func (s *session) answered(sent *record.Message) bool {
	log := s.run.log
	return len(log.answersTo(sent)) > 0 || log.refusalSince(sent) != nil || sent.Type == dissect.MessageOpen && s.accepted
}

// awaitAnswer waits until the device has dealt with a lawful message, and reports whether it has.
func (s *session) awaitAnswer(sent *record.Message) bool {
	r := s.run
	switch {
	case sent == nil:
		return false
	case sent.Type != dissect.MessagePCRpt:
		return s.waitFor(r.window(), func() bool { return s.answered(sent) })
	}
	probe := s.probe()
	s.waitFor(r.window(), func() bool { return s.answered(sent) || s.takenInSilence(sent, probe) })
	return !s.over && (probe == nil || s.answered(sent) || s.probed(probe))
}

// takenInSilence reports that a PCE has read past a report, and has had time to object.
func (s *session) takenInSilence(report, probe *record.Message) bool {
	return probe != nil && s.probed(probe) && s.run.since(report.Time) >= s.run.Analysis.Grace
}

// decided reports that waiting longer cannot change the outcome.
func (s *session) decided(c *Case, o *observation, needsAnswer bool) bool {
	r := s.run
	o.note(r)
	g := r.weigh(c, o, o.sent.Frame)
	switch {
	case len(g.failing) > 0:
		return true
	case len(o.refusals) > 0:
		return o.refusedRightly(g)
	case s.answered(o.sent):
		// Some findings on an answer wait for the grace period, in case a PCErr puts it right.
		return len(o.answers) == 0 || r.since(o.answers[0].Time) > r.Analysis.Grace+overdue && (c.Breaks != "" || s.carriedOut(o.sent))
	default:
		return !needsAnswer && s.takenInSilence(o.sent, o.probe)
	}
}

func (o *observation) note(r *run) {
	o.answers, o.refusals, o.probeAnswers, o.lastFrame = r.log.answersTo(o.sent), r.log.refusalsSince(o.sent), r.log.probeAnswers(o.probe), r.recorder.Frames()
}

// carriedOut reports that the router's reports show what each request asked for. Until they
// do, the analyzer needs the rest of the window to say whether that is a fault.
func (s *session) carriedOut(sent *record.Message) bool {
	for i, e := range slices.Concat(sent.Initiations, sent.Updates) {
		l := s.subjectOf(sent, i)
		switch {
		case e.SRP.Remove && e.LSP.PLSPID == 0:
			if len(s.lsps.all(func(l *LSP) bool { return l.Ours && l.origin.message.Frame < sent.Frame })) > 0 {
				return false
			}
		case e.SRP.Remove:
			if l != nil {
				return false
			}
		case e.LSP.Sync:
		case l == nil, l.Delegated != e.LSP.Delegate, e.LSP.Delegate && e.ERO != nil && !sameRoute(e.ERO, l.latest.ERO):
			return false
		}
	}
	return true
}

func sameRoute(a, b *dissect.ERO) bool {
	return b != nil && slices.EqualFunc(a.Subobjects, b.Subobjects, func(x, y dissect.Subobject) bool { return x.String() == y.String() })
}

// subjectOf returns the LSP that an entry of the tester's message is about, if the router has it.
func (s *session) subjectOf(sent *record.Message, entry int) *LSP {
	if e := slices.Concat(sent.Initiations, sent.Updates, sent.Reports)[entry]; e.LSP != nil && e.LSP.PLSPID != 0 {
		return s.lsps.byID[e.LSP.PLSPID]
	}
	return append(s.lsps.all(func(l *LSP) bool { return l.origin == place{sent, entry} }), nil)[0]
}

func (s *session) conclude(o *observation, needsAnswer bool) {
	r := s.run
	r.recorder.Tick(r.network.Now())
	o.note(r)
	timedOut := s.closing != nil && s.closing.Reason == dissect.CloseDeadTimer
	o.closedForCause = s.closing != nil && s.closing.Reason >= dissect.CloseMalformed
	switch {
	case s.deaf, timedOut && len(o.probeAnswers) == 0:
		o.reaction = StoppedReading
	case len(o.refusals) > 0:
		o.reaction = Refused
	case s.over:
		o.reaction = Closed
	case !needsAnswer || s.answered(o.sent):
		o.reaction = Accepted
	default:
		o.reaction = Ignored
	}
}
