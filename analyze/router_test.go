package analyze_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// inventory gives each LSP of each router as "name state [PCE]: reason".
func inventory(result analyze.Result) string {
	var lines []string
	for _, router := range result.Routers() {
		listed := 0
		for l := range router.LSPs() {
			line := l.Name + " " + string(l.Failure)
			if listed++; l.Failure == "" {
				line += l.State.String()
			}
			if l.Delegated {
				line += fmt.Sprintf(" [%s]", l.Session.Info().PCE.Address.Addr())
			}
			if l.Reason != "" {
				line += ": " + l.Reason
			}
			lines = append(lines, line)
		}
		if h := router.Health(); h.Up+h.Pending+h.Down+h.Refused+h.NoPath+h.Unanswered != listed {
			lines = append(lines, fmt.Sprintf("%+v does not count %d", h, listed))
		}
	}
	return strings.Join(lines, "; ")
}

func TestARoutersLSPsAsLastKnown(t *testing.T) {
	down := func(l pcep.Tunnel) pcep.Tunnel { return l.Without(pcep.Up) }
	failed := WithTLVs(down(LSP(1)), pcep.LSPError(8), pcep.RSVPError("198.51.100.7", 24, 5))
	noPath := func(id uint32) pcep.Message { return pcep.Reply(pcep.RP(id, 0), pcep.NoPath(0)) }
	for _, c := range []struct {
		name, want string
		script     Script
	}{
		{"an error outlasts the reports that repeat the state",
			"lsp-1 down [192.0.2.100]: the router reported RSVP error 24/5 (Routing Problem: No route available toward destination) at 198.51.100.7", func(x *Exchange) {
				x.Start(LSP(1))
				x.PCC.Send(failed.Report(0), down(LSP(1)).Report(0))
			}},
		{"an earlier outage explains no later one", "lsp-1 down [192.0.2.100]", func(x *Exchange) {
			x.Start(LSP(1))
			x.PCC.Send(failed.Report(0), LSP(1).Report(0), down(LSP(1)).Report(0))
		}},
		{"a new path is a new attempt", "lsp-1 down [192.0.2.100]", func(x *Exchange) {
			x.Start(failed)
			x.PCE.Send(LSP(1).Update(1))
			x.PCC.Send(down(LSP(1)).Report(1))
		}},
		{"a new path that fails leaves the old one up", "lsp-1 up [192.0.2.100]", func(x *Exchange) {
			x.Start(LSP(1))
			x.PCC.Send(AsPath(failed, 2).Report(0))
		}},
		{"a refused update", "lsp-1 down [192.0.2.100]: the router refused an update with PCErr 24/2 (Internal error)", func(x *Exchange) {
			x.Start(down(LSP(1)))
			x.PCE.Send(LSP(1).Update(1))
			x.PCC.Send(Refusal(1, 24, 2))
		}},
		{"a delegation that gets no path", "lsp-1 down [192.0.2.100]: it is delegated with no path, and the capture shows none from the PCE", func(x *Exchange) {
			x.Start(down(LSP(1)).Via())
		}},
		{"a refusal is forgotten once the LSP has existed", "", func(x *Exchange) {
			x.Start()
			x.PCE.Send(LSP(1).Initiate(1))
			x.PCC.Send(Refusal(1, 24, 1))
			x.PCE.Send(LSP(1).Initiate(2))
			x.PCC.Send(Created(1).Report(2), Removed(Created(1)).Report(0))
		}},
		{"a name in use is no second LSP", "lsp-1 up [192.0.2.100]", func(x *Exchange) {
			x.Start(LSP(1))
			x.PCE.Send(LSP(1).Initiate(1))
			x.PCC.Send(Refusal(1, 23, 1))
		}},
		{"an instantiation with no answer", "lsp-1 unanswered: the router did not answer the request to create it", func(x *Exchange) {
			x.Start()
			x.PCE.Send(LSP(1).Initiate(1))
			x.PastWindow()
		}},
		{"requests that name no LSP go by their ends", " no-path: the PCE found no path to " + Tail + ", and gave no reason", func(x *Exchange) {
			x.Start()
			for id := range uint32(3) {
				x.PCC.Send(Request(id + 1))
				x.PCE.Send(noPath(id + 1))
			}
		}},
		{"another PCE finds the path", "", func(x *Exchange) {
			x.Start()
			x.PCC.Send(Request(1))
			x.PCE.Send(noPath(1))
			x.StartBetween(Router, Standby)
			x.PCC.Send(Request(1))
			x.PCE.Send(Reply(1))
		}},
		{"two sessions number one LSP differently", "lsp-1 up [192.0.2.100]", func(x *Exchange) {
			x.Start(LSP(1))
			x.StartBetween(Router, Standby, Kept(7).Named("lsp-1"))
		}},
		{"a PCE that is gone controls nothing, and knows no removal", "lsp-1 up", func(x *Exchange) {
			primary := x.StartBetween(Router, Controller, LSP(1), LSP(2))
			x.StartBetween(Router, Standby, Kept(1), Kept(2))
			primary.PCE.Reset()
			x.Wait(5 * time.Second)
			x.PCC.Send(Removed(Kept(2)).Report(0))
		}},
		{"a later synchronization outdates an earlier one", "lsp-2 up [192.0.2.100]", func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCE.Reset()
			x.Wait(5 * time.Second)
			x.Start(LSP(2))
		}},
		{"a router that reboots leaves its session open", "lsp-2 up [192.0.2.100]", func(x *Exchange) {
			x.StartBetween(Router+":50001", Controller, LSP(1), LSP(2))
			x.Silence(5 * time.Second)
			x.StartBetween(Router+":50002", Controller, LSP(2))
		}},
		{"a session that was joined late names no LSP", "lsp-1 up [192.0.2.100]", func(x *Exchange) {
			x.StartUnseen(LSP(1))
			x.PCC.Send(LSP(1).Named("").Report(0))
			x.StartBetween(Router, Standby, Kept(1))
		}},
		{"a name that was in use is no failure once the LSP has gone", "", func(x *Exchange) {
			x.Start(LSP(1))
			x.PCE.Send(LSP(1).Initiate(1))
			x.PCC.Send(Refusal(1, 24, 1), Removed(LSP(1)).Report(0))
		}},
		{"a refused return of the delegation is no cause", "lsp-1 down: it has no path, and is delegated to no PCE", func(x *Exchange) {
			x.Start(down(Kept(1)).Via())
			x.PCE.Send(Kept(1).Via().Update(1))
			x.PCC.Send(Refusal(1, 19, 1))
		}},
		{"a standby that has not been told yet", "lsp-1 up [192.0.2.100]", func(x *Exchange) {
			primary := x.StartBetween(Router, Controller)
			x.StartBetween(Router, Standby)
			primary.PCC.Send(LSP(1).Report(0))
			x.PastWindow()
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			x := c.script.Play()
			if got := inventory(Judge(x.Segments(), x.Options)); got != c.want {
				t.Errorf("\n got %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestSessionsAreJoinedToRouters(t *testing.T) {
	x := Script(func(x *Exchange) {
		for _, end := range [][2]string{{"192.0.2.1:5001", "a"}, {"192.0.2.1:5002", "b"}, {"192.0.2.7:5003", "a"}} {
			x.Session = x.Connect(end[0], Controller)
			x.Open(pcep.Open(Stateful(), pcep.SpeakerID(end[1])), PCEOpen())
		}
		x.Refuse("192.0.2.9", Controller)
	}).Play()
	var got []string
	for _, r := range Judge(x.Segments(), x.Options).Routers() {
		got = append(got, fmt.Sprint(r.Address, " ", r.SpeakerID, " ", len(r.Sessions)))
	}
	if want := "192.0.2.1 b 1, 192.0.2.7 a 2, 192.0.2.9  0"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}
