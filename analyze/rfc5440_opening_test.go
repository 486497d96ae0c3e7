package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func openWith(keepalive, sessionID uint8) pcep.Message {
	return pcep.RawMessage(1, pcep.OpenObject(keepalive, 4*keepalive, sessionID))
}

// haggle has the PCE refuse the PCC's Keepalive interval of 5 s, and propose 30 s.
func (x *exchange) haggle(earns ...expectation) {
	x.connect()
	x.pcc(openWith(5, 1))
	x.pce(openWith(30, 1))
	x.pcc(pcep.Keepalive())
	x.pce(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1)), append(earns, blameless())...)
}

// linger lets time pass on a connection that carries nothing but a late acknowledgement.
func (x *exchange) linger(d time.Duration) {
	x.Silence(d)
	x.PCE.Acknowledge()
}

// secondSession ends a session whose PCC had session ID 7, and connects again.
func (x *exchange) secondSession() {
	x.connect()
	x.Session.Open(openWith(30, 7), openWith(30, 1))
	x.pcc(pcep.Close(1))
	x.PCE.Finish()
	x.connect()
}

func openingPairs() []pair {
	return []pair{
		{"session-id-repeated", func(x *exchange) {
			x.secondSession()
			x.pcc(openWith(30, 7), note("session-id-repeated"))
		}, func(x *exchange) {
			x.secondSession()
			x.pcc(openWith(30, 8))
		}},
		{"open-unchanged", func(x *exchange) {
			x.haggle()
			x.pcc(openWith(5, 2), warning("open-unchanged"))
			x.pce(pcerr(1, 5), rightly())
		}, func(x *exchange) {
			x.haggle()
			x.pcc(openWith(30, 1))
		}},
		{"open-proposal-missing", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open())
			x.pce(pcerr(1, 4), note("open-proposal-missing"), blameless())
		}, func(x *exchange) {
			x.haggle()
		}},
		{"open-wait-exceeded", func(x *exchange) {
			x.haggle(note("open-wait-exceeded"))
			x.linger(100 * time.Second)
		}, func(x *exchange) {
			x.haggle()
			x.Silence(time.Minute)
			x.pce(pcerr(1, 2), blameless())
			x.PCE.Finish()
		}},
		{"open-timeout-unfounded", func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
			x.Silence(time.Minute)
			x.pce(pcerr(1, 7), warning("open-timeout-unfounded").saying("Keepalive"))
		}, func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open())
			x.pce(pcep.Open())
			x.Silence(time.Minute)
			x.Cross(pcep.Keepalive(), pcerr(1, 7))
			x.earn(x.PCE, 0, blameless().somewhere())
		}},
		{"session-kept-after-error", func(x *exchange) {
			x.start()
			x.pce(pcerr(21, 1), blameless(), note("session-kept-after-error").saying("21/1"))
			x.pastWindow()
		}, func(x *exchange) {
			x.start()
			x.pce(pcerr(21, 1), blameless())
			x.pce(pcep.Close(1))
		}},
		{"connection-kept-after-close", func(x *exchange) {
			x.start()
			x.pcc(pcep.Close(1), note("connection-kept-after-close").byReceiver())
			x.linger(time.Minute)
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Close(1))
			x.PCC.Finish()
			x.linger(time.Minute)
		}},
		{"object-foreign", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1), rro(1), pcep.RP(1, 0)), warning("object-foreign").saying("RP"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1), rro(1), endPoints()))
		}},
		{"error-request-unnamed", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(pcerr(24, 3), note("error-request-unnamed").saying("SRP"), blameless())
		}, func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(refusal(1, 24, 3), blameless())
		}},
		{"tls-unencrypted", func(x *exchange) {
			x.chooseSuite(0x3b, warning("tls-unencrypted"))
		}, func(x *exchange) {
			x.chooseSuite(0x3c)
		}},
	}
}

func (x *exchange) chooseSuite(suite byte, earns ...expectation) {
	const tls12 = 0x0303
	x.connect()
	x.pcc(pcep.StartTLS())
	x.pce(pcep.StartTLS())
	x.pcc(hello(1, tls12, 0, 2, 0, suite, 1, 0))
	x.pce(hello(2, tls12, 0, suite, 0), earns...)
}

func openingScenarios() []scenario {
	return []scenario{
		{"a Keepalive has no body", func(x *exchange) {
			x.start()
			x.pce(pcep.RawMessage(2, pcep.RawObject(200, 1, nil)), warning("object-foreign"))
		}},
		{"a PCErr may echo any object", func(x *exchange) {
			x.start()
			x.pce(pcep.Error(pcep.Code(4, 1), pcep.NoPath(0)), blameless())
		}},
		{"an attempt that never came up does not use its session ID", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open())
			x.pce(pcerr(1, 3), blameless())
			x.PCE.Finish()
			x.connect()
			x.pcc(pcep.Open())
		}},
		{"1/2 is disproved by an Open that came in time", func(x *exchange) {
			x.open(pcep.Open(), pcep.Open())
			x.Silence(time.Minute)
			x.pce(pcerr(1, 2), warning("open-timeout-unfounded").saying("Open"))
		}},
		{"both sides are judged when no Open comes", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(), warning("open-unanswered").byReceiver(), note("open-wait-exceeded"))
			x.linger(100 * time.Second)
		}},
		{"a PCE that is over its limit must close", func(x *exchange) {
			x.start()
			x.pce(pcep.Notify(pcep.Notification(4, 1)), note("session-kept-after-error"))
			x.pastWindow()
		}},
		{"20/1 ends no session after the synchronization", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcerr(20, 1), blameless())
			x.pastWindow()
		}},
		{"a Close may lie in a gap", func(x *exchange) {
			x.start()
			x.pce(pcerr(21, 1), blameless())
			x.lose(x.PCE, pcep.Close(1))
			x.linger(time.Minute)
			x.status("session-kept-after-error", analyze.Unknown)
		}},
	}
}
