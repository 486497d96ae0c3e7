package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// beginSetup has the PCC report the new LSP before it echoes the instantiation, as §5.3 allows.
func beginSetup(x *Exchange, t pcep.Tunnel, requestEarns ...Expectation) {
	x.PCESends(t.Initiate(1), requestEarns...)
	x.PCCSends(t.With(pcep.Create).With(pcep.GoingUp).Report(0))
}

func TestEchoIsDueWhenTheSetupIsComplete(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "the setup may outlast the window, and hold up an update", Script: func(x *Exchange) {
			x.Start()
			beginSetup(x, LSP(1))
			x.PCESends(Created(1).Update(2))
			x.PastWindow()
			x.PCCSends(Created(1).Report(1))
			x.PCCSends(Created(1).Report(2))
		}},
		Scenario{Name: "the session may end while the LSP is down", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Without(pcep.Up).Report(0))
			x.PastGrace()
			x.PCESends(pcep.Close(1))
		}},
		Scenario{Name: "an LSP that is up needs the echo", Script: func(x *Exchange) {
			x.Start()
			beginSetup(x, LSP(1), Warning("update-unanswered").ByReceiver())
			x.PCCSends(Created(1).Report(0))
			x.PastWindow()
		}},
		Scenario{Name: "so does one that stays down", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1), Warning("update-unanswered").ByReceiver())
			x.PCCSends(Created(1).Without(pcep.Up).Report(0))
			x.PastWindow()
		}},
	)
}

func TestReportBeforeTheEchoIsOfThePCEsLSP(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "a deletion of all covers it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCESends(Created(0).Delete(2))
			x.PCCSends(Created(1).With(pcep.GoingUp).Report(0))
			x.PCCSends(Created(1).Report(1))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(3))
			x.PCCSends(Created(1).Deleted(2))
			x.PCCSends(Created(2).Named("lsp-1").Report(3))
		}},
		Scenario{Name: "an earlier one does not", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Created(0).Delete(1))
			x.PCESends(LSP(1).Initiate(2))
			x.PCCSends(Created(1).With(pcep.GoingUp).Report(0))
			x.PCCSends(Created(1).Report(2))
			x.PastGrace()
			x.PCESends(LSP(1).Initiate(3), Fault("initiate-name-in-use", "23/1"))
		}},
		Scenario{Name: "the PCE made the half-delegated pair", Script: func(x *Exchange) {
			x.Start(Working(2).Without(pcep.Delegate))
			x.PastGrace()
			beginSetup(x, Protecting(1), Warning("ppag-split-delegation"))
			x.PCCSends(Protecting(1).With(pcep.Create).Report(1))
			x.PastWindow()
		}},
		Scenario{Name: "the PCE chose the setup type", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(Stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(UnlimitedDepth, 0))))
			x.Sync()
			beginSetup(x, LSP(1))
			x.PCCSends(Created(1).Report(1))
		}},
	)
}

func TestFlagsOfAnEchoThatIsNoFirstReport(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "it needs the C flag", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(LSP(1).With(pcep.GoingUp).Report(0))
			x.PCCSends(LSP(1).Report(1), Fault("initiate-report-flags").Saying("C flag"))
		}},
		Scenario{Name: "an orphan that is taken over by name needs the D flag", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Orphan(1).Report(1), Fault("initiate-report-flags").Saying("D flag"))
		}},
		Scenario{Name: "the PCE may have returned the LSP by then", Script: func(x *Exchange) {
			x.Start()
			beginSetup(x, LSP(1))
			x.PCESends(giveBack(2))
			x.PCCSends(Orphan(1).With(pcep.GoingUp).Report(2))
			x.PCCSends(Orphan(1).Report(1))
		}},
	)
}
