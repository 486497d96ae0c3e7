package analyze_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func frame(number int) string { return fmt.Sprint("frame ", number) }

// wordingScenarios hold the main findings to what a vendor's bug report needs:
// the offender, the fault, its proof and the right behaviour.
func wordingScenarios() []Scenario {
	return []Scenario{
		{Name: "an overflow and its wrong answer", Script: func(x *Exchange) {
			x.Start(Protecting(2))
			first := x.PCCSends(Working(1).Report(0))
			cause := x.PCCSends(Working(3).Report(0),
				Fault("ppag-1plus1-overflow").Saying(`"lsp-3"`, "second working LSP", "1+1 group 7", `"lsp-1"`, frame(first)))
			x.PCESends(PCErr(26, 9), WrongCode("26/10").Saying(`The PCE answered the report of "lsp-3"`, frame(cause), "with PCErr 26/9 (Tunnel ID or", "26/10 (Attempt to add"))
			x.Then(func(t *testing.T, r analyze.Result) {
				for _, f := range r.Findings {
					if f.Citation.String() != "RFC 8745 §4.5" || f.LSPName != "lsp-3" || f.PLSPID != 3 || !slices.Equal(Codes(f.Observed), []string{"26/9"}) {
						t.Errorf("%s cites %v, is about %d %q and observed %v", f.Rule.ID, f.Citation, f.PLSPID, f.LSPName, f.Observed)
					}
				}
			})
		}},
		{Name: "a tunnel mismatch and its missing answer", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(InTunnel(Protecting(2), 11).Report(0),
				Fault("ppag-tunnel-mismatch").Saying(`"lsp-2"`, "Tunnel ID 11", "10", "group 7", `"lsp-1"`),
				Unanswered("26/9").Saying("26/9", "30", `"lsp-2"`))
			x.PastWindow()
		}},
		{Name: "an endpoint mismatch gives both addresses", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Between(Protecting(2), Router, Elsewhere).Report(0), Fault("ppag-endpoint-mismatch").Saying(Elsewhere, Tail))
		}},
		{Name: "a type mismatch gives both types", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(ForN(2).Report(0), Fault("ppag-type-mismatch").Saying("1:N", "1+1"))
		}},
		{Name: "a missing name names the TLV", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Named("").Initiate(1), Fault("initiate-name-missing").Saying("SYMBOLIC-PATH-NAME"))
			x.PCCSends(LSP(2).Named("").Report(0), Fault("report-name-missing").Saying("SYMBOLIC-PATH-NAME", "PLSP-ID 2"))
		}},
		{Name: "a refusal is joined to its request, and said not to be judged", Script: func(x *Exchange) {
			x.Start()
			cause := x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 24, 2), Blameless().Saying("24/2", frame(cause), "not judged"))
		}},
		{Name: "a swapped code is pointed out", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(PCErr(8, 19), Warning("error-code-unassigned").Saying("swap", "19/8"))
		}},
		{Name: "a peer that vanishes is shown the last message that it received", Script: func(x *Exchange) {
			x.Start(LSP(1))
			last := x.PCESends(LSP(1).Update(1), Warning("update-unanswered").ByReceiver().Perhaps())
			x.Earn(x.PCC, x.PCC.Reset(), Note("session-ended-without-close").Saying(frame(last)))
		}},
		{Name: "control characters in names are escaped", Script: func(x *Exchange) {
			const hostile = "a\x1b[2J\n\u202e\xff"
			x.Start()
			x.PCCSends(Working(1).Named(hostile).Report(0), Note("name-not-printable"))
			x.PCCSends(Working(2).Named(hostile).Report(0), Fault("ppag-1plus1-overflow").Saying(`\x1b`), Fault("name-duplicate"), Unanswered("26/10"))
			x.PCESends(pcep.Close(1))
		}},
	}
}
