package rfc9863

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var mismatch = &judge.Rule{
	ID: "colour-mismatch", Section: "2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 32),
	Unless:  judge.Idle,
	Summary: "Members of a path protection group have different colours",
	Meaning: "An LSP that joins must have the colour of the others, and a receiver with the colour capability must send the PCErr. One without a colour matches any. " +
		"Members are recoloured one at a time, so a change of colour has the answer window (--answer-window) to reach them all, and its PCErr is allowed but not required.",
	Why:        "After a switch-over, the traffic of that colour no longer enters the tunnel.",
	UsualCause: "The colour is set for each path, and one was missed.",
	Judge:      judge.On(judgeJoin).And(judge.On(judgeRecoloring)),
}

func judgeJoin(v *judge.Verdict, j *track.JoinedProtection) {
	color, stated := j.Label.Steering.StatedColor()
	if !stated {
		return
	}
	other := ofOtherColor(v, j.Joined, color)
	switch {
	case other == nil && !v.Knows(j.GroupsKnown()), !v.Breaks(other != nil):
	case !j.Repeated && mayBeMemberAlready(j.Joined):
		v.Abstain()
	case members.Clashes(v, j.Joined, other):
		theirs, _ := other.Label().Steering.StatedColor()
		finding := members.Blame(v, j.Joined, other, track.Working, "%s has colour %d in path protection %s, where %s has colour %d.",
			j.Label, color, j.Key, members.Name(j.Joined, other), theirs)
		if j.Receiver.Announces(hasColor) != track.Yes {
			finding.OwedIfAnnounced(hasColor)
		}
		finding.OwedUntil(members.Left(j.Joined, other))
	}
}

// maxMembersCompared keeps the work on a huge group from growing with its square.
const maxMembersCompared = 64

// ofOtherColor returns a member that can be held against the joining one, unless another has its colour.
func ofOtherColor(v *judge.Verdict, j *track.Joined, color uint32) (other *track.Member) {
	shared := false
	for _, role := range [...]track.Trait{track.Working, track.Protecting} {
		for _, m := range members.Others(v, j, role, maxMembersCompared) {
			switch theirs, stated := m.Label().Steering.StatedColor(); {
			case !stated:
			case theirs == color:
				shared = true
			case mayBeRecolored(m), recoloredLately(j, m), isToGet(m, color), j.ColoredLater(m, color):
				v.Allow()
			default:
				other = m
			}
		}
	}
	if shared && other != nil {
		v.Allow()
		return nil
	}
	return other
}

// recoloredLately reports that the PCE may not yet know the member's colour.
func recoloredLately(j *track.Joined, m *track.Member) bool {
	if j.Kind == track.Report || m.Proposed() {
		return false
	}
	last := track.Noted[recoloring](&m.LSP.Notes)
	return last != nil && !m.Table().PCC().Peer.HadTimeFor(last.offset)
}

// isToGet reports that the PCC has neither refused nor yet reported the colour that the PCE asked for.
// Its first answer may be of the old path, or to a later update (RFC 8231 §5.8.3).
func isToGet(m *track.Member, color uint32) bool {
	if m.Proposed() || !wasAskedFor(m.LSP, color) {
		return false
	}
	r := track.Noted[recoloring](&m.LSP.Notes)
	return !r.settled && m.Table().PCC().LastError < r.request.Message
}

// A recoloring is kept for a member whose colour has changed, or was to.
type recoloring struct {
	// offset is where in its stream the PCC last changed it.
	offset int64
	// asked is the colour of the latest update, and path the LSP ID of the latest report that had one.
	asked           uint32
	path            uint16
	isAsked, ofPath bool
	// settled says that a report has had that colour, or told of a failure.
	settled bool
	// request and span are where that update stands.
	request track.Mark
	span    dissect.Span
}

func (r *recoloring) follow(s *track.Steered) {
	if s.Kind == track.Update {
		r.asked, r.isAsked, r.settled, r.request, r.span = s.Stated.Color, true, false, s.At, s.LSP.Span
		return
	}
	r.settled = r.settled || s.Stated.Color == r.asked || s.Fails()
	if r.ofPath = s.Identifiers != nil; r.ofPath {
		r.path = s.Identifiers.LSPID
	}
}

// wasAskedFor reports that the PCE has done its part to give the LSP the colour.
func wasAskedFor(l *track.LSP, color uint32) bool {
	r := track.Noted[recoloring](&l.Notes)
	return r != nil && r.isAsked && r.asked == color
}

// lostItsColor reports that the path which stated the LSP's colour is gone, or going. The one that stays may have another.
func lostItsColor(l *track.LSP) bool {
	r := track.Noted[recoloring](&l.Notes)
	return r != nil && r.ofPath && l.HasGivenUp(r.path)
}

func mayBeRecolored(m *track.Member) bool {
	table := m.Table()
	return !m.Proposed() && (!table.AllRequestsSeenFor(m.LSP) || lostItsColor(m.LSP) ||
		table.PCC().Peer.FindRequestFor(m.LSP.ID, func(x *track.Exchange) bool { return x.StatesColor }) != nil)
}

