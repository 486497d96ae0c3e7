package judge

import (
	"cmp"
	"hash/crc64"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Excuses are the circumstances in which a fault in a report, request or reply is held
// against nobody. The rule's PCErr is then a right answer, and is not owed.
type Excuses uint8

// The excuses.
const (
	// Idle is for a fault in what the receiver need not act on.
	Idle Excuses = 1 << iota
	// Echoed is for one that the sender has from its peer.
	Echoed
)

// isExcused decides that for the fault which is about to be blamed.
func (v *Verdict) isExcused(at dissect.Span) bool {
	e := v.engine.entry
	if v.rule.Unless == 0 || !v.act.InHand() || e.Session.Router == nil {
		return false
	}
	if v.rule.Unless&Echoed != 0 && v.isEchoed(e, at) {
		v.Excuse()
		if v.rule.Repeat == OnceWhileWrong {
			becomesWrong(v.act.ReportedLSP(), v.rule) // the first finding also stands for the later reports
		}
		return true
	}
	if v.rule.Unless&Idle != 0 && e.IsIdleAt(at) {
		v.Excuse()
		v.Knows(e.IsIdle() || e.Session.Agreed.Relax != track.Unsure)
		return true
	}
	return false
}

// A faultyPiece is the bytes that break a rule, for the LSP of a name or, after a path request, for any.
type faultyPiece struct {
	rule *Rule
	lsp  string
	sum  uint64
}

// An origin is who first sent a faulty piece.
type origin struct {
	// pce is invalid if that was the PCC.
	pce netip.Addr
	// toldByPCC says that the PCC has sent it, so that any of its PCEs may have it from there.
	toldByPCC bool
}

// origins is kept for a router, since it tells one PCE what another gave it.
type origins struct{ Memory[faultyPiece, origin] }

// of falls back on the origin of the same bytes in a path request or reply, which names no LSP.
func (o *origins) of(piece faultyPiece) (origin, bool) {
	if first, known := o.Get(piece); known {
		return first, true
	}
	piece.lsp = ""
	return o.Get(piece)
}

// askedWrong holds the rules that a request breaks.
type askedWrong struct{ RuleSet }

var checksums = crc64.MakeTable(crc64.ECMA)

// pieceAt leaves out what an echo may change: the header of an object, or the byte with a hop's L flag.
func pieceAt(e *track.StatefulEntry, rule *Rule, at dissect.Span) faultyPiece {
	raw, skipped := e.Message.Bytes(at), 1
	if h := e.ObjectAt(at); h != nil && h.Offset == at.Offset {
		skipped = 4
	}
	return faultyPiece{rule, e.Label.Name, crc64.Checksum(raw[min(skipped, len(raw)):], checksums)}
}

// isEchoed reports that the sender has the fault from its peer, and remembers where it began.
func (v *Verdict) isEchoed(e *track.StatefulEntry, at dissect.Span) bool {
	rule, all := cmp.Or(v.rule.EchoOf, v.rule), track.Note[origins](&e.Session.Router.Notes)
	piece := pieceAt(e, rule, at)
	first, known := all.of(piece)
	var echoed bool
	if e.Sender.IsPCC() {
		if echoed = first.pce.IsValid() || wasAskedFor(e, rule) || e.Kind == track.Report && !known && !v.Knows(!e.EchoesUnseenRequest()); echoed && !known {
			first.pce = e.Receiver.Address()
		}
		first.toldByPCC = true
	} else {
		own := e.Sender.Address()
		if echoed = first.pce != own && (first.toldByPCC || breaks(e.Answers, rule) || keepsReportedRoute(e, at)); !echoed {
			first.pce = own
		}
	}
	if all.Set(piece, first); !echoed && e.Kind.IsRequest() {
		track.Note[askedWrong](&e.ForAnswer).add(rule)
	}
	return echoed
}

// breaks reports that a request, which may be nil, brought the fault in.
func breaks(x *track.Exchange, rule *Rule) bool {
	if x == nil {
		return false
	}
	wrong := track.Noted[askedWrong](&x.Notes)
	return wrong != nil && wrong.Has(rule)
}

// wasAskedFor reports that an open request for the LSP breaks the rule, in any session of its router.
func wasAskedFor(e *track.StatefulEntry, rule *Rule) bool {
	return breaks(e.Answers, rule) || slices.ContainsFunc(e.Session.Router.Sessions, func(s *track.Session) bool {
		l := s.PCC().Table.Named(e.Label.Name)
		return breaks(s.Creating(e.Label.Name), rule) ||
			l != nil && s.PCC().Peer.FindRequestFor(l.ID, func(x *track.Exchange) bool { return breaks(x, rule) }) != nil
	})
}

// keepsReportedRoute reports that the fault is in the ERO of an update, which is that of a path of its LSP.
func keepsReportedRoute(e *track.StatefulEntry, at dissect.Span) bool {
	return e.Kind == track.Update && e.Alive && e.ERO != nil && e.ObjectAt(at) == &e.ERO.ObjectHeader &&
		slices.ContainsFunc(e.Known.Paths, func(p track.Path) bool { return p.Route.IsIn(e.Message, e.ERO) })
}
