package analyze_test

import (
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func optionScenarios() []scenario {
	return []scenario{
		{"by the drafts, a missing name is 6/14", func(x *exchange) {
			x.options.Profile = analyze.ProfileDraft
			x.start()
			x.pce(lsp(1).Named("").Initiate(1), fault("initiate-name-missing", "6/14"))
			x.pcc(refusal(1, 6, 14), rightly())
			x.pce(lsp(1).Named("").Initiate(2), fault("initiate-name-missing", "6/14"))
			x.pcc(refusal(2, 10, 8), wrongCode("6/14"))
		}},
		{"by the RFCs, 6/14 is wrong and the draft profile is suggested", func(x *exchange) {
			x.start()
			x.nameless(1)
			x.pcc(refusal(1, 6, 14), wrongCode("10/8").saying("--profile draft"))
		}},
		{"by the drafts, a PCInitiate needs END-POINTS", func(x *exchange) {
			x.options.Profile = analyze.ProfileDraft
			x.start()
			x.pce(unidentified(lsp(1)).Initiate(1), fault("request-endpoints-missing", "6/3"))
			x.pcc(refusal(1, 6, 3), rightly())
		}},
		{"by the RFCs it does not", func(x *exchange) {
			x.start()
			x.pce(unidentified(lsp(1)).Initiate(1))
			x.pcc(created(1).Report(1))
		}},
		{"by the drafts, 1:N has one working LSP", func(x *exchange) {
			x.options.Profile = analyze.ProfileDraft
			x.start(oneOfN(1), forN(2), forN(3))
			x.pcc(oneOfN(4).Report(0), fault("ppag-1ton-overflow", "26/10"))
		}},
		{"by the drafts, N limits the protection LSPs", func(x *exchange) {
			x.options.Profile, x.options.MaxWorking = analyze.ProfileDraft, 2
			x.start(oneOfN(1), forN(2), forN(3))
			x.pcc(forN(4).Report(0), fault("ppag-1ton-overflow", "26/10"))
		}},
		{"by the RFCs, a second protection LSP suggests the draft profile", func(x *exchange) {
			x.start(oneOfN(1), forN(2))
			x.pcc(forN(3).Report(0), fault("ppag-1ton-overflow", "26/10").saying("--profile draft"))
		}},
		{"MaxWorking limits the working LSPs of 1:N", func(x *exchange) {
			x.options.MaxWorking = 2
			x.start(oneOfN(1), oneOfN(2), forN(3))
			x.pcc(oneOfN(4).Report(0), fault("ppag-1ton-overflow", "26/10"))
		}},
		{"without MaxWorking, 26/10 for a working LSP may be right", func(x *exchange) {
			x.start(oneOfN(1), oneOfN(2), forN(3))
			x.pcc(oneOfN(4).Report(0))
			x.pce(pcerr(26, 10), blameless())
		}},
		{"Strict makes a harmless MUST an error", func(x *exchange) {
			x.options.Strict = true
			x.start()
			x.pcc(lsp(1).In(ppag(pcep.Working(pcep.OneToN), pcep.Working(pcep.OneToN))).Report(0), fault("ppag-tlv-duplicate"))
			x.pcc(pcep.Report(lspObject(2).WithP(), ero(2), rro(2)), fault("stateful-object-flags"))
		}},
		{"Strict leaves a SHOULD and an explanation alone", func(x *exchange) {
			x.options.Strict = true
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).With(pcep.Sync).Report(0))
			x.pce(lsp(1).Update(1), warning("update-before-sync"))
			x.pcc(refusal(1, 24, 2), blameless())
		}},
		{"Strict finds nothing in a clean session", func(x *exchange) {
			x.options.Strict = true
			x.start(working(1), protecting(2), sr(3, 16009))
			x.pce(lsp(4).Initiate(1))
			x.pcc(created(4).Report(1))
			x.pastWindow()
			x.pce(pcep.Close(1))
			x.PCC.Finish()
		}},
		{"Severities outrank the default and Strict", func(x *exchange) {
			x.options.Strict = true
			x.options.Severities = map[analyze.RuleID]analyze.Severity{"report-name-missing": analyze.Note, "srp-id-unknown": analyze.Error}
			x.start()
			x.pcc(lsp(1).Named("").Report(5), note("report-name-missing"), fault("srp-id-unknown"))
		}},
		{"the answer window and the grace can be changed", func(x *exchange) {
			x.options.AnswerWindow, x.options.Grace = 5*time.Second, 20*time.Second
			x.overflow(unanswered("26/10"))
			x.pcc(kept(1).Report(0))
			x.Wait(6 * time.Second)
			x.pce(lsp(1).Update(1))
		}},
		{"a waiver marks only its rule", func(x *exchange) {
			x.options.Waivers = []analyze.Waiver{{Rule: "error-missing", Reason: "known"}}
			x.overflow(unanswered("26/10").waived("known"))
			x.pastWindow()
		}},
		{"a waiver can be confined to a peer", func(x *exchange) {
			x.options.Waivers = []analyze.Waiver{{Rule: "initiate-name-missing", Reason: "lab", Peer: netip.MustParseAddr(elsewhere)}}
			x.start()
			x.nameless(1)
			x.Session = x.Connect(elsewhere, controller)
			x.Open(pccOpen(), pceOpen())
			x.Sync()
			x.pce(lsp(1).Named("").Initiate(1), fault("initiate-name-missing").waived("lab"))
		}},
		{"a waiver can be confined to an LSP, whose name the message leaves out", func(x *exchange) {
			x.options.Waivers = []analyze.Waiver{{Rule: "update-not-delegated", Reason: "lab", LSP: "lsp-2"}}
			x.start(kept(1), kept(2))
			x.pastGrace()
			x.pce(lsp(1).Update(1), fault("update-not-delegated"))
			x.pce(lsp(2).Update(2), fault("update-not-delegated").waived("lab"))
		}},
		{"past MaxListed, findings are counted", func(x *exchange) {
			x.options.MaxListed = 2
			x.start()
			x.pcc(lsp(1).Named("").Report(0), fault("report-name-missing").times(1))
			x.pcc(lsp(2).Named("").Report(0), fault("report-name-missing").times(3))
			x.pcc(lsp(3).Named("").Report(0))
			x.pcc(lsp(4).Named("").Report(0))
			x.nameless(1)
		}},
		{"a waived finding does not hide another past MaxListed", func(x *exchange) {
			x.options.MaxListed = 1
			x.options.Waivers = []analyze.Waiver{{Rule: "update-not-delegated", Reason: "lab", LSP: "lsp-1"}}
			x.start(kept(1), kept(2))
			x.pastGrace()
			x.pce(lsp(1).Update(1), fault("update-not-delegated").waived("lab").times(1))
			x.pce(lsp(2).Update(2), fault("update-not-delegated"))
		}},
		{"past MaxLiveState, state is shed with a remark and nobody is blamed", func(x *exchange) {
			x.options.MaxLiveState = 5
			x.start(lsp(1), lsp(2), lsp(3), lsp(4), lsp(5), lsp(6), lsp(7))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(lsp(1).Named("").Report(1))
			x.nameless(2)
			x.then(func(t *testing.T, r analyze.Result) {
				if held := r.Sessions[0].Info().LSPs; len(r.Remarks) == 0 || held > 5 {
					t.Errorf("%d LSPs are held, with remarks %q", held, r.Remarks)
				}
			})
		}},
		{"MaxLiveState counts only what is alive", func(x *exchange) {
			x.options.MaxLiveState = 10
			for range 10 {
				x.start(working(1))
				for srpID := uint32(1); srpID < 10; srpID++ {
					x.pce(protecting(2).Initiate(2 * srpID))
					x.pcc(protecting(2).With(pcep.Create).Report(2 * srpID))
					x.pce(created(2).Delete(2*srpID + 1))
					x.pcc(created(2).Deleted(2*srpID + 1))
				}
				x.pcc(pcep.Close(1))
				x.PCC.Finish()
			}
			x.then(func(t *testing.T, r analyze.Result) {
				if len(r.Remarks) > 0 {
					t.Errorf("unexpected remarks: %q", r.Remarks)
				}
			})
		}},
	}
}

