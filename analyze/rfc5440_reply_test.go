package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// ask starts a session and sends request 1.
func (x *exchange) ask(constraints ...pcep.Object) {
	x.start()
	x.pcc(request(1, constraints...))
}

func replyPairs() []pair {
	loose := pcep.ERO(pcep.Hops(tail)[0].Loose())
	return []pair{
		{"reply-rp-missing", func(x *exchange) {
			x.ask()
			x.pce(pcep.Reply(ero(1)), fault("reply-rp-missing"))
			x.pcc(pcerr(6, 1), rightly())
		}, func(x *exchange) {
			x.ask()
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), ero(2))) // two paths in one response
		}},
		{"reply-empty", func(x *exchange) {
			x.ask()
			x.pce(pcep.Reply(pcep.RP(1, 0)), warning("reply-empty"))
		}, func(x *exchange) {
			x.ask()
			x.pce(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0)))
		}},
		{"reply-p-flag", func(x *exchange) {
			x.ask()
			x.pce(pcep.Reply(pcep.RP(1, 0).WithoutP(), ero(1)), warning("reply-p-flag"))
			x.pcc(rejection(1, 10, 1), rightly())
		}, func(x *exchange) {
			x.ask()
			x.pce(reply(1))
		}},
		{"rp-p-flag-set", func(x *exchange) {
			x.ask()
			x.pce(pcep.Error(pcep.RP(1, 0), pcep.Code(5, 2)), note("rp-p-flag-set"), blameless())
		}, func(x *exchange) {
			x.ask()
			x.pce(rejection(1, 5, 2), blameless())
		}},
		{"reply-loose-hop", func(x *exchange) {
			x.ask()
			x.pce(pcep.Reply(pcep.RP(1, looseAllowed), loose), warning("reply-loose-hop"))
		}, func(x *exchange) {
			x.ask()
			x.pce(reply(1))
			x.pcc(pcep.Request(pcep.RP(2, looseAllowed), endPoints()))
			x.pce(pcep.Reply(pcep.RP(2, looseAllowed), loose))
		}},
		{"reply-bound-exceeded", func(x *exchange) {
			x.ask(pcep.Metric(teMetric, bound|computed, 50).WithP())
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), pcep.Metric(teMetric, 0, 51)), warning("reply-bound-exceeded").saying("50", "51"))
		}, func(x *exchange) {
			x.ask(pcep.Metric(teMetric, bound|computed, 50).WithP())
			x.pce(pcep.Reply(pcep.RP(1, 0), ero(1), pcep.Metric(teMetric, 0, 50)))
			x.pcc(request(2, pcep.Metric(teMetric, bound, 50))) // without P, the PCE may ignore it
			x.pce(pcep.Reply(pcep.RP(2, 0), ero(1), pcep.Metric(teMetric, 0, 51)))
		}},
	}
}
