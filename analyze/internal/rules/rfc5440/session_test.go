package rfc5440_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// pccFallsSilent has only the PCE keep the session alive, for so many half minutes.
func pccFallsSilent(x *Exchange, halfMinutes int) {
	for range halfMinutes {
		x.Silence(30 * time.Second)
		x.PCESends(pcep.Keepalive())
	}
}

func refuseSecondSession(x *Exchange) {
	x.Session = x.Connect(Router+":50000", Controller)
	x.PCCSends(PCCOpen())
	x.PCESends(PCErr(9, 1), Rightly())
}

func sessionPairs() []Pair {
	return append(connectionPairs(), []Pair{
		{Rule: "message-malformed", Fires: func(x *Exchange) {
			x.Start()
			overrun := pcep.Report(LSPObject(1), ERO(1).Patch(2, 0, 200))
			x.PCCSends(overrun, Fault("message-malformed").Saying("44"))
			x.PCCSends(LSP(2).Report(0))
			x.WantLSPs("lsp-1", "lsp-2") // what is whole is still read
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(WithTLVs(LSP(1), pcep.RawTLV(65000, []byte{1, 2, 3})).Report(0)) // unknown, and well formed
		}},
		{Rule: "message-unknown", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.RawMessage(99), Warning("message-unknown"))
			x.PCESends(PCErr(2, 0), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Notify(pcep.Notification(2, 1, pcep.OverloadDuration(60))))
		}},
		{Rule: "object-order", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), pcep.Bandwidth(1e6), ERO(1)), Warning("object-order"))
		}, NearMiss: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1), ERO(1), pcep.Bandwidth(1e6)))
		}},
		{Rule: "reserved-bits", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1).Patch(1, 0x14), RRO(1)), Warning("reserved-bits"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1).Patch(1, 0x12), RRO(1)))
		}},
		{Rule: "legacy-code-point", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(pcep.RawSubobject(5, pcep.Labels(16009)[0][2:])).Update(1), Warning("legacy-code-point"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1, 16009).Update(1))
		}},
		{Rule: "session-open-first", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Keepalive(), Fault("session-open-first"))
			x.PCESends(PCErr(1, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(PCErr(1, 3), Blameless()) // a PCErr may come first
		}},
		{Rule: "session-dead-timer", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Keepalive(), Warning("session-dead-timer").Somewhere())
			pccFallsSilent(x, 5)
		}, NearMiss: func(x *Exchange) {
			x.Start()
			pccFallsSilent(x, 3)
			x.PCCSends(LSP(1).Report(0)) // any message resets the timer
			pccFallsSilent(x, 3)
		}},
		{Rule: "session-after-close", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Close(1))
			x.PastGrace()
			x.PCCSends(LSP(1).Report(0), Warning("session-after-close"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.Cross(LSP(1).Report(0), pcep.Close(1))
			x.PCC.Finish()
		}},
		{Rule: "session-duplicate", Fires: func(x *Exchange) {
			x.Start()
			first := x.Session
			x.Session = x.Connect(Router+":50000", Controller)
			x.PCCSends(PCCOpen(), Warning("session-duplicate").Somewhere())
			x.PCESends(PCErr(9, 1), Rightly())
			first.PCC.Send(pcep.Keepalive())
			first.PCE.Send(pcep.Keepalive())
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			x.Session = x.Connect(Router+":50000", Controller)
			x.Open(PCCOpen(), PCEOpen())
		}},
		{Rule: "session-ended-without-close", Fires: func(x *Exchange) {
			x.Start()
			x.Earn(x.PCC, x.PCC.Finish(), Note("session-ended-without-close"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Close(1))
			x.PCC.Finish()
		}},
		{Rule: "close-unfounded", Fires: func(x *Exchange) {
			x.Start()
			x.PastWindow()
			x.PastGrace()
			x.PCESends(pcep.Close(2), Warning("close-unfounded"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Keepalive(), Warning("session-dead-timer").Somewhere())
			pccFallsSilent(x, 5)
			x.PCESends(pcep.Close(2))
		}},
		{Rule: "private-code-point", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(SR(1, 16009).In(pcep.Association(20, 1, Router)).Report(0), Note("private-code-point").Saying("Cisco"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(FollowedBy(SR(1, 16009), VendorObject()).Report(0))
		}},
	}...)
}

