package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// requestScenarios show what the PCE's requests do to the blame for a group.
func requestScenarios() []Scenario {
	leaving := func(t pcep.Tunnel) pcep.Tunnel { return t.In(PPAG().WithR()) }
	return []Scenario{
		{Name: "a swap of roles may be confirmed one LSP at a time", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(Protecting(1).Update(1), Working(2).Update(2)))
			x.PCCSends(Protecting(1).Report(1))
			x.PCCSends(Working(2).Report(2))
			x.PastWindow()
		}},
		{Name: "a replacement may be confirmed before the deletion that made room", Script: func(x *Exchange) {
			old := Working(1).With(pcep.Create)
			x.Start(old, Protecting(2))
			x.PastGrace()
			x.PCESends(old.Delete(1))
			x.PCESends(Working(3).Initiate(2))
			x.PCCSends(Working(3).With(pcep.Create).Report(2))
			x.PCCSends(old.Deleted(1))
			x.PastWindow()
		}},
		{Name: "a request may cross the report of a source that the PCC chose", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.Cross(Between(Working(1), Elsewhere, Tail).With(pcep.Create).Report(1), Protecting(2).Initiate(2))
		}},
		{Name: "the answer to a later update confirms a departure", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2), LSP(3))
			x.PastGrace()
			x.PCESends(leaving(LSP(1)).Update(1))
			x.PCESends(LSP(1).Via(Route(5)...).Update(2))
			x.PCCSends(LSP(1).Via(Route(5)...).Report(2))
			x.PastGrace()
			x.PCESends(Working(3).Update(3))
			x.PCCSends(Working(3).Report(3))
		}},
		{Name: "the answer to a later update confirms a new member", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(Working(1).Update(1))
			x.PCESends(LSP(1).Via(Route(5)...).Update(2))
			x.PCCSends(LSP(1).Via(Route(5)...).Report(2))
			x.PastGrace()
			x.PCESends(leaving(LSP(1)).Update(3))
		}},
		{Name: "a group may outlast a break-before-make", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PastGrace()
			x.PCCSends(leaving(LSP(1).Resignalled()).Report(0))
		}},
		{Name: "the PCC does not answer for a delegation that the PCE returned", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Kept(2).Via().Update(1), Warning("ppag-split-delegation"))
			x.PCCSends(Protecting(2).Without(pcep.Delegate).Report(1))
			x.PastWindow()
		}},
		{Name: "the PCC does not answer for a shared hop that the PCE chose", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(LSP(2).Via(Route(1)...).Update(1), Warning("ppag-not-disjoint"))
			x.PCCSends(Protecting(2).Via(Route(1)...).Report(1))
			x.PastWindow()
		}},
		{Name: "26/9 may be for a blank Tunnel ID", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(InTunnel(AsPath(Protecting(2), 0), 0).Without(pcep.Up).Report(0))
			x.PCESends(PCErr(26, 9), Rightly())
			x.PastWindow()
		}},
		{Name: "26/9 may be for another Extended Tunnel ID", Script: func(x *Exchange) {
			x.Start(Working(1))
			ids := pcep.Identifiers(Router, Tail, 10, 20).Patch(15, 0x55)
			x.PCCSends(WithTLVs(Unidentified(Protecting(2)), ids).Report(0))
			x.PCESends(PCErr(26, 9), Rightly())
			x.PastWindow()
		}},
	}
}
