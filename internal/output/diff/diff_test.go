package diff

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
	"github.com/pcepdump/pcepdump/reassembly"
)

const head, controller = "192.0.2.1", "192.0.2.100"

func summaryOf(c *fixtures.Capture, name string) *Summary {
	analyzer := analyze.New(analyze.DefaultOptions())
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	for _, segment := range c.Segments() {
		assembler.Add(&segment)
	}
	assembler.Flush()
	return Summarize(analyzer.Result(), name)
}

func tunnel(id uint32, name string) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: id, Name: name, Flags: pcep.Admin | pcep.Up, Source: head, Destination: "192.0.2.9",
		TunnelID: 1, LSPID: uint16(id), Route: pcep.Hops("192.0.2.9"),
	}
}

func start(c *fixtures.Capture, router string, can pcep.TLV, tunnels ...pcep.Tunnel) *fixtures.Session {
	s := c.Connect(router, controller)
	s.Open(pcep.Open(can, pcep.AssociationTypes(1), pcep.SpeakerID("r1")), pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.AssociationTypes(1)))
	s.Sync(tunnels...)
	return s
}

func whole(tunnels ...pcep.Tunnel) *fixtures.Capture {
	c := fixtures.NewCapture()
	start(c, head, pcep.Stateful(pcep.CanUpdate), tunnels...)
	return c
}

func late(tunnels ...pcep.Tunnel) *fixtures.Capture {
	c := fixtures.NewCapture()
	var s *fixtures.Session
	c.Miss(func() { s = start(c, head, pcep.Stateful(pcep.CanUpdate), tunnels...) })
	for _, t := range tunnels {
		s.PCC.Send(t.Report(0))
	}
	return c
}

func TestChanges(t *testing.T) {
	a, b := tunnel(1, "a"), tunnel(2, "b")
	const activeState, reservedState pcep.LSPFlags = 2 << 4, 7 << 4
	active := func(t pcep.Tunnel) pcep.Tunnel { t.Flags = pcep.Admin | activeState; return t }
	reserved := func(t pcep.Tunnel) pcep.Tunnel { t.Flags = pcep.Admin | reservedState; return t }
	working := a.In(pcep.Association(1, 7, head, pcep.Working(pcep.OnePlusOne)))
	spare := b.In(pcep.Association(1, 7, head, pcep.Protecting(pcep.OnePlusOne))).Via(pcep.Hops("198.51.100.1", "192.0.2.9")...)
	moved, upgraded, stranger := fixtures.NewCapture(), fixtures.NewCapture(), fixtures.NewCapture()
	start(moved, "192.0.2.7:5000", pcep.Stateful(pcep.CanUpdate), a)
	start(upgraded, head, pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate), a)
	stranger.Connect("192.0.2.8", controller).Open(pcep.Open(), pcep.Open())

	for _, c := range []struct {
		name          string
		before, after *fixtures.Capture
		want, remark  string
	}{
		{"a restart renumbers", whole(a, b), whole(tunnel(8, "b"), tunnel(9, "a")), "", ""},
		{"a router keeps its ID at a new address", whole(a), moved, "", ""},
		{"added and removed", whole(a), whole(b), "removed a up>; added b >up", ""},
		{"down", whole(a), whole(a.Without(pcep.Up)), "state a up>down", ""},
		{"rerouted", whole(a), whole(a.Via(pcep.Hops("198.51.100.1")...)), "path a 192.0.2.9>198.51.100.1", ""},
		{"delegated", whole(a), whole(a.With(pcep.Delegate)), "delegation a >" + controller, ""},
		{"a new capability", whole(a), upgraded, "capability instantiation false>true", ""},
		{"active is up", whole(a), whole(active(a)), "", ""},
		{"active is up in a group", whole(working, spare), whole(active(working), spare), "", ""},
		{"a switchover", whole(active(working), spare), whole(working, active(spare)), "state a active>up; state b up>active", ""},
		{"a finding outlasts its PLSP-ID", whole(reserved(a)), whole(reserved(tunnel(5, "a"))), "", ""},
		{"fixed", whole(reserved(a)), whole(a), "state a state 7>up; fixed-finding alsp-state-reserved >", ""},
		{"a late start shows no removal", whole(a, b), late(a.Without(pcep.Up)), "state a up>down", "after has no whole synchronization of router 192.0.2.1"},
		{"a late start shows no addition", late(a), whole(a, b), "", "before has no whole synchronization"},
		{"a late start shows no fix", whole(a, reserved(b)), late(a), "", "no finding there is called fixed"},
		{"a late start lacks names", whole(reserved(a)), late(reserved(a.Named(""))), "", "after lacks the names"},
		{"a router is missing", whole(reserved(a)), stranger, "", "after has no working session of router 192.0.2.1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := Compare(summaryOf(c.before, "before"), summaryOf(c.after, "after"))
			var got []string
			for _, change := range d.Changes {
				got = append(got, fmt.Sprintf("%s %s%s%s %s>%s", change.Kind, change.LSP, change.Capability, change.Rule, change.Before, change.After))
			}
			remarks := strings.Join(d.Remarks(), "\n")
			if strings.Join(got, "; ") != c.want || !strings.Contains(remarks, c.remark) || c.remark == "" && remarks != "" {
				t.Errorf("got %q with the remarks %q\nwant %q with %q", got, remarks, c.want, c.remark)
			}
		})
	}
}

func TestAPartialViewOfOneNetworkRemovesNoLSP(t *testing.T) {
	for seed := range uint64(60) {
		run := simulation.Lawful(seed + 1)
		all := summaryOf(run.Capture(simulation.Whole), "whole")
		for _, view := range simulation.Views {
			for _, c := range Compare(all, summaryOf(run.Capture(view), string(view))).Changes {
				existed := c.Before != string(analyze.Refused) && c.Before != string(analyze.NoPath) && c.Before != string(analyze.Unanswered)
				if view == simulation.Whole || c.Kind == Removed && existed {
					t.Errorf("seed %d, %s: %+v", run.Seed, view, c)
				}
			}
		}
	}
}
