package rfc8745_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func groupScenarios() []Scenario {
	return []Scenario{
		{Name: "a second protection LSP overflows 1+1", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Protecting(3).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "bidirectional 1+1 overflows too", Script: func(x *Exchange) {
			group := PPAG(pcep.Working(pcep.OnePlusOneBidirectional))
			x.Start(LSP(1).In(group))
			x.PCCSends(LSP(2).In(group).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "other protection types have no limit", Script: func(x *Exchange) {
			work, protect := PPAG(pcep.Working(0x20)), PPAG(pcep.Protecting(0x20))
			x.Start(LSP(1).In(work), LSP(2).In(work), LSP(3).In(protect), LSP(4).In(protect))
		}},
		{Name: "an overflow counts during synchronization", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(Working(1).With(pcep.Sync).Report(0))
			x.PCCSends(Working(2).With(pcep.Sync).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "an overflow within one message", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Batch(Working(1).Report(0), Protecting(2).Report(0), Working(3).Report(0)), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a PCUpd can overflow a group", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2), LSP(3))
			x.PastGrace()
			x.PCESends(Working(3).Update(1), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCCSends(Refusal(1, 26, 10), Rightly())
		}},
		{Name: "a PCInitiate can overflow a group", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Protecting(3).Initiate(1), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a PCUpd is judged by the reported Tunnel ID", Script: func(x *Exchange) {
			x.Start(Working(1), InTunnel(LSP(2), 11))
			x.PastGrace()
			x.PCESends(Protecting(2).Update(1), Fault("ppag-tunnel-mismatch", "26/9"))
		}},
		{Name: "a PCUpd is judged by the reported destination", Script: func(x *Exchange) {
			x.Start(Working(1), Between(LSP(2), Router, Elsewhere))
			x.PastGrace()
			x.PCESends(Protecting(2).Update(1), Fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{Name: "a PCUpd can mismatch the protection type", Script: func(x *Exchange) {
			x.Start(Working(1), LSP(2))
			x.PastGrace()
			x.PCESends(ForN(2).Update(1), Fault("ppag-type-mismatch", "26/6"))
		}},
		{Name: "END-POINTS can mismatch", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(Between(Protecting(2), "0.0.0.0", Elsewhere).Initiate(1), Fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{Name: "sources can mismatch", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Between(Protecting(2), Elsewhere, Tail).Report(0), Fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{Name: "IPv6 end points can mismatch", Script: func(x *Exchange) {
			x.Start(Between(Working(1), "2001:db8::1", "2001:db8::9"))
			x.PCCSends(Between(Protecting(2), "2001:db8::1", "2001:db8::77").Report(0), Fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{Name: "a member that moves to another tunnel mismatches without repeating its association", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(InTunnel(LSP(2), 11).Report(0), Fault("ppag-tunnel-mismatch", "26/9"), Note("tunnel-id-changed"))
		}},
		{Name: "the PCC is blamed when it gives a created member another Tunnel ID", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCESends(Protecting(2).Initiate(1))
			x.PCCSends(InTunnel(Protecting(2), 11).With(pcep.Create).Report(1), Fault("ppag-tunnel-mismatch", "26/9"))
		}},
		{Name: "protection types conflict across reports", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).In(OtherPPAG(pcep.Working(pcep.OneToN))).Report(0), Fault("ppag-conflict", "26/6"))
		}},
		{Name: "a move between groups in one report is no conflict", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(1).In(OtherPPAG(pcep.Protecting(pcep.OneToN)), PPAG().WithR()).Report(0))
		}},
		{Name: "a lone member may change its type and role", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(ForN(1).Report(0))
		}},
		{Name: "a member without the TLV is working", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(LSP(2).In(PPAG()).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a member without the TLV states no type", Script: func(x *Exchange) {
			x.Start(LSP(1).In(PPAG()), Protecting(2))
			x.PastWindow()
		}},
		{Name: "the secondary flag does not make a protection LSP", Script: func(x *Exchange) {
			x.Start(Protecting(1))
			x.PCCSends(LSP(2).In(PPAG(pcep.Working(pcep.OnePlusOne).Patch(7, 0x02))).Report(0))
		}},
		{Name: "a shared SRLG is named", Script: func(x *Exchange) {
			x.Start(Working(1).Via(append(Route(1), pcep.SRLGs(100, 4410))...))
			x.PCCSends(Protecting(2).Via(append(Route(2), pcep.SRLGs(4410, 200))...).Report(0), Warning("ppag-not-disjoint").Saying("4410"))
			x.PastWindow()
		}},
		{Name: "shared node labels prove nothing", Script: func(x *Exchange) {
			x.Start(SR(1, 16002, 16005, 16009).In(Working(1).Groups...), SR(2, 16003, 16005, 16009).In(Protecting(2).Groups...))
			x.PastWindow()
		}},
		{Name: "working LSPs may share hops with each other", Script: func(x *Exchange) {
			x.Start(OneOfN(1), OneOfN(2).Via(Route(1)...), ForN(3))
			x.PastWindow()
		}},
		{Name: "a pair that is wholly undelegated is not split", Script: func(x *Exchange) {
			x.Start(Working(1).Without(pcep.Delegate), Protecting(2).Without(pcep.Delegate))
			x.PastWindow()
		}},
		{Name: "26/10 for a PCUpd that reroutes a member", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCESends(Working(1).Via(Route(5)...).Update(1))
			x.PCCSends(Refusal(1, 26, 10), Fault("ppag-mbb-rejected"))
		}},
		{Name: "26/10 is for the overflow when a make-before-break is also under way", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Protecting(3).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCCSends(Working(1).Resignalled().Report(0))
			x.PCESends(PCErr(26, 10), Rightly())
		}},
		{Name: "a type stated by the second member binds the group", Script: func(x *Exchange) {
			x.Start(LSP(1).In(PPAG()))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a member that changes role can overflow", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "a member that changes type can mismatch", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(ForN(2).Report(0), Fault("ppag-type-mismatch", "26/6"))
		}},
		{Name: "an unsignalled member's Tunnel ID of zero is no mismatch", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Between(InTunnel(AsPath(Protecting(2), 0), 0), "0.0.0.0", "0.0.0.0").Without(pcep.Up).Report(0))
		}},
		{Name: "an SR pair is judged though its LSP IDs are zero", Script: func(x *Exchange) {
			member := func(n uint32) pcep.Tunnel { return InTunnel(AsPath(SR(n, 16009), 0), 0).In(Working(n).Groups...) }
			x.Start(member(1))
			x.PCCSends(member(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
		}},
		{Name: "pending instantiations can mismatch each other", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Batch(Working(1).Initiate(1), Between(Protecting(2), Router, Elsewhere).Initiate(2)), Fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{Name: "pending instantiations can mismatch in type", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(Working(1).Initiate(1))
			x.PCESends(ForN(2).Initiate(2), Fault("ppag-type-mismatch", "26/6"))
		}},
		{Name: "a PCInitiate can conflict with itself", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).In(PPAG(pcep.Working(pcep.OneToN)), OtherPPAG(pcep.Protecting(pcep.OneToN))).Initiate(1), Fault("ppag-conflict", "26/6"))
		}},
		{Name: "a PCUpd can conflict with a reported membership", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(LSP(1).In(OtherPPAG(pcep.Protecting(pcep.OnePlusOne))).Update(1), Fault("ppag-conflict", "26/6"))
		}},
		{Name: "the PCE may swap a pair's roles in one message", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(pcep.Batch(LSP(1).In(PPAG().WithR()).Update(1), Working(2).Update(2), Protecting(1).Update(3)))
			x.PCCSends(LSP(1).In(PPAG().WithR()).Report(1))
			x.PCCSends(Working(2).Report(2))
			x.PCCSends(Protecting(1).Report(3))
		}},
		{Name: "a shared link is found in SR adjacencies", Script: func(x *Exchange) {
			shared := pcep.AdjacencySegment(24017, "198.51.100.1", "198.51.100.2")
			x.Start(SR(1).Via(shared, pcep.NodeSegment(16009, Tail)).In(Working(1).Groups...))
			x.PCCSends(SR(2).Via(shared, pcep.NodeSegment(16009, Tail)).In(Protecting(2).Groups...).Report(0), Warning("ppag-not-disjoint"))
			x.PastWindow()
		}},
		{Name: "a shared hop is found in the recorded routes", Script: func(x *Exchange) {
			loosely := func(t pcep.Tunnel) pcep.Message {
				return pcep.Report(LSPObject(t.PLSPID), t.Groups[0], pcep.ERO(pcep.Hops(Tail)[0].Loose()), RRO(1))
			}
			x.Start()
			x.PCCSends(loosely(Working(1)))
			x.PCCSends(loosely(Protecting(2)), Warning("ppag-not-disjoint").Saying("198.51.100.1"))
			x.PastWindow()
		}},
	}
}
