package answers_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestOnePCErrRefusesAMessageThatIsNotSupported(t *testing.T) {
	twoUpdates := func(refusal pcep.Message) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(), PCEOpen())
			x.PCESends(pcep.Batch(LSP(1).Update(1), LSP(2).Update(2)), Fault("stateful-not-negotiated", "19/2"))
			x.PCCSends(refusal, Rightly())
			x.PastWindow()
		}
	}
	twoDeletions := func(pcc pcep.Message, earns Expectation) Script {
		return func(x *Exchange) {
			x.Establish(pcc, PCEOpen())
			x.Sync()
			x.PastGrace()
			unknown := Fault("delete-unknown-lsp", "19/3")
			x.PCESends(pcep.Batch(Created(1).Delete(1), Created(2).Delete(2)), unknown, unknown, earns)
			x.PCCSends(PCErr(2, 0), Rightly(), Warning("error-id-missing").Perhaps())
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "a PCUpd, as unknown", Script: twoUpdates(PCErr(2, 0))},
		Scenario{Name: "a PCUpd, by 19/2", Script: twoUpdates(Refusal(1, 19, 2))},
		Scenario{Name: "a PCRpt, by 19/5", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open())
			x.PCCSends(pcep.Batch(LSP(1).Report(0), pcep.Report(LSPObject(2), RRO(2))), Fault("stateful-not-negotiated", "19/5"), Fault("ero-missing", "6/9"))
			x.PCESends(PCErr(19, 5), Rightly())
			x.PastWindow()
		}},
		Scenario{Name: "a PCInitiate", Script: twoDeletions(pcep.Open(pcep.Stateful(pcep.CanUpdate)), Fault("initiate-not-negotiated"))},
		Scenario{Name: "not one that was announced", Script: twoDeletions(PCCOpen(), Unanswered("19/3"))},
	)
}

func TestASegmentIsMalformedToASideWithoutSR(t *testing.T) {
	withoutSR := pcep.Open(Stateful())
	update := func(pcc, answer pcep.Message, onUpdate, onAnswer []Expectation) Script {
		return func(x *Exchange) {
			x.Establish(pcc, PCEOpen())
			x.Sync(Kept(1))
			x.PastGrace()
			x.PCESends(SR(1, 16001).Update(1), append(onUpdate, Fault("update-not-delegated", "19/1"))...)
			x.PCCSends(answer, onAnswer...)
		}
	}
	Scenarios(t,
		Scenario{Name: "its Close leaves another fault unanswered", Script: update(withoutSR, pcep.Close(3), nil, nil)},
		Scenario{Name: "10/11 is a right answer", Script: update(withoutSR, Refusal(1, 10, 11), nil, []Expectation{Rightly()})},
		Scenario{Name: "a side with SR may not close", Script: update(PCCOpen(), pcep.Close(3), []Expectation{Unanswered("19/1")}, nil)},
		Scenario{Name: "nor send 10/11", Script: update(PCCOpen(), Refusal(1, 10, 11), nil, []Expectation{WrongCode("19/1")})},
	)
}

func TestARefusalCancelsTheSetOfAnSVEC(t *testing.T) {
	faulty := func(id uint32) pcep.Message { return pcep.Request(pcep.RP(id, 0), EndPoints().WithoutP()) }
	refuseFirst := func(x *Exchange, partner uint32, secondEarns ...Expectation) {
		fault := Fault("request-p-flag", "10/1")
		x.Start()
		x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(1, 1, partner)), faulty(1)), fault)
		x.PCCSends(faulty(2), append(secondEarns, fault)...)
		x.PCESends(Rejection(1, 10, 1), Rightly())
	}
	Scenarios(t,
		Scenario{Name: "a request of another message may get Error-Type 7", Script: func(x *Exchange) {
			refuseFirst(x, 2)
			x.PCESends(Rejection(2, 7, 0), Rightly())
		}},
		Scenario{Name: "it needs no PCErr of its own", Script: func(x *Exchange) {
			refuseFirst(x, 2)
			x.PCESends(Rejection(1, 7, 0), Blameless())
			x.PastWindow()
		}},
		Scenario{Name: "one outside the set does", Script: func(x *Exchange) {
			refuseFirst(x, 3, Unanswered("10/1"))
			x.PastWindow()
		}},
	)
}

func TestANameDoesNotDisproveMissingP2MPIdentifiers(t *testing.T) {
	refuse := func(report pcep.Message, earns Expectation) Script {
		return func(x *Exchange) {
			stateful := pcep.Stateful(pcep.CanUpdate | pcepext.CanP2MP)
			x.Establish(pcep.Open(stateful, RSVPAndSR(0, SIDDepth)), pcep.Open(stateful, RSVPAndSR(UnlimitedDepth, 0)))
			x.PCCSends(report)
			x.PCESends(PCErr(6, 14), earns)
		}
	}
	tree := pcep.Report(pcep.SRP(0, pcep.SetupType(1)), pcep.LSP(1, pcepext.P2MP|pcep.Sync|pcep.Admin, pcep.Name("tree")),
		pcepext.Leaves(pcepext.UnchangedLeaves, Router, Tail), pcepext.S2LS(0), pcep.ERO())
	Scenarios(t,
		Scenario{Name: "6/14 may be true of a tree", Script: refuse(tree, Blameless())},
		Scenario{Name: "not of another LSP with a name", Script: refuse(LSP(1).With(pcep.Sync).Report(0), Fault("error-unfounded"))},
	)
}
