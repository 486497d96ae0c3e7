package analyze

// syncPhase is how far state synchronization has come (RFC 8231 §5.6).
type syncPhase uint8

const (
	syncUnknown syncPhase = iota
	syncAwaited
	syncRunning
	syncDone
)

type synchronization struct {
	phase syncPhase
	epoch epoch // the PCC's, when phase was last seen
	at    mark  // the marker
	// skippable says that RFC 8232 lets the PCC leave out some LSPs, or all.
	skippable bool
	// skipped says that it left them out all the same.
	skipped bool
	// triggered says that the PCE has asked for a synchronization that has not ended.
	triggered bool
}

func (t *lspTable) expectSync() {
	// The PCE's version may be yet to come, so the PCC's is enough for doubt.
	t.sync = synchronization{phase: syncAwaited, epoch: t.pcc.epoch, skippable: t.pcc.opening.dbVersion != nil}
	t.settleSkipping()
	t.pcc.peer.asPCC.settleSkipping()
}

// settleSkipping decides from both Opens whether the synchronization must be a
// full one (RFC 8232 §3.2, §4.2).
func (t *lspTable) settleSkipping() {
	ours, theirs := &t.pcc.opening, &t.pcc.peer.opening
	if ours.capabilities != nil && t.pcc.peer.announced() != nil {
		t.sync.skippable = ours.dbVersion != nil && theirs.dbVersion != nil &&
			(*ours.dbVersion == *theirs.dbVersion || ours.capabilities.DeltaSync && theirs.capabilities.DeltaSync)
	}
}

func (t *lspTable) syncPhase() syncPhase {
	switch {
	case t.sync.phase == syncDone:
		return syncDone
	case t.sync.epoch != t.pcc.epoch, t.sync.phase == syncAwaited && t.sync.skippable:
		return syncUnknown
	}
	return t.sync.phase
}

// noteSyncFlag follows the S flag of a report other than the marker.
func (t *lspTable) noteSyncFlag(set bool) {
	switch {
	case set && t.sync.phase != syncDone && t.syncPhase() != syncUnknown, set && t.sync.phase == syncAwaited && t.pcc.sinceOpen:
		t.sync.phase = syncRunning
	case !set && t.sync.phase == syncAwaited && t.sync.skippable:
		t.sync.phase = syncDone
	}
}

func (t *lspTable) endSync(at mark) {
	t.sync.phase, t.sync.at, t.sync.triggered = syncDone, at, false
}
