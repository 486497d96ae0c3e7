package history

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A routerState is all that the views can show of a router.
type routerState struct {
	Sessions []analyze.SessionInfo
	LSPs     []analyze.LSP
	Groups   []analyze.Group
	Policies []analyze.Policy
	Joined   []analyze.RouterLSP
	Health   analyze.Health
	Findings []string
}

func stateOf(result analyze.Result) (routers []routerState) {
	for _, router := range result.Routers() {
		s := routerState{Health: router.Health()}
		for _, session := range router.Sessions {
			s.Sessions = append(s.Sessions, session.Info())
			s.LSPs = appendEach(s.LSPs, session.PLSPIDs(), session.LSP)
			s.Groups = appendEach(s.Groups, session.GroupIDs(), session.Group)
			s.Policies = appendEach(s.Policies, session.PolicyIDs(), session.Policy)
		}
		for l := range router.LSPs() {
			l.Reason, l.Session = fmt.Sprint(l.Reason, l.Session.ID()), nil
			s.Joined = append(s.Joined, l)
		}
		for _, f := range router.Findings {
			s.Findings = append(s.Findings, fmt.Sprint(f.Rule.ID, f.Severity, f.Session.ID(), f.Place, f.Text, f.Count, f.Evidence))
		}
		routers = append(routers, s)
	}
	return routers
}

func appendEach[K, V any](values []V, keys []K, get func(K) (V, bool)) []V {
	for _, key := range keys {
		value, _ := get(key)
		values = append(values, value)
	}
	return values
}

// compareWithOneAnalyzer travels to and fro among some messages, with each company in a part of its
// own. It seeks as the capture arrives too. It returns the number of parts.
func compareWithOneAnalyzer(t *testing.T, name string, capture []byte, random *rand.Rand, oneIn int) int {
	t.Helper()
	h, plain := New(analyze.DefaultOptions(), gate.Policy{}, 1<<18), analyze.New(analyze.DefaultOptions())
	replay := h.NewReplay()
	replay.ownPerCommon = 0
	want := map[analyze.MessageID][]routerState{}
	var stops []analyze.MessageID
	visit := func(id analyze.MessageID) {
		replay.Seek(stops[random.IntN(len(stops))])
		replay.Advance(time.Time{}) // and is left unfinished
		replay.Seek(id)
		finish(replay)
		if got := stateOf(replay.Result()); !reflect.DeepEqual(got, want[id]) {
			t.Fatalf("%s, after message %d:\ngot  %+v\nwant %+v", name, id, got, want[id])
		}
	}
	input := pipeline.Input{Files: []pipeline.File{{Name: name, Reader: bytes.NewReader(capture)}}}
	_, err := pipeline.Run(context.Background(), input, func(batch *pipeline.Batch) error {
		for i, event := range batch.Events {
			h.addEvents(batch.Events[i : i+1])
			if plain.Handle(&event); event.Kind == reassembly.Message && random.IntN(oneIn) == 0 {
				want[h.Last()], stops = stateOf(plain.Result()), append(stops, h.Last())
				if random.IntN(8) == 0 {
					visit(h.Last())
				}
			}
		}
		return nil
	})
	if err != nil || h.First() > 1 {
		t.Fatal(name, err, h.First())
	}
	for _, i := range random.Perm(len(stops)) {
		visit(stops[i])
	}
	return len(h.divide(0).parts)
}

