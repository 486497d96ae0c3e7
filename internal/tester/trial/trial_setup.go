package trial

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Send sends a part of the set-up, and does not wait.
func (t *Trial) Send(e *Entry) {
	if t.Going() {
		t.session().send(SetUp, e)
	}
}

// Establish sends something lawful that the case builds on, and returns the LSP that it is about.
// The case is skipped if the device refuses it, or leaves out one of its groups.
func (t *Trial) Establish(e *Entry) *LSP {
	if !t.Going() {
		return &LSP{}
	}
	s, log := t.session(), t.run.log
	sent := s.send(SetUp, e)
	answered := s.awaitAnswer(sent)
	switch refusals := log.refusalsSince(sent); {
	case !t.Going():
	case t.TestsPCC() && !t.run.createsLSPs:
		log.giveUp(Inconclusive, noPlainLSP)
	case busy(codesOf(refusals...)):
		log.giveUp(Inconclusive, noRoom(codesOf(refusals...)))
	case len(refusals) > 0:
		log.giveUp(Skipped, "The device refuses the lawful set-up, with "+codesPhrase(codesOf(refusals...))+".")
	case !answered:
		log.giveUp(Inconclusive, "The device did not answer the lawful set-up, or ended the session.")
	case e.LSP != nil:
		if l := s.subjectOf(sent, 0); l != nil {
			t.SkipUnless(!slices.ContainsFunc(e.Associations, l.lacks), "The device leaves the LSP out of its group.")
			return l
		} else if !e.LSP.Remove && !e.SRP.Remove {
			log.giveUp(Inconclusive, "The LSP of the set-up was removed at once.")
		}
	}
	return &LSP{}
}

// Prove shows, once in a run, that the device takes a plain LSP of the setup type, and skips the case if not.
// The LSP is removed again, since some routers keep only one to a destination.
func (t *Trial) Prove(setup dissect.SetupType) {
	if t.Need(Stateful, SetupOf(setup)); t.run.proven[setup] {
		return
	}
	t.Establish(t.Removal(t.Establish(t.NewOf(setup))))
	t.run.proven[setup] = t.Going()
}

// Refuses asks, once in a run, whether the device answers a message with the code. A new session
// follows, since the analyzer could take a PCErr that names no request for the refusal of any.
func (t *Trial) Refuses(e *Entry, code dissect.ErrorCode) bool {
	r := t.run
	if _, asked := r.refuses[code]; !asked && t.Going() {
		sent := t.session().send(SetUp, e)
		t.session().awaitAnswer(sent)
		r.refuses[code] = slices.Contains(codesOf(r.log.refusalsSince(sent)...), code)
		if err := r.openUsual(); err != nil {
			t.lost(err)
		}
	}
	return r.refuses[code]
}

// lacks reports that the LSP's latest report does not put it in the group.
func (l *LSP) lacks(group *dissect.Association) bool {
	return !group.Remove && group.Type != dissect.AssociationSRPolicy && !slices.ContainsFunc(l.latest.Associations, func(a *dissect.Association) bool {
		return a.Type == group.Type && a.ID == group.ID && !a.Remove
	})
}

// Reported returns the TLVs of the LSP object in its latest report.
func (l *LSP) Reported() []dissect.TLV {
	if l.latest == nil {
		return nil
	}
	return l.latest.LSP.TLVs
}

// LetSettle waits out the grace period. After it the tester cannot plead that its next message crossed the last.
func (t *Trial) LetSettle() {
	if t.Going() {
		t.session().pause(t.run.Analysis.Grace + overdue)
	}
}

// Await sends the set-up, and returns the first request that the device makes of its own accord.
// The case must answer it, and is skipped if none comes.
func (t *Trial) Await(kind dissect.MessageType, setUp func()) *dissect.Message {
	log := t.run.log
	log.holding = kind
	if setUp(); t.Going() {
		t.session().waitFor(t.run.window(), func() bool { return log.held != nil })
	}
	if t.SkipUnless(log.held != nil || !t.Going(), "The device sends no "+kind.String()+" of its own accord."); log.held == nil {
		return nil
	}
	return log.held.Message
}

// Reopen begins a new session with a lawful change to the tester's Open. A PCE is sent no report.
func (t *Trial) Reopen(edit func(Offer)) {
	if !t.Going() {
		return
	}
	switch s, err := t.run.open(edit); {
	case s == nil:
		t.lost(err)
	case err != nil:
		t.SkipUnless(!t.Going(), "The device takes no such session: "+err.Error()+".")
	case t.TestsPCC():
		s.synchronize()
		t.SkipUnless(s.lsps.synchronized || !Stateful.In(s.theirs), "The router does not report its LSPs in such a session.")
	}
}

// Connect begins a new connection, on which the tester has said nothing yet.
func (t *Trial) Connect() {
	if t.Going() {
		if _, err := t.run.connect(); err != nil {
			t.lost(err)
		}
	}
}

func (t *Trial) lost(err error) {
	if t.Going() {
		t.run.log.giveUp(Inconclusive, "No new session came about: "+err.Error()+".")
	}
}

// Linger keeps the LSPs for an answer window after the provocation. A router has that long
// to report a binding or a colour that it has confirmed, so only then is the lack a fault.
func (t *Trial) Linger() {
	if t.Going() {
		t.session().pause(t.run.window() + overdue)
	}
}
