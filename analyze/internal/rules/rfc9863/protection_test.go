package rfc9863_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func startPair(x *Exchange) { start(x, colored(Working(1), 100), colored(Protecting(2), 100)) }

func mismatchPair() Pair {
	return Pair{Rule: "colour-mismatch", Fires: func(x *Exchange) {
		start(x, colored(Working(1), 100))
		x.PCCSends(colored(Protecting(2), 200).Report(0), Fault("colour-mismatch", "19/32").Saying("colour 100", "colour 200", `"lsp-1"`))
		x.PCESends(PCErr(19, 32), Rightly())
		x.PCCSends(colored(Protecting(2), 200).Report(0))
		x.PastWindow()
	}, NearMiss: startPair}
}

func protectionScenarios() []Scenario {
	return []Scenario{
		{Name: "a member without a colour matches any", Script: func(x *Exchange) { start(x, colored(Working(1), 100), Protecting(2)) }},
		{Name: "a request for another colour is carried out", Script: func(x *Exchange) {
			start(x, colored(Working(1), 100))
			x.PastGrace()
			x.PCESends(colored(Protecting(2), 200).Initiate(1), Fault("colour-mismatch"), Unanswered("19/32"))
			x.PCCSends(colored(Protecting(2), 200).With(pcep.Create).Report(1))
			x.PastWindow()
		}},
		{Name: "a request for another colour gets the wrong code", Script: func(x *Exchange) {
			start(x, colored(Working(1), 100))
			x.PastGrace()
			x.PCESends(colored(Protecting(2), 200).Initiate(1), Fault("colour-mismatch"))
			x.PCCSends(Refusal(1, 26, 6), WrongCode("19/32"))
		}},
		{Name: "a request crosses the recolouring of the other member", Script: func(x *Exchange) {
			start(x, colored(Working(1), 100))
			x.PastGrace()
			x.PCCSends(colored(Working(1), 200).Report(0))
			x.PCESends(colored(Protecting(2), 100).Initiate(1))
			x.PCCSends(Refusal(1, 19, 32), Rightly())
		}},
		{Name: "a pair is recoloured one member at a time", Script: func(x *Exchange) {
			startPair(x)
			x.PastGrace()
			for n, member := range []pcep.Tunnel{Working(1), Protecting(2)} {
				x.PCESends(colored(member, 200).Update(uint32(n + 1)))
				x.PCCSends(colored(member, 200).Report(uint32(n + 1)))
			}
			x.PastWindow()
		}},
		{Name: "the PCE recolours one member only", Script: func(x *Exchange) {
			startPair(x)
			x.PCESends(colored(Working(1), 200).Update(1), Fault("colour-mismatch").Saying("still has colour 100"))
			x.PCCSends(colored(Working(1), 200).Report(1))
			x.PastWindow()
		}},
		{Name: "the PCC recolours one member only", Script: func(x *Exchange) {
			startPair(x)
			x.PCCSends(colored(Working(1), 200).Report(0), Fault("colour-mismatch"))
			x.PastWindow()
		}},
	}
}
