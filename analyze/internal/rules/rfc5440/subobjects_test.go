package rfc5440_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestCloseOnALaterSubobject(t *testing.T) {
	fourByteAS := pcep.RawSubobject(5, []byte{0, 0, 0, 1, 0, 0})
	exrs := pcep.RawSubobject(33, append([]byte{0, 0}, pcep.Hops(Elsewhere)[0]...))
	closesOn := func(hop pcep.Subobject, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(Request(1, pcep.IRO(hop)))
			x.PCESends(pcep.Close(3), earns...)
			x.PCC.Finish()
		}
	}
	Scenarios(t, []Scenario{
		{Name: "an EXRS is malformed to a PCE that lacks it", Script: closesOn(exrs)},
		{Name: "so is a domain, and that is no flap", Script: func(x *Exchange) {
			for range 3 {
				closesOn(fourByteAS)(x)
			}
		}},
		{Name: "and a domain in a reply, to a PCC", Script: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(Request(1))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.ERO(fourByteAS)))
			x.PCCSends(pcep.Close(3))
			x.PCE.Finish()
		}},
		{Name: "or in an instantiation", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Via(fourByteAS).Initiate(1))
			x.PCCSends(pcep.Close(3))
			x.PCE.Finish()
		}},
		{Name: "or in the IRO of an update", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(FollowedBy(LSP(1), pcep.IRO(fourByteAS)).Update(1))
			x.PCCSends(pcep.Close(3))
			x.PCE.Finish()
		}},
		{Name: "or in a report", Script: func(x *Exchange) {
			x.Start(LSP(1).Without(pcep.Up).Via(fourByteAS))
			x.PCESends(pcep.Close(3))
			x.PCC.Finish()
		}},
		{Name: "an unnumbered hop in a report is not", Script: func(x *Exchange) {
			x.Start(LSP(1).Via(pcep.Unnumbered(Tail, 1)))
			x.PCESends(pcep.Close(3), Warning("close-unfounded"))
			x.PCC.Finish()
		}},
		{Name: "an address is not", Script: closesOn(pcep.Hops(Elsewhere)[0], Warning("close-unfounded"))},
	}...)
}
