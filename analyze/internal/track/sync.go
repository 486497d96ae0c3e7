package track

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// SyncPhase is how far state synchronization has come (RFC 8231 §5.6).
type SyncPhase uint8

// The phases.
const (
	SyncUnknown SyncPhase = iota
	SyncAwaited
	SyncRunning
	SyncDone
)

// A Synchronization is the PCC's telling a PCE all its LSPs.
type Synchronization struct {
	phase SyncPhase
	epoch epoch // the PCC's, when phase was last seen
	// End is the latest marker, if one was seen, and First that of the first synchronization.
	End, First Mark
	// Skippable says that RFC 8232 lets the PCC leave out some LSPs, or all.
	Skippable bool
	// SkippedOnOtherVersion says that the PCC left it out, though the Opens' LSP-DB versions differ.
	SkippedOnOtherVersion bool
	// triggers counts the synchronizations that the PCE has asked for and that have not ended.
	triggers int
	// resync is the trigger of a resynchronization that has not ended, or 0, and
	// resyncEpoch the PCC's then.
	resync      MessageID
	resyncEpoch epoch
}

// Triggered reports that the PCE has asked for a synchronization that has not ended.
func (s *Synchronization) Triggered() bool { return s.triggers > 0 }

// Resynchronizing reports that the LSPs which have not been reported since the trigger are stale.
func (s *Synchronization) Resynchronizing() bool { return s.resync != 0 }

// VersionedStart is the first report of a session whose Opens both ask for LSP-DB versions.
type VersionedStart struct{ *Reported }

// beginsSession returns the report as a VersionedStart, or nil.
func (r *Reported) beginsSession() *VersionedStart {
	if r.Session.Agreed.DBVersion != Yes || r.Sender.HasSent(dissect.MessagePCRpt) || r.Later != len(r.Message.Reports)-1 {
		return nil
	}
	r.Table.Sync.SkippedOnOtherVersion = r.Sender.SinceOpen && !r.LSP.Sync && !sameVersion(r.Sender.Announced(), r.Receiver.Announced())
	return &VersionedStart{r}
}

func sameVersion(a, b *Capabilities) bool {
	return a.DBVersion != nil && b.DBVersion != nil && *a.DBVersion == *b.DBVersion
}

func (t *Table) expectSync() {
	// The PCE's version may be yet to come, so the PCC's is enough for doubt.
	t.Sync = Synchronization{phase: SyncAwaited, epoch: t.pcc.epoch, Skippable: t.pcc.Opening.Capabilities.DBVersion != nil}
	t.settleSkipping()
	t.pcc.Peer.Table.settleSkipping()
}

// settleSkipping decides from both Opens whether the synchronization must be a
// full one (RFC 8232 §3.2, §4.2).
func (t *Table) settleSkipping() {
	if ours, theirs := t.pcc.Opening.Capabilities, t.pcc.Peer.Announced(); ours != nil && theirs != nil {
		t.Sync.Skippable = sameVersion(ours, theirs) || ours.DBVersion != nil && theirs.DBVersion != nil && ours.DeltaSync && theirs.DeltaSync
	}
}

// MarkerAwaited reports that the PCE is to wait for the marker. With one LSP-DB version in
// both Opens it does not, though the PCC may synchronize all the same (RFC 8232 §3.2).
func (t *Table) MarkerAwaited() bool {
	ours, theirs := t.pcc.Announced(), t.pcc.Peer.Announced()
	return !t.Sync.Skippable || ours != nil && theirs != nil && !sameVersion(ours, theirs)
}

// FirstSyncDue reports that the PCC has yet to begin a synchronization that it may not skip, be that an incremental one.
func (t *Table) FirstSyncDue() bool {
	return t.Sync.phase == SyncAwaited && t.Sync.epoch == t.pcc.epoch && !t.pcc.Session.MayLackMessages() && t.MarkerAwaited()
}

// SyncPhase returns how far the first synchronization has come.
func (t *Table) SyncPhase() SyncPhase {
	switch {
	case t.Sync.phase == SyncDone:
		return SyncDone
	case t.Sync.epoch != t.pcc.epoch, t.Sync.phase == SyncAwaited && t.Sync.Skippable, t.pcc.Session.MayLackMessages():
		return SyncUnknown
	}
	return t.Sync.phase
}

