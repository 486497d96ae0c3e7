package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func withTimers(keepalive, deadTimer uint8) pcep.Message {
	return pcep.RawMessage(1, pcep.OpenObject(keepalive, deadTimer, 1))
}

func openPairs() []pair {
	return []pair{
		{"message-incomplete", func(x *exchange) {
			x.connect()
			x.pcc(pcep.RawMessage(1), fault("message-incomplete").saying("OPEN"))
			x.pce(pcerr(1, 1), rightly())
		}, func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
		}},
		{"session-open-repeated", func(x *exchange) {
			x.start()
			x.pastGrace()
			x.pcc(pccOpen(), warning("session-open-repeated"))
		}, func(x *exchange) {
			x.connect()
			x.pcc(withTimers(1, 4))
			x.pce(pcep.Open())
			x.pcc(pcep.Keepalive())
			x.pce(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1)), blameless())
			x.pcc(withTimers(30, 120))
			x.pce(pcep.Keepalive())
		}},
		{"open-unanswered", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(), warning("open-unanswered").byReceiver())
			x.pce(pcep.Open())
			x.pcc(pcep.Keepalive())
			x.Silence(70 * time.Second)
			x.pcc(pcep.Keepalive())
		}, func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open())
			x.pce(pcep.Open())
			x.pcc(pcep.Keepalive())
			x.Silence(50 * time.Second)
			x.pce(pcep.Keepalive())
			x.pastWindow()
		}},
		{"open-dead-timer", func(x *exchange) {
			x.connect()
			x.pcc(withTimers(30, 20), note("open-dead-timer"))
			x.pce(withTimers(0, 120), note("open-dead-timer"))
		}, func(x *exchange) {
			x.open(withTimers(30, 90), withTimers(0, 0))
		}},
	}
}
