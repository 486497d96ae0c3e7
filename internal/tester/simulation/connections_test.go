package simulation_test

import (
	"net/netip"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
)

// Lawful peers do restart and crash, which these findings tell. The network itself is
// sound, and a capture that misses packets must not move the blame.
func TestLawfulNetworksDrawNoMisleadingConnectionWarning(t *testing.T) {
	type blame struct {
		rule           analyze.RuleID
		offender, peer netip.Addr
	}
	counts := map[analyze.RuleID]int{}
	for i, run := range lawfulRuns() {
		whole := map[blame]bool{}
		for _, view := range []simulation.View{simulation.Whole, simulation.Late, simulation.Lossy} {
			for _, f := range judgeLawful(i, view).Findings {
				b := blame{f.Rule.ID, f.Session.Address(f.Offender).Addr(), f.Session.Address(f.Offender.Peer()).Addr()}
				switch f.Rule.ID {
				case "connection-refused", "connection-unanswered", "session-never-up", "session-flapping":
					if view == simulation.Whole {
						whole[b] = true
						counts[b.rule]++
					}
					if !whole[b] || strings.Contains(f.Text, "may be the cause") {
						t.Error(explain(run, view, "", f))
					}
				case "connection-to-self", "connection-stalled", "connection-black-hole", "message-cut-short":
					t.Error(explain(run, view, "", f))
				}
			}
		}
	}
	t.Logf("in %d networks: %v", len(lawfulRuns()), counts)
}