func sessionScenarios() []Scenario {
	return []Scenario{
		{Name: "a bad version is malformed, and the next message is read", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Keepalive().Patch(0, 0x40), Fault("message-malformed"))
			x.PCCSends(LSP(1).Report(0))
			x.WantLSPs("lsp-1")
		}},
		{Name: "a message length under four is malformed", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Keepalive().Patch(3, 2), Fault("message-malformed"))
			x.PCCSends(LSP(1).Report(0))
		}},
		{Name: "an object length must be a multiple of four", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(FollowedBy(LSP(1), pcep.RawObject(5, 1, []byte{0, 0, 0, 0, 0}), pcep.Object{0, 0, 0}).Report(0), Fault("message-malformed"))
		}},
		{Name: "a TLV that overruns its object is only malformed", Script: func(x *Exchange) {
			x.Start()
			overrun := pcep.LSP(0, pcep.Admin, pcep.Name("new").Patch(2, 0, 17))
			x.PCESends(pcep.Initiate(pcep.SRP(1), overrun, EndPoints(), ERO(1)), Fault("message-malformed"))
		}},
		{Name: "a subobject of length zero is malformed", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Via(pcep.Subobject{1, 0, 0, 0}).Update(1), Fault("message-malformed"))
		}},
		{Name: "what a malformed message hides is not missing", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1).Patch(2, 0, 200), ERO(1)), Fault("message-malformed"))
			x.PastGrace()
			x.PCCSends(LSP(1).Named("").Report(0))
			x.PCESends(LSP(1).Update(1))
		}},
		{Name: "a malformed message may be answered with a Close", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1).Patch(2, 0, 200)), Fault("message-malformed"))
			x.PCESends(pcep.Close(3))
			x.PCE.Finish()
		}},
		{Name: "a malformed message may be answered with 10/11", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1).Patch(2, 0, 200)), Fault("message-malformed"))
			x.PCESends(PCErr(10, 11), Rightly())
		}},
		{Name: "a Close for a malformed message needs one", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Close(3), Warning("close-unfounded"))
		}},
		{Name: "with a Keepalive of 0 there is no dead timer", Script: func(x *Exchange) {
			x.Establish(pcep.RawMessage(1, pcep.OpenObject(0, 0, 1, Stateful())), PCEOpen())
			x.Sync()
			pccFallsSilent(x, 10)
		}},
		{Name: "a side is held to its own dead timer", Script: func(x *Exchange) {
			x.Establish(pcep.RawMessage(1, pcep.OpenObject(60, 240, 1, Stateful())), PCEOpen())
			x.Sync()
			pccFallsSilent(x, 6)
			x.PCCSends(pcep.Keepalive())
		}},
		{Name: "nothing follows one's own Close", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Close(1))
			x.PCCSends(LSP(1).Report(0), Warning("session-after-close"))
		}},
		{Name: "a reset ends a session without a Close", Script: func(x *Exchange) {
			x.Start()
			x.Earn(x.PCE, x.PCE.Reset(), Note("session-ended-without-close"))
		}},
		{Name: "a refused session needs no Close", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(PCErr(1, 3), Blameless())
			x.PCE.Finish()
		}},
		{Name: "a session that died unseen is no duplicate", Script: func(x *Exchange) {
			x.Start()
			x.Silence(time.Second)
			x.Session = x.Connect(Router+":50000", Controller)
			x.Open(PCCOpen(), PCEOpen())
			x.Sync()
		}},
		{Name: "a reconnect after a crash is no duplicate, though it is refused as one", Script: func(x *Exchange) {
			x.Start()
			x.Silence(20 * time.Second)
			refuseSecondSession(x)
		}},
	}
}

// A loss can move the finding to the second connection, and so to another port of the same PCC.
func TestDuplicateShownLate(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "a refused session is a duplicate if the first goes on", Script: func(x *Exchange) {
		x.Start()
		first := x.Session
		x.PCCSends(pcep.Keepalive(), Warning("session-duplicate"))
		refuseSecondSession(x)
		x.PCE.Reset()
		x.Reconnect() // the next attempt takes its place
		x.On(first).PCCSends(pcep.Keepalive())
	}})
}
