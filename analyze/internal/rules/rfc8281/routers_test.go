package rfc8281_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func hangUp(x *Exchange) {
	x.PCESends(pcep.Close(1))
	x.PCE.Finish()
}

// standbyBeside has the primary control LSP 1, which it initiated, and goes on with the standby.
func standbyBeside(x *Exchange) (primary *fixtures.Session) {
	primary = x.StartBetween(Router, Controller, Created(1))
	x.StartBetween(Router, Standby, Orphan(1))
	x.PastGrace()
	return primary
}

func routerPairs() []Pair {
	return []Pair{
		{Rule: "initiated-lsp-lost", Fires: func(x *Exchange) {
			x.Start(Created(1), Created(2))
			hangUp(x)
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(Created(2).With(pcep.Sync).Report(0))
			x.PCCSends(pcep.EndOfSync(), Note("initiated-lsp-lost").Saying("lsp-1"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Created(1), Created(2), LSP(3))
			x.PCESends(Created(2).Delete(1))
			x.PCCSends(Created(2).Deleted(1))
			hangUp(x)
			x.Start(Created(7).Named("lsp-1"))
		}},
	}
}

func routerScenarios() []Scenario {
	return []Scenario{
		{Name: "the name of another PCE's LSP is in use", Script: func(x *Exchange) {
			standbyBeside(x)
			x.PCESends(LSP(1).Initiate(1), Fault("initiate-name-in-use", "23/1").Saying("another PCE"))
			x.PCCSends(Refusal(1, 23, 1))
			x.PastWindow()
		}},
		{Name: "another PCE's LSP cannot be reclaimed", Script: func(x *Exchange) {
			standbyBeside(x)
			x.PCESends(reclaim(1), Fault("initiate-plsp-id-nonzero").Saying("another PCE"))
			x.PCCSends(Refusal(1, 19, 1))
			x.PastWindow()
		}},
		{Name: "the LSP of a PCE that is heard no more is an orphan", Script: func(x *Exchange) {
			x.Unplugged(standbyBeside(x))
			x.PCESends(reclaim(1))
			x.PCCSends(Created(1).Report(1))
			x.PastWindow()
		}},
		{Name: "a return is remembered for an LSP that the capture has yet to show", Script: func(x *Exchange) {
			x.StartUnseen(Created(1))
			x.Cross(Created(1).Report(0), pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Admin), pcep.ERO()))
			x.PCCSends(Orphan(1).Report(1))
			x.PastWindow()
		}},
		{Name: "after a late start only its name ties a report to an instantiation", Script: func(x *Exchange) {
			x.StartUnseen(LSP(1))
			x.PCESends(LSP(2).Initiate(1))
			x.PCCSends(LSP(1).Named("").Report(1))
			x.PCCSends(Created(2).Report(1))
			x.PastWindow()
		}},
		{Name: "each path of a deleted LSP may get a report of its own", Script: func(x *Exchange) {
			x.Start(Created(1), Created(1).Resignalled())
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Created(1).Deleted(1))
			x.PCCSends(Created(1).Resignalled().Named("").Report(0))
			x.PCCSends(Created(1).Resignalled().Named("").Deleted(1))
			x.WantLSPs()
		}},
		{Name: "the removal of an old path may cross a deletion", Script: func(x *Exchange) {
			x.Start(Created(1), Created(1).Resignalled())
			x.Cross(Removed(Created(1)).Report(0), Created(1).Delete(1))
			x.PCCSends(Created(1).Resignalled().Named("").Report(0))
			x.PCCSends(Created(1).Resignalled().Deleted(1))
			x.WantLSPs()
		}},
		{Name: "an orphan that lives on under a name that was taken is a duplicate", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCCSends(LSP(2).Named("lsp-1").Report(0))
			x.PCCSends(Orphan(1).Report(0))
			x.PastWindow()
			x.PCCSends(Orphan(1).Report(0), Fault("name-duplicate"))
			x.PCCSends(Orphan(1).Report(0))
		}},
		{Name: "a PCE that relays LSPs is known by its peer's synchronization", Script: func(x *Exchange) {
			from := func(pcc string, t pcep.Tunnel) pcep.Message {
				return WithTLVs(t, pcep.SpeakerID(pcc)).With(pcep.Sync).Report(0)
			}
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(from("r1", Kept(1)))
			x.PCCSends(from("r2", Kept(1).Named("other")))
			x.PCESends(from("r3", Kept(1)))
			x.PCCSends(pcep.EndOfSync())
			x.PCESends(pcep.EndOfSync())
			x.PastWindow()
		}},
		{Name: "a PCC that names itself in its synchronization is no such PCE", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(WithTLVs(LSP(1), pcep.SpeakerID("r1")).With(pcep.Sync).Report(0), Fault("speaker-id-unfounded", "23/2"), Unanswered("23/2"))
			x.PCCSends(pcep.EndOfSync())
			x.PastWindow()
		}},
	}
}
