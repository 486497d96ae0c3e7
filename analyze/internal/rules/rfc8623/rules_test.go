package rfc8623_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const (
	down      pcep.LSPFlags = 0
	allFlags                = pcepext.CanP2MP | pcepext.CanUpdateP2MP | pcepext.CanInstantiateP2MP
	treeFlags               = pcepext.P2MP | pcep.Delegate | pcep.Admin
)

func open(flags pcep.Capabilities) pcep.Message {
	return pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate|flags), RSVPAndSR(UnlimitedDepth, 0))
}

func start(x *Exchange) {
	x.Establish(open(allFlags), open(allFlags))
	x.Sync()
}

// path is the LSP object of a report about one path of the tree.
func path(lspID uint16, flags pcep.LSPFlags) pcep.Object {
	return pcep.LSP(1, treeFlags|flags, pcepext.P2MPIdentifiers(Router, 1, 10, lspID), pcep.Name("tree"))
}

func added(leaves ...string) pcep.Object { return pcepext.Leaves(pcepext.NewLeaves, Router, leaves...) }
func old(leaves ...string) pcep.Object {
	return pcepext.Leaves(pcepext.ReoptimizableLeaves, Router, leaves...)
}

func report(flags pcep.LSPFlags, leaves pcep.Object, state pcep.LSPFlags) pcep.Message {
	return pcep.Report(path(1, flags), leaves, pcepext.S2LS(state), ERO(1))
}

func update(flags pcep.LSPFlags, objects ...pcep.Object) pcep.Message {
	return pcep.Update(append([]pcep.Object{pcep.SRP(1), pcep.LSP(1, treeFlags|flags)}, objects...)...)
}

func initiate(flags pcep.LSPFlags, tlvs ...pcep.TLV) pcep.Message {
	return pcep.Initiate(pcep.SRP(1), pcep.LSP(0, flags, append(tlvs, pcep.Name("tree"))...), added(Tail), ERO(1))
}

// startTree leaves the PCE knowing of a tree that reaches Tail.
func startTree(x *Exchange) {
	start(x)
	x.PCCSends(report(pcep.Up, old(Tail), pcep.Up))
	x.PastGrace()
}

func refusedReport(m pcep.Message, errorType, value uint8, earns Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCCSends(m, earns)
		x.PCESends(PCErr(errorType, value), Rightly())
	}
}

func initiated(m pcep.Message, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCESends(m, earns...)
	}
}

func TestRules(t *testing.T) {
	up := pcepext.S2LS(pcep.Up)
	Rules(t, "RFC 8623",
		Pair{Rule: "p2mp-not-negotiated", Fires: func(x *Exchange) {
			x.Establish(open(allFlags), open(0))
			x.Sync()
			x.PCCSends(report(pcep.Up, old(Tail), pcep.Up), Warning("p2mp-not-negotiated").Saying("PCE's Open", "N (P2MP)"))
			x.PCESends(PCErr(19, 11), Rightly())
		}, NearMiss: startTree},
		Pair{Rule: "p2mp-flag-missing", NearMiss: initiated(initiate(treeFlags)),
			Fires: initiated(initiate(pcep.Delegate|pcep.Admin), Fault("p2mp-flag-missing"))},
		Pair{Rule: "p2mp-identifiers-in-initiate", NearMiss: initiated(initiate(treeFlags)),
			Fires: initiated(initiate(treeFlags, pcepext.P2MPIdentifiers(Router, 1, 10, 1)), Warning("p2mp-identifiers-in-initiate"))},
		Pair{Rule: "p2mp-leaves-missing", NearMiss: startTree,
			Fires: refusedReport(pcep.Report(path(1, pcep.Up), up, ERO(1)), 6, 3, Fault("p2mp-leaves-missing", "6/3"))},
		Pair{Rule: "p2mp-s2ls-missing", NearMiss: startTree,
			Fires: refusedReport(pcep.Report(path(1, pcep.Up), old(Tail), ERO(1)), 6, 13, Fault("p2mp-s2ls-missing", "6/13"))},
		Pair{Rule: "p2mp-identifiers-missing", NearMiss: startTree,
			Fires: refusedReport(pcep.Report(pcep.LSP(1, treeFlags|pcep.Up, pcep.Name("tree")), old(Tail), up, ERO(1)), 6, 14, Fault("p2mp-identifiers-missing", "6/14"))},
		Pair{Rule: "p2mp-state-conflict", Fires: refusedReport(report(down, old(Tail), pcep.Up), 10, 22, Fault("p2mp-state-conflict", "10/22").Saying(Tail)),
			NearMiss: func(x *Exchange) {
				startTree(x)
				x.PCCSends(report(pcep.Up, added(Elsewhere), down))
			}},
		Pair{Rule: "p2mp-leaf-exists", Fires: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(0, added(Tail), ERO(2)), Warning("p2mp-leaf-exists").Saying(Tail))
			x.PCCSends(Refusal(1, 17, 4), Rightly())
		}, NearMiss: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(0, added(Elsewhere), ERO(2)))
		}},
		Pair{Rule: "p2mp-fragment-missing", Fires: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(pcepext.Fragmented, old(Tail), ERO(2)), Fault("p2mp-fragment-missing"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			startTree(x)
			x.PCESends(update(pcepext.Fragmented, old(Tail), ERO(2)))
			x.PCESends(update(0, added(Elsewhere), ERO(3)))
			x.PCCSends(pcep.Report(pcep.SRP(1), path(1, pcep.Up|pcepext.Fragmented), old(Tail), up, ERO(2)))
			x.PCCSends(pcep.Report(pcep.SRP(1), path(1, pcep.Up), old(Elsewhere), up, ERO(3)))
			x.PastWindow()
		}},
	)
}
