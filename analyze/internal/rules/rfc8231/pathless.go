package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var delegationUnanswered = &judge.Rule{
	ID: "delegation-unanswered", Section: "5.7.1", Level: judge.Advisory, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "An LSP is delegated with no path, and the PCE sends none",
	Meaning: "The PCE has the answer window (--answer-window), from the end of the synchronization, to send an update or return the delegation. No RFC obliges it to. " +
		"An LSP that is shut down is not judged, nor is a PCC that asks for its paths with PCReq.",
	Why:        "The LSP stays down, and no message says why.",
	UsualCause: "The PCE finds no path, lacks the topology, or waits for a PCReq.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if !r.LSP.Delegate || r.HasHops() || r.LeadsIntoPolicy() || r.ERO == nil || r.Extended || r.LSP.Remove || !r.LSP.Administrative || track.IsUp(r.LSP.State) {
			endPathless(v, r.Known)
			return
		}
		if r.Alive && r.Known.Delegated || r.Answers != nil || r.Session.Agreed.Update == track.No || !v.Knows(r.Alive || r.IsNew == track.Yes) {
			return
		}
		p := track.Note[pathless](&r.Known.Notes)
		*p = pathless{r.Position(), r.Session.Stamp()}
		p.await(v, r.Sender, r.Known, r.At.Time)
	}).And(judge.On(func(v *judge.Verdict, r *track.Requested) { endPathless(v, r.Known) })),
}

// pathless is the report that delegated an LSP which still waits for its path; zero if it does not.
type pathless struct {
	report track.Position
	stamp  track.Stamp
}

func endPathless(v *judge.Verdict, l *track.LSP) {
	if l == nil {
		return
	}
	if p := track.Noted[pathless](&l.Notes); p != nil && *p != (pathless{}) {
		*p = pathless{}
		v.Pass()
	}
}

func (p *pathless) await(v *judge.Verdict, pcc *track.Speaker, l *track.LSP, from track.Instant) {
	report, s, table := p.report, pcc.Session, &pcc.Table
	v.At(from.Add(v.AnswerWindow), func(v *judge.Verdict) {
		switch {
		case p.report != report || !table.Alive(l) || pcc.HasSent(dissect.MessagePCReq):
		case !v.Knows(s.NoGapSince(p.stamp) && pcc.Peer.Received(report.Offset)):
		case table.SyncPhase() != track.SyncDone:
			if v.Knows(table.Whole()) {
				p.await(v, pcc, l, s.Now)
			}
		case table.Sync.End.Time > from:
			p.await(v, pcc, l, table.Sync.End.Time)
		default:
			v.About(pcc.Peer, report.Mark, l.Label()).
				Blame(judge.WholeMessage, "%s is delegated with no path, and the PCE sent none within %s.", l.Label(), phrase.Seconds(v.AnswerWindow))
		}
	})
}
