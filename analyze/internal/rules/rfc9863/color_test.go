package rfc9863_test

import (
	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func startWithPolicies(x *Exchange) {
	listed, capability := pcep.AssociationTypes(6), pcepext.PolicyCapability(0)
	x.Establish(open(pcepext.CanColor, RSVPAndSR(0, SIDDepth), listed, capability), open(pcepext.CanColor, RSVPAndSR(UnlimitedDepth, 0), listed, capability))
	x.Sync()
}

func colorPairs() []Pair {
	recolored := func(x *Exchange) {
		start(x, colored(LSP(1), 100))
		x.PCESends(colored(LSP(1), 0).Update(1))
		x.PCCSends(colored(LSP(1), 0).Report(1))
		x.PastWindow()
	}
	return []Pair{
		{Rule: "colour-not-advertised", Fires: func(x *Exchange) {
			x.Establish(open(0), open(pcepext.CanColor))
			x.Sync()
			x.PCESends(colored(LSP(1), 100).Initiate(1), Warning("colour-not-advertised").Saying("colour 100"))
			x.PCCSends(colored(Created(1), 0).Report(1))
			x.PastWindow()
		}, NearMiss: recolored},
		{Rule: "colour-tlv-on-sr-path", Fires: func(x *Exchange) {
			startWithPolicies(x)
			x.PCCSends(colored(Candidate(1), 200).Report(0), Warning("colour-tlv-on-sr-path"))
			x.WantFirstLSP("has its policy's colour", func(l analyze.LSP) bool { return l.Steering.Color == 100 })
		}, NearMiss: func(x *Exchange) {
			startWithPolicies(x)
			x.PCCSends(colored(LSP(1), 200).Report(0))
		}},
		{Rule: "colour-tlv-duplicate", Fires: func(x *Exchange) {
			start(x)
			x.PCCSends(WithTLVs(LSP(1), pcepext.Color(100), pcepext.Color(200)).Report(0), Warning("colour-tlv-duplicate").Saying("colour 100"))
		}, NearMiss: recolored},
		{Rule: "colour-ignored", Fires: func(x *Exchange) {
			start(x, colored(LSP(1), 100))
			x.PCESends(colored(LSP(1), 200).Update(1))
			x.PCCSends(colored(LSP(1), 100).Report(1), Fault("colour-ignored", "19/31").Saying("colour 100", "colour 200"))
			x.PCCSends(colored(LSP(1), 100).Report(0))
			x.PastWindow()
		}, NearMiss: recolored},
	}
}

func colorScenarios() []Scenario {
	return []Scenario{
		{Name: "a colour may be refused, or left out of the answer", Script: func(x *Exchange) {
			start(x, colored(LSP(1), 100))
			x.PCESends(colored(LSP(1), 0).Update(1))
			x.PCCSends(Refusal(1, 19, 31), Blameless())
			x.PCESends(colored(LSP(1), 200).Update(2))
			x.PCCSends(LSP(1).Report(2))
			x.PastWindow()
			x.WantFirstLSP("has the colour that was confirmed", func(l analyze.LSP) bool { return l.Steering.Color == 200 })
		}},
		{Name: "the colour comes with the new path, and the old one goes with its own", Script: func(x *Exchange) {
			start(x, colored(LSP(1), 100))
			x.PCESends(colored(LSP(1), 200).Update(1))
			x.PCCSends(colored(LSP(1), 100).Report(1))
			x.PCCSends(colored(LSP(1), 200).Resignalled().Report(0))
			x.PCCSends(Removed(colored(LSP(1), 100)).Report(0))
			x.PastWindow()
			x.WantFirstLSP("has the new colour", func(l analyze.LSP) bool { return l.Steering.Color == 200 })
		}},
		{Name: "an LSP is created with another colour", Script: func(x *Exchange) {
			start(x)
			x.PCESends(colored(LSP(1), 200).Initiate(1))
			x.PCCSends(colored(Created(1), 0).Report(1), Fault("colour-ignored"))
			x.PastWindow()
		}},
		{Name: "a wrong length has its general rule", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(WithTLVs(LSP(1), pcep.RawTLV(67, make([]byte, 8))).Report(0), Fault("message-malformed"))
		}},
	}
}
