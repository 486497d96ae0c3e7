package track

import (
	"cmp"

	"github.com/pcepdump/pcepdump/dissect"
)

// Requested is any entry of a PCUpd or PCInitiate, whose LSP object may be missing.
// It changes no LSP: only a report does.
type Requested struct {
	*StatefulEntry
	// SameID is an unanswered request with its SRP-ID, or nil.
	SameID *Exchange
	// Continues says that it is a further fragment of a P2MP request (RFC 8623 §8).
	Continues bool
}

// UpdateRequested asks the PCC to change an LSP, or gives its delegation back.
type UpdateRequested struct{ *Requested }

// SyncTriggered is an update with the S flag (RFC 8232 §5, §6).
type SyncTriggered struct{ *Requested }

// CreationRequested is an instantiation (RFC 8281 §5.3).
type CreationRequested struct{ *Requested }

// Reclaimed is a PCInitiate that asks for the delegation of an orphan (RFC 8281 §6).
type Reclaimed struct{ *Requested }

// DeletionRequested asks the PCC to remove an LSP or, with PLSP-ID 0, all of this PCE's.
type DeletionRequested struct{ *Requested }

// Exists says whether the LSP is on the PCC, as far as the sender had time to know.
func (r *Requested) Exists() Certainty {
	t := r.Table
	switch gone := t.removed[r.Label.ID]; {
	case r.Alive:
		return Yes
	case r.Known != nil:
		return Unsure
	case gone != nil && gone.epoch == t.pcc.epoch && gone.removal >= lastPathRemoved:
		return r.Sender.learnt(No, gone.existence)
	case gone != nil:
		return Crossed
	case !t.Complete():
		return Unsure
	case t.WasRemoved(r.Label.ID):
		return r.Sender.learnt(No, t.forgottenRemoval)
	}
	return No
}

// MayExist reports that the capture does not show the LSP to be absent. One that lost only its
// paths counts if the PCC would have a reason to refuse the request for it.
func (r *Requested) MayExist() bool {
	if r.Known != nil || !r.Table.Complete() {
		return true
	}
	gone := r.Table.removed[r.Label.ID]
	return gone != nil && gone.LostOnlyItsPaths() && (!gone.Delegated || r.Kind == Deletion && !gone.Created)
}

// IsDelegated says whether the LSP is delegated to the sender, as far as it had time to know.
func (r *Requested) IsDelegated() Certainty {
	switch l := r.Known; {
	case r.mayBeReclaiming(), r.refusedRevocation():
		return Crossed
	case !r.Alive:
		return Unsure
	case l.Delegated && l.Returned:
		return Crossed
	case l.Delegated:
		return Yes
	default:
		return r.Sender.learnt(No, l.delegation)
	}
}

// mayBeReclaiming reports that the PCE has asked for the LSP's delegation and has
// no answer yet, or may have asked in a gap. The PCC works in order, so the LSP
// may be delegated by the time this request is read.
func (r *Requested) mayBeReclaiming() bool {
	l := r.Known
	if l == nil || l.Delegated || !l.Created {
		return false
	}
	return !r.Table.AllRequestsSeenFor(l) || r.Sender.FindRequestFor(l.ID, func(x *Exchange) bool { return x.Kind == Reclamation }) != nil
}

// revocationRefused is a PCE's latest PCErr 19/7, which need not say which LSP it is for.
type revocationRefused struct{ at MessageID }

// refusedRevocation reports that the PCE may have refused to give up an LSP that it
// initiated. It then still owns the delegation, whatever was reported (RFC 8281 §6).
func (r *Requested) refusedRevocation() bool {
	l := r.Known
	if l == nil || l.Delegated || !l.Created {
		return false
	}
	refused := Noted[revocationRefused](&r.Sender.Notes)
	mayHaveHeld := l.DelegationChanged > l.FirstSeen || l.Steered || !r.Table.Whole()
	return refused != nil && mayHaveHeld && refused.at > max(l.DelegationChanged, l.FirstSeen)
}

// SenderKnewOf says whether the sender knew that an LSP exists, and had not asked
// in a gap to be rid of it.
func (r *Requested) SenderKnewOf(l *LSP) Certainty {
	if !r.Table.AllRequestsSeenFor(l) {
		return Unsure
	}
	return r.Sender.learnt(Yes, l.existence)
}

// SenderKnewWhich says whether the sender knew which LSP has the PLSP-ID now, if another may have had it before.
func (e *PathEntry) SenderKnewWhich() Certainty { return e.Sender.learnt(Yes, e.Known.delegation) }

// SenderTookIn says whether the sender of a request had time for what the LSP's reports have said
// since offset. It may have refused the latest with any PCErr since, and a gap may hide one.
func (e *PathEntry) SenderTookIn(offset int64) Certainty {
	if e.Sender.LastError > e.Known.Last.Message || !e.Table.AllRequestsSeenFor(e.Known) {
		return Unsure
	}
	return e.Sender.learnt(Yes, offset)
}

// SenderKnewItHolds is SenderKnewOf for the LSP and its delegation.
func (r *Requested) SenderKnewItHolds(l *LSP) Certainty {
	if knew := r.SenderKnewOf(l); knew != Yes {
		return knew
	}
	return r.Sender.learnt(Yes, l.delegation)
}

