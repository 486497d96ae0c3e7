package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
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
			x.pce(created(5).Named("").Initiate(1), fault("initiate-name-missing", "10/8"))
			x.pcc(created(4).Report(1))
			x.pcc(refusal(1, 10, 8))
		}},
		{"a second END-POINTS is no request without an RP", func(x *exchange) {
			x.start()
			x.pcc(request(1, endPoints()), warning("object-order"))
			x.pce(reply(1))
			x.status("request-rp-missing", analyze.Passed)
		}},
		{"26/10 to the update of a sound member refuses a make-before-break", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pastGrace()
			x.pce(working(1).Via(route(3)...).Update(1))
			x.pcc(refusal(1, 26, 10), fault("ppag-mbb-rejected"))
		}},
	}
}
