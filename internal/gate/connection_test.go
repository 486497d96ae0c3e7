package gate_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/internal/gate"
)

func TestTheNetworkIsNoSide(t *testing.T) {
	c := synced()
	c.Unanswered("192.0.2.8", "192.0.2.100", 0)
	if o := decide(t, c, gate.Policy{FailOn: gate.FailOnWarning}); !slices.Contains(o.Reasons, "Network at fault: connection-unanswered.") {
		t.Errorf("%s because %q", o.Verdict, o.Reasons)
	}
	for _, side := range []string{"pcc", "pce", "192.0.2.100"} {
		policy := judging(t, side)
		policy.FailOn = gate.FailOnWarning
		if o := decide(t, c, policy); o.Verdict != gate.Pass || o.OtherSide != 4 {
			t.Errorf("--judge %s: %s, with %d left out", side, o.Verdict, o.OtherSide)
		}
	}
}
