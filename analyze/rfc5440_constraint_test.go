package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// The flags of an SVEC object.
const (
	svecLinkDiverse = 1 << iota
	svecNodeDiverse
	svecSRLGDiverse
)

// askDiverse has the PCC ask for two paths, and the PCE give the first.
func (x *exchange) askDiverse(svec pcep.Object, first ...pcep.Subobject) {
	x.start()
	x.pcc(pcep.Batch(pcep.Request(svec), request(1), request(2)))
	x.pce(pcep.Reply(pcep.RP(1, 0), pcep.ERO(first...)))
}

func constraintPairs() []pair {
	reoptimize := func(objects ...pcep.Object) pcep.Message {
		return pcep.Request(append([]pcep.Object{pcep.RP(1, reoptimization), endPoints(), pcep.LSP(1, 0)}, objects...)...)
	}
	demanding := pcep.Vendor(32473, []byte{1}).WithP()
	return []pair{
		{"request-id-reused", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pcc(pcep.Request(pcep.RP(1, 0), pcep.EndPoints(router, elsewhere)), warning("request-id-reused"))
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pcc(request(1))
			x.pce(reply(1))
			x.pcc(pcep.Request(pcep.RP(1, 0), pcep.EndPoints(router, elsewhere)))
		}},
		{"request-bandwidth-missing", func(x *exchange) {
			x.start(followedBy(kept(1), pcep.Bandwidth(1e6)))
			x.pcc(reoptimize(rro(1)), note("request-bandwidth-missing"))
		}, func(x *exchange) {
			x.start(followedBy(kept(1), pcep.Bandwidth(0)))
			x.pcc(reoptimize(rro(1)))
		}},
		{"reply-metric-missing", func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.Metric(teMetric, computed, 0)))
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), pcep.Metric(1, 0, 30)), note("reply-metric-missing"))
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.Metric(teMetric, computed, 0)))
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), pcep.Metric(teMetric, 0, 30)))
		}},
		{"reply-constraint-ignored", func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.Bandwidth(1e6).WithP()))
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), pcep.Bandwidth(1e6).WithI()), warning("reply-constraint-ignored"))
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1, pcep.Metric(teMetric, bound, 50).WithP(), pcep.Metric(1, bound, 50)))
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), pcep.Metric(1, bound, 50).WithI()))
		}},
		{"vendor-info-not-echoed", func(x *exchange) {
			x.start()
			x.pcc(request(1, demanding))
			x.pce(rejection(1, 4, 1), note("vendor-info-not-echoed"), blameless())
		}, func(x *exchange) {
			x.start()
			x.pcc(request(1, demanding))
			x.pce(pcep.Batch(rejection(1, 4, 1), pcep.Error(demanding)), blameless())
		}},
		{"svec-request-missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), request(1)), warning("svec-request-missing").saying("Request-ID 2"))
			x.pce(rejection(1, 7, 0), blameless())
			x.Wait(2 * time.Minute)
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), request(1)))
			x.Wait(10 * time.Second)
			x.pcc(request(2))
			x.pce(pcep.Batch(reply(1), reply(2)))
			x.Wait(2 * time.Minute)
		}},
		{"svec-paths-overlap", func(x *exchange) {
			x.askDiverse(pcep.SVEC(svecNodeDiverse, 1, 2).WithP(), route(1)...)
			x.pce(reply(2), warning("svec-paths-overlap").saying("198.51.100.1"))
		}, func(x *exchange) {
			x.askDiverse(pcep.SVEC(svecNodeDiverse, 1, 2).WithP(), route(2)...)
			x.pce(reply(2))
		}},
	}
}

func constraintScenarios() []scenario {
	return []scenario{
		{"link-diverse paths may share a node", func(x *exchange) {
			x.askDiverse(pcep.SVEC(svecLinkDiverse, 1, 2).WithP(), route(1)...)
			x.pce(reply(2))
		}},
		{"link-diverse paths may not share an unnumbered link", func(x *exchange) {
			link := pcep.Unnumbered(elsewhere, 4)
			x.askDiverse(pcep.SVEC(svecLinkDiverse, 1, 2).WithP(), link)
			x.pce(pcep.Reply(pcep.RP(2, 0), pcep.ERO(link)), warning("svec-paths-overlap"))
		}},
		{"SRLG-diverse paths may not share an SRLG", func(x *exchange) {
			x.askDiverse(pcep.SVEC(svecSRLGDiverse, 1, 2).WithP(), append(route(1), pcep.SRLGs(5, 6))...)
			x.pce(pcep.Reply(pcep.RP(2, 0), pcep.ERO(append(route(2), pcep.SRLGs(6))...)), warning("svec-paths-overlap").saying("SRLG 6"))
		}},
		{"an SVEC without the P flag may be ignored", func(x *exchange) {
			x.askDiverse(pcep.SVEC(svecNodeDiverse, 1, 2), route(1)...)
			x.pce(reply(2))
		}},
		{"the missing request of an SVEC may lie in a gap", func(x *exchange) {
			x.start()
			x.pcc(pcep.Batch(pcep.Request(pcep.SVEC(0, 1, 2)), request(1)))
			x.lose(x.PCC, request(2))
			x.Wait(2 * time.Minute)
		}},
	}
}
