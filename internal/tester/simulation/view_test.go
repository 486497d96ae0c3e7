package simulation_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
)

// An lspView is what both a router and the analyzer can say of an LSP.
type lspView struct {
	PLSPID               dissect.PLSPID
	Name                 string
	Setup                dissect.SetupType
	State                dissect.OperationalState
	Delegated, Initiated bool
	Paths                int
	Route, Lists         string
	Color                peer.Optional[uint32]
	Candidate            peer.Candidate
	Bindings             string
}

type policyView struct {
	Paths, Bindings string
	Active          dissect.PLSPID
}

func TestTheAnalyzerEndsUpKnowingWhatRoutersHold(t *testing.T) {
	var lsps, policies, wrong int
	for i, run := range lawfulRuns() {
		for _, held := range run.Holdings() {
			session := lastSession(judgeLawful(i, simulation.Whole), held)
			if session == nil {
				t.Fatalf("no session of %v with %v\n%s", held.Router.Address(), held.PCE.Address(), command(run, simulation.Whole, ""))
			}
			// The analyzer need not carry LSPs over a skipped synchronization.
			held.LSPs = slices.DeleteFunc(held.LSPs, func(l peer.LSP) bool {
				_, seen := session.LSP(l.PLSPID)
				return !seen && !held.Reported(l)
			})
			lsps, policies = lsps+len(held.LSPs), policies+len(heldPolicies(held))
			if differences := compare(session, held); len(differences) > 0 {
				if wrong++; wrong <= 5 { // a few are enough to read
					t.Errorf("session %d: %s\n%s", session.ID(), strings.Join(differences, "\n"), command(run, simulation.Whole, ""))
				}
			}
		}
	}
	t.Logf("%d LSPs and %d policies compared; %d sessions differ", lsps, policies, wrong)
	if runs := len(lawfulRuns()); lsps < 10*runs || policies < runs {
		t.Errorf("only %d LSPs and %d policies in %d networks", lsps, policies, runs)
	}
}

func lastSession(result analyze.Result, held simulation.Holding) *analyze.Session {
	for _, s := range slices.Backward(result.Sessions) {
		if info := s.Info(); info.PCC.Address.Addr() == held.Router.Address() && info.PCE.Address.Addr() == held.PCE.Address() {
			return s
		}
	}
	return nil
}

func compare(session *analyze.Session, held simulation.Holding) (differences []string) {
	for _, l := range held.LSPs {
		seen, _ := session.LSP(l.PLSPID)
		if got, want := seenLSP(seen), heldLSP(l); got != want {
			differences = append(differences, fmt.Sprintf("the analyzer has\n%+v\nand the router\n%+v", got, want))
		}
	}
	policies := heldPolicies(held)
	for id, want := range policies {
		seen, _ := session.Policy(analyze.PolicyID(id))
		got := policyView{sorted(seen.Paths), sorted(seen.BindingSIDs), seen.Active}
		if want.Bindings == "" {
			got.Bindings = "" // it shows another path's, which RFC 9256 §6.2 lets the policy keep
		}
		if active := held.Router.ActivePath(id); active != 0 && !slices.Contains(seen.Paths, active) && seen.ActiveInferred {
			got.Active = 0 // a skipped synchronization left that path out
		}
		if got != want {
			differences = append(differences, fmt.Sprintf("of policy %v the analyzer has %+v, and the router %+v", id, got, want))
		}
	}
	if len(session.PLSPIDs()) != len(held.LSPs) || len(session.PolicyIDs()) != len(policies) {
		differences = append(differences, fmt.Sprintf("the analyzer has %d LSPs and %d policies, and the router %d and %d",
			len(session.PLSPIDs()), len(session.PolicyIDs()), len(held.LSPs), len(policies)))
	}
	return differences
}

// heldPolicies gives each policy the binding SIDs of its active path (RFC 9256 §6.2).
// The analyzer calls a path active only if it carries traffic, which one that drops does not.
func heldPolicies(held simulation.Holding) map[peer.PolicyID]policyView {
	paths, views := map[peer.PolicyID][]dissect.PLSPID{}, map[peer.PolicyID]policyView{}
	for _, l := range held.LSPs {
		if id := l.Candidate.Policy; l.Candidate.Exists() {
			paths[id] = append(paths[id], l.PLSPID)
			view := views[id]
			view.Paths = sorted(paths[id])
			if held.Router.ActivePath(id) == l.PLSPID && !l.Candidate.Dropping {
				view.Active, view.Bindings = l.PLSPID, sorted(l.Bindings)
			}
			views[id] = view
		}
	}
	return views
}

func heldLSP(l peer.LSP) lspView {
	view := lspView{
		PLSPID: l.PLSPID, Name: l.Name, Setup: l.Setup, State: l.Newest().State, Delegated: l.Controller.IsValid(), Initiated: l.Initiated,
		Paths: len(l.Paths), Route: l.Newest().Route.String(), Color: l.EffectiveColor(), Candidate: l.Candidate, Bindings: sorted(l.Bindings),
	}
	view.Candidate.DropsIfInvalid = false // the analyzer shows the state, and not the setting
	for _, list := range l.Newest().Lists {
		view.Lists += listView(list.PathID, list.Weight, list.Route.String())
	}
	return view
}

func seenLSP(l analyze.LSP) lspView {
	view := lspView{PLSPID: l.PLSPID, Name: l.Name, Setup: l.SetupType, State: l.State, Delegated: l.Delegated, Initiated: l.PCEInitiated, Paths: len(l.Paths)}
	if len(l.Paths) > 0 {
		route := l.Paths[len(l.Paths)-1].Route()
		view.Route = hops(route.Intended)
		for _, list := range route.SegmentLists {
			view.Lists += listView(list.PathID, list.Weight, hops(list.Hops))
		}
	}
	if s := l.Steering; s != nil {
		view.Color, view.Bindings = peer.Optional[uint32]{Value: s.Color, Set: s.HasColor}, sorted(s.BindingSIDs)
		if c := s.Candidate; c != nil {
			view.Candidate = peer.Candidate{
				Policy: peer.PolicyID(c.Policy), PolicyName: c.PolicyName, Preference: c.Preference, Dropping: c.Dropping,
				CandidateID: peer.CandidateID{Origin: c.Origin, AS: c.OriginatorAS, Originator: c.Originator, Discriminator: c.Discriminator},
			}
		}
	}
	return view
}

func listView(pathID, weight uint32, hops string) string {
	return fmt.Sprintf("(%d, weight %d: %s)", pathID, weight, hops)
}

func hops(route []dissect.Subobject) string { return strings.Join(words(route), ", ") }

func sorted[T any](items []T) string {
	return strings.Join(slices.Sorted(slices.Values(words(items))), " ")
}

func words[T any](items []T) (words []string) {
	for _, item := range items {
		words = append(words, fmt.Sprint(item))
	}
	return words
}
