package track

import (
	"cmp"
	"slices"
)

// The state of ended sessions is kept up to these sums, over all routers.
const (
	maxKeptSessions = 1 << 12
	maxKeptLSPs     = 1 << 18
)

type keptSession struct {
	router  *Router
	session *Session
}

// retireFromRouter takes an ended session off its router, which keeps it if its state may outlive it.
func (n *Network) retireFromRouter(s *Session) {
	r, all := s.Router, &n.routers
	if r == nil {
		return
	}
	n.unshareTable(&s.Speakers[0].Table)
	n.unshareTable(&s.Speakers[1].Table)
	if table := &s.PCC().Table; !table.replaced && table.mayOutliveSession() {
		r.previous = append(slices.DeleteFunc(r.previous, s.follows), s)
		all.kept.push(keptSession{r, s})
		all.keptLSPs += table.weight()
	}
	n.takeOffRouter(s)
	for all.kept.len() > maxKeptSessions || all.keptLSPs > maxKeptLSPs {
		oldest := all.kept.pop()
		all.keptLSPs -= oldest.session.PCC().Table.weight()
		oldest.router.previous = slices.DeleteFunc(oldest.router.previous, func(s *Session) bool { return s == oldest.session })
		n.dropIfIdle(oldest.router)
	}
}

// mayOutliveSession reports that the table has a version to skip the next
// synchronization by, LSPs that a PCE initiated, asked for, or routed in a group, or a single-sided pair.
func (t *Table) mayOutliveSession() bool {
	if t.leftCreation || t.version != 0 && t.Complete() {
		return true
	}
	for l := range t.LSPs {
		if (l.Created || l.memberships != nil && (l.Steered || l.isSingleSided())) && t.Alive(l) {
			return true
		}
	}
	return false
}

// Continues reports that the session may have left out LSPs of an earlier one with
// the same PCE, which then stand as they were (RFC 8232 §3.2, §4.2).
func (s *Session) Continues(earlier *Session) bool {
	t := &s.PCC().Table
	return t.Sync.Skippable && !t.inherited && s.Established() && s.follows(earlier)
}

// follows reports that the session is between the same router and PCE as an earlier one.
func (s *Session) follows(earlier *Session) bool {
	return earlier.ID < s.ID && earlier.pce() == s.pce() && s.sameRouter(earlier)
}

// Previous returns the table of the PCC's last session with this PCE, until this
// one's first synchronization has ended; nil if there was none, or it is not kept.
func (t *Table) Previous() *Table {
	s := t.pcc.Session
	if !t.pcc.IsPCC() || len(s.Router.Sessions) > maxSiblings {
		return nil
	}
	for _, sessions := range [...][]*Session{s.Router.Sessions, s.Router.previous} {
		for _, earlier := range slices.Backward(sessions) {
			if s.follows(earlier) && !earlier.PCC().Table.replaced {
				return &earlier.PCC().Table
			}
		}
	}
	return nil
}

// HandedOver reports that the LSP is PCE-initiated and was delegated in another
// session of the router, which may have ended.
func (r *Reported) HandedOver() bool {
	router := r.Session.Router
	for _, sessions := range [...][]*Session{router.Sessions, router.previous} {
		for _, s := range sessions[max(0, len(sessions)-maxSiblings):] {
			table := &s.PCC().Table
			l := cmp.Or(table.Named(r.Label.Name), table.LSP(r.Label.ID))
			if s != r.Session && l != nil && l.Name == r.Label.Name && l.Created && (l.Delegated || l.DelegationChanged > l.FirstSeen) {
				return true
			}
		}
	}
	return false
}

// forgetPrevious lets this table stand for the earlier ones, also those of connections that were abandoned and so have not ended.
func (t *Table) forgetPrevious() {
	s, r := t.pcc.Session, t.pcc.Session.Router
	r.previous = slices.DeleteFunc(r.previous, s.follows)
	for _, earlier := range r.Sessions[max(0, len(r.Sessions)-maxSiblings):] {
		if s.follows(earlier) {
			earlier.PCC().Table.replaced = true
		}
	}
}

// inherit takes over the state of the session before, when the PCC skips the
// synchronization because both sides hold the version at which that one ended (RFC 8232 §3.2).
func (t *Table) inherit() {
	ours, theirs := t.pcc.Announced(), t.pcc.Peer.Announced()
	if ours == nil || theirs == nil || !sameVersion(ours, theirs) || !t.pcc.SinceOpen {
		return
	}
	before := t.Previous()
	if before == nil || !before.Complete() || before.version != *ours.DBVersion || before.Sync.resync != 0 || before.refusals.until != 0 {
		return
	}
	for _, l := range slices.SortedFunc(before.LSPs, func(a, b *LSP) int { return cmp.Compare(a.ID, b.ID) }) {
		t.inheritLSP(before, l)
	}
	t.headEnds, t.version, t.inherited = slices.Clone(before.headEnds), before.version, true
	t.forgetPrevious()
}

func (t *Table) inheritLSP(before *Table, old *LSP) {
	l := &LSP{
		ID: old.ID, Last: old.Last, FirstSeen: old.FirstSeen, DelegationChanged: old.DelegationChanged,
		existence: alwaysKnown, delegation: alwaysKnown, epoch: t.pcc.epoch, peerEpoch: t.pcc.Peer.epoch,
		State: old.State, Setup: old.Setup, Delegated: old.Delegated, Created: old.Created, CreateFlag: old.CreateFlag, pathsKnown: old.pathsKnown, pathsMade: old.pathsMade,
	}
	for _, p := range old.Paths {
		p.Route = slices.Clone(p.Route)
		l.Paths = append(l.Paths, p)
	}
	// A request that the end of the session overtook may yet be carried out, and a
	// delegation may have timed out while there was none (RFC 8281 §6).
	if old.Created && old.Delegated || old.Returned || before.BeingDeleted(old) || !before.AllRequestsSeenFor(old) {
		l.peerEpoch = noEpoch
	}
	t.add(l)
	t.rename(l, old.Name)
	t.steer(l, old.Steering)
	t.recallRequests(l, nil)
	t.trees.inherit(l, before.Tree(old))
	for was := range old.Memberships {
		if was.Proposed() {
			continue
		}
		m := &Member{LSP: l, At: was.At, offset: alwaysKnown, Statement: was.Statement, Fault: was.Fault, paths: was.paths, tie: was.tie}
		if t.link(m, was.Group.Key, t.Group(was.Group.Key)); before.Counts(was) {
			t.count(m)
		}
	}
	if !before.Alive(old) {
		t.doubt(l)
	}
}
