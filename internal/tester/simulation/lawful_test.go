package simulation_test

import (
	"bytes"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestLawfulNetworksDrawNoError(t *testing.T) {
	runs := lawfulRuns()
	for _, view := range simulation.Views {
		t.Run(string(view), func(t *testing.T) {
			// One example of each rule is enough to read.
			counts, total := map[analyze.RuleID]int{}, 0
			for i, run := range runs {
				result := judgeLawful(i, view)
				total += len(result.Sessions)
				for _, f := range result.Findings {
					if f.Severity != analyze.Error {
						continue
					}
					if counts[f.Rule.ID]++; counts[f.Rule.ID] == 1 {
						t.Error(explain(run, view, "", f))
					}
				}
			}
			t.Logf("%d sessions, errors: %v", total, counts)
			if total < 4*len(runs) {
				t.Errorf("only %d sessions were judged in %d networks", total, len(runs))
			}
		})
	}
}

func refused(errorType, value uint8) peer.Situation {
	return peer.Refused(dissect.ErrorCode{Type: errorType, Value: value})
}

// lawfulRefusals are the PCErrs that crossing messages and a router's own limits bring about.
var lawfulRefusals = []peer.Situation{
	refused(19, 1), refused(19, 3), refused(19, 6), refused(19, 8), refused(23, 1), refused(24, 1), refused(26, 4), refused(26, 9), refused(26, 10),
	refused(19, 31), refused(32, 2), refused(32, 3), refused(32, 4),
}

// rareRefusals are lawful too: a peer crashed while the session was opening.
var rareRefusals = []peer.Situation{refused(1, 2), refused(1, 7)}

func TestEverySituationIsReached(t *testing.T) {
	wanted := slices.Concat(lawfulRefusals, []peer.Situation{
		simulation.Connected, simulation.Reconnected, simulation.ClosedInOrder, simulation.Reset, simulation.Crashed,
		simulation.Rebooted, peer.RerouteFailed, peer.DelegationDeclined, simulation.Crossed, simulation.Split,
		peer.KeptAlive, peer.DeadTimerExpired, peer.SeveralEntries, peer.Synchronized, peer.SyncSkipped, peer.Resynchronized, peer.LSPResynced,
		peer.ConfiguredRSVP, peer.ConfiguredSR, peer.InitiatedRSVP, peer.InitiatedSR, peer.Updated, peer.UpdateDeclined, peer.UpdateIgnored,
		peer.PathReceived, peer.NoPathReceived, peer.WentDown, peer.MadeBeforeBreak, peer.GroupsRepeated, peer.GroupsNotRepeated,
		peer.JoinedOnePlusOne, peer.JoinedOneToN, peer.JoinedDisjoint, peer.TwoHeadEnds, peer.LeftGroup,
		peer.Removed, peer.RemovedMidReroute, peer.Deleted, peer.DeletedAll,
		peer.Delegated, peer.Revoked, peer.Returned, peer.Redelegated, peer.DelegationKept,
		peer.Orphaned, peer.Reclaimed, peer.Adopted, peer.OrphanExpired,
		peer.PoliciesAgreed, peer.PoliciesOneSided, peer.JuniperAgreed, peer.ConfiguredCandidate, peer.InitiatedCandidate, peer.MixedOrigins,
		peer.DelegatedWithoutPath, peer.PreferenceChanged, peer.ActivePathChanged, peer.StartedDropping, peer.StoppedDropping,
		peer.CandidateRemoved, peer.CandidateRedelegated, peer.ConfiguredSRv6, peer.InitiatedSRv6,
		peer.Bound, peer.BindingGranted, peer.BindingChosen, peer.BindingReplaced, peer.BindingWithdrawn,
		peer.Colored, peer.Recolored, peer.Spread, peer.Gathered,
	})
	runs, networks := lawfulRuns(), map[peer.Situation]int{}
	for _, run := range runs {
		for situation := range run.Situations {
			// Any other PCErr means that one peer found fault with the other.
			if networks[situation]++; networks[situation] == 1 && !slices.Contains(wanted, situation) && !slices.Contains(rareRefusals, situation) {
				t.Errorf("a lawful peer %s\n%s", situation, command(run, simulation.Whole, ""))
			}
		}
	}
	for _, situation := range slices.Sorted(maps.Keys(networks)) {
		t.Logf("%4d networks: %s", networks[situation], situation)
	}
	for _, situation := range wanted {
		if networks[situation] < len(runs)/100 {
			t.Errorf("in only %d of %d networks a peer %s", networks[situation], len(runs), situation)
		}
	}
}

// The peers check each other: a report lost, garbled or misread would show here.
func TestPCEsEndUpKnowingWhatRoutersHold(t *testing.T) {
	for _, run := range lawfulRuns() {
		for _, held := range run.Holdings() {
			if known := held.PCE.LSPs(held.Router.Address()); !reflect.DeepEqual(held.LSPs, known) {
				t.Fatalf("%v holds\n%v\nand %v knows\n%v\n%s", held.Router.Address(), held.LSPs, held.PCE.Address(), known, command(run, simulation.Whole, ""))
			}
		}
	}
}

func TestOnlyTheLateAndLossyViewsHaveGaps(t *testing.T) {
	for view, want := range map[simulation.View]reassembly.Cause{simulation.Whole: 0, simulation.Late: reassembly.LateStart, simulation.Lossy: reassembly.Lost} {
		gaps := map[reassembly.Cause]int{}
		for _, run := range lawfulRuns()[:min(*seeds, 50)] {
			assembler := reassembly.New(reassembly.Options{}, func(event *reassembly.Event) {
				if event.Kind == reassembly.Gap || event.Kind == reassembly.Unframed {
					gaps[event.Cause]++
				}
			})
			for _, segment := range run.Capture(view).Segments() {
				assembler.Add(&segment)
			}
			assembler.Flush()
		}
		if view == simulation.Whole && len(gaps) > 0 || view != simulation.Whole && gaps[want] == 0 {
			t.Errorf("the %s view has gaps, by cause: %v", view, gaps)
		}
	}
}

func TestASeedAlwaysGivesTheSameCapture(t *testing.T) {
	for _, run := range lawfulRuns()[:min(*seeds, 10)] {
		if !bytes.Equal(run.Capture(simulation.Lossy).Pcap(), simulation.Lawful(run.Seed).Capture(simulation.Lossy).Pcap()) {
			t.Errorf("seed %d gave two captures", run.Seed)
		}
	}
}
