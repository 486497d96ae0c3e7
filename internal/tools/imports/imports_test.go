package imports

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

// A boundary says that the packages in from never import those in never, not
// even through others, apart from those in except. Tests are not bound.
type boundary struct {
	name                string
	from, never, except patterns
}

const (
	// anything is all but the standard library.
	anything patterns = "..."
	// pceps comes with reassembly, which decrypts with it.
	pceps patterns = "internal/input/pceps"
)

var boundaries = []boundary{
	{
		name: "dissect imports only the standard library",
		from: "dissect", never: anything,
	},
	{
		name: "reassembly knows only how to decrypt",
		from: "reassembly", never: anything,
		except: pceps + " internal/readable golang.org/x/... github.com/agnivade/levenshtein",
	},
	{
		name: "analyze knows no file, policy or view",
		from: "analyze", never: "internal/... tui/...", except: pceps + " internal/readable internal/backstage",
	},
	{
		name: "the tracker knows no rule",
		from: "analyze/internal/track", never: "analyze/...",
	},
	{
		name: "what a rule is rests on the tracker alone",
		from: "analyze/internal/judge analyze/internal/phrase", never: "analyze/...", except: "analyze/internal/track",
	},
	{
		name: "why an LSP is down rests on no rule",
		from: "analyze/internal/trouble", never: "analyze/...", except: "analyze/internal/track analyze/internal/phrase",
	},
	{
		name: "the ledger knows no document",
		from: "analyze/internal/answers", never: "analyze/...", except: "analyze/internal/track analyze/internal/judge",
	},
	{
		name: "no document imports another",
		from: "analyze/internal/rules/... analyze/internal/members", never: "analyze analyze/internal/rules/... analyze/internal/ruletest",
	},
	{
		name: "what every layer shares knows no layer",
		from: "internal/readable internal/intake internal/names", never: "internal/... reassembly dissect/... analyze/... tui/...", except: "internal/readable",
	},
	{
		name: "input knows nothing that judges or shows",
		from: "internal/input/...", never: "analyze/... internal/gate internal/config internal/output/... tui/...",
	},
	{
		name: "judging a file needs no policy or view",
		from: "capturefile", never: "internal/gate internal/config internal/cli internal/output/... tui/...",
	},
	{
		name: "the gate takes results",
		from: "internal/gate internal/config", never: "internal/input/... internal/output/... tui/...", except: pceps,
	},
	{
		name: "outputs share only present",
		from: "internal/output/...", never: "internal/output/... internal/config tui/...", except: "internal/output/present/...",
	},
	{
		name: "outputs read no input, though one writes pcapng",
		from: "internal/output/...", never: "internal/input/...",
		except: pceps + " internal/input/hextext internal/input/printout internal/input/capture internal/input/save",
	},
	{
		name: "what rewrites a capture knows no rule",
		from: "internal/evidence/anonymize internal/evidence/tape", never: "analyze/... internal/gate internal/output/...",
	},
	{
		name: "the UI is given its settings",
		from: "tui/...", never: "internal/cli internal/config",
	},
	{
		name: "the simulated peers know nothing of the analyzer",
		from: "internal/tester/peer", never: "analyze/...",
	},
	{
		name: "the tester shows nothing, and has no judge but the analyzer",
		from: "internal/tester/trial internal/tester/cases", never: "internal/output/... internal/gate internal/tester/peer",
	},
	{
		name: "the binary holds no tooling",
		from: "cmd/pcepdump", never: "internal/tools/... internal/tester/peer internal/input/capture/capturetest internal/input/pceps/pcepstest",
	},
}

func TestImportsRunOneWay(t *testing.T) {
	imports := readGraph(t, "../../..")
	for _, b := range boundaries {
		t.Run(b.name, func(t *testing.T) {
			// A renamed package must not leave its row with nothing to hold.
			for pattern := range strings.FieldsSeq(string(b.from + " " + b.never + " " + b.except)) {
				if !slices.ContainsFunc(slices.Collect(maps.Keys(imports)), patterns(pattern).match) {
					t.Errorf("%s matches no package", pattern)
				}
			}
			for _, chain := range b.crossings(imports) {
				t.Error(chain)
			}
		})
	}
}

func TestCrossingIsFoundThroughOtherPackages(t *testing.T) {
	imports := graph{"out/a": {"between", "out/shared"}, "between": {"out/b"}, "out/b": {"outside", "out/shared"}}
	got := boundary{from: "out/...", never: "out/...", except: "out/shared"}.crossings(imports)
	if want := []string{"out/a → between → out/b"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// crossings returns the chains of imports that cross the boundary.
func (b boundary) crossings(imports graph) []string {
	var chains []string
	for _, start := range slices.Sorted(maps.Keys(imports)) {
		if !b.from.match(start) {
			continue
		}
		chainTo := map[string]string{start: start}
		for queue := []string{start}; len(queue) > 0; queue = queue[1:] {
			for _, next := range imports[queue[0]] {
				if chainTo[next] != "" {
					continue
				}
				chainTo[next] = chainTo[queue[0]] + " → " + next
				if b.never.match(next) && !b.except.match(next) {
					chains = append(chains, chainTo[next])
				} else {
					queue = append(queue, next)
				}
			}
		}
	}
	return chains
}
