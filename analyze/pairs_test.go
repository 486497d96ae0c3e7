package analyze_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestAScanIsListedUpToACap(t *testing.T) {
	c := fixtures.NewCapture()
	for n := range 1500 {
		c.Refuse(Elsewhere, fmt.Sprintf("10.0.%d.%d", n/250, n%250+1))
	}
	c.Refuse(Elsewhere, "10.0.0.1")
	r := Judge(c.Segments(), analyze.DefaultOptions())
	if len(r.Findings) != 1000 || len(r.Sessions) != 0 || len(r.Remarks) != 1 || !strings.Contains(r.Remarks[0], "500 further") {
		t.Fatalf("%d findings, %d sessions and the remarks %q", len(r.Findings), len(r.Sessions), r.Remarks)
	}
	s := r.Findings[0].Session
	if r.Findings[0].Count != 2 || s.ID() != 0 || s.Info().PCE.Address.String() != "10.0.0.1:4189" || len(s.PLSPIDs())+len(s.GroupIDs()) != 0 {
		t.Errorf("the first is %s, of %+v", Describe(r.Findings[0]), s.Info())
	}
}

func TestAStreamTellsAgainOfTroubleThatGoesOn(t *testing.T) {
	c := fixtures.NewCapture()
	for range 25 {
		c.Refuse(Router, Controller)
		c.Silence(time.Minute)
	}
	var told []*analyze.Finding
	options := analyze.DefaultOptions()
	options.Streaming, options.OnFinding = true, func(f *analyze.Finding) { told = append(told, f) }
	if kept := Judge(c.Segments(), options).Findings; len(kept) != 0 || len(told) != 3 || told[0].Count+told[1].Count+told[2].Count != 25 {
		t.Errorf("%d findings were kept, and %d told", len(kept), len(told))
	}
}

func TestAWaiverCoversTheConnectionsOfOnePeer(t *testing.T) {
	c := fixtures.NewCapture()
	c.Refuse(Router, Controller)
	c.Refuse(Elsewhere, Controller)
	options := analyze.DefaultOptions()
	options.Waivers = []analyze.Waiver{{Rule: "connection-refused", Peer: netip.MustParseAddr(Elsewhere)}}
	if found := Judge(c.Segments(), options).Findings; len(found) != 2 || found[0].Waiver != nil || found[1].Waiver == nil {
		t.Errorf("want two findings, of which the second is waived: %+v", found)
	}
}

func TestUnrelatedCapturesShareNothing(t *testing.T) {
	c := fixtures.NewCapture()
	for range 3 {
		s := c.Connect(Router, Controller)
		s.Open(PCCOpen(), PCEOpen())
		s.PCE.Send(pcep.Close(1))
		s.PCE.Finish()
	}
	for _, related := range []bool{true, false} {
		analyzer := analyze.New(analyze.DefaultOptions())
		for _, event := range EventsOf(t, bytes.NewReader(c.Pcap())) {
			if !related {
				event.Conn.Capture = event.Conn.ID
			}
			analyzer.Handle(&event)
		}
		for _, rule := range []analyze.RuleID{"session-id-repeated", "session-flapping"} {
			if slices.ContainsFunc(analyzer.Result().Findings, func(f *analyze.Finding) bool { return f.Rule.ID == rule }) != related {
				t.Errorf("related is %t, and having %s is not", related, rule)
			}
		}
	}
}