// noteSyncFlag follows the S flag of a report other than the marker.
func (t *Table) noteSyncFlag(set bool) {
	switch {
	case set && t.Sync.phase != SyncDone && t.SyncPhase() != SyncUnknown, set && t.Sync.phase == SyncAwaited && t.pcc.SinceOpen:
		t.Sync.phase = SyncRunning
	case !set && t.Sync.phase == SyncAwaited && t.Sync.Skippable:
		t.Sync.phase = SyncDone
	}
}

// trigger notes the PCE's request for all LSPs.
func (t *Table) trigger(at MessageID) {
	// Before the first marker it may be the first synchronization that is asked for.
	// A further trigger may get a synchronization of its own or share one, so no marker is surely its.
	if t.Sync.triggers++; t.Sync.triggers == 1 && (t.SyncPhase() == SyncDone || !t.pcc.SinceOpen) {
		t.Sync.resync, t.Sync.resyncEpoch = at, t.pcc.epoch
	}
}

// noteUnseenTrigger takes a report that shows a resynchronization whose trigger the capture may lack.
func (t *Table) noteUnseenTrigger(e *StatefulEntry) {
	if t.Sync.phase == SyncDone && t.Sync.resync == 0 && e.mayEchoLostTrigger() && e.LSP != nil && (e.LSP.Sync || e.LSP.PLSPID == 0) {
		t.Sync.resync, t.Sync.resyncEpoch = e.At.Message, t.pcc.epoch
		if !t.pcc.recentlyWhole() {
			t.Sync.resyncEpoch = noEpoch // its first reports may be lost too
		}
	}
}

func (e *StatefulEntry) mayEchoLostTrigger() bool {
	return !e.Receiver.SinceOpen && e.Session.Agreed.Resync != No && e.EchoesUnseenRequest()
}

// abandonResync takes the stale mark off its LSPs, when the PCC will not report them (RFC 8232 §6.2).
func (t *Table) abandonResync() {
	if t.Sync.resync != 0 {
		t.Sync.resync, t.Sync.triggers = 0, max(t.Sync.triggers-1, 0)
	}
}

// Stale reports that the PCE has asked for a resynchronization, which has not had the LSP yet.
func (t *Table) Stale(l *LSP) bool { return l.Last.Message < t.Sync.resync }

// refresh takes up an LSP in a resynchronization, which says anew what paths and groups it has.
func (t *Table) refresh(l *LSP) {
	for i := range l.Paths {
		l.Paths[i].dormant = true
	}
	for m := range l.Memberships {
		if !m.Proposed() {
			m.tie = max(m.tie, unstated)
		}
	}
}

func (t *Table) endSync(marker *StatefulEntry) {
	if marker.LSP.Sync {
		t.Sync.epoch = noEpoch // the PCE may or may not take it for the marker
		return
	}
	if t.Sync.resync != 0 && t.Sync.resyncEpoch == t.pcc.epoch {
		t.purge(marker.Position())
	}
	// Without the F flag, the first synchronization answers no trigger.
	if t.Sync.Triggered() && (t.Sync.phase == SyncDone || t.pcc.Session.Agreed.TriggeredSync == Yes) {
		t.Sync.triggers--
	}
	if t.Sync.phase != SyncDone && t.Sync.resync == 0 {
		t.Sync.First = marker.At
	}
	t.Sync.phase, t.Sync.End, t.Sync.resync = SyncDone, marker.At, 0
}

// purge removes the LSPs that a resynchronization left out (RFC 8232 §6.2).
func (t *Table) purge(marker Position) {
	defer t.noteDissolved(t.ReportedGroups, marker.Offset)
	left := slices.DeleteFunc(slices.Collect(t.LSPs), func(l *LSP) bool { return !t.Stale(l) })
	slices.SortFunc(left, func(a, b *LSP) int { return cmp.Compare(a.ID, b.ID) })
	// A first synchronization that the PCE triggers may be incremental (RFC 8232 §5.2).
	mayBeIncremental := t.version != 0 && t.Sync.End == Mark{} && t.pcc.Session.Agreed.TriggeredSync != No
	for _, l := range left {
		if mayBeIncremental {
			t.doubt(l)
			continue
		}
		l.existence, l.Last, l.epoch = marker.Offset, marker.Mark, t.pcc.epoch
		t.remove(l, wholeRemoved)
	}
}
