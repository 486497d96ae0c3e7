package track

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Reported is the state report of an LSP. Known is never nil: for an LSP that was
// not in the table it is blank.
type Reported struct {
	*StatefulEntry
	// IsNew says whether it is the LSP's first report in the session.
	IsNew Certainty
	// lingers says that it is of a remaining path of an LSP whose deletion has been reported.
	lingers bool
	// afterUnseenRequests says that it answers a request, and that a gap may hide earlier ones for the LSP.
	afterUnseenRequests bool
	// Moved says that it changed its path's route, and Resumes that it is of a group's
	// member that was down, and names no other route than before. Both are for MemberChanged.
	Moved, Resumes bool
}

// Named is a report with a SYMBOLIC-PATH-NAME.
type Named struct{ *Reported }

// Removed is a report with the R flag, for the LSP or for one of its paths.
type Removed struct{ *Reported }

// FirstReported is the report of an LSP that is not known to be alive.
type FirstReported struct{ *Reported }

// Confirmed is a report that is, beyond doubt, the first answer to the request in Answers.
type Confirmed struct{ *Reported }

// Created is the Confirmed that is the first report of an LSP which the PCE asked for.
type Created struct{ *Reported }

// OrphanLingers is a report that shows an LSP to be up, Since another was given its name.
type OrphanLingers struct {
	*Reported
	Since Instant
}

// ReportedInGroups is a report with ASSOCIATION objects.
type ReportedInGroups struct{ *Reported }

// SyncEnded is a report with PLSP-ID 0: the end-of-sync marker, in whatever form.
type SyncEnded struct{ *StatefulEntry }

// Confirms reports that the report is, beyond doubt, the first answer to its request.
func (r *Reported) Confirms() bool {
	x := r.Answers
	return x != nil && !x.Doubtful && x.Intact()
}

// ConfirmsCreation reports that the report is the first of an LSP that the PCE asked for.
func (r *Reported) ConfirmsCreation() bool {
	return !r.Alive && r.Confirms() && r.Answers.Kind == Instantiation
}

// AwaitedCreation returns the unanswered instantiation that made the LSP of a first report, or nil.
// The PCC need echo its SRP-ID only once the setup is complete (RFC 8281 §5.3).
func (r *Reported) AwaitedCreation() *Exchange {
	if r.Alive || r.Answers != nil || !r.LSP.Create || !r.LSP.Delegate || r.LSP.Sync {
		return nil
	}
	if x := r.Session.Creating(r.Label.Name); x != nil && r.Sender.Received(x.Offset) {
		return x
	}
	return nil
}

// EchoesUnseenRequest reports that its SRP-ID is that of no request in the capture.
func (e *StatefulEntry) EchoesUnseenRequest() bool {
	return e.SRPID() != 0 && e.Answers == nil && !e.Receiver.SRPIDs.Has(e.SRP.ID)
}

// CannotFindLSP reports that a report may answer a trigger for an LSP which the PCC
// does not have, and so has nothing to say of (RFC 8232 §6.2).
func (e *StatefulEntry) CannotFindLSP() bool {
	x := e.Answers
	return e.LSP.Remove && (x != nil && x.Kind == SyncTrigger || e.mayEchoLostTrigger())
}

// ApparentSetup returns the stated setup type, or else the one that the hops show.
func (r *Reported) ApparentSetup() dissect.SetupType {
	switch {
	case r.StatesSetup:
		return r.Setup
	case !r.HasHops():
		return r.Known.Setup
	case r.hasSegments:
		return dissect.SetupSR
	case r.hasSRv6:
		return dissect.SetupSRv6
	}
	return dissect.SetupRSVP
}

// IsRSVP says whether the LSP is signalled with RSVP-TE.
func (r *Reported) IsRSVP() Certainty {
	switch {
	case r.ApparentSetup() != dissect.SetupRSVP:
		return No
	case r.Identifiers != nil || r.StatesSetup || r.HasHops() || r.Alive || r.IsNew == Yes:
		return Yes
	}
	return Unsure // only earlier reports would say
}

// IsOfOnlyPath reports that the LSP has one path, and that the report is of no other.
func (r *Reported) IsOfOnlyPath() bool {
	ids := r.Identifiers
	return len(r.Known.Paths) == 1 && (ids == nil || ids.LSPID == 0 || ids.LSPID == r.Known.Paths[0].ID)
}

