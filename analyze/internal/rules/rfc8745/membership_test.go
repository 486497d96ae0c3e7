package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// membershipScenarios show what a group is, and how long an LSP stays in one.
func membershipScenarios() []Scenario {
	work := pcep.Working(pcep.OnePlusOne)
	return []Scenario{
		{Name: "ID, source, global source and extended ID each tell groups apart", Script: func(x *Exchange) {
			x.Start(Working(1),
				LSP(2).In(OtherPPAG(work)),
				LSP(3).In(pcep.Association(1, 7, Controller, work)),
				LSP(4).In(pcep.Association(1, 7, "2001:db8::1", work)),
				LSP(5).In(PPAG(pcep.GlobalSource(64500), work)),
				LSP(6).In(PPAG(pcep.GlobalSource(64501), work)),
				LSP(7).In(PPAG(pcep.ExtendedID([]byte{0, 0, 0, 1}), work)),
				LSP(8).In(PPAG(pcep.ExtendedID([]byte{0, 0, 0, 2}), work)))
		}},
		{Name: "the same extended ID is the same group, in any order of TLVs", Script: func(x *Exchange) {
			extended := pcep.ExtendedID([]byte{0, 0, 0, 1})
			x.Start(LSP(1).In(PPAG(extended, work)))
			x.PCCSends(LSP(2).In(PPAG(work, extended)).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "leaving the object out changes nothing", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "the R flag ends a membership", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(LSP(1).In(PPAG(work).WithR()).Report(0))
			x.PCCSends(Working(3).Report(0))
			x.WantMembers("7: 2 protection", "7: 3 working")
		}},
		{Name: "ID 0xffff leaves every group of that type and source", Script: func(x *Exchange) {
			x.Start(LSP(1).In(PPAG(work), OtherPPAG(work), pcep.Association(1, 6, Controller, work), Disjoint(pcep.LinkDiverse)))
			x.PCCSends(LSP(1).In(pcep.Association(1, 0xffff, Router).WithR()).Report(0))
			x.WantMembers("6: 1 working", "9: 1 member")
		}},
		{Name: "membership ends with the session", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			x.Start(Working(2))
			x.WantMembers("7: 2 working")
		}},
		{Name: "make-before-break never overflows", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Working(1).Resignalled().Via(Route(5)...).Report(0))
			x.PastWindow()
			x.WantMembers("7: 1 working", "7: 2 protection")
		}},
		{Name: "the new path keeps the LSP in the group", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(1).Resignalled().Report(0))
			x.PCCSends(Removed(Working(1)).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a new path that leaves the group out is shown in it, and held against nobody", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(Removed(Working(1)).Report(0))
			x.PCCSends(Working(2).Report(0))
			x.WantMembers("7: 1 working", "7: 2 working")
		}},
		{Name: "all-zero identifiers remove every path", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(1).Resignalled().Report(0))
			x.PCCSends(pcep.Report(pcep.LSP(1, pcep.Remove|pcep.Delegate, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)), pcep.ERO()))
			x.PCCSends(Working(2).Report(0))
			x.WantMembers("7: 2 working")
		}},
		{Name: "a signalled path takes over the membership of LSP ID 0", Script: func(x *Exchange) {
			x.Start(AsPath(Working(1), 0).Without(pcep.Up))
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "LSP ID 0 leaves nothing once the signalled path is removed", Script: func(x *Exchange) {
			x.Start(AsPath(Working(1), 0).Without(pcep.Up))
			x.PCCSends(Working(1).Report(0))
			x.PCCSends(Removed(Working(1)).Report(0))
			x.PCCSends(Working(2).Report(0))
		}},
		{Name: "a removal that repeats its association joins nothing", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(1).With(pcep.Remove).Report(0))
			x.WantMembers()
		}},
		{Name: "PCInitiate ignores the R flag", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(LSP(2).In(PPAG(work).WithR()).Initiate(1), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a faulty membership is shown as such", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.WantMembers("7: 1 working", "7: 2 working ppag-1plus1-overflow")
		}},
		{Name: "a faulty membership is not held against later members", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(InTunnel(Protecting(2), 11).Report(0), Fault("ppag-tunnel-mismatch", "26/9"))
			x.PCCSends(Protecting(3).Report(0))
		}},
		{Name: "a faulty membership can be put right", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCCSends(Protecting(2).Report(0))
			x.WantMembers("7: 1 working", "7: 2 protection")
		}},
	}
}
