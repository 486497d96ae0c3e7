package rfc8623_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(leafScenarios(), faultScenarios(), innocentScenarios())...)
}

func TestRefusalBetweenFragments(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "the last fragment needs no second answer", Script: func(x *Exchange) {
		startTree(x)
		x.PCESends(update(pcepext.Fragmented, old(Tail), ERO(2)))
		x.PCCSends(Refusal(1, 16, 1), Rightly())
		x.PCESends(update(0, added(Elsewhere), ERO(3)), Note("srp-id-not-increasing").Perhaps())
		x.PastWindow()
	}})
}

func wantLeaves(x *Exchange, want string) {
	x.WantFirstLSP("has the leaves "+want, func(l analyze.LSP) bool { return fmt.Sprint(l.Leaves) == want })
}

func leafScenarios() []Scenario {
	up := pcepext.S2LS(pcep.Up)
	return []Scenario{
		{Name: "leaves are added, change state and are pruned", Script: func(x *Exchange) {
			startTree(x)
			x.PCCSends(report(pcep.Up, added(Elsewhere, OtherRouter), down))
			x.PCCSends(report(pcep.Up, old(OtherRouter), pcep.Up))
			x.PCCSends(report(pcep.Up, pcepext.Leaves(pcepext.RemovedLeaves, Router, Tail), pcep.Up))
			wantLeaves(x, "[{192.0.2.2 up} {192.0.2.77 down}]")
		}},
		{Name: "fragments add up, and the state of a recorded route outranks the intended one", Script: func(x *Exchange) {
			x.Establish(open(allFlags), open(allFlags))
			x.PCCSends(pcep.Report(path(1, pcep.Up|pcep.Sync|pcepext.Fragmented), old(Tail), up, RRO(1)))
			x.PCCSends(report(pcep.Up|pcep.Sync, old(Tail, Elsewhere), down))
			x.PCCSends(pcep.EndOfSync())
			x.PastWindow()
			wantLeaves(x, "[{192.0.2.9 up} {192.0.2.77 down}]")
		}},
		{Name: "a synchronization lists the whole tree", Script: func(x *Exchange) {
			x.Establish(open(allFlags), open(allFlags))
			x.PCCSends(report(pcep.Up|pcep.Sync, old(Tail), pcep.Up))
			x.PCCSends(report(pcep.Up|pcep.Sync, old(Elsewhere), pcep.Up))
			wantLeaves(x, "[{192.0.2.77 up}]")
		}},
		{Name: "the old path of a make-before-break takes no leaf with it", Script: func(x *Exchange) {
			startTree(x)
			x.PCCSends(pcep.Report(path(2, pcep.Up), old(Tail), up, ERO(2)))
			x.PCCSends(report(down, old(Tail), down))
			x.PCCSends(pcep.Report(path(1, pcep.Remove), pcep.ERO()))
			wantLeaves(x, "[{192.0.2.9 up}]")
		}},
		{Name: "a new tree under an old PLSP-ID has its own leaves", Script: func(x *Exchange) {
			startTree(x)
			x.PCCSends(pcep.Report(path(1, pcep.Remove), pcep.ERO()))
			x.PCCSends(report(pcep.Up, old(Elsewhere), pcep.Up))
			wantLeaves(x, "[{192.0.2.77 up}]")
		}},
	}
}

