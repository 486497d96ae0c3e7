package story_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/reassembly"
)

const router, controller = "192.0.2.1", "192.0.2.100"

func lsp(id uint32, name string) pcep.Tunnel {
	return pcep.Tunnel{PLSPID: id, Name: name, Flags: pcep.Delegate | pcep.Admin | pcep.Up, Source: router, Destination: "192.0.2.9", TunnelID: uint16(id), LSPID: 1, Route: pcep.Hops("192.0.2.9")}
}

func why(t *testing.T, word string, full bool, script func(*fixtures.Capture)) string {
	t.Helper()
	capture := fixtures.NewCapture()
	script(capture)
	recorder, options := story.NewRecorder(story.ParseSubject(word, nil)), analyze.DefaultOptions()
	options.OnMessage = recorder.Observe
	analyzer := analyze.New(options)
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	capture.Feed(assembler)
	assembler.Flush()
	stories, err := recorder.Tell(analyzer.Result(), nil)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := (&story.Page{Stories: stories, Full: full}).WriteText(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func start(c *fixtures.Capture, pcc string, tunnels ...pcep.Tunnel) *fixtures.Session {
	s, open := c.Connect(pcc, controller), pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate))
	s.Open(open, open)
	s.Sync(tunnels...)
	return s
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestALongTimelineKeepsItsEnds(t *testing.T) {
	flap := func(c *fixtures.Capture) {
		s := start(c, router, lsp(1, "gold"))
		for range 50 {
			s.PCC.Send(lsp(1, "gold").Without(pcep.Up).Report(0))
			s.PCC.Send(lsp(1, "gold").Report(0))
		}
	}
	if text := why(t, "gold", false, flap); strings.Count(text, "It is now") != 28 {
		t.Errorf("want 3 early and 25 late changes in:\n%s", text)
	} else {
		wantAll(t, text, "It appears", "72 more steps; --full")
	}
	if got := strings.Count(why(t, "gold", true, flap), "It is now"); got != 100 {
		t.Errorf("the full story has %d changes of 100", got)
	}
}

func TestOfManyRoutersThoseInTroubleComeFirst(t *testing.T) {
	text := why(t, "gold", false, func(c *fixtures.Capture) {
		for i := range 8 {
			start(c, fmt.Sprint("192.0.2.", i+1), lsp(1, "gold"))
		}
		start(c, "192.0.2.50", lsp(1, "gold").Without(pcep.Up))
	})
	if !strings.HasPrefix(text, "\"gold\" on router 192.0.2.50 is down.\n  The capture holds no cause.") {
		t.Error(text)
	}
	wantAll(t, text, "And 4 more; choose a router with --host")
}

func TestWhatHappensToManyLSPsAtOnceIsOneStep(t *testing.T) {
	wantAll(t, why(t, router, false, func(c *fixtures.Capture) {
		var all []pcep.Tunnel
		for id := range uint32(9) {
			all = append(all, lsp(id+1, fmt.Sprint("lsp-", id+1)))
		}
		s := start(c, router, all...)
		for _, l := range all {
			s.PCC.Send(l.Without(pcep.Up).Report(0))
		}
	}), `"lsp-1", "lsp-2" and 7 more stop being up`, "9 down")
}

func TestAnLSPThatIsGoneSaysWhoRemovedIt(t *testing.T) {
	created := lsp(1, "gold").With(pcep.Create)
	wantAll(t, why(t, "gold", false, func(c *fixtures.Capture) {
		s := start(c, router, created)
		s.PCE.Send(created.Delete(1))
		s.PCC.Send(created.Deleted(1))
	}), "was deleted at the PCE's request")
	wantAll(t, why(t, "gold", false, func(c *fixtures.Capture) {
		start(c, router, lsp(1, "gold")).PCC.Send(lsp(1, "gold").With(pcep.Remove).Report(0))
	}), "was removed by the router")
}

func TestANameFromTheWireStaysText(t *testing.T) {
	text := why(t, router, false, func(c *fixtures.Capture) { start(c, router, lsp(1, "a\x1b[2J\nb").Without(pcep.Up)) })
	if strings.Contains(text, "\x1b") {
		t.Errorf("%q", text)
	}
	wantAll(t, text, `"a\x1b[2J\nb"`)
}

func TestATreeNamesItsLeavesThatAreNotUp(t *testing.T) {
	wantAll(t, why(t, "tree", false, func(c *fixtures.Capture) {
		start(c, router).PCC.Send(pcep.Report(
			pcep.LSP(1, pcepext.P2MP|pcep.Up, pcep.Name("tree"), pcepext.P2MPIdentifiers(router, 1, 1, 1)),
			pcepext.Leaves(3, router, "192.0.2.8"), pcepext.S2LS(pcep.Up), pcep.ERO(pcep.Hops("192.0.2.8")...),
			pcepext.Leaves(3, router, "192.0.2.9"), pcepext.S2LS(0), pcep.ERO()))
	}), "Leaves of the tree: 2. Not up: 192.0.2.9.")
}

func TestASessionThatNamesNoLSPIsInItsStory(t *testing.T) {
	text := why(t, "gold", false, func(c *fixtures.Capture) {
		var late *fixtures.Session
		c.Miss(func() { late = start(c, router, lsp(1, "gold")) })
		standby, open := c.Connect(router, "192.0.2.101"), pcep.Open(pcep.Stateful(pcep.CanUpdate))
		standby.Open(open, open)
		standby.Sync(lsp(1, "gold").Without(pcep.Delegate))
		late.PCC.Send(lsp(1, "").Report(0))
	})
	if wantAll(t, text, "It is delegated to PCE 192.0.2.100."); strings.Count(text, `"gold" on router`) != 1 {
		t.Errorf("want one story:\n%s", text)
	}
}
