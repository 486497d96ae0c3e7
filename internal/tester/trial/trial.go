package trial

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Trial is one case at work. Once it has been skipped or given up it sends nothing
// more, and its methods return harmless values, so a case checks no error.
type Trial struct {
	run     *run
	outcome *Outcome
	number  int
	// firstFrame is the latest before the case.
	firstFrame int
	observed   *observation
}

// TestsPCC reports that the device is a router, and the tester plays its PCE.
func (t *Trial) TestsPCC() bool { return t.run.Device == analyze.PCC }

// Device returns the device's Open.
func (t *Trial) Device() Offer { return t.run.theirs }

// Analysis returns the judge's options.
func (t *Trial) Analysis() analyze.Options { return t.run.Analysis }

// Need skips the case unless the device announces the features.
func (t *Trial) Need(features ...Feature) {
	for _, feature := range features {
		t.SkipUnless(feature.In(t.run.theirs), "The device does not announce "+feature.Name+".")
	}
}

// SkipUnless skips the case, for the reason, if the condition does not hold.
func (t *Trial) SkipUnless(condition bool, reason string) {
	if !condition {
		t.run.log.giveUp(Skipped, reason)
	}
}

// Going reports that the case goes on.
func (t *Trial) Going() bool {
	if t.run.ctx.Err() != nil {
		t.run.log.giveUp(Inconclusive, interrupted)
	}
	return t.run.log.status == ""
}

func (t *Trial) session() *session { return t.run.session }

// Setup returns the setup type of a plain LSP.
func (t *Trial) Setup() dissect.SetupType { return t.run.setupType() }

// New returns a plain LSP: its instantiation for a PCC, and its first report for a PCE.
func (t *Trial) New() *Entry { return t.NewOf(t.Setup()) }

// NewOf is New for a setup type.
func (t *Trial) NewOf(setup dissect.SetupType) *Entry {
	if t.Need(Stateful, SetupOf(setup)); t.TestsPCC() {
		t.Need(Instantiation)
	}
	if t.run.mayAbort() {
		t.run.log.giveUp(Inconclusive, "The router may be FRR, whose pathd aborts on an LSP to an IPv6 address. Give an IPv4 --destination, or --disruptive.")
	}
	return t.session().newLSP(setup)
}

// Unasked returns an update of no LSP or a first report, whatever the device announces.
func (t *Trial) Unasked() *Entry {
	if t.TestsPCC() {
		return t.session().change(t.Unknown())
	}
	return t.session().newLSP(t.Setup())
}

// Change returns an update for a PCC, and a further report for a PCE. It leaves the LSP as it was made.
func (t *Trial) Change(l *LSP) *Entry {
	if t.TestsPCC() {
		t.Need(Updates)
	}
	return t.session().change(l)
}

// Removal returns a deletion for a PCC, and the report of one for a PCE.
func (t *Trial) Removal(l *LSP) *Entry {
	if t.TestsPCC() {
		t.Need(Instantiation)
	}
	return t.session().removal(l)
}

// Takeover returns a PCE's request for an orphan.
func (t *Trial) Takeover(l *LSP) *Entry { return t.session().takeover(l) }

// EndOfSync returns the marker that ends a PCC's synchronization.
func (t *Trial) EndOfSync() *Entry { return t.session().endOfSync() }

// Request returns a path request, for a PCE that answers those.
func (t *Trial) Request() *Entry { return t.RequestOf(t.Setup()) }

// RequestOf is Request for a setup type.
func (t *Trial) RequestOf(setup dissect.SetupType) *Entry {
	t.Need(SetupOf(setup))
	t.SkipUnless(t.outcome.Case.Breaks == "" || t.run.probeAnswered, "The device does not answer path requests.")
	return t.session().request(setup)
}