func faultScenarios() []Scenario {
	return []Scenario{
		{Name: "an update needs the M flag", Script: func(x *Exchange) {
			x.Establish(open(pcepext.CanP2MP), open(allFlags))
			x.Sync()
			x.PCCSends(report(pcep.Up, old(Tail), pcep.Up))
			x.PCESends(update(0, old(Tail), ERO(2)), Warning("p2mp-not-negotiated").Saying("M (P2MP update)"))
			x.PCCSends(Refusal(1, 19, 12), Rightly())
		}},
		{Name: "an instantiation needs the P flag, and its report is no second fault", Script: func(x *Exchange) {
			x.Establish(open(0), open(allFlags))
			x.Sync()
			x.PCESends(initiate(treeFlags), Warning("p2mp-not-negotiated").Saying("P (P2MP instantiation)"))
			x.PCCSends(pcep.Report(pcep.SRP(1), path(1, pcep.Up|pcep.Create), old(Tail), pcepext.S2LS(pcep.Up), ERO(1)))
		}},
		{Name: "19/12 is unfounded where both Opens have the flag", Script: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(0, old(Tail), ERO(2)))
			x.PCCSends(Refusal(1, 19, 12), Fault("error-unfounded"))
		}},
		{Name: "an update without leaves gets the wrong code", Script: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(0, ERO(2)), Fault("p2mp-leaves-missing", "6/3"))
			x.PCCSends(Refusal(1, 6, 8), WrongCode("6/3"))
		}},
		{Name: "a report without S2LS gets no answer", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(path(1, pcep.Up), old(Tail), ERO(1)), Fault("p2mp-s2ls-missing"), Unanswered("6/13"))
			x.PastWindow()
		}},
		{Name: "6/14 ends the session", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(pcep.LSP(1, treeFlags, pcep.Name("tree")), old(Tail), pcepext.S2LS(down), ERO(1)), Fault("p2mp-identifiers-missing"))
			x.PCESends(PCErr(6, 14), Note("session-kept-after-error"), Rightly())
			x.PastWindow()
		}},
		{Name: "a tree is synchronized as up with no leaf that is", Script: func(x *Exchange) {
			x.Establish(open(allFlags), open(allFlags))
			x.PCCSends(report(pcep.Up|pcep.Sync, old(Tail, Elsewhere), down), Fault("p2mp-state-conflict", "10/22"))
		}},
		{Name: "an update lists a leaf as new and old", Script: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(0, added(Tail), ERO(2), old(Tail), ERO(1)), Fault("p2mp-leaf-conflict", "17/4"))
		}},
		{Name: "the PCE gives up on a report", Script: func(x *Exchange) {
			refusedReport(report(pcep.Up|pcepext.Fragmented, old(Tail), pcep.Up), 18, 2, Fault("p2mp-fragment-missing").Saying("gave up"))(x)
		}},
		{Name: "leaves are added by a second PCInitiate", Script: func(x *Exchange) {
			startTree(x)
			x.PCESends(initiate(treeFlags), Fault("initiate-name-in-use"))
			x.PCESends(pcep.Initiate(pcep.SRP(2), pcep.LSP(1, treeFlags, pcep.Name("tree")), added(Elsewhere), ERO(2)), Fault("initiate-plsp-id-nonzero"))
		}},
		{Name: "an unassigned bit of S2LS", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(path(1, pcep.Up), old(Tail), pcepext.S2LS(pcep.Up).Patch(4, 0x80), ERO(1)), Warning("reserved-bits"))
		}},
	}
}

