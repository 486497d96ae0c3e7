package judge

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// listedLSPs holds, for a router with several sessions, which of them have been
// told of a fault in an LSP that has its finding.
type listedLSPs struct {
	Memory[faultyLSP, []*track.Session]
}

type faultyLSP struct {
	rule *Rule
	name string
}

// listedForAnotherPCE reports that the report in hand only tells this PCE of a fault
// which has its finding in another session. Each PCE still owes its own PCErr.
func (v *Verdict) listedForAnotherPCE() bool {
	s := v.act.Session
	if v.act.ReportedLSP() == nil || v.act.Label.Name == "" || v.rule.Repeat == OncePerSide || s.Router == nil {
		return false
	}
	listed, key := track.Note[listedLSPs](&s.Router.Notes), faultyLSP{v.rule, v.act.Label.Name}
	told, _ := listed.Get(key)
	for other := range s.Beside {
		if slices.Contains(told, other) && !slices.Contains(told, s) {
			listed.Set(key, append(told, s))
			return true
		}
	}
	listed.Set(key, []*track.Session{s})
	return false
}
