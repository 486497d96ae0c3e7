package judge

import "github.com/pcepdump/pcepdump/analyze/internal/track"

// AtOrEnd is At for what may still be judged when the session or its capture ends
// first, which judge is told.
func (v *Verdict) AtOrEnd(due track.Instant, judge func(v *Verdict, ended bool)) {
	s := v.act.Session
	v.setAlarm(due, func(v *Verdict, cutShort bool) { judge(v, cutShort || s.Over) })
}
