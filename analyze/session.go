package analyze

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Session is one PCEP session. It is live: the Analyzer goes on changing it
// until its connection ends.
type Session struct {
	tracked  *track.Session
	findings []*Finding
	// decided has the traced rules that applied, and whether each always had its evidence.
	decided map[RuleID]bool
}

func sessionOf(tracked *track.Session) *Session {
	if tracked.Host != nil {
		tracked = tracked.Host
	}
	s := track.Note[Session](&tracked.Notes)
	if s.tracked == nil {
		s.tracked = tracked
	}
	return s
}

// ID numbers the sessions from 1, in order of start. It is 0 for a connection that
// has carried no PCEP, which only a Finding refers to.
func (s *Session) ID() int { return s.tracked.ID }

// Role returns the part that a side plays, by the best evidence so far: the types
// of its messages, and before those who connected.
func (s *Session) Role(side reassembly.Side) Role {
	if side == s.tracked.PCC().Side {
		return PCC
	}
	return PCE
}

// lacksRoles reports a text that shows nothing of who the PCC is.
func (s *Session) lacksRoles() bool { return s.tracked.Conn.Transcript != 0 && !s.tracked.RolesShown() }

// Address returns a side's address and port. In a text, they may be invalid and 0.
func (s *Session) Address(side reassembly.Side) netip.AddrPort { return s.tracked.Conn.Ends[side] }

func (s *Session) table() *track.Table { return &s.tracked.PCC().Table }

// Info returns what is known about the session as a whole.
func (s *Session) Info() SessionInfo {
	t := s.tracked
	blind := blindness(t)
	info := SessionInfo{
		ID: t.ID, PCC: peerInfo(t.PCC()), PCE: peerInfo(t.PCC().Peer), State: stateOf(t), Complete: blind == "", Blind: blind,
		Ending: describeEnding(t.Ending), Silence: describeSilence(t),
		First: placeOf(t.First, dissect.Span{}), Last: placeOf(t.Last, dissect.Span{}), TLS: t.TLS,
		LSPs: s.table().Len(), Groups: s.table().ReportedGroups, Policies: s.table().PolicyCount(), OpenRequests: t.OpenRequests(),
		End: placeOf(t.Ending.At, dissect.Span{}), Synchronized: placeOf(s.table().Sync.First, dissect.Span{}), AllLSPs: s.table().Complete(),
	}
	if by := t.Ending.By; by != nil {
		info.EndedBy = s.Role(by.Side)
	}
	return info
}

func peerInfo(sp *track.Speaker) PeerInfo {
	info := PeerInfo{Side: sp.Side, Address: sp.Session.Conn.Ends[sp.Side], Messages: sp.Messages, Gaps: sp.Gaps, Answers: AnswerTimes(sp.Answers)}
	if c := sp.Opening.Capabilities; c != nil {
		info.Capabilities = &Capabilities{
			Keepalive: c.Keepalive, DeadTimer: c.DeadTimer, SessionID: c.SessionID, SpeakerID: c.SpeakerID,
			Stateful: c.Stateful, Update: c.Update, Instantiation: c.Instantiation, Relax: c.Relax,
			DBVersion: c.IncludeDBVersion, DeltaSync: c.DeltaSync, TriggeredResync: c.TriggeredResync, TriggeredInitialSync: c.TriggeredInitialSync,
			SetupTypes: slices.Clone(c.SetupTypes), AssociationTypes: slices.Clone(c.AssociationTypes),
			Color: c.Color, SRPolicy: c.Policy != nil, P2MP: c.P2MP,
		}
		if c.Multipath != nil {
			info.Capabilities.MaxPaths = int(c.Multipath.MaxPaths)
		}
		if sr := c.SR; sr != nil {
			info.Capabilities.SR = &SRCapabilities{MSD: sr.MSD, UnlimitedDepth: sr.UnlimitedDepth, ResolvesNAI: sr.ResolvesNAI}
		}
	}
	return info
}

var endings = [...]string{
	track.ByClose: "closed", track.ByFIN: "disconnected", track.ByReset: "reset", track.ByNewConnection: "replaced by a new connection",
}

func describeEnding(end track.Ending) string {
	text := endings[end.How]
	if end.By != nil {
		text += " by the " + end.By.String()
	}
	if end.HasReason {
		text += " (" + end.Reason.String() + ")"
	}
	return text
}

// describeSilence matters because the Close and FIN that follow a dead timer
// never show if they queue behind data that is not acknowledged.
func describeSilence(s *track.Session) string {
	switch pcc, pce := s.PCC().PastDeadTimer(), s.PCC().Peer.PastDeadTimer(); {
	case s.Over:
		return ""
	case s.Superseded():
		return "the router left it for a new session"
	case pcc && pce:
		return "both sides fell silent past their dead timers"
	case pcc:
		return "the PCC fell silent past its dead timer"
	case pce:
		return "the PCE fell silent past its dead timer"
	}
	return ""
}

func stateOf(s *track.Session) SessionState {
	switch phase := s.PCC().Table.SyncPhase(); {
	case s.Unreadable():
		return Encrypted
	case s.Over:
		return Closed
	case !s.SetUp():
		return Opening
	case phase == track.SyncRunning, phase == track.SyncAwaited && s.Agreed.Stateful == track.Yes:
		return Synchronizing
	}
	return Up
}

// blindness says why the session is not complete, or nothing if it is.
func blindness(s *track.Session) string {
	pcc, pce := s.PCC(), s.PCC().Peer
	opened := func(sp *track.Speaker) bool { return sp.Opening.Capabilities != nil }
	switch {
	case s.Unreadable():
		return "encrypted"
	case s.ToSelf():
		return "it is connected to itself"
	case s.WasShed:
		return "its state was dropped to bound memory"
	case s.MayLackMessages() && pcc.Heard != pce.Heard:
		return "the log shows only one side as a sender"
	case s.MayLackMessages():
		return "a log may leave messages out"
	case !pcc.Heard:
		return "only the PCE's direction was captured"
	case !pce.Heard:
		return "only the PCC's direction was captured"
	case !opened(pcc) && pcc.LateStart, !opened(pce) && pce.LateStart:
		return "the capture starts after the Opens"
	case pcc.Gaps > 0 && !pcc.SinceOpen, pce.Gaps > 0 && !pce.SinceOpen:
		return "the capture lost bytes"
	case !opened(pcc), !opened(pce):
		return "an Open is missing or unreadable"
	case !pcc.SinceOpen, !pce.SinceOpen:
		return "part of it could not be read"
	}
	return ""
}
