package simulation_test

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
)

// A listedLSP is what `show lsps` and a router can both say of an LSP.
type listedLSP struct {
	lspView
	delegatedTo netip.Addr
}

// Router.LSPs gives the rows of `show lsps`.
func TestTheListOfLSPsIsWhatRoutersHold(t *testing.T) {
	var compared, wrong int
	for i, run := range lawfulRuns() {
		for _, router := range judgeLawful(i, simulation.Whole).Routers() {
			listed, held := listedOn(router), heldBy(run, router.Address)
			all := maps.Clone(listed)
			maps.Copy(all, held)
			for name := range all {
				// The PCEs may have been told in different words, of which one is listed.
				if compared++; len(listed[name]) == 1 && slices.Contains(held[name], listed[name][0]) {
					continue
				}
				if wrong++; wrong <= 5 { // a few are enough to read
					t.Errorf("%s of %s is listed as\n%+v\nand is\n%+v\n%s", name, router.Address, listed[name], held[name], command(run, simulation.Whole, ""))
				}
			}
		}
	}
	if t.Logf("%d LSPs compared, %d differ", compared, wrong); compared < 10*len(lawfulRuns()) {
		t.Error("that is too few")
	}
}

func listedOn(router *analyze.Router) map[string][]listedLSP {
	listed := map[string][]listedLSP{}
	for l := range router.LSPs() {
		if row := (listedLSP{lspView: seenLSP(l.LSP)}); l.Failure == "" {
			if l.Delegated {
				row.delegatedTo = l.Session.Info().PCE.Address.Addr()
			}
			name := cmp.Or(l.Name, fmt.Sprint(l.PLSPID))
			listed[name] = append(listed[name], row)
		}
	}
	return listed
}

// heldBy gives each LSP as the PCE that controls it has it, or else as each PCE does.
func heldBy(run *simulation.Run, router netip.Addr) map[string][]listedLSP {
	held := map[string][]listedLSP{}
	for _, holding := range run.Holdings() {
		for _, l := range holding.LSPs {
			switch row, others := (listedLSP{lspView: heldLSP(l)}), held[l.Name]; {
			case holding.Router.Address() != router, len(others) > 0 && others[0].Delegated:
			case row.Delegated:
				row.delegatedTo = holding.PCE.Address()
				held[l.Name] = []listedLSP{row}
			default:
				held[l.Name] = append(others, row)
			}
		}
	}
	return held
}
