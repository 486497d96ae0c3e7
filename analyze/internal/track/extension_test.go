package track_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// extensionScenarios show that other extensions are not read as plain LSPs, and are exempt from no more than that.
func extensionScenarios() []Scenario {
	const p2mp, fragment pcep.LSPFlags = 0x100, 0x200
	const flowSpecClass, cciClass, treeIdentifiers = 43, 44, 32
	tree := func(lspID byte, flags pcep.LSPFlags) pcep.Object {
		ids := pcep.RawTLV(treeIdentifiers, []byte{192, 0, 2, 1, 0, lspID, 0, 10, 192, 0, 2, 1, 0, 0, 0, 1})
		return pcep.LSP(1, p2mp|pcep.Delegate|pcep.Admin|flags, ids, pcep.Name("tree"))
	}
	leaves, up := pcepext.Leaves(pcepext.ReoptimizableLeaves, Router, Tail), pcepext.S2LS(pcep.Up)
	startTree := func(x *Exchange) {
		open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcepext.CanP2MP | pcepext.CanUpdateP2MP))
		x.Establish(open, open)
		x.Sync()
		x.PCCSends(pcep.Report(tree(1, pcep.Up), leaves, up, ERO(1)))
	}
	label := pcep.RawObject(cciClass, 1, []byte{0, 0, 0, 1, 0, 0, 0, 0, 0x03, 0xe8, 0x10, 0})
	control := func(srpID uint32) pcep.Object { return pcep.SRP(srpID).Patch(7, 2) }
	return []Scenario{
		{Name: "the fragments of a P2MP update share an SRP-ID", Script: func(x *Exchange) {
			startTree(x)
			x.PCESends(pcep.Update(pcep.SRP(1), tree(1, fragment), leaves, ERO(2)))
			x.PCESends(pcep.Update(pcep.SRP(1), tree(1, 0), leaves, ERO(3)))
			x.PCESends(pcep.Update(pcep.SRP(2), tree(1, 0), leaves, ERO(4)))
			x.PCESends(pcep.Update(pcep.SRP(2), tree(1, 0), leaves, ERO(5)), Fault("srp-id-reused"))
		}},
		{Name: "a tree outlives its old path", Script: func(x *Exchange) {
			startTree(x)
			x.PCCSends(pcep.Report(tree(2, pcep.Up), leaves, up, ERO(2)))
			x.PCCSends(pcep.Report(tree(1, pcep.Remove), leaves, up, ERO(1)))
			x.PastGrace()
			x.PCESends(pcep.Update(pcep.SRP(1), tree(2, 0), leaves, ERO(3)))
		}},
		{Name: "label instructions neither make nor remove an LSP", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(2, 0), label))
			x.PCCSends(pcep.Report(pcep.SRP(1), pcep.LSP(2, 0), label))
			x.PCESends(pcep.Initiate(pcep.SRP(2).WithR(), pcep.LSP(1, 0), label))
			x.PCCSends(pcep.Report(pcep.SRP(2).WithR(), pcep.LSP(1, pcep.Remove), label))
			x.PastGrace()
			x.PCESends(LSP(1).Update(3))
			x.PCESends(LSP(2).Update(4), Fault("update-unknown-lsp"))
		}},
		{Name: "an update with a path is one, whatever labels it has", Script: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCESends(FollowedBy(LSP(1), label).Update(1), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "label instructions and flow specifications need their LSP object", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Initiate(pcep.SRP(1), label), Fault("lsp-missing", "6/8"))
			x.PCESends(pcep.Update(pcep.SRP(2), ERO(1), pcep.RawObject(flowSpecClass, 1, []byte{0, 0, 0, 1, 0, 1, 0, 0})), Fault("lsp-missing", "6/8"))
		}},
		{Name: "a control request with the D flag is an update", Script: func(x *Exchange) {
			x.Start(Kept(1))
			x.PCESends(pcep.Update(control(1), Target(1), ERO(1)), Fault("update-not-delegated", "19/1"))
		}},
		{Name: "an older PCC takes a control request for a return", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(pcep.Update(control(1), pcep.LSP(1, pcep.Admin), pcep.ERO()))
			x.PCCSends(Orphan(1).Report(1))
		}},
	}
}
