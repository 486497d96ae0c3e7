package track_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func unseenScenarios() []Scenario {
	return []Scenario{
		{Name: "a resynchronization of which only the marker is seen purges nothing", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
			x.Establish(open, open)
			x.Sync(LSP(1))
			x.Lose(x.PCE, pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
			x.Lose(x.PCC, LSP(1).With(pcep.Sync).Report(1))
			x.PCCSends(pcep.Report(pcep.SRP(1), pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)), pcep.ERO()))
			x.PastGrace()
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(LSP(1).Report(2))
		}},
		{Name: "an instantiation may adopt an unseen orphan, whose old path stays", Script: func(x *Exchange) {
			x.StartUnseen(Orphan(1))
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(AsPath(Created(1), 2).Report(1))
			x.PCCSends(AsPath(Removed(Created(1)), 2).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(2))
			x.PCCSends(Created(1).Report(2))
		}},
		{Name: "an orphan whose name is not seen may be the LSP that is asked for", Script: func(x *Exchange) {
			orphan := Working(1).With(pcep.Create).Without(pcep.Delegate)
			x.StartUnseen(orphan)
			x.PCCSends(orphan.Named("").Report(0))
			x.PastGrace()
			x.PCESends(Working(1).Initiate(1))
			x.PCCSends(orphan.With(pcep.Delegate).Report(1))
		}},
		{Name: "a second departure finds no group, though the old path lingers", Script: func(x *Exchange) {
			leaving := LSP(1).In(PPAG().WithR())
			x.Start(Working(1))
			x.PCESends(leaving.Update(1))
			x.PCCSends(AsPath(leaving, 2).Report(1))
			x.PCESends(leaving.Update(2))
			x.PCCSends(Refusal(2, 26, 4), Rightly())
			x.PastGrace()
		}},
		{Name: "a PCC may have reached its limit before the capture", Script: func(x *Exchange) {
			x.StartUnseen()
			x.PCESends(LSP(1).Initiate(1))
			x.PastWindow()
		}},
	}
}

// A lost packet holds its connection back, so that the other's events come first.
func TestASessionThatLagsBehindItsSibling(t *testing.T) {
	reclaim := pcep.Initiate(pcep.SRP(1), pcep.LSP(1, 0))
	WholeScenarios(t, Scenario{Name: "two PCEs reclaim an orphan at once", Script: func(x *Exchange) {
		primary := x.StartBetween(Router, Controller, Orphan(1))
		standby := x.StartBetween(Router, Standby, Orphan(1))
		x.Lose(x.PCE, pcep.Keepalive())
		x.PCCSends(pcep.Keepalive())
		x.On(primary).PCESends(reclaim)
		x.PCCSends(Created(1).Report(1))
		x.On(standby).PCESends(reclaim)
		x.PCCSends(Refusal(1, 19, 1), Rightly())
		x.Silence(2 * time.Second)
		x.On(primary).PCESends(pcep.Keepalive())
		x.PastWindow()
	}}, Scenario{Name: "a PCC that has created an LSP since a late start must answer", Script: func(x *Exchange) {
		x.StartUnseen()
		x.PCESends(LSP(1).Initiate(1))
		x.PCCSends(Created(1).Report(1))
		x.PCESends(LSP(2).Initiate(2), Warning("update-unanswered").ByReceiver())
		x.PastWindow()
	}})
}