// RemovedLater reports that a later report of the same message removes the LSP.
func (r *Reported) RemovedLater(l *LSP) bool {
	return slices.ContainsFunc(r.laterEntries(), func(e dissect.LSPEntry) bool {
		return e.LSP != nil && e.LSP.PLSPID == l.ID && e.LSP.Remove
	})
}

func (t *Tracker) receiveReport(objects *dissect.LSPEntry) {
	table := &t.entry.Sender.Table
	if !table.Reporting && objects.LSP != nil && !objects.LSP.Sync && objects.LSP.PLSPID != 0 {
		table.inherit()
	}
	if s := t.entry.Session; s.Earlier != nil && s.sameRouter(s.Earlier) {
		s.Earlier.successorBegan = s.First.Time
	}
	e := t.readStateful(objects, table)
	e.Kind, table.Reporting = Report, true
	if e.DBVersion != nil {
		table.version = e.DBVersion.Version
	}
	if e.SRP != nil {
		e.Answers = e.echoedRequest()
		table.noteUnseenTrigger(e)
	}
	e.readSteering()
	r := &t.reported
	*r = Reported{StatefulEntry: e, IsNew: No}

	switch x := e.Answers; {
	case e.damaged():
		r.applyDamaged()
	case e.LSP == nil:
		table.partial = true
		t.publishStateful(e)
	case e.LSP.PLSPID == 0 && x != nil && x.Kind == Instantiation:
		t.publishStateful(e) // no marker, but the report of an LSP that was not created
		t.publishVersion(&e.PathEntry, e.LSP, e.DBVersion)
	case e.LSP.PLSPID == 0:
		e.Kind = Marker
		t.publishStateful(e)
		t.publishVersion(&e.PathEntry, e.LSP, e.DBVersion)
		Publish(&t.Bus, &SyncEnded{e})
		table.endSync(e)
		table.forgetPrevious()
	case e.isLabelInstruction():
		t.publishStateful(e)
	case e.relayed():
		table.partial = true
		t.publishStateful(e)
	case e.Known == nil && e.CannotFindLSP() && (x != nil && x.Kind == SyncTrigger || table.Complete()):
		e.Extended = true
		t.publishStateful(e)
	default:
		t.receiveLSPReport(r)
	}
	if x := e.Answers; x != nil {
		if x.ProposesMember() && e.LSP != nil && dissect.FindTLV[*dissect.LSPErrorCode](e.LSP.TLVs) != nil {
			// Until the PCE has read this, it may count on the group that it asked for.
			table.lastDissolved, table.anyDissolved = e.offset, true
		}
		t.settle(x, CarriedOut)
	}
	t.finishEntry(Done{key: keyOf(e.Sender, srpEcho, e.SRPID())})
}

// echoedRequest returns the request that the report answers, or nil. Some PCCs
// repeat an LSP's last SRP-ID for ever, so the ID alone is not enough.
func (e *StatefulEntry) echoedRequest() *Exchange {
	x := e.Session.exchanges.find(keyOf(e.Receiver, srpRequest, e.SRP.ID))
	if x == nil || !e.Sender.Received(x.Offset) {
		return nil
	}
	forAnother := x.Label.ID != 0 && e.Label.ID != 0 && x.Label.ID != e.Label.ID
	synchronizes := e.LSP != nil && e.LSP.Sync
	switch {
	case x.Kind == Instantiation:
		isOld := e.Known != nil && e.Label.ID != x.Label.ID || synchronizes
		// Unless the capture shows that the LSP is new, only its name ties it to the request.
		mayBeOld := e.Known == nil && e.Label.ID != 0 && !e.Table.Whole()
		forAnother = (isOld || mayBeOld) && (e.Label.Name != x.Label.Name || x.Label.Name == "")
	case synchronizes && x.Kind != SyncTrigger && e.Table.SyncPhase() != SyncDone:
		forAnother = true // the first synchronization repeats the IDs of the session before
	}
	if forAnother {
		x.echoedElsewhere = true
		return nil
	}
	return x
}

