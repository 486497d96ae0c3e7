package track

import (
	"hash/maphash"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Table is the state that one PCC has reported in a session.
type Table struct {
	pcc *Speaker
	// Reporting says that this side acts as a stateful PCC.
	Reporting bool
	Notes     Notes

	lsps pagedMap[LSP]
	// names is keyed by hashName, which makes it a third of the size and quick to grow.
	names map[uint64]*LSP
	// HasNamelessLSP says that some LSP was reported whose name is not known.
	HasNamelessLSP bool
	// namesTaken holds when each orphan lost its name to another LSP.
	namesTaken map[*LSP]Instant
	// heirs holds, for an LSP, the one that was reported under its name and gets it when it goes.
	heirs map[*LSP]*LSP
	// everRemoved has a bit for each PLSP-ID that was removed, in words of 64.
	everRemoved map[dissect.PLSPID]uint64
	// removed keeps LSPs for a while after their removal, for requests that crossed it.
	removed      map[dissect.PLSPID]*LSP
	removalOrder queue[*LSP]
	// forgottenRemoval is the offset of the latest removal that is no longer kept.
	forgottenRemoval int64
	// deleteAll is the request that deletes every PCE-initiated LSP before it.
	deleteAll     MessageID
	deleteAllTime Instant

	Sync Synchronization
	// partial says that an LSP may exist with no readable report.
	partial bool

	policies map[PolicyKey]*Policy
	trees    trees

	groups groupIndex
	// ReportedGroups counts the groups that have a reported member.
	ReportedGroups, members int
	// lastDissolved is the offset of the report that last emptied a group or declined to make one, if anyDissolved.
	lastDissolved int64
	anyDissolved  bool
	// LastUnsoundJoin is the latest message that made a member which was faulty or in doubt.
	LastUnsoundJoin MessageID
	unsoundJoinTime Instant
	// refusals spans the reports that a PCErr about groups, which named no LSP, may have refused.
	refusals struct {
		since Instant
		until MessageID
	}

	// Relays says that this side passes on the LSPs of PCCs, as one PCE does to another.
	Relays bool
	// origin is the first SPEAKER-ENTITY-ID that it gave to an LSP which no PCE initiated.
	origin string
	// headEnds holds the first few sources of its LSPs.
	headEnds []Address
	// version is the latest LSP-DB version that it reported, or 0.
	version uint64
	// leftCreation says that the session ended with an instantiation unanswered.
	leftCreation bool
	// inherited says that it began with the LSPs of the session before.
	inherited bool
	// replaced says that a later session with its PCE has had the whole state.
	replaced bool
}

func (t *Table) size() int { return t.lsps.count + t.members }

// Len counts its LSPs.
func (t *Table) Len() int { return t.lsps.count }

// LSP returns one, or nil.
func (t *Table) LSP(id dissect.PLSPID) *LSP { return t.lsps.get(uint64(id)) }

// PeekLSP is LSP for several readers at once.
func (t *Table) PeekLSP(id dissect.PLSPID) *LSP { return t.lsps.peek(uint64(id)) }

// LSPs yields them in no particular order.
func (t *Table) LSPs(yield func(*LSP) bool) { t.lsps.all(yield) }

// Whole reports that the capture holds every report of the session so far.
func (t *Table) Whole() bool {
	return t.pcc.SinceOpen && !t.partial && (!t.Sync.Skippable || t.inherited)
}

// Complete reports that an LSP which is not in the table is not on the PCC.
func (t *Table) Complete() bool { return t.Whole() && t.SyncPhase() == SyncDone }

// Alive reports that the LSP exists, and that no gap can have changed it.
func (t *Table) Alive(l *LSP) bool {
	return l != nil && l.removal == notRemoved && l.epoch == t.pcc.epoch
}

// AllRequestsSeenFor reports that the capture shows all that the PCE has asked of
// the LSP since its latest report.
func (t *Table) AllRequestsSeenFor(l *LSP) bool { return t.pcc.Peer.unbrokenSince(l.peerEpoch) }

// BeingDeleted reports that the PCE has asked for that, and has not been refused.
func (t *Table) BeingDeleted(l *LSP) bool {
	return l.Deleting || l.Created && t.underDeletionOfAll(l)
}

func (t *Table) underDeletionOfAll(l *LSP) bool {
	return t.deleteAll != 0 && (l.precedesDeleteAll || max(l.FirstSeen, l.DelegationChanged) < t.deleteAll && t.mayMeetDeletionOfAll(l))
}

// mayMeetDeletionOfAll reports that the LSP is delegated, as that needs (RFC 8281 §5.4), or may be when the PCC reads it.
func (t *Table) mayMeetDeletionOfAll(l *LSP) bool {
	s := t.pcc.Session
	return l.Delegated || l.epoch != t.pcc.epoch || s.Now.Since(t.deleteAllTime) <= s.Network.AnswerWindow
}

// PrecedesDeletionOfAll reports that the PCE has since asked to delete all its LSPs.
func (t *Table) PrecedesDeletionOfAll(x *Exchange) bool { return x.Message <= t.deleteAll }

// keep undoes a deletion that the PCC refused.
func (t *Table) keep(deletion *Exchange) {
	if l := t.LSP(deletion.Label.ID); l != nil && l.DeletionID == deletion.ID() {
		next := deletion.From.FindRequestFor(l.ID, func(x *Exchange) bool { return x.Kind == Deletion && x.Offset > deletion.Offset })
		if l.Deleting = next != nil; l.Deleting {
			l.DeletionID = next.ID()
		}
	} else if deletion.Message == t.deleteAll {
		t.deleteAll = 0
	}
}

// PCC returns the side that reports it.
func (t *Table) PCC() *Speaker { return t.pcc }

// Named returns the living LSP that has the name, or nil.
func (t *Table) Named(name string) *LSP { return t.ifNamed(t.names[hashName(name)], name) }

// namesake is Named for the name of an LSP in any session of the router. That mostly
// has the same PLSP-ID in all, by which it is found with fewer misses of the cache.
func (t *Table) namesake(of *LSP) *LSP {
	if l := t.LSP(of.ID); l != nil && l.holdsName && l.Name == of.Name {
		return t.ifNamed(l, of.Name)
	}
	return t.Named(of.Name)
}

func (t *Table) ifNamed(l *LSP, name string) *LSP {
	if t.Alive(l) && l.NameKnown && l.Name == name && !t.Stale(l) {
		return l
	}
	return nil
}

func hashName(name string) uint64 { return maphash.String(hashSeed, name) }

func (t *Table) add(l *LSP) {
	delete(t.removed, l.ID)
	t.lsps.set(uint64(l.ID), l)
}

func (t *Table) rename(l *LSP, name string) {
	t.unname(l)
	l.Name, l.NameKnown = name, true
	// Of two LSPs with one name the first keeps it, so that the second is the one at fault.
	if name == "" {
		return
	}
	hash := hashName(name)
	listed := t.names[hash]
	if holder := t.ifNamed(listed, name); holder == nil || holder.Orphan() {
		if listed != nil {
			listed.holdsName = false
		}
		if holder != nil {
			if t.namesTaken == nil {
				t.namesTaken = map[*LSP]Instant{}
			}
			holder.nameTaken, t.namesTaken[holder] = true, t.pcc.Session.Now
		}
		if t.names == nil {
			t.names = map[uint64]*LSP{}
		}
		t.names[hash], l.holdsName = l, true
	} else {
		if t.heirs == nil {
			t.heirs = map[*LSP]*LSP{}
		}
		t.heirs[holder] = l
	}
}

func (t *Table) unname(l *LSP) {
	if l.nameTaken {
		l.nameTaken = false
		delete(t.namesTaken, l)
	}
	heir := t.heirs[l]
	if heir != nil {
		delete(t.heirs, l)
	}
	if !l.holdsName {
		return
	}
	if l.holdsName = false; heir != nil && heir.removal == notRemoved && heir.Name == l.Name {
		t.names[hashName(l.Name)], heir.holdsName = heir, true
	} else {
		delete(t.names, hashName(l.Name))
	}
}

// doubt stops the LSP from proving anything until it is reported again.
func (t *Table) doubt(l *LSP) {
	l.epoch = noEpoch
	for m := range l.Memberships {
		m.uncount()
	}
}

// resume takes up an LSP again after a gap, which may have replaced it.
func (t *Table) resume(l *LSP) {
	t.doubt(l)
	l.NameKnown, l.pathsKnown = false, false
	for i := range l.Paths {
		l.Paths[i].dormant = true
	}
}

// maxRemoved is how many removed LSPs a table keeps once the PCE has had time
// to learn of them, and maxUnlearnt how many before that.
const (
	maxRemoved  = 256
	maxUnlearnt = 65536
)

func (t *Table) remove(l *LSP, how removal) {
	for l.memberships != nil {
		t.unlink(l.memberships)
	}
	if c := &l.Steering.OrNone().Candidate; c.Exists() {
		t.leavePolicy(l, c.Policy)
	}
	t.trees.drop(l)
	t.unname(l)
	t.lsps.delete(uint64(l.ID))
	l.removal = how
	if t.removed == nil {
		t.removed, t.everRemoved = map[dissect.PLSPID]*LSP{}, map[dissect.PLSPID]uint64{}
	}
	t.everRemoved[l.ID/64] |= 1 << (l.ID % 64)
	t.removed[l.ID] = l
	t.removalOrder.push(l)

	for t.removalOrder.len() > maxRemoved {
		oldest := t.removalOrder.first()
		if t.removalOrder.len() <= maxUnlearnt && !t.pcc.Peer.HadTimeFor(oldest.existence) {
			break
		}
		t.removalOrder.pop()
		t.forgottenRemoval = max(t.forgottenRemoval, oldest.existence)
		if t.removed[oldest.ID] == oldest {
			delete(t.removed, oldest.ID)
		}
	}
}

// WasRemoved reports whether an LSP of this PLSP-ID ever was.
func (t *Table) WasRemoved(id dissect.PLSPID) bool { return t.everRemoved[id/64]&(1<<(id%64)) != 0 }

// LatelyRemoved returns the LSP that had the PLSP-ID not long ago, or nil.
func (t *Table) LatelyRemoved(id dissect.PLSPID) *LSP { return t.removed[id] }

// LastInitiatedRemoved returns the PCE-initiated LSP that was removed last, or nil.
func (t *Table) LastInitiatedRemoved() *LSP {
	for _, l := range slices.Backward(t.removalOrder.all()) {
		if l.Created {
			return l
		}
	}
	return nil
}

// keepOnlyWhatIsShown lets go of what only a living session needs.
func (t *Table) keepOnlyWhatIsShown() {
	t.names, t.heirs, t.everRemoved, t.removed, t.removalOrder = nil, nil, nil, nil, queue[*LSP]{}
	// An emptied map keeps its buckets.
	if t.lsps.count == 0 {
		t.lsps, t.groups, t.policies = pagedMap[LSP]{}, groupIndex{}, nil
	}
}
