package trial

import (
	"cmp"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
)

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

// Open returns the tester's usual Open, after the edit, for a case that sends it by itself.
func (t *Trial) Open(edit func(Offer)) *Entry {
	ours := t.run.offer()
	edit(ours)
	return Bare(dissect.MessageOpen, ours.Open)
}
