package report

import (
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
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

func TestASessionPastItsDeadTimerIsNotCalledUp(t *testing.T) {
	outlast := func(c *fixtures.Capture, speaking *fixtures.Peer) {
		for range 5 {
			c.Silence(30 * time.Second)
			speaking.Send(pcep.Keepalive())
		}
	}
	for _, test := range []struct {
		name, want string
		script     func(*fixtures.Capture, *fixtures.Session)
	}{
		{"mute PCE", "the PCE fell silent past its dead timer", func(c *fixtures.Capture, s *fixtures.Session) { outlast(c, s.PCC) }},
		{"mute PCC", "the PCC fell silent past its dead timer", func(c *fixtures.Capture, s *fixtures.Session) { outlast(c, s.PCE) }},
		{"both mute", "both sides fell silent past their dead timers", func(c *fixtures.Capture, _ *fixtures.Session) { c.Silence(150 * time.Second) }},
		{"heard again", "up when last seen", func(c *fixtures.Capture, s *fixtures.Session) {
			outlast(c, s.PCC)
			s.PCE.Send(pcep.Keepalive())
		}},
		{"lost by the capture", "up when last seen", func(c *fixtures.Capture, s *fixtures.Session) {
			c.Miss(func() { s.PCE.Push(pcep.Keepalive()) })
			outlast(c, s.PCC)
		}},
		{"ended", "disconnected by the PCC", func(c *fixtures.Capture, s *fixtures.Session) {
			outlast(c, s.PCC)
			s.PCC.Finish()
		}},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := fixtures.NewCapture()
			test.script(c, pair(c, pcc))
			r := check(t, gate.Policy{}, named("live.pcapng", c.Pcapng()))
			wantAll(t, render(t, Text, r), "; "+test.want+"\n")
			json := render(t, JSON, r)
			if got, want := strings.Contains(json, `"silence":`), strings.Contains(test.want, "silent"); got != want {
				t.Errorf("the JSON has a silence: %t, want %t", got, want)
			}
			if err := closedSchema(t).Validate(parseJSON(t, json)); err != nil {
				t.Error(err)
			}
		})
	}
}
