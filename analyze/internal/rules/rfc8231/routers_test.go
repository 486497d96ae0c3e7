package rfc8231_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// twoPCEs has the router delegate LSP 1 to its primary, and tell its standby of it.
func twoPCEs(x *Exchange) (primary, standby *fixtures.Session) {
	return x.StartBetween(Router, Controller, LSP(1)), x.StartBetween(Router, Standby, Kept(1))
}

func wentDown(t pcep.Tunnel) pcep.Tunnel { return WithTLVs(t.Without(pcep.Up), pcep.LSPError(1)) }

func identified(x *Exchange, pcc, pce, id string, tunnels ...pcep.Tunnel) {
	x.Session = x.Connect(pcc, pce)
	x.Open(pcep.Open(Stateful(), pcep.SpeakerID(id)), PCEOpen())
	x.Sync(tunnels...)
}

func routerPairs() []Pair {
	return []Pair{
		{Rule: "delegated-twice", Fires: func(x *Exchange) {
			twoPCEs(x)
			x.PCCSends(LSP(1).Report(0), Fault("delegated-twice").Saying(Controller))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			x.On(primary).PCCSends(Kept(1).Report(0))
			x.On(standby).PCCSends(LSP(1).Report(0))
			x.PastWindow()
		}},
		{Rule: "report-withheld", Fires: func(x *Exchange) {
			primary, _ := twoPCEs(x)
			x.On(primary).PCCSends(wentDown(LSP(1)).Report(0), Warning("report-withheld").Saying(Standby))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			x.On(primary).PCCSends(wentDown(LSP(1)).Report(0))
			x.Wait(12 * time.Second)
			x.On(standby).PCCSends(wentDown(Kept(1)).Report(0))
			x.PastWindow()
		}},
		{Rule: "sessions-disagree", Fires: func(x *Exchange) {
			x.StartBetween(Router, Controller, LSP(1))
			x.StartBetween(Router, Standby)
			x.PCCSends(Kept(2).Named("lsp-1").Report(0), Warning("sessions-disagree").Saying("PLSP-ID 2 here, and 1"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			twoPCEs(x)
			x.PastWindow()
		}},
	}
}

func routerScenarios() []Scenario {
	return []Scenario{
		{Name: "a revocation may follow the new delegation within the grace", Script: func(x *Exchange) {
			primary, _ := twoPCEs(x)
			x.PCCSends(LSP(1).Report(0))
			x.On(primary).PCCSends(Kept(1).Report(0))
			x.PastWindow()
		}},
		{Name: "a revocation that comes later does not undo the double delegation", Script: func(x *Exchange) {
			primary, _ := twoPCEs(x)
			x.PCCSends(LSP(1).Report(0), Fault("delegated-twice"))
			x.Silence(5 * time.Second)
			x.On(primary).PCCSends(Kept(1).Report(0))
			x.PastWindow()
		}},
		{Name: "messages that TCP held back do not show that a session outlived the fail-over", Script: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			x.On(primary).PCESends(pcep.Keepalive()) // a stall shows only if an ACK of all before it was captured
			primary.PCC.BlackHole(primary.PCC, 20*time.Second, pcep.Keepalive())
			x.On(standby).PCCSends(LSP(1).Report(0))
			x.Silence(5 * time.Second)
			primary.PCC.Unblock()
			x.On(primary).PCCSends(pcep.Keepalive())
			x.PCCSends(pcep.Close(1))
			primary.PCC.Finish()
			x.PastWindow()
		}},
		{Name: "a session that carries on after TCP held it up still holds its delegation", Script: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			primary.PCC.BlackHole(primary.PCC, 20*time.Second, pcep.Keepalive())
			x.On(standby).PCCSends(LSP(1).Report(0), Fault("delegated-twice"))
			x.Silence(5 * time.Second)
			primary.PCC.Unblock()
			x.On(primary).PCCSends(pcep.Keepalive())
			x.PastWindow()
		}},
		{Name: "a session that has gone silent holds no delegation", Script: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			x.Unplugged(primary)
			x.On(standby).PCCSends(LSP(1).Report(0))
			x.PCCSends(wentDown(LSP(1)).Report(0))
			x.PastWindow()
		}},
		{Name: "a lost revocation is no double delegation", Script: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			x.On(primary).Lose(primary.PCC, Kept(1).Report(0))
			x.On(standby).PCCSends(LSP(1).Report(0))
			x.PastWindow()
		}},
		{Name: "another head-end behind the address is another router", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, LSP(1))
			x.StartBetween(Router, Standby, Between(LSP(1), Elsewhere, Tail))
			x.PCCSends(Between(LSP(2), Elsewhere, Tail).Report(0))
			x.PastWindow()
		}},
		{Name: "another SPEAKER-ENTITY-ID behind the address is another router", Script: func(x *Exchange) {
			identified(x, Router, Controller, "one", LSP(1))
			identified(x, Router, Standby, "two", LSP(1))
			x.PastWindow()
		}},
		{Name: "a new LSP is withheld", Script: func(x *Exchange) {
			twoPCEs(x)
			x.PCCSends(Kept(2).Report(0), Warning("report-withheld").Saying("is new"))
			x.PastWindow()
		}},
		{Name: "a new path is withheld", Script: func(x *Exchange) {
			primary, _ := twoPCEs(x)
			x.PastGrace()
			x.On(primary).PCCSends(LSP(1).Via(Route(2)...).Report(0), Warning("report-withheld").Saying("path"))
			x.PastWindow()
		}},
		{Name: "an LSP that comes and goes need not be told", Script: func(x *Exchange) {
			twoPCEs(x)
			x.PCCSends(Kept(2).Report(0))
			x.PCCSends(Removed(Kept(2)).Report(0))
			x.PastWindow()
		}},
		{Name: "a PCE need not be told of a setup type that it does not list", Script: func(x *Exchange) {
			primary := x.StartBetween(Router, Controller)
			x.Session = x.Connect(Router, Standby)
			x.Open(PCCOpen(), pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0})))
			x.Sync()
			x.On(primary).PCCSends(SR(1, 16001).Report(0))
			x.PastWindow()
		}},
		{Name: "the C flag and the groups must agree too", Script: func(x *Exchange) {
			x.StartBetween(Router, Controller, Created(1), Working(2))
			x.StartBetween(Router, Standby)
			x.PCCSends(Kept(1).Report(0), Warning("sessions-disagree").Saying("PCE-initiated"))
			x.PCCSends(Kept(2).Report(0), Warning("sessions-disagree").Saying("group 7"))
			x.PCCSends(Kept(2).Report(0))
			x.PastWindow()
		}},
		{Name: "a fault that two PCEs are told of is one finding, and each owes its PCErr", Script: func(x *Exchange) {
			primary := x.StartBetween(Router, Controller, Working(1))
			standby := x.StartBetween(Router, Standby, Working(1).Without(pcep.Delegate))
			x.On(primary).PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCESends(PCErr(26, 10))
			x.On(standby).PCCSends(Working(2).Without(pcep.Delegate).Report(0), Unanswered("26/10"))
			x.PastWindow()
		}},
		{Name: "an echo of another PCE's SRP-ID points at its request", Script: func(x *Exchange) {
			primary, standby := twoPCEs(x)
			x.On(primary).PCESends(LSP(1).Update(7))
			x.PCCSends(LSP(1).Report(7))
			x.On(standby).PCCSends(Kept(1).Report(7), Warning("srp-id-unknown").Saying("Another PCE's request"))
		}},
	}
}

// Loss can put the sessions in another order, and so the finding at the router's other address.
func TestRouterAtTwoAddresses(t *testing.T) {
	WholeScenarios(t, Scenario{Name: "one SPEAKER-ENTITY-ID at two addresses is one router", Script: func(x *Exchange) {
		identified(x, Router, Controller, "one", LSP(1))
		identified(x, OtherRouter, Standby, "one", Kept(1))
		x.PCCSends(LSP(1).Report(0), Fault("delegated-twice"))
		x.PastWindow()
	}})
}
