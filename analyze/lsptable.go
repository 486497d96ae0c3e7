package analyze

import (
	"hash/maphash"

	"github.com/pcepdump/pcepdump/dissect"
)

// An lspTable is the state that one PCC has reported in a session.
type lspTable struct {
	pcc *speaker
	// reporting says that this side acts as a stateful PCC.
	reporting bool

	lsps pagedMap[lsp]
	// names is keyed by hashName, which makes it a third of the size and quick to grow.
	names map[uint64]*lsp
	// everSeen has a bit for each PLSP-ID that was removed, in words of 64.
	everSeen map[dissect.PLSPID]uint64
	// removed keeps LSPs for a while after their removal, for requests that crossed it.
	removed      map[dissect.PLSPID]*lsp
	removalOrder queue[*lsp]
	// forgottenRemoval is the offset of the latest removal that is no longer kept.
	forgottenRemoval int64
	// deleteAll is the request that deletes every PCE-initiated LSP before it.
	deleteAll MessageID

	sync synchronization
	// partial says that an LSP may exist with no readable report.
	partial bool

	groups                  groupIndex
	reportedGroups, members int
	watches                 map[watchKey]*watch
	// lastDissolved is the offset of the report that last emptied a group, if any has.
	lastDissolved int64
	anyDissolved  bool
	// unlimitedGroups says that some group's type sets no limit that we know.
	unlimitedGroups bool
	// lastReroute is the latest make-before-break of a member that broke no
	// rule, and lastSurplus the latest message that may have overfilled a group.
	lastReroute struct {
		at    mark
		label lspLabel
	}
	lastSurplus MessageID
	// surplusDisputed says that a 26/10 was sent for a member that may be beyond a limit unknown to us.
	surplusDisputed bool
}

func (t *lspTable) size() int { return t.lsps.count + t.members }

func (t *lspTable) lsp(id dissect.PLSPID) *lsp { return t.lsps.get(uint64(id)) }

// whole reports that the capture holds every report of the session so far.
func (t *lspTable) whole() bool { return t.pcc.sinceOpen && !t.partial && !t.sync.skippable }

// complete reports that an LSP which is not in the table is not on the PCC.
func (t *lspTable) complete() bool { return t.whole() && t.syncPhase() == syncDone }

// alive reports that the LSP exists, and that no gap can have changed it.
func (t *lspTable) alive(l *lsp) bool {
	return l != nil && l.removal == notRemoved && l.epoch == t.pcc.epoch
}

func (t *lspTable) beingDeleted(l *lsp) bool {
	return l.deleting || l.created && l.firstSeen < t.deleteAll
}

// keep undoes a deletion that the PCC refused.
func (t *lspTable) keep(deletion *exchange) {
	if l := t.lsp(deletion.label.id); l != nil && l.deletionID == deletion.key.id() {
		l.deleting = false
	} else if deletion.message == t.deleteAll {
		t.deleteAll = 0
	}
}

// holder returns the living LSP that has the name, or nil.
func (t *lspTable) holder(name string) *lsp {
	if l := t.names[hashName(name)]; t.alive(l) && l.nameKnown && l.name == name {
		return l
	}
	return nil
}

func hashName(name string) uint64 { return maphash.String(hashSeed, name) }

func (t *lspTable) add(l *lsp) { t.lsps.set(uint64(l.id), l) }

func (t *lspTable) rename(l *lsp, name string) {
	t.unname(l)
	l.name, l.nameKnown = name, true
	// Of two LSPs with one name the first keeps it, so that the second is the one at fault.
	if holder := t.holder(name); name != "" && (holder == nil || holder.orphan()) {
		if t.names == nil {
			t.names = map[uint64]*lsp{}
		}
		t.names[hashName(name)] = l
	}
}

func (t *lspTable) unname(l *lsp) {
	if l.name != "" && t.names[hashName(l.name)] == l {
		delete(t.names, hashName(l.name))
	}
}

// doubt stops the LSP from proving anything until it is reported again.
func (t *lspTable) doubt(l *lsp) {
	l.epoch = noEpoch
	for m := l.memberships; m != nil; m = m.nextOfLSP {
		m.uncount()
	}
}

// resume takes up an LSP again after a gap, which may have replaced it.
func (t *lspTable) resume(l *lsp) {
	t.doubt(l)
	l.nameKnown, l.pathsKnown = false, false
	for i := range l.paths {
		l.paths[i].dormant = true
	}
}

// maxRemoved is how many removed LSPs a table keeps once the PCE has had time
// to learn of them, and maxUnlearnt how many before that.
const (
	maxRemoved  = 256
	maxUnlearnt = 65536
)

func (t *lspTable) remove(l *lsp, how removal) {
	for l.memberships != nil {
		t.unlink(l.memberships)
	}
	t.unname(l)
	t.lsps.delete(uint64(l.id))
	l.removal = how
	if t.removed == nil {
		t.removed, t.everSeen = map[dissect.PLSPID]*lsp{}, map[dissect.PLSPID]uint64{}
	}
	t.everSeen[l.id/64] |= 1 << (l.id % 64)
	t.removed[l.id] = l
	t.removalOrder.push(l)

	for t.removalOrder.len() > maxRemoved {
		oldest := t.removalOrder.first()
		if t.removalOrder.len() <= maxUnlearnt && !t.pcc.peer.hadTimeFor(oldest.existence) {
			break
		}
		t.removalOrder.pop()
		t.forgottenRemoval = max(t.forgottenRemoval, oldest.existence)
		if t.removed[oldest.id] == oldest {
			delete(t.removed, oldest.id)
		}
	}
}

func (t *lspTable) wasRemoved(id dissect.PLSPID) bool { return t.everSeen[id/64]&(1<<(id%64)) != 0 }

// keepOnlyWhatIsShown lets go of what only the rules need.
func (t *lspTable) keepOnlyWhatIsShown() {
	t.names, t.everSeen, t.removed, t.removalOrder, t.watches = nil, nil, nil, queue[*lsp]{}, nil
	// An emptied map keeps its buckets.
	if t.lsps.count == 0 {
		t.lsps, t.groups = pagedMap[lsp]{}, groupIndex{}
	}
}
