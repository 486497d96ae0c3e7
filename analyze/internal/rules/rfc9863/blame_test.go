package rfc9863_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestWhoIsBlamed(t *testing.T) {
	old, next := colored(LSP(1), 100), colored(LSP(1), 200)
	Scenarios(t, []Scenario{
		{Name: "the PCE asks for the old colour again", Script: func(x *Exchange) {
			start(x, old)
			x.PCESends(next.Update(1))
			x.PCCSends(old.Report(1))
			x.PCESends(old.Update(2))
			x.PCCSends(old.Report(2))
			x.PastWindow()
		}},
		{Name: "the update fails after its first answer", Script: func(x *Exchange) {
			start(x, old)
			x.PCESends(next.Update(1))
			x.PCCSends(old.Report(1))
			x.PCCSends(WithTLVs(LSP(1), pcepext.Color(100), pcep.LSPError(8)).Report(1))
			x.PastWindow()
		}},
		{Name: "the delegation is revoked after the first answer", Script: func(x *Exchange) {
			start(x, old)
			x.PCESends(next.Update(1))
			x.PCCSends(old.Report(1))
			x.PCCSends(old.Without(pcep.Delegate).Report(0))
			x.PastWindow()
		}},
		{Name: "a new binding does not excuse the colour", Script: func(x *Exchange) {
			start(x, old)
			x.PCESends(next.Update(1))
			x.PCCSends(old.Report(1), Fault("colour-ignored"))
			x.PCCSends(WithTLVs(LSP(1), pcepext.Color(100), pcepext.BindingLabel(24001)).Report(0))
			x.PastWindow()
		}},
		{Name: "one refusal rejects the whole message", Script: func(x *Exchange) {
			start(x, old, LSP(2))
			x.PCESends(pcep.Batch(next.Update(1), LSP(2).Update(2)))
			x.PCCSends(Refusal(1, 19, 31), Rightly())
			x.PastWindow()
		}},
		{Name: "the PCE recolours both members, and the PCC only one", Script: func(x *Exchange) {
			startPair(x)
			x.PastGrace()
			x.PCESends(pcep.Batch(colored(Working(1), 200).Update(1), colored(Protecting(2), 200).Update(2)))
			x.PCCSends(colored(Working(1), 200).Report(1))
			x.PCCSends(colored(Protecting(2), 100).Report(2), Fault("colour-ignored"))
			x.PastWindow()
		}},
		{Name: "the PCE recolours both members, and one fails", Script: func(x *Exchange) {
			startPair(x)
			x.PastGrace()
			x.PCESends(pcep.Batch(colored(Working(1), 200).Update(1), colored(Protecting(2), 200).Update(2)))
			x.PCCSends(colored(Working(1), 200).Report(1))
			x.PCCSends(WithTLVs(Protecting(2), pcepext.Color(100), pcep.LSPError(8)).Report(2))
			x.PastWindow()
		}},
		{Name: "the old path is reported after the new one", Script: func(x *Exchange) {
			startPair(x)
			x.PCCSends(colored(Working(1), 200).Resignalled().Report(0))
			x.PCCSends(colored(Working(1), 100).Without(pcep.Up).Report(0))
			x.PCCSends(Removed(colored(Working(1), 100)).Report(0))
			x.PCCSends(colored(Protecting(2), 200).Report(0))
			x.PastWindow()
		}},
		{Name: "the path with the new colour is given up", Script: func(x *Exchange) {
			startPair(x)
			x.PCCSends(colored(Working(1), 200).Resignalled().Without(pcep.Up).Report(0))
			x.PCCSends(Removed(colored(Working(1), 200).Resignalled()).Report(0))
			x.PastWindow()
		}},
		{Name: "only one member gets a path with the new colour", Script: func(x *Exchange) {
			startPair(x)
			x.PCCSends(colored(Working(1), 200).Resignalled().Report(0), Fault("colour-mismatch"))
			x.PCCSends(Removed(colored(Working(1), 100)).Report(0))
			x.PastWindow()
		}},
	}...)
}

func TestWhoRecolors(t *testing.T) {
	old, next, partner := colored(Working(1), 100), colored(Working(1), 200), colored(Protecting(2), 100)
	startWith := func(x *Exchange, pce string, tunnels ...pcep.Tunnel) {
		offer := open(pcepext.CanColor, pcep.AssociationTypes(1))
		x.Session = x.Connect(Router, pce)
		x.Open(offer, offer)
		x.Sync(tunnels...)
	}
	Scenarios(t, Scenario{Name: "the PCE's colour comes in the second report", Script: func(x *Exchange) {
		startWith(x, Controller, old, partner)
		x.PCESends(next.Update(1), Fault("colour-mismatch"))
		x.PCCSends(old.Report(1))
		x.PCCSends(next.Resignalled().Report(1))
		x.PCCSends(Removed(Working(1)).Report(0))
		x.PastWindow()
	}}, Scenario{Name: "the PCC takes a colour that it has refused", Script: func(x *Exchange) {
		startWith(x, Controller, old, partner)
		x.PCESends(next.Update(1))
		x.PCCSends(Refusal(1, 19, 31), Rightly())
		x.PCCSends(next.Report(0), Fault("colour-mismatch"))
		x.PastWindow()
	}})
	WholeScenarios(t, Scenario{Name: "a standby is told of the other PCE's colour", Script: func(x *Exchange) {
		startWith(x, Standby, old.Without(pcep.Delegate), partner.Without(pcep.Delegate))
		standby := x.Session
		startWith(x, Controller, old, partner)
		x.PCESends(next.Update(1), Fault("colour-mismatch"))
		x.PCCSends(next.Report(1))
		x.On(standby).PCCSends(next.Without(pcep.Delegate).Report(0))
		x.PastWindow()
	}})
}

