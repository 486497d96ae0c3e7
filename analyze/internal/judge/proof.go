package judge

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// A Proof is something that only later messages can show. Findings that rest on it
// are held back until they do, and are dropped otherwise.
type Proof struct {
	shown track.Certainty
	// unheard counts the witnesses that it waits for.
	unheard int32
	held    []func(*Engine)
}

func (p *Proof) settle(e *Engine, shown bool) {
	if p.shown != track.Unsure {
		return
	}
	if p.shown = track.Surely(shown); shown {
		for _, list := range p.held {
			list(e)
		}
	}
	p.held = nil
}

// Given makes the next finding rest on a proof, if there is one.
func (v *Verdict) Given(p *Proof) *Verdict {
	if p != nil && p.shown != track.Yes {
		v.proof = p
	}
	return v
}

// hold lists the finding once its proof is there, if its session is still followed.
func (v *Verdict) hold(key listingKey, finding *Finding) {
	act := track.ActBy(v.act.Sender, v.act.At, v.act.Label)
	if v.tally.Unknown++; finding.Proof.shown == track.No {
		return
	}
	finding.Proof.held = append(finding.Proof.held, func(e *Engine) {
		if v := e.verdictOf(key.rule, act); act.Session.Router != nil && v.count(key, finding.Span) {
			v.tally.Checked++
			v.list(key, finding)
		}
	})
}

// NotClearedBy returns the proof that nothing clears the sender within the answer
// window. If the session ends first, the grace or a PCErr from the receiver will do.
func (v *Verdict) NotClearedBy(cleared func() bool) *Proof {
	p, s, receiver, at := new(Proof), v.act.Session, v.act.Receiver, v.act.At
	s.SetAlarm(s.Now.Add(v.AnswerWindow), func(t *track.Tracker, cutShort bool) {
		hadTime := !cutShort || receiver.LastError > at.Message || s.Now.Since(at.Time) > s.Network.Grace && s.UnhinderedSince(at.Time)
		p.settle(EngineOf(t), hadTime && receiver.SinceOpen && !cleared())
	})
	return p
}

// NotFollowedBy returns the proof that the sender adds nothing within the grace period that clears it.
func (v *Verdict) NotFollowedBy(cleared func() bool) *Proof {
	p, s := new(Proof), v.act.Session
	s.SetAlarm(s.Now.Add(v.Grace), func(t *track.Tracker, _ bool) { p.settle(EngineOf(t), !cleared()) })
	return p
}

// A Witness is a state that one of several sessions shows.
type Witness struct {
	PCC *track.Speaker
	// Shows reports that the state is still so.
	Shows func() bool
}

// Witnessed returns the proof that each session shows its state for the given time,
// with no gap, and that its PCC is then heard on it. A session that the PCC has given
// up proves nothing, and one whose packets are being put in order may lag behind.
func (v *Verdict) Witnessed(lasting time.Duration, witnesses ...Witness) *Proof {
	since := v.act.Session.Now
	for _, w := range witnesses {
		since = max(since, w.PCC.Session.Now)
	}
	return v.WitnessedUntil(since.Add(lasting), witnesses...)
}

// WitnessedUntil is Witnessed for a time that has begun earlier.
func (v *Verdict) WitnessedUntil(due track.Instant, witnesses ...Witness) *Proof {
	p := &Proof{unheard: int32(len(witnesses))}
	for _, w := range witnesses {
		s, stamp, stillShows := w.PCC.Session, w.PCC.Session.Stamp(), w.Shows
		hasRoom := w.PCC.WhenHeardAfter(due, func(t *track.Tracker, _ bool) {
			p.unheard--
			if shows := !s.Over && s.NoGapSince(stamp) && stillShows(); !shows || p.unheard == 0 {
				p.settle(EngineOf(t), shows)
			}
		})
		if !hasRoom {
			p.settle(v.engine, false)
		}
	}
	return p
}

// Once is Given for a finding that is unlikely to come, and so is worded only if it does.
func (v *Verdict) Once(p *Proof, blame func(*Verdict)) {
	rule, sender, at, label := v.rule, v.act.Sender, v.act.At, v.act.Label
	if v.tally.Unknown++; p.shown == track.Unsure {
		p.held = append(p.held, func(e *Engine) {
			if s := sender.Session; !s.Over && s.Router != nil {
				blame(e.verdictOf(rule, track.ActBy(sender, at, label)))
			}
		})
	}
}
