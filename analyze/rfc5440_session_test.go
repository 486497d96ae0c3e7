package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// pccFallsSilent has only the PCE keep the session alive, for so many half minutes.
func (x *exchange) pccFallsSilent(halfMinutes int) {
	for range halfMinutes {
		x.Silence(30 * time.Second)
		x.pce(pcep.Keepalive())
	}
}

func sessionPairs() []pair {
	return []pair{
		{"message-malformed", func(x *exchange) {
			x.start()
			overrun := pcep.Report(lspObject(1), ero(1).Patch(2, 0, 200))
			x.pcc(overrun, fault("message-malformed").saying("44"))
			x.pcc(lsp(2).Report(0))
			x.lsps("lsp-1", "lsp-2") // what is whole is still read
		}, func(x *exchange) {
			x.start()
			x.pcc(withTLVs(lsp(1), pcep.RawTLV(65000, []byte{1, 2, 3})).Report(0)) // unknown, and well formed
		}},
		{"message-wrong-direction", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(lsp(1).Update(1), fault("message-wrong-direction"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
		}},
		{"message-unknown", func(x *exchange) {
			x.start()
			x.pcc(pcep.RawMessage(99), warning("message-unknown"))
			x.pce(pcerr(2, 0), rightly())
		}, func(x *exchange) {
			x.start()
			x.pce(pcep.Notify(pcep.Notification(2, 1, pcep.OverloadDuration(60))))
		}},
		{"object-order", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1), pcep.Bandwidth(1e6), ero(1)), warning("object-order"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), target(1), ero(1), pcep.Bandwidth(1e6)))
		}},
		{"reserved-bits", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1).Patch(1, 0x14), rro(1)), warning("reserved-bits"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1).Patch(1, 0x12), rro(1)))
		}},
		{"legacy-code-point", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(pcep.RawSubobject(5, pcep.Labels(16009)[0][2:])).Update(1), warning("legacy-code-point"))
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1, 16009).Update(1))
		}},
		{"session-open-first", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Keepalive(), fault("session-open-first"))
			x.pce(pcerr(1, 1), rightly())
		}, func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
			x.pce(pcerr(1, 3), blameless()) // a PCErr may come first
		}},
		{"session-dead-timer", func(x *exchange) {
			x.start()
			x.pcc(pcep.Keepalive(), warning("session-dead-timer").somewhere())
			x.pccFallsSilent(5)
		}, func(x *exchange) {
			x.start()
			x.pccFallsSilent(3)
			x.pcc(lsp(1).Report(0)) // any message resets the timer
			x.pccFallsSilent(3)
		}},
		{"session-after-close", func(x *exchange) {
			x.start()
			x.pce(pcep.Close(1))
			x.pastGrace()
			x.pcc(lsp(1).Report(0), warning("session-after-close"))
		}, func(x *exchange) {
			x.start()
			x.Cross(lsp(1).Report(0), pcep.Close(1))
			x.PCC.Finish()
		}},
		{"session-duplicate", func(x *exchange) {
			x.start()
			first := x.Session
			x.Session = x.Connect(router+":50000", controller)
			x.pcc(pccOpen(), warning("session-duplicate").somewhere())
			x.pce(pcerr(9, 1), rightly())
			first.PCC.Send(pcep.Keepalive())
			first.PCE.Send(pcep.Keepalive())
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Close(1))
			x.PCC.Finish()
			x.Session = x.Connect(router+":50000", controller)
			x.Open(pccOpen(), pceOpen())
		}},
		{"session-ended-without-close", func(x *exchange) {
			x.start()
			x.earn(x.PCC, x.PCC.Finish(), note("session-ended-without-close"))
		}, func(x *exchange) {
			x.start()
			x.pce(pcep.Close(1))
			x.PCC.Finish()
		}},
		{"close-unfounded", func(x *exchange) {
			x.start()
			x.pastWindow()
			x.pastGrace()
			x.pce(pcep.Close(2), warning("close-unfounded"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Keepalive(), warning("session-dead-timer").somewhere())
			x.pccFallsSilent(5)
			x.pce(pcep.Close(2))
		}},
	}
}

