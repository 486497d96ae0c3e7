package track

import (
	"bytes"
	"cmp"

	"github.com/pcepdump/pcepdump/dissect"
)

// applyReport makes the table say what a report says.
func (t *Tracker) applyReport(r *Reported) {
	r.Table.noteSyncFlag(r.LSP.Sync)
	// An instantiation stops counting beside the LSP that it made, also when the PCC did not echo its SRP-ID.
	if !r.Alive && r.LSP.Create {
		if x := r.Session.Creating(r.Label.Name); x != nil {
			x.withdraw()
		}
	}
	r.afterUnseenRequests = r.Answers != nil && !r.Table.AllRequestsSeenFor(r.Known)
	delegationChanged := r.applyFlags()
	if !r.Alive {
		r.Table.recallRequests(r.Known, r.Answers)
	}
	var change Change
	if r.LSP.Remove {
		change = r.applyRemoval(delegationChanged)
	} else {
		change = t.applyPath(r, delegationChanged)
	}
	if len(r.Session.Router.Sessions) > 1 {
		t.publishAcross(r, change, delegationChanged)
	}
}

// recallRequests applies what the PCE asked of the LSP while the capture could not tell its state.
func (t *Table) recallRequests(l *LSP, answered *Exchange) {
	for x := t.pcc.Peer.OldestRequestFor(l.ID); x != nil; x = x.nextForLSP {
		switch {
		case x.Returns:
			l.Returned = l.Delegated
		case x.Kind == Deletion:
			l.Deleting, l.DeletionID = true, x.ID()
		}
		if x.proposal != nil && x != answered {
			l.peerEpoch = noEpoch // its groups may be about to change
		}
	}
}

// applyDamaged keeps what a malformed report shows, and doubts the rest.
func (r *Reported) applyDamaged() {
	t := r.Table
	t.partial = true
	if r.Answers != nil {
		r.Answers.Doubtful = true
	}
	if r.Label.ID == 0 {
		t.Sync.epoch = noEpoch // it may have been the marker
		return
	}
	if r.Known == nil {
		r.introduce()
	}
	r.applyFlags()
	t.doubt(r.Known)
}

func (r *Reported) applyFlags() (delegationChanged bool) {
	l, object := r.Known, r.LSP
	delegationChanged = l.Delegated != object.Delegate
	if delegationChanged || !r.Alive {
		if t := r.Table; t.deleteAll != 0 {
			claimedLater := r.Confirms() && r.Answers.Kind == Reclamation && !t.PrecedesDeletionOfAll(r.Answers)
			l.precedesDeleteAll = t.underDeletionOfAll(l) && !claimedLater
		}
		l.DelegationChanged = r.At.Message
		if r.IsNew != Yes {
			l.delegation = r.offset
		}
	}
	l.Delegated, l.Created = object.Delegate, object.Create || r.Alive && l.Created || r.ConfirmsCreation()
	l.CreateFlag, l.Steered = object.Create, l.Steered || r.Confirms()
	takenUpAgain := l.Returned && r.Confirms() && r.Answers.keepsDelegation && r.Answers.nextForLSP == nil
	l.Returned = l.Delegated && (l.Returned && !takenUpAgain || delegationChanged && r.Alive && r.returnFollows())
	l.MayBeRevoked = false
	l.Last, l.epoch, l.peerEpoch = r.At, r.Sender.epoch, r.Receiver.epoch
	mayAwaitDeleteAll := object.Sync && object.Create && !r.Receiver.SinceOpen
	if r.EchoesUnseenRequest() || r.Answers != nil && !r.Receiver.NoGapSince(r.Answers.Stamp) || mayAwaitDeleteAll {
		l.peerEpoch = noEpoch // a request that the capture lacks may have returned or deleted it
	}
	if r.StatesSetup || !object.Remove {
		l.Setup = r.ApparentSetup()
	}
	if r.Label.Name != l.Name || r.Name != nil && !l.NameKnown {
		r.Table.rename(l, r.Label.Name)
	}
	r.Table.steer(l, r.Label.Steering)
	r.Table.HasNamelessLSP = r.Table.HasNamelessLSP || l.Name == "" && !object.Remove
	return delegationChanged
}

