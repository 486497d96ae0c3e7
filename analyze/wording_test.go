package analyze_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func frame(number int) string { return fmt.Sprint("frame ", number) }

// wordingScenarios hold the main findings to what a vendor's bug report needs:
// the offender, the fault, its proof and the right behaviour.
func wordingScenarios() []scenario {
	return []scenario{
		{"an overflow and its wrong answer", func(x *exchange) {
			x.start(protecting(2))
			first := x.pcc(working(1).Report(0))
			cause := x.pcc(working(3).Report(0),
				fault("ppag-1plus1-overflow").saying(`"lsp-3"`, "second working LSP", "1+1 group 7", `"lsp-1"`, frame(first)))
			x.pce(pcerr(26, 9), wrongCode("26/10").saying("Answered 26/9 (Tunnel ID or", "26/10 is required", frame(cause), `to the report of "lsp-3"`))
			x.then(func(t *testing.T, r analyze.Result) {
				for _, f := range r.Findings {
					if f.Citation.String() != "RFC 8745 §4.5" || f.LSPName != "lsp-3" || f.PLSPID != 3 || !slices.Equal(codes(f.Observed), []string{"26/9"}) {
						t.Errorf("%s cites %v, is about %d %q and observed %v", f.Rule.ID, f.Citation, f.PLSPID, f.LSPName, f.Observed)
					}
				}
			})
		}},
		{"a tunnel mismatch and its missing answer", func(x *exchange) {
			x.start(working(1))
			x.pcc(inTunnel(protecting(2), 11).Report(0),
				fault("ppag-tunnel-mismatch").saying(`"lsp-2"`, "Tunnel ID 11", "10", "group 7", `"lsp-1"`),
				unanswered("26/9").saying("26/9", "30", `"lsp-2"`))
			x.pastWindow()
		}},
		{"an endpoint mismatch gives both addresses", func(x *exchange) {
			x.start(working(1))
			x.pcc(between(protecting(2), router, elsewhere).Report(0), fault("ppag-endpoint-mismatch").saying(elsewhere, tail))
		}},
		{"a type mismatch gives both types", func(x *exchange) {
			x.start(working(1))
			x.pcc(forN(2).Report(0), fault("ppag-type-mismatch").saying("1:N", "1+1"))
		}},
		{"a missing name names the TLV", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Named("").Initiate(1), fault("initiate-name-missing").saying("SYMBOLIC-PATH-NAME"))
			x.pcc(lsp(2).Named("").Report(0), fault("report-name-missing").saying("SYMBOLIC-PATH-NAME", "LSP 2"))
		}},
		{"a refusal is joined to its request, which is said to be sound", func(x *exchange) {
			x.start()
			cause := x.pce(lsp(1).Initiate(1))
			x.pcc(refusal(1, 24, 2), blameless().saying("24/2", frame(cause), "o fault"))
		}},
		{"a swapped code is pointed out", func(x *exchange) {
			x.start()
			x.pce(pcerr(8, 19), warning("error-code-unassigned").saying("swap", "19/8"))
		}},
		{"a peer that vanishes is shown the last message that it received", func(x *exchange) {
			x.start(lsp(1))
			last := x.pce(lsp(1).Update(1), warning("update-unanswered").byReceiver().perhaps())
			x.earn(x.PCC, x.PCC.Reset(), note("session-ended-without-close").saying(frame(last)))
		}},
		{"control characters in names are escaped", func(x *exchange) {
			const hostile = "a\x1b[2J\n\u202e\xff"
			x.start()
			x.pcc(working(1).Named(hostile).Report(0), note("name-not-printable"))
			x.pcc(working(2).Named(hostile).Report(0), fault("ppag-1plus1-overflow").saying(`\x1b`), fault("name-duplicate"), unanswered("26/10"))
			x.pce(pcep.Close(1))
		}},
	}
}
