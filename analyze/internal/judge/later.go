package judge

import "github.com/pcepdump/pcepdump/analyze/internal/track"

// At judges the same act again once the session's clock has passed due, unless the
// session ends first. The fact is gone by then, so judge uses only what it has copied.
// Like every wait, it starts again after a hindrance, such as a shut window.
func (v *Verdict) At(due track.Instant, judge func(*Verdict)) {
	s := v.act.Session
	v.setAlarm(due, func(v *Verdict, cutShort bool) {
		if !cutShort && !s.Over {
			judge(v)
		}
	})
}

// AtOrEnd is At for what may still be judged when the session or its capture ends
// first, which judge is told. If a stall may have kept the last word back, it is unknown.
func (v *Verdict) AtOrEnd(due track.Instant, judge func(v *Verdict, ended bool)) {
	s, since := v.act.Session, v.act.At.Time
	v.setAlarm(due, func(v *Verdict, cutShort bool) {
		if v.Knows(!cutShort || s.UnhinderedSince(since)) {
			judge(v, cutShort || s.Over)
		}
	})
}

// AfterEnd is At for what is due when the session is over and its connection is not.
func (v *Verdict) AfterEnd(due track.Instant, judge func(*Verdict)) {
	v.setAlarm(due, func(v *Verdict, cutShort bool) {
		if !cutShort {
			judge(v)
		}
	})
}

// IfLasting is for a state that is normal in passing. It calls blame if the state
// still holds after the answer window, and abstains if the session ends while it does.
func (v *Verdict) IfLasting(holds func() bool, blame func(*Verdict)) {
	s := v.act.Session
	v.setAlarm(s.Now.Add(v.AnswerWindow), func(v *Verdict, cutShort bool) {
		if holds() && v.Knows(!cutShort && !s.Over) {
			blame(v)
		}
	})
}

// WhenHeardAfter judges the same act again just before a speaker's first message after due.
// It reports whether there was room to wait.
func (v *Verdict) WhenHeardAfter(sp *track.Speaker, due track.Instant, judge func(*Verdict)) bool {
	rule, act := v.rule, track.ActBy(v.act.Sender, v.act.At, v.act.Label)
	return sp.WhenHeardAfter(due, func(t *track.Tracker, _ bool) { judge(EngineOf(t).verdictOf(rule, act)) })
}

func (v *Verdict) setAlarm(due track.Instant, ring func(v *Verdict, cutShort bool)) {
	rule, act := v.rule, track.ActBy(v.act.Sender, v.act.At, v.act.Label)
	act.Session.SetAlarm(due, func(t *track.Tracker, cutShort bool) { ring(EngineOf(t).verdictOf(rule, act), cutShort) })
}