// Each finding reaches exactly one of the two callbacks, whether or not it is also kept.
func TestCallbacksGiveEveryFindingOnce(t *testing.T) {
	for _, s := range everyScript() {
		x := s.script.play()
		kept := judge(x.Segments(), x.options)
		for _, streaming := range []bool{false, true} {
			var given []*analyze.Finding
			var last analyze.MessageID
			options := x.options
			options.Streaming = streaming
			options.OnFinding = func(f *analyze.Finding) { given = append(given, f) }
			options.OnMessage = func(j *analyze.Judged) { given, last = append(given, j.Findings...), j.ID }
			result := judge(x.Segments(), options)

			if int(last) != kept.Messages {
				t.Errorf("%s: the last message is %d of %d", s.name, last, kept.Messages)
			}
			if streaming && len(result.Findings)+len(result.Sessions) > 0 {
				t.Errorf("%s: streaming kept %d findings and %d ended sessions", s.name, len(result.Findings), len(result.Sessions))
			}
			if streaming && options.MaxListed != analyze.DefaultOptions().MaxListed {
				continue // a stream has no list to cut short
			}
			got, want := summary(given), summary(kept.Findings)
			slices.Sort(got)
			slices.Sort(want)
			if !slices.Equal(got, want) {
				t.Errorf("%s: with Streaming %t the callbacks gave\n%q, want\n%q", s.name, streaming, got, want)
			}
		}
	}
}

// Strict changes how much a finding matters, never what is found by default.
func TestStrictMakesEveryMustAnError(t *testing.T) {
	for _, p := range pairs() {
		x := p.fires.play()
		x.options.Strict = true
		findings := judge(x.Segments(), x.options).Findings
		i := slices.IndexFunc(findings, func(f *analyze.Finding) bool { return f.Rule.ID == p.rule })
		if i < 0 {
			t.Errorf("%s does not fire under Strict", p.rule)
			continue
		}
		want := findings[i].Rule.Severity
		if findings[i].Rule.Level == analyze.Must {
			want = analyze.Error
		}
		if findings[i].Severity != want {
			t.Errorf("want severity %s: %s", want, describe(findings[i]))
		}
	}
}
