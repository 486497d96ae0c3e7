package analyze_test

import (
	"net/netip"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func optionScenarios() []Scenario {
	return []Scenario{
		{Name: "by the drafts, a missing name is 6/14", Script: func(x *Exchange) {
			x.Options.Profile = analyze.ProfileDraft
			x.Start()
			x.PCESends(LSP(1).Named("").Initiate(1), Fault("initiate-name-missing", "6/14"))
			x.PCCSends(Refusal(1, 6, 14), Rightly())
			x.PCESends(LSP(1).Named("").Initiate(2), Fault("initiate-name-missing", "6/14"))
			x.PCCSends(Refusal(2, 10, 8), WrongCode("6/14"))
		}},
		{Name: "by the RFCs, 6/14 is wrong and the draft profile is suggested", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 6, 14), WrongCode("10/8").Saying("--profile draft"))
		}},
		{Name: "by the drafts, a PCInitiate needs END-POINTS", Script: func(x *Exchange) {
			x.Options.Profile = analyze.ProfileDraft
			x.Start()
			x.PCESends(Unidentified(LSP(1)).Initiate(1), Fault("request-endpoints-missing", "6/3"))
			x.PCCSends(Refusal(1, 6, 3), Rightly())
		}},
		{Name: "by the RFCs it does not", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Unidentified(LSP(1)).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}},
		{Name: "by the drafts, 1:N has one working LSP", Script: func(x *Exchange) {
			x.Options.Profile = analyze.ProfileDraft
			x.Start(OneOfN(1), ForN(2), ForN(3))
			x.PCCSends(OneOfN(4).Report(0), Fault("ppag-1ton-overflow", "26/10"))
		}},
		{Name: "by the drafts, N limits the protection LSPs", Script: func(x *Exchange) {
			x.Options.Profile, x.Options.MaxWorking = analyze.ProfileDraft, 2
			x.Start(OneOfN(1), ForN(2), ForN(3))
			x.PCCSends(ForN(4).Report(0), Fault("ppag-1ton-overflow", "26/10"))
		}},
		{Name: "by the RFCs, a second protection LSP suggests the draft profile", Script: func(x *Exchange) {
			x.Start(OneOfN(1), ForN(2))
			x.PCCSends(ForN(3).Report(0), Fault("ppag-1ton-overflow", "26/10").Saying("--profile draft"))
		}},
		{Name: "MaxWorking limits the working LSPs of 1:N", Script: func(x *Exchange) {
			x.Options.MaxWorking = 2
			x.Start(OneOfN(1), OneOfN(2), ForN(3))
			x.PCCSends(OneOfN(4).Report(0), Fault("ppag-1ton-overflow", "26/10"))
		}},
		{Name: "without MaxWorking, 26/10 for a working LSP may be right", Script: func(x *Exchange) {
			x.Start(OneOfN(1), OneOfN(2), ForN(3))
			x.PCCSends(OneOfN(4).Report(0))
			x.PCESends(PCErr(26, 10), Blameless())
		}},
		{Name: "Strict makes a harmless MUST an error", Script: func(x *Exchange) {
			x.Options.Strict = true
			x.Start()
			x.PCCSends(LSP(1).In(PPAG(pcep.Working(pcep.OneToN), pcep.Working(pcep.OneToN))).Report(0), Fault("ppag-tlv-duplicate"))
			x.PCCSends(pcep.Report(LSPObject(2).WithP(), ERO(2), RRO(2)), Fault("stateful-object-flags"))
		}},
		{Name: "Strict leaves a SHOULD and an explanation alone", Script: func(x *Exchange) {
			x.Options.Strict = true
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0))
			x.PCESends(LSP(1).Update(1), Warning("update-before-sync"))
			x.PCCSends(Refusal(1, 24, 2), Blameless())
		}},
		{Name: "Strict finds nothing in a clean session", Script: func(x *Exchange) {
			x.Options.Strict = true
			x.Start(Working(1), Protecting(2), SR(3, 16009))
			x.PCESends(LSP(4).Initiate(1))
			x.PCCSends(Created(4).Report(1))
			x.PastWindow()
			x.PCESends(pcep.Close(1))
			x.PCC.Finish()
		}},
		{Name: "Severities outrank the default and Strict", Script: func(x *Exchange) {
			x.Options.Strict = true
			x.Options.Severities = map[analyze.RuleID]analyze.Severity{"report-name-missing": analyze.Note, "srp-id-unknown": analyze.Error}
			x.Start()
			x.PCCSends(LSP(1).Named("").Report(5), Note("report-name-missing"), Fault("srp-id-unknown"))
		}},
		{Name: "the answer window and the grace can be changed", Script: func(x *Exchange) {
			x.Options.AnswerWindow, x.Options.Grace = 5*time.Second, 20*time.Second
			x.StartOverflowing(Unanswered("26/10"))
			x.PCCSends(Kept(1).Report(0))
			x.Wait(6 * time.Second)
			x.PCESends(LSP(1).Update(1))
		}},
		{Name: "a waiver marks only its rule", Script: func(x *Exchange) {
			x.Options.Waivers = []analyze.Waiver{{Rule: "error-missing", Reason: "known"}}
			x.StartOverflowing(Unanswered("26/10").Waived("known"))
			x.PastWindow()
		}},
		{Name: "a waiver can be confined to a peer", Script: func(x *Exchange) {
			x.Options.Waivers = []analyze.Waiver{{Rule: "initiate-name-missing", Reason: "lab", Peer: netip.MustParseAddr(Elsewhere)}}
			x.Start()
			x.InitiateNameless(1)
			x.Session = x.Connect(Elsewhere, Controller)
			x.Open(PCCOpen(), PCEOpen())
			x.Sync()
			x.PCESends(LSP(1).Named("").Initiate(1), Fault("initiate-name-missing").Waived("lab"))
		}},
		{Name: "a waiver can be confined to an LSP, whose name the message leaves out", Script: func(x *Exchange) {
			x.Options.Waivers = []analyze.Waiver{{Rule: "update-not-delegated", Reason: "lab", LSP: "lsp-2"}}
			x.Start(Kept(1), Kept(2))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated"))
			x.PCESends(LSP(2).Update(2), Fault("update-not-delegated").Waived("lab"))
		}},
		{Name: "past MaxListed, findings are counted", Script: func(x *Exchange) {
			x.Options.MaxListed = 2
			x.Start()
			x.PCCSends(LSP(1).Named("").Report(0), Fault("report-name-missing").Times(1))
			x.PCCSends(LSP(2).Named("").Report(0), Fault("report-name-missing").Times(3))
			x.PCCSends(LSP(3).Named("").Report(0))
			x.PCCSends(LSP(4).Named("").Report(0))
			x.InitiateNameless(1)
		}},
		{Name: "a waived finding does not hide another past MaxListed", Script: func(x *Exchange) {
			x.Options.MaxListed = 1
			x.Options.Waivers = []analyze.Waiver{{Rule: "update-not-delegated", Reason: "lab", LSP: "lsp-1"}}
			x.Start(Kept(1), Kept(2))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated").Waived("lab").Times(1))
			x.PCESends(LSP(2).Update(2), Fault("update-not-delegated"))
		}},
		{Name: "past MaxLiveState, state is shed with a remark and nobody is blamed", Script: func(x *Exchange) {
			x.Options.MaxLiveState = 5
			x.Start(LSP(1), LSP(2), LSP(3), LSP(4), LSP(5), LSP(6), LSP(7))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(LSP(1).Named("").Report(1))
			x.InitiateNameless(2)
			x.Then(func(t *testing.T, r analyze.Result) {
				if held := r.Sessions[0].Info().LSPs; len(r.Remarks) == 0 || held > 5 {
					t.Errorf("%d LSPs are held, with remarks %q", held, r.Remarks)
				}
			})
		}},
		{Name: "MaxLiveState counts only what is alive", Script: func(x *Exchange) {
			x.Options.MaxLiveState = 10
			// Ten sessions would show a leak in each, and nine LSPs of one session a leak in each LSP.
			for _, lsps := range []uint32{9, 1, 1, 1, 1, 1, 1, 1, 1, 1} {
				x.Start(Working(1))
				for srpID := uint32(1); srpID <= lsps; srpID++ {
					x.PCESends(Protecting(2).Initiate(2 * srpID))
					x.PCCSends(Protecting(2).With(pcep.Create).Report(2 * srpID))
					x.PCESends(Created(2).Delete(2*srpID + 1))
					x.PCCSends(Created(2).Deleted(2*srpID + 1))
				}
				x.PCCSends(pcep.Close(1))
				x.PCC.Finish()
				x.Silence(6 * time.Minute)
			}
			x.Then(func(t *testing.T, r analyze.Result) {
				if len(r.Remarks) > 0 {
					t.Errorf("unexpected remarks: %q", r.Remarks)
				}
			})
		}},
	}
}
