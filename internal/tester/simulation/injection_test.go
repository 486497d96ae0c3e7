package simulation_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
)

// An outcome is all the errors and warnings that an injection draws, as "offender
// rule", and the PCErr that the lawful receiver answers with, if any.
type outcome struct {
	answer   peer.Situation
	findings []string
}

func draws(answer peer.Situation, findings ...string) outcome { return outcome{answer, findings} }

// closes reports that the answer comes with a Close (RFC 8231 §7.3.1, RFC 8232 §3.2).
func (o outcome) closes() bool { return o.answer == refused(6, 11) || o.answer == refused(6, 12) }

// trueAfterClose are the warnings that one more ended session, and its fail-over, may rightly bring.
var trueAfterClose = []analyze.RuleID{"session-flapping", "ppag-split-delegation"}

var outcomes = map[string]outcome{
	"pcc-1plus1-overflow":     draws(refused(26, 10), "pcc ppag-1plus1-overflow"),
	"pcc-1ton-overflow":       draws(refused(26, 10), "pcc ppag-1ton-overflow"),
	"pcc-tunnel-mismatch":     draws(refused(26, 9), "pcc ppag-tunnel-mismatch"),
	"pcc-disjoint-mismatch":   draws(refused(26, 6), "pcc disjoint-flags-mismatch"),
	"pcc-name-missing":        draws("", "pcc report-name-missing"),
	"pcc-name-duplicate":      draws("", "pcc name-duplicate"),
	"pcc-ero-missing":         draws(refused(6, 9), "pcc ero-missing"),
	"pcc-identifiers-missing": draws(refused(6, 11), "pcc lsp-identifiers-missing"),
	"pcc-db-version-missing":  draws(refused(6, 12), "pcc db-version-missing"),
	"pcc-endpoints-missing":   draws(refused(6, 3), "pcc request-endpoints-missing"),
	"pcc-delegated-twice":     draws("", "pcc delegated-twice"),
	"pcc-report-withheld":     draws("", "pcc report-withheld"),
	"pcc-initiated-revoked":   draws(refused(19, 7), "pcc initiate-delegation-revoked"),
	"pcc-update-dropped":      draws("", "pcc update-unanswered"),
	"pcc-segments-cut":        draws("", "pcc request-not-carried-out"),
	"pcc-deletion-pretended":  draws("", "pcc request-not-carried-out"),
	"pcc-group-dropped":       draws("", "pcc ppag-ignored"),
	"pcc-create-flag-missing": draws("", "pcc initiate-report-flags"),

	"pce-1plus1-overflow":    draws(refused(26, 10), "pce ppag-1plus1-overflow"),
	"pce-type-mismatch":      draws(refused(26, 6), "pce ppag-type-mismatch"),
	"pce-group-unknown":      draws(refused(26, 4), "pce association-unknown"),
	"pce-name-missing":       draws(refused(10, 8), "pce initiate-name-missing"),
	"pce-name-in-use":        draws(refused(23, 1), "pce initiate-name-in-use"),
	"pce-update-undelegated": draws(refused(19, 1), "pce update-not-delegated"),
	"pce-update-unknown":     draws(refused(19, 3), "pce update-unknown-lsp"),
	"pce-delete-configured":  draws(refused(19, 9), "pce delete-not-initiated"),
	"pce-depth-exceeded":     draws(refused(10, 3), "pce sr-msd-exceeded"),
	"pce-ero-missing":        draws(refused(6, 9), "pce ero-missing"),
	"pce-srp-missing":        draws(refused(6, 10), "pce srp-missing"),
	"pce-srp-id-reserved":    draws("", "pce srp-id-reserved"),

	"pcc-error-wrong":     draws(refused(23, 1), "pcc error-code-wrong", "pce update-not-delegated"),
	"pcc-error-missing":   draws("", "pcc error-missing", "pce update-not-delegated"),
	"pcc-error-unfounded": draws(refused(19, 1), "pcc error-unfounded"),
	"pce-error-wrong":     draws(refused(23, 1), "pcc ppag-1plus1-overflow", "pce error-code-wrong"),
	"pce-error-missing":   draws("", "pcc ppag-1plus1-overflow", "pce error-missing"),
	"pce-error-unfounded": draws(refused(6, 9), "pce error-unfounded"),
	"pce-reroute-refused": draws(refused(26, 10), "pce ppag-mbb-rejected"),
}

func TestAnInjectionDrawsExactlyItsFinding(t *testing.T) {
	if len(outcomes) != len(simulation.Injections()) {
		t.Errorf("%d outcomes for %d injections", len(outcomes), len(simulation.Injections()))
	}
	each := max(*seeds/50, 1)
	for n, injection := range simulation.Injections() {
		t.Run(injection, func(t *testing.T) {
			t.Parallel()
			for i := 0; i < each && !t.Failed(); i++ {
				checkInjection(t, *firstSeed+uint64(n*each+i), injection)
			}
		})
	}
}

func checkInjection(t *testing.T, seed uint64, injection string) {
	run, err := simulation.Faulty(seed, injection)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	want := outcomes[injection]
	if want.answer != "" && run.Situations[want.answer] == 0 {
		t.Errorf("no peer %s\n%s", want.answer, command(run, simulation.Whole, injection))
	}
	missing := slices.Clone(want.findings)
	for _, f := range judge(run, simulation.Whole).Findings {
		if f.Frame.Number < run.Injected || f.Severity == analyze.Note || want.closes() && slices.Contains(trueAfterClose, f.Rule.ID) {
			continue
		}
		if i := slices.Index(missing, fmt.Sprint(f.Session.Role(f.Offender), " ", f.Rule.ID)); i >= 0 {
			missing = slices.Delete(missing, i, i+1)
		} else {
			t.Errorf("unexpected, against the %s: %s", f.Session.Role(f.Offender), explain(run, simulation.Whole, injection, f))
		}
	}
	if len(missing) > 0 {
		t.Errorf("not found: %q\n%s\n%s", missing, command(run, simulation.Whole, injection), run.Log(simulation.Whole).Around(run.Injected))
	}
}
