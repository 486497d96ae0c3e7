package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// cornerScenarios are where two principles meet.
func cornerScenarios() []scenario {
	return []scenario{
		{"a wrong code is found after a late start in which both sides have spoken", func(x *exchange) {
			x.startUnseen()
			x.Wait(time.Second)
			x.nameless(1)
			x.pcc(refusal(1, 6, 14), wrongCode("10/8"))
		}},
		{"after a late start, an unseen member may explain 26/9 for an overflow", func(x *exchange) {
			x.startUnseen()
			x.Wait(time.Second)
			x.pcc(working(1).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.pce(pcerr(26, 9), blameless())
			x.pastWindow()
		}},
		{"a wrong code is found after a gap that both sides are past", func(x *exchange) {
			x.start()
			x.lose(x.PCC, pcep.Keepalive())
			x.lose(x.PCE, pcep.Keepalive())
			x.Wait(time.Minute)
			x.nameless(1)
			x.pcc(refusal(1, 24, 1), wrongCode("10/8"))
		}},
		{"an answer is missing after a late start when the request is carried out", func(x *exchange) {
			x.startUnseen()
			x.nameless(1, unanswered("10/8"))
			x.pcc(created(1).Report(1))
		}},
		{"a dropped association is found after a late start", func(x *exchange) {
			x.startUnseen()
			x.pce(working(1).Initiate(1))
			x.pcc(created(1).Report(1), fault("ppag-ignored"))
		}},
		{"a wrong code is settled by the receiver's Close", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 9), wrongCode("26/10"))
			x.pce(pcep.Close(1))
			x.PCE.Finish()
		}},
		{"a member with two faults may be answered with either code", func(x *exchange) {
			x.start(working(1))
			x.pcc(inTunnel(working(2), 11).Report(0), fault("ppag-tunnel-mismatch"), fault("ppag-1plus1-overflow").perhaps())
			x.pce(pcerr(26, 10), rightly())
			x.pastWindow()
		}},
		{"a member of another type and tunnel may be answered with either code", func(x *exchange) {
			x.start(working(1))
			x.pcc(inTunnel(forN(2), 11).Report(0), fault("ppag-tunnel-mismatch"), fault("ppag-type-mismatch").perhaps())
			x.pce(pcerr(26, 6), rightly())
			x.pastWindow()
		}},
		{"a deletion with two faults may be answered with either code", func(x *exchange) {
			x.start(kept(1))
			x.pastGrace()
			x.pce(lsp(1).Delete(1), fault("delete-not-delegated"), fault("delete-not-initiated"))
			x.pcc(refusal(1, 19, 9), rightly())
			x.pastWindow()
		}},
		{"a repeated fault may be refused each time", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 10), rightly())
			x.pcc(working(2).Report(0))
			x.pce(pcerr(26, 10), rightly())
			x.pcc(working(2).Resignalled().Report(0))
			x.pce(pcerr(26, 10), rightly())
			x.pastWindow()
		}},
		{"a fault that is put right may still be refused", func(x *exchange) {
			x.overflow()
			x.pcc(removed(working(2)).Report(0))
			x.pce(pcerr(26, 10), rightly())
		}},
		{"a fault that is proven and one that crossed may be answered with either code", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			_, update := x.Cross(kept(1).Report(0), pcep.Update(pcep.SRP(1), target(1)))
			x.earn(x.PCE, update, fault("ero-missing"))
			x.pcc(refusal(1, 19, 1), rightly())
			x.pastWindow()
		}},
		{"a request that crossed a change need not be refused", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.Cross(kept(1).Report(0), lsp(1).Update(1)) // RFC 8231 §5.7.2.1 lets the PCC ignore it
			x.pastWindow()
		}},
		{"a type stated by the second member binds the group", func(x *exchange) {
			x.start(lsp(1).In(ppag()))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a member that changes role can overflow", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a member that changes type can mismatch", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(forN(2).Report(0), fault("ppag-type-mismatch", "26/6"))
		}},
		{"an unsignalled member's Tunnel ID of zero is no mismatch", func(x *exchange) {
			x.start(working(1))
			x.pcc(between(inTunnel(asPath(protecting(2), 0), 0), "0.0.0.0", "0.0.0.0").Without(pcep.Up).Report(0))
		}},
		{"an SR pair is judged though its LSP IDs are zero", func(x *exchange) {
			member := func(n uint32) pcep.Tunnel { return inTunnel(asPath(sr(n, 16009), 0), 0).In(working(n).Groups...) }
			x.start(member(1))
			x.pcc(member(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"pending instantiations can mismatch each other", func(x *exchange) {
			x.start()
			x.pce(pcep.Batch(working(1).Initiate(1), between(protecting(2), router, elsewhere).Initiate(2)), fault("ppag-endpoint-mismatch", "26/9"))
		}},
		{"pending instantiations can mismatch in type", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pce(forN(2).Initiate(2), fault("ppag-type-mismatch", "26/6"))
		}},
		{"a PCInitiate can conflict with itself", func(x *exchange) {
			x.start()
			x.pce(lsp(1).In(ppag(pcep.Working(pcep.OneToN)), otherPPAG(pcep.Protecting(pcep.OneToN))).Initiate(1), fault("ppag-conflict", "26/6"))
		}},
		{"a PCUpd can conflict with a reported membership", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(lsp(1).In(otherPPAG(pcep.Protecting(pcep.OnePlusOne))).Update(1), fault("ppag-conflict", "26/6"))
		}},
		{"the PCE may swap a pair's roles in one message", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pastGrace()
			x.pce(pcep.Batch(lsp(1).In(ppag().WithR()).Update(1), working(2).Update(2), protecting(1).Update(3)))
			x.pcc(lsp(1).In(ppag().WithR()).Report(1))
			x.pcc(working(2).Report(2))
			x.pcc(protecting(1).Report(3))
		}},
		{"a request that was never answered holds no place for ever", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1), warning("update-unanswered").byReceiver())
			x.pastWindow()
			x.pce(working(1).Initiate(2))
			x.pcc(working(1).With(pcep.Create).Report(2))
		}},
		{"a slow instantiation is still the PCE's", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1), warning("update-unanswered").byReceiver())
			x.pastWindow()
			x.pcc(created(1).Report(1))
		}},
		{"an instantiation that fails in a report drops no association", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pcc(withTLVs(removed(created(1)), pcep.LSPError(8)).Report(1))
			x.lsps()
		}},
		{"a signalling error may follow the first report", func(x *exchange) {
			x.start()
			x.pce(working(1).Initiate(1))
			x.pcc(working(1).With(pcep.Create | pcep.GoingUp).Report(1))
			x.pcc(pcep.Error(pcep.SRP(1), pcep.Code(24, 3, pcep.RSVPError(tail, 24, 5))), blameless())
		}},
		{"a name in use that the PCC accepts is one cause", func(x *exchange) {
			x.start(kept(1))
			x.pastGrace()
			x.pce(lsp(2).Named("lsp-1").Initiate(1), fault("initiate-name-in-use"), unanswered("23/1"))
			x.pcc(created(2).Named("lsp-1").Report(1), fault("name-duplicate").perhaps())
		}},
		{"a PCE that returned a delegation may not update", func(x *exchange) {
			x.start(lsp(1))
			x.pce(kept(1).Via().Update(1))
			x.pcc(kept(1).Report(1))
			x.pastGrace()
			x.pce(lsp(1).Update(2), fault("update-not-delegated", "19/1"))
		}},
		{"19/1 is not disproved when the PCE had returned the delegation", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(kept(1).Via().Update(1))
			x.pce(lsp(1).Update(2))
			x.pcc(refusal(2, 19, 1), rightly())
		}},
		{"a report may cross the return of a delegation", func(x *exchange) {
			x.start(created(1))
			x.Cross(created(1).Report(0), orphan(1).Via().Update(1))
			x.pcc(orphan(1).Report(1))
			x.pcc(orphan(1).Report(0))
		}},
		{"a reclaimed orphan may not be revoked", func(x *exchange) {
			x.start(orphan(1))
			x.pce(reclaim(1))
			x.pcc(created(1).Report(1))
			x.pcc(orphan(1).Report(0), fault("initiate-delegation-revoked", "19/7"))
		}},
		{"an acknowledged SRP-ID may be used again", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
			x.pcc(lsp(1).Report(1))
			x.pce(lsp(1).Update(1), note("srp-id-not-increasing"))
			x.pcc(lsp(1).Report(1))
			x.pastWindow()
		}},
		{"an LSP that is not yet synchronized is not unknown", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(lsp(1).With(pcep.Sync).Report(0))
			x.pastGrace()
			x.pce(lsp(2).Update(1), warning("update-before-sync"))
			x.status("update-unknown-lsp", analyze.Unknown)
		}},
		{"a PCErr in a working session may be about no request", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
			x.pcc(pcerr(20, 5), blameless())
			x.pcc(lsp(1).Report(1))
		}},
		{"a shared link is found in SR adjacencies", func(x *exchange) {
			shared := pcep.AdjacencySegment(24017, "198.51.100.1", "198.51.100.2")
			x.start(sr(1).Via(shared, pcep.NodeSegment(16009, tail)).In(working(1).Groups...))
			x.pcc(sr(2).Via(shared, pcep.NodeSegment(16009, tail)).In(protecting(2).Groups...).Report(0), warning("ppag-not-disjoint"))
			x.pastWindow()
		}},
		{"a shared hop is found in the recorded routes", func(x *exchange) {
			loosely := func(t pcep.Tunnel) pcep.Message {
				return pcep.Report(lspObject(t.PLSPID), t.Groups[0], pcep.ERO(pcep.Hops(tail)[0].Loose()), rro(1))
			}
			x.start()
			x.pcc(loosely(working(1)))
			x.pcc(loosely(protecting(2)), warning("ppag-not-disjoint").saying("198.51.100.1"))
			x.pastWindow()
		}},
		{"an SRLG subobject is no SID", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(append(pcep.Labels(16002, 16003, 16009), pcep.SRLGs(1))...).Update(1), fault("sr-ero-mixed").perhaps())
		}},
	}
}
