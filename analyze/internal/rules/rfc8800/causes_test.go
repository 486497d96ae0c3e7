package rfc8800_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// causeScenarios show overlaps and mismatches that are not the doing of a request.
func causeScenarios() []Scenario {
	strict := Disjoint(strictlyNodeDiverse)
	return []Scenario{
		{Name: "the PCC moves the partner onto a path that was diverse", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			steer(x, 1, 2, 3, strict)
			x.PCCSends(LSP(1).Via(Route(3)...).Report(0))
			x.PastWindow()
		}},
		{Name: "the PCC refuses to move the partner out of the way", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			x.PastGrace()
			x.PCESends(pcep.Batch(LSP(1).Via(Route(3)...).In(strict).Update(1), LSP(2).Via(Route(1)...).In(strict).Update(2)))
			x.PCCSends(WithTLVs(LSP(1), pcep.LSPError(8)).Report(1), Note("report-path-differs").Perhaps())
			x.PCCSends(LSP(2).Via(Route(1)...).Report(2))
			x.PastWindow()
		}},
		{Name: "the partner joins after the path was given", Script: func(x *Exchange) {
			x.Start(LSP(2).In(strict))
			steer(x, 1, 2, 1, strict)
			x.PCCSends(LSP(1).In(strict).Report(0))
			x.PastWindow()
		}},
		{Name: "a local repair takes the LSP off the path that it was given", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			steer(x, 1, 2, 3, strict)
			x.PCCSends(pcep.Report(LSPObject(2), ERO(3), RRO(1)))
			x.PastWindow()
		}},
		{Name: "a status does not speak of a later path of the partner", Script: func(x *Exchange) {
			startDisjoint(x, pcep.NodeDiverse)
			steer(x, 1, 2, 3, Disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse)))
			x.PCESends(LSP(1).Via(Route(3)...).Update(2))
			x.PCCSends(LSP(1).Via(Route(3)...).Report(2))
			x.PastWindow()
		}},
		{Name: "an update does not vouch for a T flag that the PCE has asked to drop", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			x.PastGrace()
			relaxed := Disjoint(pcep.NodeDiverse)
			x.PCESends(pcep.Batch(LSP(1).In(relaxed).Update(1), LSP(2).In(relaxed).Update(2)))
			x.PCESends(LSP(2).Via(Route(1)...).Update(3))
			x.PCCSends(pcep.Batch(LSP(1).In(relaxed).Report(1), LSP(2).In(relaxed).Report(2)))
			x.PCCSends(LSP(2).Via(Route(1)...).Report(3))
			x.PastWindow()
		}},
		{Name: "the PCE changes the flags on one head-end after the other", Script: func(x *Exchange) {
			group := func(flags pcep.Disjointness) pcep.Object {
				return pcep.Association(2, 9, Controller, pcep.DisjointConfiguration(flags))
			}
			second := Between(LSP(2), OtherRouter, Tail)
			one := x.StartBetween(Router, Controller, LSP(1).In(group(pcep.LinkDiverse)))
			two := x.StartBetween(OtherRouter, Controller, second.In(group(pcep.LinkDiverse)))
			x.PastGrace()
			x.On(one).PCESends(LSP(1).In(group(pcep.NodeDiverse)).Update(1))
			x.On(two).PCESends(second.In(group(pcep.NodeDiverse)).Update(1))
			x.On(one).PCCSends(LSP(1).In(group(pcep.NodeDiverse)).Report(1))
			x.PastGrace()
			x.On(two).PCCSends(pcep.Keepalive())
			x.PCCSends(second.In(group(pcep.NodeDiverse)).Report(1))
			x.PastWindow()
		}},
		{Name: "a path may cross the report that the partner has moved there", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			x.PastGrace()
			moved := LSP(2).Via(Route(3)...).In(strict)
			x.Cross(LSP(1).Via(Route(3)...).Report(0), moved.Update(1))
			x.PCCSends(moved.Report(1))
			x.PastWindow()
		}},
		{Name: "a path may cross the report that the partner has joined", Script: func(x *Exchange) {
			x.Start(LSP(2).In(strict))
			x.PastGrace()
			moved := LSP(2).Via(Route(1)...).In(strict)
			x.Cross(LSP(1).In(strict).Report(0), moved.Update(1))
			x.PCCSends(moved.Report(1))
			x.PastWindow()
		}},
		{Name: "the PCC refuses to move a partner whose update leaves the group out", Script: func(x *Exchange) {
			startDisjoint(x, pcep.NodeDiverse)
			x.PastGrace()
			moved := LSP(2).Via(Route(1)...).In(Disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse)))
			x.PCESends(pcep.Batch(moved.Update(1), LSP(1).Via(Route(3)...).Update(2)))
			x.PCCSends(moved.Report(1))
			x.PCCSends(WithTLVs(LSP(1), pcep.LSPError(8)).Report(2), Note("report-path-differs").Perhaps())
			x.PastWindow()
		}},
		{Name: "the PCC keeps up a partner for which the PCE has no path", Script: func(x *Exchange) {
			startDisjoint(x, strictlyNodeDiverse)
			x.PastGrace()
			x.PCESends(pcep.Batch(LSP(2).Via(Route(1)...).Update(1), LSP(1).Via().Update(2)))
			x.PCCSends(LSP(2).Via(Route(1)...).Report(1))
			x.PCCSends(LSP(1).Report(2), Note("report-path-differs").Perhaps())
			x.PastWindow()
		}},
		{Name: "a local repair takes the LSP into an SRLG of its partner", Script: func(x *Exchange) {
			const flags = pcep.SRLGDiverse | pcep.StrictlyDisjoint
			startDisjoint(x, flags)
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), pcep.RRO(append(Route(1), pcep.SRLGs(100))...)))
			x.PastGrace()
			steer(x, 1, 2, 3, Disjoint(flags))
			x.PCCSends(pcep.Report(LSPObject(2), ERO(3), pcep.RRO(append(Route(4), pcep.SRLGs(100))...)))
			x.PastWindow()
		}},
		{Name: "the recorded SRLGs of the path that was given are the PCE's doing", Script: func(x *Exchange) {
			const flags = pcep.SRLGDiverse | pcep.StrictlyDisjoint
			startDisjoint(x, flags)
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), pcep.RRO(append(Route(1), pcep.SRLGs(100))...)))
			x.PastGrace()
			steer(x, 1, 2, 3, Disjoint(flags), Warning("disjoint-paths-overlap").Saying("SRLG 100"))
			x.PCCSends(pcep.Report(LSPObject(2), ERO(3), pcep.RRO(append(Route(3), pcep.SRLGs(100))...)))
			x.PastWindow()
		}},
	}
}
