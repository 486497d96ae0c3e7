package trial

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// meet learns what the device supports, and how it takes plain requests.
func (r *run) meet() {
	r.renew()
	var trouble string
	for range 2 { // a device that had to be recovered has shown nothing yet
		if !r.usable() || !r.session.canProbe() {
			break
		}
		trouble = r.askPlainly()
		if r.probeAnswered = trouble == ""; r.tidy(r.probeAnswered) {
			break
		}
	}
	if trouble != "" && r.ctx.Err() == nil {
		r.remark("The device " + trouble + ", so no probe can tell whether it ignores a message or stops reading.")
	}
}

// askPlainly sends the first requests, and says what keeps the device from being probed, if anything.
func (r *run) askPlainly() (trouble string) {
	r.lastSent = "the first lawful request"
	s := r.session
	ask := func(e *Entry) []*record.Message {
		sent := s.send(Probe, e)
		if s.awaitAnswer(sent) {
			r.pace = max(r.pace, r.since(sent.Time))
		}
		return r.log.answersTo(sent)
	}
	if r.Device == analyze.PCC {
		r.createsLSPs = slices.ContainsFunc(ask(s.newLSP(r.setupType())), func(m *record.Message) bool { return len(m.Reports) > 0 })
		r.proven[r.setupType()] = r.createsLSPs
	}
	probe := s.newProbe()
	answers := ask(probe)
	r.findsPath = slices.ContainsFunc(answers, func(m *record.Message) bool { return len(m.Replies) > 0 && len(m.Replies[0].Paths) > 0 })
	switch s.awaitHangUp(); {
	case len(answers) == 0:
		return "did not answer a plain " + probe.Type.String()
	case s.over && len(codesOf(answers...)) > 0:
		return "refuses a plain " + probe.Type.String() + " and then ends the session"
	}
	return ""
}