func (t *Tracker) receiveLSPReport(r *Reported) {
	r.form.note(WithDelegation, r.LSP.Delegate)
	r.form.note(WithFoundedSpeakerID, r.SpeakerID == nil || r.LSP.Create)
	r.IntendsSetup = !r.LSP.Remove
	switch {
	case r.Known == nil:
		r.introduce()
	case !r.Alive:
		r.Table.resume(r.Known)
	case r.LSP.Sync && r.Table.Stale(r.Known):
		r.Table.refresh(r.Known)
	}
	r.reported = r.Known
	if t.publishReport(r); !r.lingers {
		t.applyReport(r)
	}
}

func (t *Tracker) publishReport(r *Reported) {
	b, out := &t.Bus, &t.outlets
	begins := r.beginsSession()
	t.publishStateful(r.StatefulEntry)
	out.reported.Publish(r)
	if r.Name != nil {
		PublishFrom(&out.named, b, Named{r})
	}
	if l := r.Known; l.nameTaken && r.Alive && !r.LSP.Remove && IsUp(r.LSP.State) {
		Publish(b, &OrphanLingers{r, r.Table.namesTaken[l]})
	}
	t.publishVersion(&r.PathEntry, r.LSP, r.DBVersion)
	if begins != nil {
		Publish(b, begins)
	}
	if r.LSP.Remove {
		PublishFrom(&out.removed, b, Removed{r})
	}
	if !r.Alive && !r.lingers {
		PublishFrom(&out.firstReported, b, FirstReported{r})
	}
	if r.ConfirmsCreation() {
		PublishFrom(&out.created, b, Created{r})
	}
	if r.Confirms() {
		PublishFrom(&out.confirmed, b, Confirmed{r})
		if len(r.Answers.Bindings) > 0 {
			PublishFrom(&out.bindingAnswered, b, BindingAnswered{r})
		}
	}
	t.publishParts(r.StatefulEntry)
	if len(r.Associations) > 0 {
		PublishFrom(&out.reportedInGroups, b, ReportedInGroups{r})
	}
}

// introduce makes the record of an LSP that is not in the table, and decides
// whether this is its first report.
func (r *Reported) introduce() {
	t, id := r.Table, r.Label.ID
	l := &LSP{ID: id, FirstSeen: r.At.Message, existence: r.offset, delegation: alwaysKnown, epoch: t.pcc.epoch}
	before := t.removed[id]
	switch {
	case r.ConfirmsCreation():
		r.IsNew = Yes
	case before != nil && before.removal == deletedPathByPath && r.Identifiers != nil && before.PathIndex(r.Identifiers.LSPID) >= 0:
		r.IsNew, r.Label.Name, l.Notes, r.lingers = No, before.Name, before.Notes, true
	case before != nil && r.resignals(before):
		// The name stays bound to the PLSP-ID for the session (RFC 8231 §7.3.2).
		r.IsNew, r.Label.Name, l.Notes, l.resignalled = No, before.Name, before.Notes, true
	case !t.Whole(), before == nil && t.WasRemoved(id):
		r.IsNew = Unsure
	default:
		r.IsNew = Yes
	}
	if t.WasRemoved(id) {
		l.delegation = r.offset // a request may be meant for the LSP that had the PLSP-ID before
	}
	l.precedesDeleteAll = t.deleteAll != 0 && r.precedesDeletionOfAll(l, before)
	l.pathsKnown = t.Whole() // an instantiation may have adopted an orphan that has paths
	if r.Known = l; !r.lingers {
		t.add(l)
	}
}

// precedesDeletionOfAll reports that an LSP which is reported only now was there, or asked for, before that request.
func (r *Reported) precedesDeletionOfAll(l, before *LSP) bool {
	switch t, x := r.Table, cmp.Or(r.Answers, r.AwaitedCreation()); {
	case x != nil && x.Kind == Instantiation:
		return t.PrecedesDeletionOfAll(x)
	case l.resignalled:
		return t.underDeletionOfAll(before)
	default:
		return r.LSP.Sync && t.Sync.phase != SyncDone // it is older than the session
	}
}

// resignals reports whether the report brings back an LSP whose last path was
// removed before its next was reported.
func (r *Reported) resignals(before *LSP) bool {
	sameName := r.Name == nil || r.Label.Name == before.Name
	sameTunnel := r.Identifiers == nil || AllZero(r.Identifiers) || len(before.Paths) == 0 || tunnelOf(r.Identifiers) == before.Paths[0].Tunnel
	return before.removal != wholeRemoved && before.removal != deletedPathByPath && sameName && sameTunnel
}