func sessionScenarios() []scenario {
	return []scenario{
		{"a bad version is malformed, and the next message is read", func(x *exchange) {
			x.start()
			x.pcc(pcep.Keepalive().Patch(0, 0x40), fault("message-malformed"))
			x.pcc(lsp(1).Report(0))
			x.lsps("lsp-1")
		}},
		{"a message length under four is malformed", func(x *exchange) {
			x.start()
			x.pcc(pcep.Keepalive().Patch(3, 2), fault("message-malformed"))
			x.pcc(lsp(1).Report(0))
		}},
		{"an object length must be a multiple of four", func(x *exchange) {
			x.start()
			x.pcc(followedBy(lsp(1), pcep.RawObject(5, 1, []byte{0, 0, 0, 0, 0}), pcep.Object{0, 0, 0}).Report(0), fault("message-malformed"))
		}},
		{"a TLV that overruns its object is only malformed", func(x *exchange) {
			x.start()
			overrun := pcep.LSP(0, pcep.Admin, pcep.Name("new").Patch(2, 0, 17))
			x.pce(pcep.Initiate(pcep.SRP(1), overrun, endPoints(), ero(1)), fault("message-malformed"))
		}},
		{"a subobject of length zero is malformed", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Via(pcep.Subobject{1, 0, 0, 0}).Update(1), fault("message-malformed"))
		}},
		{"what a malformed message hides is not missing", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1).Patch(2, 0, 200), ero(1)), fault("message-malformed"))
			x.pastGrace()
			x.pcc(lsp(1).Named("").Report(0))
			x.pce(lsp(1).Update(1))
		}},
		{"a malformed message may be answered with a Close", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1).Patch(2, 0, 200)), fault("message-malformed"))
			x.pce(pcep.Close(3))
			x.PCE.Finish()
		}},
		{"a malformed message may be answered with 10/11", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1).Patch(2, 0, 200)), fault("message-malformed"))
			x.pce(pcerr(10, 11), rightly())
		}},
		{"a Close for a malformed message needs one", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Close(3), warning("close-unfounded"))
		}},
		{"a PCRpt from the PCE goes the wrong way", func(x *exchange) {
			x.start(lsp(1))
			x.pce(lsp(1).Update(1))
			x.pcc(lsp(1).Report(1))
			x.pce(lsp(2).Report(0), fault("message-wrong-direction"))
			x.lsps("lsp-1")
		}},
		{"25/2 is right for a message before the Open", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Keepalive(), fault("session-open-first"))
			x.pce(pcerr(25, 2), rightly())
		}},
		{"StartTLS may come before the Open", func(x *exchange) {
			x.connect()
			x.pcc(pcep.StartTLS())
			x.pce(pcep.StartTLS())
		}},
		{"with a Keepalive of 0 there is no dead timer", func(x *exchange) {
			x.open(pcep.RawMessage(1, pcep.OpenObject(0, 0, 1, stateful())), pceOpen())
			x.Sync()
			x.pccFallsSilent(10)
		}},
		{"a side is held to its own dead timer", func(x *exchange) {
			x.open(pcep.RawMessage(1, pcep.OpenObject(60, 240, 1, stateful())), pceOpen())
			x.Sync()
			x.pccFallsSilent(6)
			x.pcc(pcep.Keepalive())
		}},
		{"nothing follows one's own Close", func(x *exchange) {
			x.start()
			x.pcc(pcep.Close(1))
			x.pcc(lsp(1).Report(0), warning("session-after-close"))
		}},
		{"a reset ends a session without a Close", func(x *exchange) {
			x.start()
			x.earn(x.PCE, x.PCE.Reset(), note("session-ended-without-close"))
		}},
		{"a refused session needs no Close", func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
			x.pce(pcerr(1, 3), blameless())
			x.PCE.Finish()
		}},
		{"a session that died unseen is no duplicate", func(x *exchange) {
			x.start()
			x.Silence(time.Second)
			x.Session = x.Connect(router+":50000", controller)
			x.Open(pccOpen(), pceOpen())
			x.Sync()
		}},
	}
}
