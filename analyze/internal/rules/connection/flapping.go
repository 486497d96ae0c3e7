package connection

import (
	"fmt"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

const (
	flaps      = 3
	flapPeriod = 10 * time.Minute
)

// An ending is that of a session which had come up.
type ending struct {
	at track.Mark
	// by is the rank of the side that ended it.
	by      int
	manner  string
	how     track.EndedBy
	after   track.Said
	counted bool
	// router is the PCC's SPEAKER-ENTITY-ID, if it gave one.
	router string
}

// endings holds the latest few of a pair.
type endings []ending

var flapping = &judge.Rule{
	ID: "session-flapping", Section: "6.8", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "Sessions between two peers end again and again",
	Meaning: "Three sessions that had come up end within ten minutes. The offender is the side that ended most of them. " +
		"The finding names the message that they all ended after, if there is one. " +
		"One that ends while TCP is stalled is not counted, nor one that is closed for the peer's fault or silence, " +
		"nor one that must end for a failed synchronization (PCErr 20/1 or 20/5) or a resource limit (notification 4/1), " +
		"or for a misuse of an extension that no rule judges (PCErr 6/18, 10/31, 10/33, 19/17 or 19/25 to 19/27), " +
		"nor one that a PCC uses only for path or monitoring requests, and that is then closed in good order.",
	Why:        "Each new session synchronizes every LSP again, and delegations move back and forth.",
	UsualCause: "A peer fails on a message that comes again in each synchronization, or it is being restarted.",
	Judge: judge.On(func(v *judge.Verdict, e *track.ConnectionEnded) {
		s := e.Session
		if !s.CameUp() || wasRefused(s) {
			return
		}
		if !s.Over || isIntermittent(s) || endedForState(s) {
			v.Pass()
			return
		}
		if !v.Knows(!s.Ending.Hindered && !s.Ending.Unsure) || !isUnprovoked(v, &s.Ending) {
			return
		}
		p, latest := pairOf(s), endingOf(e)
		if open := s.PCC().Announced(); open != nil {
			latest.router = open.SpeakerID
		}
		if p.endings.ranBeside(s, latest.router) {
			return
		}
		if p.endings = p.endings.with(latest); v.Breaks(p.endings.tooClose()) {
			p.endings.blame(v, s)
		}
	}).And(judge.On(noteFailedSynchronization), judge.On(noteResourceLimit), judge.On(noteMisusedExtension)),
}

// wasRefused reports that a side turned down its peer's Open for good, so that
// the session was never up, whatever the peer had sent on (RFC 5440 §6.2, §7.15).
func wasRefused(s *track.Session) bool {
	refused := func(sp *track.Speaker) bool {
		return sp.FromStart() && !sp.Peer.Opening.Accepted && sp.HasSent(dissect.MessagePCErr) && answers.HadToClose(sp)
	}
	return answers.RefusedAsSecond(s) || refused(&s.Speakers[0]) || refused(&s.Speakers[1])
}

// isIntermittent reports that the PCC may have opened the session for its path or monitoring
// requests alone, and that it was closed in good order (RFC 5440 §4.2.8). The PCE must have answered
// first, unless the PCC cancelled.
func isIntermittent(s *track.Session) bool {
	pcc, end := s.PCC(), &s.Ending
	if !end.HasReason || end.Reason >= dissect.CloseDeadTimer || pcc.HasSent(dissect.MessagePCRpt) {
		return false
	}
	pce := pcc.Peer
	asked := pcc.HasSent(dissect.MessagePCReq) || pcc.HasSent(dissect.MessagePCMonReq) || !pcc.SinceOpen
	answered := pce.HasSent(dissect.MessagePCRep) || pce.HasSent(dissect.MessagePCMonRep) || pce.Answers.Count > 0 || !pce.SinceOpen
	return asked && (end.By == pcc || answered || pcc.HasSent(dissect.MessagePCNtf))
}

// isForestalled reports that a side hung up on a peer which had just said that the session must end.
func isForestalled(end *track.Ending) bool {
	return end.By != nil && answers.HadToClose(end.By.Peer) && !answers.HadToClose(end.By)
}

// isUnprovoked reports that the side chose to end the session. It has no choice after a
// dead timer, a malformed message or some PCErrs, and the peer then has the finding.
func isUnprovoked(v *judge.Verdict, end *track.Ending) bool {
	by := end.By
	if by == nil {
		return true
	}
	peer := by.Peer
	if isForestalled(end) {
		return !judge.WasBlamed(by) && v.Knows(peer.SinceOpen && by.SinceOpen)
	}
	if limit := peer.DeadTimer(); limit != 0 && end.At.Time.Since(peer.Last.Time) >= limit-v.Grace {
		return false
	}
	afterError := by.LastError != 0 && (by.LastError == by.Last.Message || end.How == track.ByClose && by.LastError == by.Previous.Message)
	// Other messages may follow a PCErr that ends the session, and a Close need not give its reason (§7.17).
	forced := answers.HadToClose(by) || answers.HadGroundToClose(by, end.At.Time) || end.How == track.ByClose && peer.Garbled
	if complains := afterError || end.HasReason && end.Reason >= dissect.CloseDeadTimer; !complains && !forced {
		return true
	}
	return !judge.WasBlamed(peer) && v.Knows(peer.SinceOpen && by.SinceOpen && !metForeignSetup(by))
}

// metForeignSetup reports that the side may have been sent a kind of path that it never
// offered. No rule blames its peer for trying, but it must close (RFC 8408 §5, RFC 8664 §5.2.1).
func metForeignSetup(sp *track.Speaker) bool {
	const invalidSetupType = 21
	listsTypes := sp.Announces(func(c *track.Capabilities) bool { return len(c.SetupTypes) > 0 })
	return sp.Peer.SentForeignHops() || sp.HasSentErrorType(invalidSetupType) && listsTypes != track.Yes
}

func endingOf(e *track.ConnectionEnded) ending {
	end := &e.Session.Ending
	if end.By == nil {
		caller := e.Session.PCC()
		if e.Session.Conn.Handshake {
			caller = &e.Session.Speakers[0] // either peer may be the one that connects (Appendix A)
		}
		return ending{at: e.At, by: rank(caller), manner: manner(end), how: end.How}
	}
	if isForestalled(end) {
		return ending{at: end.At, by: rank(end.By.Peer), manner: "by a message after which it must close", how: track.ByClose, after: end.By.LastSaid}
	}
	return ending{at: end.At, by: rank(end.By), manner: manner(end), how: end.How, after: end.After}
}

// ranBeside reports that the session was up when that of another router behind the same
// address ended (RFC 8232 §3.3.2). One restart of the PCE ends all of those.
func (all endings) ranBeside(s *track.Session, router string) bool {
	return slices.ContainsFunc(all, func(e ending) bool { return e.router != router && s.First.Time < e.at.Time })
}

func (all endings) with(latest ending) endings {
	all = append(all, latest)
	// A connection may outlive its session's Close.
	slices.SortStableFunc(all, func(a, b ending) int { return a.at.Time.UTC().Compare(b.at.Time.UTC()) })
	return slices.Delete(all, 0, max(0, len(all)-flaps))
}

func (all endings) tooClose() bool {
	return len(all) == flaps && all[flaps-1].at.Time.Since(all[0].at.Time) <= flapPeriod
}

func (all endings) blame(v *judge.Verdict, s *track.Session) {
	offender := &s.Speakers[0]
	if len(all.by(offender))*2 < flaps {
		offender = offender.Peer
	}
	own, last := all.by(offender), all[flaps-1]
	// An end that was not seen may be the other side's, or a forced one, and must not tip the scale.
	if !v.Knows(s.Timed()) || !v.Knows(len(own) == flaps || !slices.ContainsFunc(all, func(e ending) bool { return e.how == track.ByNewConnection })) {
		return
	}
	share := "each"
	if len(own) < flaps {
		share = "two of them"
	}
	if !slices.ContainsFunc(own, func(e ending) bool { return e.manner != own[0].manner }) {
		share += " " + own[0].manner
	}
	f := against(v, offender, last.at).Blame(judge.WholeMessage, "Three sessions between %s and %s ended within %s, and the %s ended %s.",
		s.PCC().Address(), s.PCC().Peer.Address(), between(all[0].at, last.at), offender, share).
		Adding(own.likelyCause(v)).Beside("First", all[0].at).Beside("Second", all[1].at).Beside("Last sent to it", own[len(own)-1].after.Mark)
	for i := range all[:flaps-1] {
		if f != nil && !all[i].counted {
			f.Count++
		}
		all[i].counted = true
	}
	all[flaps-1].counted = true
}

func (all endings) by(sp *track.Speaker) endings {
	return slices.DeleteFunc(slices.Clone(all), func(e ending) bool { return e.by != rank(sp) })
}

// likelyCause names a message only if each session ended soon after it. In a
// quiet session some message is always the last, and means nothing.
func (all endings) likelyCause(v *judge.Verdict) string {
	first, longest, same, orderly := all[0].after, time.Duration(0), len(all) == flaps, true
	for _, e := range all {
		sameLSP := e.after.Label.Name == first.Label.Name && (first.Label.Name != "" || e.after.Label.ID == first.Label.ID)
		same = same && e.after.Type == first.Type && sameLSP && e.after.Message != 0
		longest, orderly = max(longest, e.at.Time.Since(e.after.Time)), orderly && e.how == track.ByClose
	}
	named := first.Label != track.Label{}
	switch message := fmt.Sprintf("the same kind of message (%s)", first.Type); {
	case same && (longest <= v.Grace || named && longest <= v.AnswerWindow):
		if named {
			message = fmt.Sprintf("a %s about %s", first.Type, first.Label)
		}
		return fmt.Sprintf("Each ended within %s after it was sent %s, which may be the cause.", phrase.Seconds(max(longest, time.Second/10)), message)
	case orderly:
		return "Unless it was being restarted or reconfigured, its log should say why."
	}
	return "It may be crashing or being restarted, or something on the path ends the connection."
}
