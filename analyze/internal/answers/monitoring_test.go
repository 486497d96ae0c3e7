package answers_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestRefusalOfAMonitoringRequest(t *testing.T) {
	// A PCMonReq begins with MONITORING and PCC-ID-REQ.
	monitorAfterARequest := func(x *Exchange, request pcep.Object) {
		x.Start()
		x.PCCSends(Request(1))
		x.PCCSends(pcep.RawMessage(8, pcep.RawObject(19, 1, []byte{0, 0, 0, 4, 0, 0, 0, 1}), pcep.RawObject(20, 1, []byte{192, 0, 2, 1}), request))
	}
	Scenarios(t, []Scenario{
		{Name: "it may lack END-POINTS", Script: func(x *Exchange) {
			monitorAfterARequest(x, pcep.RP(2, 0))
			x.PCESends(Rejection(2, 6, 3), Blameless())
		}},
		{Name: "or its RP", Script: func(x *Exchange) {
			monitorAfterARequest(x, EndPoints())
			x.PCESends(PCErr(6, 1), Blameless())
		}},
		{Name: "it does not excuse the refusal of a PCReq", Script: func(x *Exchange) {
			monitorAfterARequest(x, pcep.RP(2, 0))
			x.PCESends(Rejection(1, 6, 3), Fault("error-unfounded"))
		}},
	}...)
}
