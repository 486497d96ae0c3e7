package rfc8408_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestNoSetupTypeInCommon(t *testing.T) {
	onlySR := pcep.Open(Stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, SIDDepth)))
	counterProposal := pcep.Error(pcep.Code(1, 4), pcep.OpenObject(10, 40, 1))
	disagree := func(x *Exchange, earns ...Expectation) {
		x.Dial()
		x.PCCSends(onlySR)
		x.PCESends(listing(0), append(earns, Warning("pst-none-in-common"))...)
	}
	Scenarios(t, []Scenario{
		{Name: "the later Open is accepted", Script: func(x *Exchange) {
			disagree(x, Unanswered("21/2"))
			x.PCCSends(pcep.Keepalive())
		}},
		{Name: "it is refused with another code", Script: func(x *Exchange) {
			disagree(x)
			x.PCCSends(PCErr(1, 1), WrongCode("21/2"))
		}},
		{Name: "its sender refuses first, and the receiver hangs up", Script: func(x *Exchange) {
			disagree(x)
			x.PCESends(PCErr(21, 2), Rightly())
			x.PCC.Finish()
		}},
		{Name: "its receiver negotiates first", Script: func(x *Exchange) {
			disagree(x)
			x.PCCSends(counterProposal, Rightly())
			x.PCESends(PCEOpen())
			x.PCCSends(pcep.Keepalive())
		}},
		{Name: "its receiver is asked for another Open", Script: func(x *Exchange) {
			disagree(x)
			x.PCESends(counterProposal, Rightly())
			x.PCCSends(pcep.Keepalive())
			x.PCCSends(PCCOpen())
		}},
		{Name: "a side without the TLV owes nothing", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SRCapability(0, SIDDepth)), Warning("legacy-code-point"))
			x.PCESends(listing(2), Warning("pst-none-in-common"))
			x.PCCSends(pcep.Keepalive())
		}},
	}...)
}