func TestJoinDuringRecoloring(t *testing.T) {
	old, next, joining := colored(Working(1), 100), colored(Working(1), 200), colored(Protecting(2), 200)
	joins := func(answer Script, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, old)
			x.PCESends(next.Update(1))
			answer(x)
			x.PastGrace()
			x.PCESends(joining.Initiate(3), earns...)
		}
	}
	Scenarios(t, []Scenario{
		{Name: "the first answer is of the old path", Script: func(x *Exchange) {
			start(x, old)
			x.PastGrace()
			x.PCESends(next.Update(1))
			x.PCCSends(old.Report(1))
			x.PCESends(joining.Initiate(2))
			x.PCCSends(next.Resignalled().Report(1))
		}},
		{Name: "a later answer acknowledges the colour", Script: joins(func(x *Exchange) {
			x.PCESends(Working(1).Update(2))
			x.PCCSends(Working(1).Report(2))
		})},
		{Name: "the colour was refused", Script: joins(func(x *Exchange) { x.PCCSends(Refusal(1, 19, 31), Rightly()) }, Fault("colour-mismatch"))},
		{Name: "the PCC has gone back to the old colour", Script: joins(func(x *Exchange) {
			x.PCCSends(next.Report(1))
			x.PCCSends(old.Report(0))
		}, Fault("colour-mismatch"))},
		{Name: "the old path is reported last", Script: func(x *Exchange) {
			start(x, old)
			x.PCCSends(next.Resignalled().Report(0))
			x.PCCSends(old.Without(pcep.Up).Report(0))
			x.PCCSends(joining.Report(0))
		}},
	}...)
}

func TestOtherMemberLeaves(t *testing.T) {
	first, second := colored(Working(1), 100), colored(Protecting(2), 200)
	meanwhile := func(other pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, first)
			x.PastGrace()
			x.PCESends(second.Initiate(1), append(earns, Fault("colour-mismatch"))...)
			x.PCCSends(other.Report(0))
			x.PCCSends(second.With(pcep.Create).Report(1))
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "it is removed before the answer", Script: meanwhile(Removed(first))},
		Scenario{Name: "it stays", Script: meanwhile(first, Unanswered("19/32"))},
	)
}

func TestColorOfOldPath(t *testing.T) {
	old := colored(LSP(1), 100)
	replacedBy := func(next pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, old)
			x.PCESends(colored(LSP(1), 200).Update(1))
			x.PCCSends(old.Report(1), earns...)
			x.PCCSends(next.Resignalled().Report(1))
			x.PCCSends(Removed(old).Report(0))
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the new path states none", Script: replacedBy(LSP(1))},
		Scenario{Name: "the new path keeps it", Script: replacedBy(old, Fault("colour-ignored"))},
	)
}

func TestJoinAndRecoloringInOneMessage(t *testing.T) {
	joining := colored(Protecting(2), 200)
	startAlone := func(x *Exchange) {
		offer := open(pcepext.CanColor, pcep.AssociationTypes(1))
		x.Establish(offer, offer)
		x.Sync(colored(Working(1), 100), LSP(2))
		x.PastGrace()
	}
	Scenarios(t, Scenario{Name: "the result has one colour", Script: func(x *Exchange) {
		startAlone(x)
		x.PCESends(pcep.Batch(joining.Update(1), colored(Working(1), 200).Update(2)))
		x.PCCSends(pcep.Batch(joining.Report(1), colored(Working(1), 200).Report(2)))
		x.PastWindow()
	}}, Scenario{Name: "the result has two", Script: func(x *Exchange) {
		startAlone(x)
		x.PCCSends(pcep.Batch(joining.Report(0), colored(Working(1), 100).Report(0)), Fault("colour-mismatch"))
		x.PCESends(PCErr(19, 32), Rightly())
	}})
}

func TestColorOfPendingPath(t *testing.T) {
	answered := func(state pcep.LSPFlags, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, colored(LSP(1), 1))
			x.PCESends(colored(LSP(1), 2).Update(1))
			x.PCCSends(colored(LSP(1), 1).With(state).Report(1), earns...)
			x.PastGrace()
			x.PCCSends(pcep.Keepalive())
		}
	}
	Scenarios(t,
		Scenario{Name: "it is still going up when the capture ends", Script: answered(pcep.GoingUp)},
		Scenario{Name: "it is up", Script: answered(pcep.Up, Fault("colour-ignored"))},
	)
}

func TestColorBesidePolicy(t *testing.T) {
	Scenarios(t, Scenario{Name: "the association shows an SR path whose setup type is not stated", Script: func(x *Exchange) {
		policies := func(flags, depth uint8) pcep.Message {
			return open(pcepext.CanColor, RSVPAndSR(flags, depth), pcep.AssociationTypes(6), pcepext.PolicyCapability(0))
		}
		x.Establish(policies(0, SIDDepth), policies(UnlimitedDepth, 0))
		x.Sync()
		path := colored(Candidate(1), 100)
		path.SetupType = 0
		x.PCCSends(path.Report(0), Warning("pst-missing"), Warning("colour-tlv-on-sr-path"))
	}})
}