// unrulyNetwork has eight routers that do anything, with two PCEs. Two of them share
// groups, and two a SPEAKER-ENTITY-ID.
func unrulyNetwork(random *rand.Rand) []byte {
	c := fixtures.NewCapture()
	var sessions [16]*fixtures.Session
	for step := range uint32(250) {
		n := random.IntN(len(sessions))
		router, pce := fmt.Sprint("192.0.2.", 8-n/2), fmt.Sprint("198.51.100.", 1+n%2)
		s, source, id := sessions[n], router, router
		if n < 4 && step > 80 {
			source = "203.0.113.1"
		} else if n >= 12 {
			id = "copied"
		}
		role := []pcep.TLV{pcep.Working(pcep.OnePlusOne), pcep.Protecting(pcep.OnePlusOne)}[random.IntN(2)]
		plspID := 1 + random.Uint32N(4)
		tunnel := pcep.Tunnel{
			PLSPID: plspID, Name: fmt.Sprint("lsp", plspID), Flags: pcep.Delegate | pcep.Admin | pcep.Up, Source: router, Destination: "192.0.2.99",
			TunnelID: 1, LSPID: uint16(plspID), Route: pcep.Hops(fmt.Sprint("203.0.113.", 10+random.IntN(3)), "192.0.2.99"),
		}.In(pcep.Association(1, uint16(1+random.IntN(2)), source, role))
		switch action := random.IntN(16); {
		case s == nil:
			offers := []pcep.TLV{pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate), pcep.AssociationTypes(1)}
			sessions[n] = c.Connect(router, pce)
			sessions[n].Open(pcep.Open(slices.Concat(offers, []pcep.TLV{pcep.SpeakerID(id)})...), pcep.Open(offers...))
			sessions[n].Sync(tunnel)
		case action == 0:
			s.PCC.Send(pcep.Close(1))
			s.PCC.Finish()
			sessions[n] = nil
		case action == 1:
			c.Wait(20 * time.Second)
		case action == 2:
			s.PCE.Send(pcep.Error(pcep.Code(26, 9)))
		case action == 3:
			s.PCE.Send(tunnel.Initiate(step))
		case action == 4:
			s.PCE.Send(tunnel.Update(step))
			s.PCC.Send(tunnel.Report(step))
		case action == 5:
			s.PCC.Send(tunnel.With(pcep.Remove).Report(0))
		case action == 6:
			s.PCC.Send(tunnel.Without(pcep.Up).Report(0))
		case action == 7:
			c.Refuse(router, pce)
		default:
			s.PCC.Send(tunnel.Report(0))
		}
	}
	return c.Pcap()
}

func TestAReplayInPartsIsThatOfOneAnalyzer(t *testing.T) {
	t.Parallel()
	for seed := range uint64(2) {
		random := rand.New(rand.NewPCG(seed, 0))
		if parts := compareWithOneAnalyzer(t, fmt.Sprint("seed ", seed), unrulyNetwork(random), random, 12); parts < 5 {
			t.Errorf("seed %d: eight routers, of which two pairs are tied, are in %d parts", seed, parts)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	compareWithOneAnalyzer(t, "the demo", fixtures.Demo(), random, 3)
	captures, _ := filepath.Glob("../../../fixtures/captures/operations/*.pcap")
	for _, path := range append(captures, "../../../fixtures/troubles.pcap") {
		capture, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		compareWithOneAnalyzer(t, path, capture, random, 10)
	}
}

func TestOnlyWhatTheMomentNeedsIsReplayed(t *testing.T) {
	h := New(analyze.DefaultOptions(), gate.Policy{}, 1<<30)
	feed(t, h, unrulyNetwork(rand.New(rand.NewPCG(0, 0))), func(*analyze.Analyzer, *analyze.Judged) {})
	replay, session := h.NewReplay(), h.Status().Result.Sessions[7]
	replay.ownPerCommon, replay.rooms = 0, replay.rooms[:1]
	replay.Seek(h.Last())
	for replay.Focus(session, ByStart); !replay.Has(session); {
		replay.Advance(time.Time{})
	}
	if _, ready := replay.Progress(); ready != 1 || replay.Done() {
		t.Errorf("%d of %d parts were replayed for the session in focus", ready, len(replay.parts))
	}
	replay.Advance(time.Now().Add(time.Minute))
	replay.Seek(h.Last() - 1)
	if afresh := slices.DeleteFunc(slices.Clone(replay.parts), func(p *part) bool { return p.rerun != nil }); len(afresh) == 0 || len(afresh) > 2 {
		t.Errorf("a step back starts %d of %d parts afresh", len(afresh), len(replay.parts))
	}
}
