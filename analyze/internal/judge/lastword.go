package judge

import "github.com/pcepdump/pcepdump/analyze/internal/track"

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
