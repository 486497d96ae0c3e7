package report

import (
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestFailedConnectionsShowInEveryFormat(t *testing.T) {
	for verdict, c := range map[gate.Verdict]*fixtures.Capture{gate.Pass: cleanCapture(), gate.Inconclusive: fixtures.NewCapture()} {
		c.Refuse("192.0.2.7", pce)
		c.Unanswered("192.0.2.8", pce, reassembly.TCPMD5)
		r := check(t, gate.Policy{}, lab(c))
		if r.Outcome.Verdict != verdict {
			t.Errorf("the verdict is %s, want %s", r.Outcome.Verdict, verdict)
		}
		for _, format := range allFormats {
			wantAll(t, render(t, format, r), "refused with a TCP reset", "signed with TCP-MD5")
		}
		wantAll(t, render(t, Text, r), "network between 192.0.2.8 and "+pce)
		wantAll(t, render(t, JSON, r), `"session":0,"offender":"network"`)
		if err := closedSchema(t).Validate(parseJSON(t, render(t, JSON, r))); err != nil {
			t.Error(err)
		}
	}
}
