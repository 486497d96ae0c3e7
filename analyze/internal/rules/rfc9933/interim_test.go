package rfc9933_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestInterimReports(t *testing.T) {
	flexible, other := plain().Via(hop(17009, 128)), plain().Via(hop(17009, 129))
	then := func(next Script, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, plain())
			x.PCESends(constrained(flexible).Update(1))
			x.PCCSends(unconstrained(plain()).Report(1), earns...)
			next(x)
			x.PastWindow()
		}
	}
	changed := func(last pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, flexible)
			x.PCESends(other.Update(1))
			x.PCCSends(flexible.Report(1), earns...)
			x.PCCSends(last.Resignalled().Report(1))
			x.PastWindow()
		}
	}
	Scenarios(t, []Scenario{
		{Name: "the update fails", Script: then(func(x *Exchange) { x.PCCSends(WithTLVs(plain(), pcep.LSPError(4)).Report(1)) })},
		{Name: "it is refused", Script: then(func(x *Exchange) { x.PCCSends(Refusal(1, 10, 14), Rightly()) })},
		{Name: "the delegation is revoked", Script: then(func(x *Exchange) { x.PCCSends(plain().Without(pcep.Delegate).Report(0)) })},
		{Name: "another update replaces it", Script: then(func(x *Exchange) {
			x.PCESends(plain().Update(2))
			x.PCCSends(plain().Report(2))
		})},
		{Name: "it is carried out without the constraint", Script: then(func(x *Exchange) {
			x.PCCSends(unconstrained(flexible).Report(1))
		}, Warning("algorithm-not-reported"))},
		{Name: "the old path has the same hops", Script: changed(other)},
		{Name: "the new path keeps the old algorithm", Script: changed(flexible, Warning("algorithm-hop-changed"))},
		{Name: "the old path is reported with its constraint after the new one", Script: func(x *Exchange) {
			start(x, constrained(plain()))
			x.PCCSends(plain().Resignalled().Report(0))
			x.PCCSends(constrained(plain()).Without(pcep.Up).Report(0))
			x.PCCSends(Removed(plain()).Report(0))
			x.PastGrace()
			x.PCESends(plain().Update(1))
		}},
	}...)
}

func TestCaptureEndsAfterFirstAnswer(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "the path is still going up", Script: confirms(constrained(plain()), unconstrained(plain()).With(pcep.GoingUp))},
		Scenario{Name: "the path is up", Script: confirms(constrained(plain()), unconstrained(plain()), Warning("algorithm-not-reported"))},
	)
}
