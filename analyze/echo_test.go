package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// echoScenarios show what does and does not count as the answer to a request.
func echoScenarios() []scenario {
	return []scenario{
		{"the window starts when TCP delivers the request", func(x *exchange) {
			x.start()
			nameless := created(1).Named("").Initiate(1)
			x.earn(x.PCE, x.PCE.Answer(nameless), fault("initiate-name-missing", "10/8"))
			x.Silence(25 * time.Second)
			x.PCC.Acknowledge()
			x.Silence(10 * time.Second)
			x.pcc(refusal(1, 10, 8))
			x.status("error-missing", analyze.Passed)
		}},
		{"an old SRP-ID on another LSP does not carry a request out", func(x *exchange) {
			x.start(created(4))
			x.pastGrace()
			x.pce(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Delegate, pcep.Name("new")), endPoints()), fault("ero-missing", "6/9"))
			x.pcc(created(4).Report(1))
			x.pcc(refusal(1, 6, 9))
		}},
		{"a second END-POINTS is no request without an RP", func(x *exchange) {
			x.start()
			x.pcc(request(1, endPoints()), warning("object-order"))
			x.pce(reply(1))
			x.status("request-rp-missing", analyze.Passed)
		}},
		{"26/10 to a path request in a full group is not unfounded", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(request(1, ppag(pcep.Working(pcep.OnePlusOne))))
			x.pce(rejection(1, 26, 10), blameless())
		}},
		{"a request waits for the rest of its SVEC", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.SVEC(0, 1, 2), pcep.RP(1, 0), endPoints()))
			x.Wait(45 * time.Second)
			x.pcc(request(2))
			x.pce(reply(1))
			x.pce(reply(2))
		}},
		{"a vendor object with the P flag may be refused", func(x *exchange) {
			x.start(lsp(1))
			x.pce(followedBy(lsp(1), vendor().WithP()).Update(1))
			x.pcc(pcep.Error(pcep.SRP(1), pcep.Code(4, 1), vendor().WithP()), blameless())
		}},
		{"two connections that open at once are a collision", func(x *exchange) {
			x.connect()
			first := x.Session
			x.pcc(pccOpen())
			second := x.Connect(router+":50000", controller)
			second.PCC.Send(pccOpen())
			x.Silence(3 * time.Second)
			first.PCE.Send(pceOpen(), pcep.Keepalive())
			first.PCC.Send(pcep.Keepalive())
		}},
		{"a delegation that is taken up again cannot be revoked", func(x *exchange) {
			x.start(created(1))
			x.pce(created(1).Without(pcep.Delegate).Via().Update(1))
			x.pcc(created(1).Report(1), note("delegation-return-ignored"))
			x.pce(created(1).Update(2))
			x.pcc(created(1).Report(2))
			x.pcc(created(1).Without(pcep.Delegate).Report(0), fault("initiate-delegation-revoked", "19/7"))
		}},
		{"10/5 and 10/6 to a sound SR path are unfounded", func(x *exchange) {
			x.start(sr(1, 16010))
			x.pce(sr(1, 16020).Update(1))
			x.pcc(refusal(1, 10, 5), fault("error-unfounded"))
			x.pce(sr(1, 16020).Update(2))
			x.pcc(refusal(1, 10, 6), fault("error-unfounded"))
		}},
		{"26/10 to the update of a sound member refuses a make-before-break", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pastGrace()
			x.pce(working(1).Via(route(3)...).Update(1))
			x.pcc(refusal(1, 26, 10), fault("ppag-mbb-rejected"))
		}},
	}
}