func (t *Tracker) receiveLSPRequest(objects *dissect.LSPEntry) {
	e := t.readStateful(objects, &t.entry.Receiver.Table)
	e.form.note(WithEndpoints, e.Endpoints != nil)
	e.form.note(WithPLSPIDZero, e.Label.ID == 0)
	if e.Known != nil && e.Known.Name != "" {
		e.Label.Name = e.Known.Name
	}
	e.readSteering()
	key := keyOf(e.Sender, srpRequest, e.SRPID())
	r := &t.request
	*r = Requested{StatefulEntry: e, SameID: e.Session.exchanges.find(key)}
	refused := restOfRefused(e.Sender.unfinished[fragmentKey{e.Message.Type, e.SRPID()}] != nil, r.SameID)
	if first := r.SameID; first != nil && first.fragment && first.Label.ID == e.Label.ID {
		r.SameID, r.Continues, e.Label.Name = nil, true, cmp.Or(e.Label.Name, first.Label.Name)
		t.endWait(first, Superseded, e.At)
		t.forget(first)
	}

	x := t.newExchange()
	if e.damaged() {
		e.Kind, e.Sender.LostRequest = UnclearRequest, true
	} else {
		e.Kind = e.requestKind()
		e.IntendsSetup = e.Kind == Update && (e.StatesSetup || e.SRP != nil && e.HasPath()) || e.Kind == Instantiation && e.SRP != nil
		t.publishRequest(r)
		if len(e.Associations) > 0 && (e.Kind == Update || e.Kind == Instantiation) {
			t.propose(e, x)
		}
	}

	t.await(x, key, e.Kind, e.Start())
	x.Setup, x.IntendsSetup = e.Setup, e.IntendsSetup
	x.Doubtful = x.Doubtful || refused
	// The answer may be about any of the fragments.
	x.fragment, x.Ambiguous = e.LSP != nil && e.LSP.Fragmented, r.Continues
	if twin := r.SameID; twin != nil {
		// No answer can be told to be for one and not the other, unless a gap hid the first's.
		x.Ambiguous = twin.Intact()
		x.Doubtful, twin.Doubtful, twin.Ambiguous = x.Doubtful || x.Ambiguous, true, true
	}
	x.noteAsked(e)
	if key != 0 {
		e.Sender.SRPIDs.add(x.ID())
	}
	r.noteIntent(x)
	t.finishEntry(Done{Request: x})
}

func (e *StatefulEntry) requestKind() Kind {
	srp, object := e.SRP, e.LSP
	switch isUpdate := e.Message.Type == dissect.MessagePCUpd; {
	case object == nil, e.isLabelInstruction(), e.SpeakerID != nil && e.Table.Relays:
	case isUpdate && object.Sync:
		return SyncTrigger
	case isUpdate && srp != nil && srp.ControlRequest && !object.Delegate: // beside D the flag is ignored (RFC 8741 §4)
		return ControlRequest
	case isUpdate:
		return Update
	case srp != nil && srp.Remove:
		return Deletion
	case !e.onlySRPAndLSP(), srp != nil && object.PLSPID == 0:
		return Instantiation
	case srp != nil:
		return Reclamation
	}
	return UnclearRequest
}

func (e *StatefulEntry) onlySRPAndLSP() bool {
	for _, object := range e.Objects {
		if class := object.Header().Class; class != dissect.ClassSRP && class != dissect.ClassLSP && class != dissect.ClassVendorInformation {
			return false
		}
	}
	return true
}

func (t *Tracker) publishRequest(r *Requested) {
	b := &t.Bus
	t.publishStateful(r.StatefulEntry)
	t.outlets.requested.Publish(r)
	t.publishVersion(&r.PathEntry, r.LSP, r.DBVersion)
	switch r.Kind {
	case Update:
		PublishFrom(&t.outlets.updated, b, UpdateRequested{r})
	case SyncTrigger:
		Publish(b, &SyncTriggered{r})
	case Instantiation:
		PublishFrom(&t.outlets.creation, b, CreationRequested{r})
	case Reclamation:
		Publish(b, &Reclaimed{r})
	case Deletion:
		Publish(b, &DeletionRequested{r})
	}
	t.publishParts(r.StatefulEntry)
}

// noteIntent records what the PCE now expects, which excuses later messages of both sides.
func (r *Requested) noteIntent(x *Exchange) {
	t, l, open := r.Table, r.Known, &r.Session.exchanges
	if r.Label.ID != 0 && r.Kind != Instantiation {
		open.fileUnderLSP(x)
	}
	switch r.Kind {
	case Update, UnclearRequest, ControlRequest: // a PCC that predates RFC 8741 takes the last for a return
		x.keepsDelegation = r.Kind == Update && r.LSP.Delegate
		x.Returns = r.LSP != nil && !r.LSP.Delegate && r.Message.Type == dissect.MessagePCUpd
		if l != nil && x.Returns && (l.Delegated || r.Kind != ControlRequest) {
			l.Returned = true
		}
	case SyncTrigger:
		if r.Label.ID == 0 {
			t.trigger(r.At.Message)
		} else if x.Returns = !r.LSP.Delegate; x.Returns && l != nil && l.Delegated {
			l.Returned = true // as by any PCUpd without the flag (RFC 8231 §5.7.3)
		}
	case Deletion:
		if r.Label.ID == 0 {
			t.deleteAll, t.deleteAllTime = r.At.Message, r.At.Time
		} else if l != nil && !l.Deleting {
			l.Deleting, l.DeletionID = true, x.ID()
		}
	case Instantiation:
		open.fileUnderName(x)
	}
}
