package rfc5440_test

import (
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func closeAfterReport(x *Exchange, earns ...Expectation) {
	x.Start()
	x.PCCSends(LSP(1).Report(0))
	x.PCESends(pcep.Close(1), earns...)
	x.PCE.Finish()
}

// connectionPairs are for the rules of package connection that cite this document.
func connectionPairs() []Pair {
	return []Pair{
		{Rule: "session-never-up", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.Earn(x.PCE, x.PCE.Finish(), Warning("session-never-up").Saying("before sending an Open", "frame 4"), Note("session-ended-without-close"))
		}, NearMiss: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.Earn(x.PCE, x.PCE.Finish(), Note("session-ended-without-close"))
		}},
		{Rule: "session-flapping", Fires: func(x *Exchange) {
			closeAfterReport(x)
			x.Silence(4 * time.Minute)
			closeAfterReport(x)
			x.Silence(5 * time.Minute)
			closeAfterReport(x, Warning("session-flapping").Times(3).Saying(`a PCRpt about "lsp-1"`, "Close of reason 1"))
		}, NearMiss: func(x *Exchange) {
			for range 3 {
				closeAfterReport(x)
				x.Silence(5*time.Minute + time.Second)
			}
		}},
		{Rule: "message-cut-short", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Report(0)[:20], Warning("message-cut-short").Saying("PCRpt", "after 20 of"))
			x.Earn(x.PCC, x.PCC.Finish(), Note("session-ended-without-close"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).Report(0)[:20])
			x.Earn(x.PCE, x.PCE.Reset(), Note("session-ended-without-close"))
		}},
	}
}