func innocentScenarios() []Scenario {
	return []Scenario{
		{Name: "the PCE routes a leaf that the PCC reported as new", Script: func(x *Exchange) {
			startTree(x)
			x.PCCSends(report(pcep.Up, added(Elsewhere), down))
			x.PastGrace()
			x.PCESends(update(0, added(Elsewhere), ERO(2)))
		}},
		{Name: "the report of a leaf crosses the update that adds it", Script: func(x *Exchange) {
			startTree(x)
			x.PCCSends(report(pcep.Up, old(Elsewhere), pcep.Up))
			x.PCESends(update(0, added(Elsewhere), ERO(2)))
		}},
		{Name: "a tree is down by its recorded routes", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(path(1, down), old(Tail), pcepext.S2LS(pcep.Up), ERO(1), old(Tail), pcepext.S2LS(down), pcep.RRO()))
		}},
		{Name: "a return of the delegation lists no leaves", Script: func(x *Exchange) {
			startTree(x)
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcepext.P2MP|pcep.Admin), pcep.ERO()))
		}},
		{Name: "a tree is initiated in fragments, and deleted", Script: func(x *Exchange) {
			start(x)
			x.PCESends(initiate(treeFlags | pcepext.Fragmented))
			x.PCESends(initiate(treeFlags))
			x.PCCSends(pcep.Report(pcep.SRP(1), path(1, pcep.Up|pcep.Create), old(Tail), pcepext.S2LS(pcep.Up), ERO(1)))
			x.PCESends(pcep.Initiate(pcep.SRP(2).WithR(), pcep.LSP(1, treeFlags)))
			x.PCCSends(pcep.Report(pcep.SRP(2).WithR(), path(1, pcep.Remove|pcep.Create), pcep.ERO()))
			x.PastWindow()
		}},
		{Name: "a pruning is confirmed with the leaves that remain, and the leaf is added again", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(report(pcep.Up, old(Tail, Elsewhere), pcep.Up))
			x.PCESends(update(0, pcepext.Leaves(pcepext.RemovedLeaves, Router, Elsewhere), pcep.ERO()))
			x.PCCSends(pcep.Report(pcep.SRP(1), path(1, pcep.Up), old(Tail), pcepext.S2LS(pcep.Up), ERO(1)))
			x.PastGrace()
			x.PCESends(pcep.Update(pcep.SRP(2), pcep.LSP(1, treeFlags), added(Elsewhere), ERO(2)))
			x.PCCSends(pcep.Report(pcep.SRP(2), path(1, pcep.Up), old(Elsewhere), pcepext.S2LS(pcep.Up), ERO(2)))
			x.PastGrace()
			x.PCESends(pcep.Update(pcep.SRP(3), pcep.LSP(1, treeFlags), added(Elsewhere), ERO(2)), Warning("p2mp-leaf-exists"))
		}},
		{Name: "19/12 may be right where the Opens were missed", Script: func(x *Exchange) {
			x.Miss(func() { startTree(x) })
			x.PCESends(update(0, ERO(2)), Fault("p2mp-leaves-missing"))
			x.PCCSends(Refusal(1, 19, 12), Rightly())
		}},
		{Name: "a PCE that does not know trees owes none of their PCErrs", Script: func(x *Exchange) {
			x.Establish(open(allFlags), open(0))
			x.Sync()
			x.PCCSends(LSP(1).With(pcepext.P2MP).Report(0),
				Warning("p2mp-not-negotiated"), Fault("p2mp-leaves-missing"), Fault("p2mp-s2ls-missing"), Fault("p2mp-identifiers-missing"))
			x.PastWindow()
		}},
		{Name: "a PCE that does not know trees misses LSP-IDENTIFIERS", Script: func(x *Exchange) {
			x.Establish(open(allFlags), open(0))
			x.Sync()
			x.PCCSends(pcep.Report(path(1, pcep.Up), old(Tail), ERO(1)), Warning("p2mp-not-negotiated"), Fault("p2mp-s2ls-missing"))
			x.PCESends(PCErr(6, 11), Rightly())
		}},
		{Name: "an SR tree has objects of its own", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), pcep.LSP(1, treeFlags, pcep.Name("tree")), pcepext.Leaves(5, Router, Tail), pcep.ERO()))
		}},
	}
}

func TestLeafLeftOut(t *testing.T) {
	addedAfter := func(without pcep.Message, lspID uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCCSends(report(pcep.Up, old(Tail, Elsewhere), pcep.Up))
			x.PCCSends(without)
			if lspID != 1 {
				x.PCCSends(pcep.Report(path(1, pcep.Remove), pcep.ERO()))
			}
			x.PCCSends(pcep.Report(path(lspID, pcep.Up), old(Tail), pcepext.S2LS(pcep.Up), ERO(1)))
			x.PastGrace()
			x.PCESends(update(0, added(Elsewhere), ERO(2)), earns...)
		}
	}
	undelegated := pcep.LSP(1, pcepext.P2MP|pcep.Admin|pcep.Up, pcepext.P2MPIdentifiers(Router, 1, 10, 1))
	unchanged, up := pcepext.Leaves(pcepext.UnchangedLeaves, Router, Tail), pcepext.S2LS(pcep.Up)
	Scenarios(t,
		Scenario{Name: "an undelegated tree may have lost it", Script: addedAfter(pcep.Report(undelegated, unchanged, up, ERO(1)), 1)},
		Scenario{Name: "a new path may lack it", Script: addedAfter(pcep.Report(path(2, pcep.Up), old(Tail), up, ERO(1)), 2)},
		Scenario{Name: "any other report leaves it", Script: addedAfter(report(pcep.Up, old(Tail), pcep.Up), 1, Warning("p2mp-leaf-exists"))},
	)
}