// mayBeMemberAlready reports that the entry may be one step in recolouring the group.
func mayBeMemberAlready(j *track.Joined) bool {
	if j.Kind == track.Instantiation || j.Answers != nil && j.Answers.Kind == track.Instantiation {
		return false
	}
	for m := range j.Known.ProtectionMemberships {
		if !m.Proposed() && m.Group.Key == j.Key {
			return true
		}
	}
	return !j.GroupsKnown()
}

func judgeRecoloring(v *judge.Verdict, s *track.Steered) {
	if x := s.Answers; !s.Alive && s.Known != nil && x != nil && x.Kind == track.Update && x.StatesColor && x.Label.Steering.Color != s.Stated.Color {
		// The update came before the LSP was known.
		*track.Note[recoloring](&s.Known.Notes) = recoloring{asked: x.Label.Steering.Color, isAsked: true, request: x.Mark, span: x.Span}
	}
	if !s.Stated.HasColor || !s.Alive || s.LSP.Remove {
		return
	}
	table, l, color := s.Table, s.Known, s.Stated.Color
	before, stated := l.Steering.StatedColor()
	if stated && before == color || !isProtected(l) {
		if r := track.Noted[recoloring](&l.Notes); r != nil {
			r.follow(s)
		}
		return
	}
	r := track.Note[recoloring](&l.Notes)
	if r.follow(s); s.Kind == track.Report {
		r.offset = s.Position().Offset
	}
	if !v.Breaks(unlike(table, l, color) != nil) {
		return
	}
	if v.Allow(); s.Kind != track.Report || !v.Knows(table.AllRequestsSeenFor(l) && !s.EchoesUnseenRequest() && (stated || table.Whole())) {
		return
	}
	offender, at, span := whoRecolored(v, s, r, stated)
	if offender == nil {
		return
	}
	label, stamp := s.Label, s.Session.Stamp()
	v.About(offender, at, label).IfLasting(func() bool {
		now, _ := l.Steering.StatedColor()
		other := unlike(table, l, color)
		return table.Alive(l) && now == color && !lostItsColor(l) && other != nil && !mayBeRecolored(other) &&
			(offender.IsPCC() || !wasAskedFor(other.LSP, color) && !revokedSince(other.LSP, at)) && offender.Session.NoGapSince(stamp)
	}, func(v *judge.Verdict) {
		other := unlike(table, l, color)
		v.BlameOwing(nil, span, "%s is given colour %d in path protection %s, and %s still has colour %d after %s.",
			label, color, other.Group.Key, other.Label(), other.LSP.Steering.Color, phrase.Seconds(v.AnswerWindow)).Beside("Other member", other.LSP.Last)
	})
}

// revokedSince reports that the PCE has lost the right to recolour the LSP (RFC 8231 §5.7.2).
func revokedSince(l *track.LSP, request track.Mark) bool {
	return !l.Delegated && l.DelegationChanged > request.Message
}

// whoRecolored returns the side that chose the colour of a report, and where; or nil if this session does not show it.
func whoRecolored(v *judge.Verdict, s *track.Steered, r *recoloring, hadColor bool) (*track.Speaker, track.Mark, dissect.Span) {
	switch x, l, color := s.Answers, s.Known, s.Stated.Color; {
	case x != nil && x.StatesColor && x.Label.Steering.Color == color:
		return x.From, x.Mark, x.Span
	case wasAskedFor(l, color) && s.Sender.LastError < r.request.Message && s.At.Time.Since(r.request.Time) <= v.AnswerWindow:
		return s.Receiver, r.request, r.span // an update may have several reports (RFC 8231 §5.8.3)
	case !v.Knows(s.SRPID() == 0 || s.Table.AllReportsSeenOf(l)): // the update may have come before the LSP was known
	case !hadColor && l.Steered: // it may only now tell of a colour that was asked for earlier
	case !s.LSP.Delegate && delegatedElsewhere(s):
	default:
		return s.Sender, s.At, s.LSP.Span
	}
	return nil, track.Mark{}, dissect.Span{}
}

func delegatedElsewhere(s *track.Steered) bool {
	for other := range s.Session.Beside {
		if l := other.PCC().Table.Named(s.Known.Name); l != nil && l.Delegated {
			return true
		}
	}
	return false
}

func isProtected(l *track.LSP) bool {
	for range l.ProtectionMemberships {
		return true
	}
	return false
}

// unlike returns a reported member that shares a path protection group with the LSP, and has another colour.
func unlike(table *track.Table, l *track.LSP, color uint32) *track.Member {
	left := maxMembersCompared
	for own := range l.ProtectionMemberships {
		if own.Proposed() || !table.Holds(own) {
			continue
		}
		for m := range own.Group.Members {
			if left--; left < 0 {
				return nil
			}
			if theirs, stated := m.Label().Steering.StatedColor(); stated && theirs != color && !m.Proposed() && m.LSP != l && table.Holds(m) {
				return m
			}
		}
	}
	return nil
}
