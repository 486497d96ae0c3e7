package rfc5440_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestASecondOpenIsTheLastTry(t *testing.T) {
	const timersOffset = 9
	proposal := pcep.Error(pcep.Code(1, 4), pcep.OpenObject(10, 40, 1))
	tryTwice := func(x *Exchange) {
		x.Dial()
		x.PCCSends(PCCOpen())
		x.PCESends(PCEOpen())
		x.PCESends(proposal, Blameless())
		x.PCCSends(pcep.Keepalive())
		x.PCCSends(PCCOpen().Patch(timersOffset, 20, 80))
	}
	accept := func(x *Exchange) { x.PCESends(pcep.Keepalive()); x.PastWindow() }
	Scenarios(t, []Scenario{
		{Name: "it may be accepted", Script: func(x *Exchange) { tryTwice(x); accept(x) }},
		{Name: "its refusal must end the session", Script: func(x *Exchange) {
			tryTwice(x)
			x.PCESends(proposal, Blameless(), Note("session-kept-after-error").Saying("second Open"))
			x.PCCSends(PCCOpen().Patch(timersOffset, 10, 40))
			accept(x)
		}},
	}...)
}
