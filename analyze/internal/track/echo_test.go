package track_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// echoScenarios show what does and does not count as the answer to a request.
func echoScenarios() []Scenario {
	return []Scenario{
		{Name: "the window starts when TCP delivers the request", Script: func(x *Exchange) {
			x.Start()
			nameless := Created(1).Named("").Initiate(1)
			x.Earn(x.PCE, x.PCE.Answer(nameless), Fault("initiate-name-missing", "10/8"))
			x.Silence(25 * time.Second)
			x.PCC.Acknowledge()
			x.Silence(10 * time.Second)
			x.PCCSends(Refusal(1, 10, 8))
			x.WantStatus("error-missing", analyze.Passed)
		}},
		{Name: "an old SRP-ID on another LSP does not carry a request out", Script: func(x *Exchange) {
			x.Start(Created(4))
			x.PastGrace()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Delegate, pcep.Name("new")), EndPoints()), Fault("ero-missing", "6/9"))
			x.PCCSends(Created(4).Report(1))
			x.PCCSends(Refusal(1, 6, 9))
		}},
		{Name: "a second END-POINTS is no request without an RP", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, EndPoints()), Warning("object-order"))
			x.PCESends(Reply(1))
			x.WantStatus("request-rp-missing", analyze.Passed)
		}},
		{Name: "26/10 to a path request in a full group is not unfounded", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PCCSends(Request(1, PPAG(pcep.Working(pcep.OnePlusOne))))
			x.PCESends(Rejection(1, 26, 10), Blameless())
		}},
		{Name: "a request waits for the rest of its SVEC", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.SVEC(0, 1, 2), pcep.RP(1, 0), EndPoints()))
			x.Wait(45 * time.Second)
			x.PCCSends(Request(2))
			x.PCESends(Reply(1))
			x.PCESends(Reply(2))
		}},
		{Name: "a vendor object with the P flag may be refused", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(FollowedBy(LSP(1), VendorObject().WithP()).Update(1))
			x.PCCSends(pcep.Error(pcep.SRP(1), pcep.Code(4, 1), VendorObject().WithP()), Blameless())
		}},
		{Name: "two connections that open at once are a collision", Script: func(x *Exchange) {
			x.Dial()
			first := x.Session
			x.PCCSends(PCCOpen())
			second := x.Connect(Router+":50000", Controller)
			second.PCC.Send(PCCOpen())
			x.Silence(3 * time.Second)
			first.PCE.Send(PCEOpen(), pcep.Keepalive())
			first.PCC.Send(pcep.Keepalive())
		}},
		{Name: "a delegation that is taken up again cannot be revoked", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(Created(1).Without(pcep.Delegate).Via().Update(1))
			x.PCCSends(Created(1).Report(1), Note("delegation-return-ignored"))
			x.PCESends(Created(1).Update(2))
			x.PCCSends(Created(1).Report(2))
			x.PCCSends(Created(1).Without(pcep.Delegate).Report(0), Fault("initiate-delegation-revoked", "19/7"))
		}},
		{Name: "10/5 and 10/6 to a sound SR path are unfounded", Script: func(x *Exchange) {
			x.Start(SR(1, 16010))
			x.PCESends(SR(1, 16020).Update(1))
			x.PCCSends(Refusal(1, 10, 5), Fault("error-unfounded"))
			x.PCESends(SR(1, 16020).Update(2))
			x.PCCSends(Refusal(1, 10, 6), Fault("error-unfounded"))
		}},
		{Name: "26/10 to the update of a sound member refuses a make-before-break", Script: func(x *Exchange) {
			x.Start(Working(1), Protecting(2))
			x.PastGrace()
			x.PCESends(Working(1).Via(Route(3)...).Update(1))
			x.PCCSends(Refusal(1, 26, 10), Fault("ppag-mbb-rejected"))
		}},
	}
}
