package analyze

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// ID numbers the sessions from 1, in order of start.
func (s *Session) ID() int { return s.id }

// Role returns the part that a side plays, by the best evidence so far: the types
// of its messages, and before those who connected.
func (s *Session) Role(side reassembly.Side) Role {
	if side == s.pcc {
		return PCC
	}
	return PCE
}

// Address returns a side's address and port.
func (s *Session) Address(side reassembly.Side) netip.AddrPort { return s.conn.Ends[side] }

func (s *Session) table() *lspTable { return &s.speakers[s.pcc].asPCC }

// Info returns what is known about the session as a whole.
func (s *Session) Info() SessionInfo {
	pcc := &s.speakers[s.pcc]
	info := SessionInfo{
		ID: s.id, PCC: pcc.info(), PCE: pcc.peer.info(), State: s.state(), Blind: s.blindness(), Ending: s.ending.how,
		First: s.first.place(wholeMessage), Last: s.last.place(wholeMessage), TLS: s.tls,
		LSPs: s.table().lsps.count, Groups: s.table().reportedGroups, OpenRequests: s.ledger.openRequests,
	}
	info.Complete = info.Blind == ""
	if by := s.ending.by; by != nil {
		info.Ending += " by the " + by.name()
	}
	if s.ending.reason != "" {
		info.Ending += " (" + s.ending.reason + ")"
	}
	return info
}

func (sp *speaker) info() PeerInfo {
	info := PeerInfo{Side: sp.side, Address: sp.session.Address(sp.side), Messages: sp.messages, Gaps: sp.gaps, Answers: sp.answers}
	// Capabilities are replaced and never changed, so a shallow copy is enough.
	if announced := sp.opening.capabilities; announced != nil {
		info.Capabilities = new(*announced)
	}
	return info
}

func (s *Session) state() SessionState {
	pcc := &s.speakers[s.pcc]
	setUp := s.established() || pcc.hasSentAny(^negotiationTypes) || pcc.peer.hasSentAny(^negotiationTypes) ||
		!pcc.fromStart() && !pcc.sinceOpen && pcc.hasSent(dissect.MessageKeepalive)
	phase := s.table().syncPhase()
	switch {
	case s.unreadable():
		return Encrypted
	case s.over:
		return Closed
	case !setUp:
		return Opening
	case phase == syncRunning, phase == syncAwaited && s.agreed.stateful == yes:
		return Synchronizing
	}
	return Up
}

// blindness says why the session is not complete, or nothing if it is.
func (s *Session) blindness() string {
	pcc := &s.speakers[s.pcc]
	pce := pcc.peer
	switch {
	case s.unreadable():
		return "encrypted"
	case s.wasShed:
		return "its state was shed"
	case !pcc.heard:
		return "only the PCE's direction was captured"
	case !pce.heard:
		return "only the PCC's direction was captured"
	case pcc.opening.capabilities == nil && pcc.lateStart, pce.opening.capabilities == nil && pce.lateStart:
		return "the capture starts after the Opens"
	case pcc.gaps > 0 && !pcc.sinceOpen, pce.gaps > 0 && !pce.sinceOpen:
		return "the capture lost bytes"
	case pcc.opening.capabilities == nil, pce.opening.capabilities == nil:
		return "an Open is missing or unreadable"
	case !pcc.sinceOpen, !pce.sinceOpen:
		return "part of it could not be read"
	}
	return ""
}

// PLSPIDs returns the LSPs that the PCC has reported and not removed, in order.
func (s *Session) PLSPIDs() []dissect.PLSPID {
	ids := make([]dissect.PLSPID, 0, s.table().lsps.count)
	for l := range s.table().lsps.all {
		ids = append(ids, l.id)
	}
	slices.Sort(ids)
	return ids
}

// LSP returns one of them.
func (s *Session) LSP(id dissect.PLSPID) (LSP, bool) {
	l := s.table().lsps.peek(uint64(id))
	if l == nil {
		return LSP{}, false
	}
	view := LSP{PLSPID: id, Name: l.name, Delegated: l.delegated, PCEInitiated: l.created, State: l.state, SetupType: l.setup}
	for i := range l.paths {
		p := l.paths[i].view()
		p.objects = slices.Clone(p.objects)
		view.Paths = append(view.Paths, p)
	}
	for m := l.memberships; m != nil; m = m.nextOfLSP {
		if !m.proposed {
			view.Groups = append(view.Groups, m.group.key.view())
		}
	}
	slices.SortFunc(view.Groups, compareGroups)
	return view, true
}

// GroupIDs returns the association groups that have a reported member, in order.
func (s *Session) GroupIDs() []GroupID {
	ids := make([]GroupID, 0, s.table().reportedGroups)
	for g := range s.table().groups.all {
		if g.reported > 0 {
			ids = append(ids, g.key.view())
		}
	}
	slices.SortFunc(ids, compareGroups)
	return ids
}

// Group returns one of them.
func (s *Session) Group(id GroupID) (Group, bool) {
	g := s.table().groups.peek(id.key())
	if g == nil || g.reported == 0 {
		return Group{}, false
	}
	view := Group{GroupID: id, Members: make([]Member, 0, g.reported)}
	for m := g.first; m != nil; m = m.next {
		if m.proposed {
			continue
		}
		shown := Member{PLSPID: m.lsp.id, Role: Plain, Breaks: m.broke}
		if id.Type == dissect.AssociationProtection {
			shown.Role, shown.ProtectionType, shown.StatesType = m.role(), m.protectionType(), m.hasScheme
		}
		view.Members = append(view.Members, shown)
	}
	slices.SortFunc(view.Members, func(a, b Member) int { return cmp.Compare(a.PLSPID, b.PLSPID) })
	return view, true
}

// Census counts the session's LSPs and groups, in a time that grows with their number.
func (s *Session) Census() Census {
	var census Census
	for l := range s.table().lsps.all {
		if l.delegated {
			census.LSPs[l.state].Delegated++
		} else {
			census.LSPs[l.state].Undelegated++
		}
	}
	for g := range s.table().groups.all {
		if g.key.kind == dissect.AssociationProtection && g.reported > 0 && !g.protected() {
			census.Unprotected++
		}
	}
	return census
}

func (g *group) protected() bool {
	for m := g.first; m != nil; m = m.next {
		if !m.proposed && m.protecting && (m.lsp.state == dissect.StateUp || m.lsp.state == dissect.StateActive) {
			return true
		}
	}
	return false
}

func (k groupKey) view() GroupID {
	id := GroupID{Type: k.kind, ID: k.id, Source: k.source.addr()}
	if !id.Source.IsValid() {
		id.Source = netip.IPv4Unspecified()
	}
	if extra := k.extra; extra != "" {
		const globalSize = 4
		hasGlobal := extra[0] == 1
		if extra = extra[1:]; hasGlobal {
			id.GlobalSource, extra = extra[:globalSize], extra[globalSize:]
		}
		id.ExtendedID = extra
	}
	return id
}

func (id GroupID) key() groupKey {
	key := groupKey{source: addressOf(id.Source), kind: id.Type, id: id.ID}
	switch {
	case id.GlobalSource != "":
		key.extra = "\x01" + id.GlobalSource + id.ExtendedID
	case id.ExtendedID != "":
		key.extra = "\x00" + id.ExtendedID
	}
	return key
}

func compareGroups(a, b GroupID) int {
	return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.ID, b.ID), a.Source.Compare(b.Source),
		strings.Compare(a.GlobalSource, b.GlobalSource), strings.Compare(a.ExtendedID, b.ExtendedID))
}