// returnFollows reports that a return of the delegation is still in the PCC's queue.
func (r *Reported) returnFollows() bool {
	return r.Receiver.FindRequestFor(r.Label.ID, func(x *Exchange) bool {
		return x.Returns && x.Kind == Update && x.Waiting() && x != r.Answers && (r.Answers == nil || x.Message >= r.Answers.Message)
	}) != nil
}

func (r *Reported) applyRemoval(delegationChanged bool) Change {
	t, l, ids := r.Table, r.Known, r.Identifiers
	defer t.noteDissolved(t.ReportedGroups, r.offset)
	how := wholeRemoved
	switch confirmsDeletion := r.SRP != nil && r.SRP.Remove || r.Answers != nil && r.Answers.Kind == Deletion; {
	case confirmsDeletion && l.hasPathBeside(ids):
		how = deletedPathByPath // the others may get reports of their own, or none
	case !confirmsDeletion && (!t.BeingDeleted(l) || l.hasPath(ids)): // the PCC may not have read the deletion yet
		how = t.removePath(l, ids)
	}
	if how == notRemoved {
		l.State = l.bestState()
		if delegationChanged && !l.Delegated {
			// A clear D flag may speak only of the path that goes, so it proves nothing either way.
			l.Delegated, l.MayBeRevoked, l.peerEpoch = true, true, noEpoch
		}
		return 0
	}
	l.existence = r.offset
	if t.remove(l, how); how != deletedPathByPath {
		// The tunnel stays, to tell a re-signalled LSP from a new one.
		l.Paths = l.Paths[:0]
		if ids != nil {
			l.Paths = append(l.Paths, Path{Tunnel: tunnelOf(ids)})
		}
	}
	if how == lastKnownPathRemoved {
		return 0
	}
	return Disappeared
}

func (t *Tracker) applyPath(r *Reported, delegationChanged bool) (change Change) {
	l := r.Known
	r.Resumes = l.State == dissect.StateDown && l.memberships != nil && r.Alive && r.keepsIntendedRoute()
	p, paths := r.Table.reportedPath(l, r.Identifiers, r.LSP.State)
	if paths.retunnelled {
		r.Table.noteHeadEnd(p.Source)
	}
	moved, state := t.storeRoute(r, p), l.bestState()
	switch {
	case r.IsNew == Yes:
		change = Appeared
	case r.Alive && state != l.State:
		change = StateChanged
	case r.Alive && moved:
		change = PathChanged
	}
	changed := moved || delegationChanged || state != l.State
	l.State, r.Moved = state, moved
	if r.LSP.P2MP {
		r.applyLeaves(p)
	} else if !r.Alive {
		r.Table.trees.drop(l) // a gap may have given the PLSP-ID to another LSP
	}
	if len(r.Associations) > 0 || l.memberships != nil || r.Answers != nil {
		t.applyMemberships(r, p, paths, changed)
	}
	return change
}

// keepsIntendedRoute reports that the LSP's latest path has the report's ERO, or no hops to differ from it.
func (r *Reported) keepsIntendedRoute() (keeps bool) {
	p := r.Known.LatestPath()
	if p == nil || r.ERO == nil {
		return false
	}
	p.Route.Inspect(func(route RouteObjects) { keeps = len(route.ERO.Hops()) == 0 })
	return keeps || p.Route.BeginsWith(RouteOf(r.Message, r.ERO.Span))
}

// storeRoute keeps the objects that describe the path, and says if they changed.
func (t *Tracker) storeRoute(r *Reported, p *Path) bool {
	route := t.scratch[:0]
	if r.Has(dissect.ClassPathAttrib) {
		route = route.withSegmentLists(r.Message, &r.LSPEntry.Entry)
	} else {
		if r.ERO != nil {
			route = route.with(r.Message, r.ERO.Span)
		}
		if r.RRO != nil {
			route = route.with(r.Message, r.RRO.Span)
		}
	}
	if bandwidth := cmp.Or(r.Actual.Bandwidth, r.Intended.Bandwidth); bandwidth != nil {
		route = route.with(r.Message, bandwidth.Span)
	}
	for _, vendor := range r.Vendor {
		route = route.with(r.Message, vendor.Span)
	}
	if t.scratch = route; bytes.Equal(route, p.Route) {
		return false
	}
	p.Route = append(p.Route[:0], route...)
	return true
}
