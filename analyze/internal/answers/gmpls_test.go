package answers_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestCodesOfStatefulGMPLS(t *testing.T) {
	gmpls, bidirectional := pcep.RawTLV(64, []byte{0x80, 0, 0, 0}), pcep.RawTLV(64, []byte{0x40, 0, 0, 0})
	reportWithoutEnds := func(flags pcep.TLV, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(Reply(1))
			x.PCCSends(WithTLVs(LSP(1), flags).Report(0))
			x.PCESends(PCErr(6, 3), earns)
		}
	}
	initiateNameless := func(flags pcep.TLV, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCESends(WithTLVs(LSP(1), flags).Named("").Initiate(1), Fault("initiate-name-missing", "10/8"))
			x.PCCSends(Refusal(1, 19, 27), earns)
		}
	}
	Scenarios(t, []Scenario{
		{Name: "6/3 is true of a GMPLS report without END-POINTS", Script: reportWithoutEnds(gmpls, Blameless())},
		{Name: "and of no other report", Script: reportWithoutEnds(bidirectional, Fault("error-unfounded"))},
		{Name: "19/27 refuses any GMPLS instantiation", Script: initiateNameless(gmpls, Rightly())},
		{Name: "and no other instantiation", Script: initiateNameless(bidirectional, WrongCode("10/8"))},
	}...)
}
