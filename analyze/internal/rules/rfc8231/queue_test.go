package rfc8231_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// queueScenarios have a PCC that reads a request some time after it arrived.
func queueScenarios() []Scenario {
	return []Scenario{
		{Name: "an update may cross the reuse of its PLSP-ID", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.Cross(pcep.Batch(Removed(LSP(1)).Report(0), InTunnel(Kept(1), 11).Named("next").Report(0)), LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
		}},
		{Name: "the removal of an old path may revoke the delegation", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(Removed(Kept(1)).Report(0))
			x.PCCSends(Request(1, pcep.LSP(1, pcep.Admin)))
			x.PCESends(Reply(1))
		}},
		{Name: "a local removal does not shorten the time to refuse a deletion", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Removed(Created(1)).Report(0))
			x.Silence(3 * time.Second)
			x.PCCSends(Refusal(1, 19, 3), Rightly())
			x.PastWindow()
		}},
		{Name: "a redelegation does not shorten the time to answer a claim", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCESends(pcep.Initiate(pcep.SRP(1), Target(1)))
			x.PCCSends(Created(1).Report(0))
			x.Silence(3 * time.Second)
			x.PCCSends(Created(1).Report(1))
			x.PastWindow()
		}},
		{Name: "a PCE without the P2MP flag is not told of a tree", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcepext.CanP2MP))
			x.Session = x.Connect(Router, Standby)
			x.Open(open, PCEOpen())
			x.Sync()
			x.Establish(open, open)
			x.Sync()
			tree := pcep.LSP(1, pcepext.P2MP|pcep.Admin|pcep.Up, pcepext.P2MPIdentifiers(Router, 1, 10, 1), pcep.Name("tree"))
			x.PCCSends(pcep.Report(tree, pcepext.Leaves(pcepext.UnchangedLeaves, Router, Tail), pcepext.S2LS(pcep.Up), ERO(1)))
			x.PastWindow()
		}},
	}
}