// Reply returns a path for a request, of which only the RP object is read.
func (t *Trial) Reply(asked *dissect.RP) *Entry {
	e := t.session().reply(asked)
	e.ERO = &dissect.ERO{Subobjects: t.run.route(setupOf(asked.TLVs))}
	return e
}

// Confirmation returns the report that answers a PCE's update.
func (t *Trial) Confirmation(l *LSP, update *dissect.LSPEntry) *Entry {
	return t.session().confirmation(l, update)
}

// Route returns the hops of a new LSP.
func (t *Trial) Route(setup dissect.SetupType) []dissect.Subobject { return t.run.route(setup) }

// Source returns where a new LSP starts.
func (t *Trial) Source() netip.Addr { return t.run.source() }

// Destination returns where a new LSP ends.
func (t *Trial) Destination() netip.Addr { return t.run.destination() }

// Tester returns the tester's own address.
func (t *Trial) Tester() netip.Addr { return t.session().tester }

// GroupID returns an ID for the case's nth group, from 1 to 9, that no other case uses.
func (t *Trial) GroupID(n uint16) uint16 { return uint16(firstGroup+10*t.number) + n }

// FindsPath reports that a PCE had a path for the first plain request.
func (t *Trial) FindsPath() bool { return t.run.findsPath }

// WasAsked reports that a PCE sends a request, if it is given the grace period.
func (t *Trial) WasAsked() bool {
	t.LetSettle()
	return t.run.log.has(dissect.MessagePCUpd, true)
}

// Find returns an LSP that the tester has reported.
func (t *Trial) Find(id dissect.PLSPID) *LSP { return cmp.Or(t.session().lsps.byID[id], &LSP{}) }

// Unknown returns an LSP that the router does not have.
func (t *Trial) Unknown() *LSP {
	l := &LSP{ID: 999_999, Setup: t.Setup()}
	for t.session().lsps.byID[l.ID] != nil {
		l.ID--
	}
	return l
}

// Foreign returns one of the router's own LSPs, and skips the case if none matches.
// Only a disruptive case may ask.
func (t *Trial) Foreign(kind string, matches func(*LSP) bool) *LSP {
	found := t.session().lsps.all(func(l *LSP) bool { return !l.Ours && matches(l) })
	t.SkipUnless(t.outcome.Case.Disruptive != "", "The case would touch an LSP that the tester did not create.")
	t.SkipUnless(len(found) > 0, "The router has no "+kind+".")
	return append(found, &LSP{})[0]
}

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

// Open returns the tester's usual Open, after the edit, for a case that sends it by itself.
func (t *Trial) Open(edit func(Offer)) *Entry {
	ours := t.run.offer()
	edit(ours)
	return Bare(dissect.MessageOpen, ours.Open)
}

// ProvokeWithOpen provokes with the tester's Open on a new connection, after the edit.
func (t *Trial) ProvokeWithOpen(edit func(Offer)) {
	t.Connect()
	t.Provoke(t.Open(edit))
}

// Provoke sends the message that the case is about, and watches what the device does.
// Several entries share one message.
func (t *Trial) Provoke(entries ...*Entry) {
	r := t.run
	if entries[0].instantiates() && t.outcome.Case.Breaks != "" && !r.createsLSPs {
		r.log.giveUp(Inconclusive, noPlainLSP) // any refusal would then be right
	}
	if t.begin() {
		t.observed = t.session().observe(t.outcome.Case, entries)
	}
}

// KeepSilent provokes by sending nothing but Keepalives, if the session is up, for that long and then the answer window.
func (t *Trial) KeepSilent(length time.Duration) {
	if t.begin() {
		t.observed = t.session().observeSilence(length)
	}
}

func (t *Trial) begin() bool {
	if t.Going() {
		if t.session().drain(); t.session().over {
			t.run.log.giveUp(Inconclusive, "The session ended during the set-up.")
		} else if t.run.OnProvoke != nil {
			t.run.OnProvoke(t.outcome.Case)
		}
	}
	return t.Going()
}
