package rfc8408_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func usePairs() []Pair {
	return []Pair{
		{Rule: "pst-not-announced", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful()), PCEOpen())
			x.Sync()
			x.PCCSends(SR(1, 16001).Report(0), Note("pst-not-announced"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16001))
		}},
		{Rule: "pst-ero-mismatch", Fires: func(x *Exchange) {
			x.Start(SR(1, 16001))
			x.PCESends(SR(1).Via(Route(1)...).Update(1), Note("pst-ero-mismatch"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16001))
			x.PCESends(SR(1, 16002).Update(1))
		}},
	}
}

func useScenarios() []Scenario {
	onlySR := func(flags, depth uint8) pcep.Message {
		return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(flags, depth)))
	}
	return []Scenario{
		{Name: "a deletion and the marker need no setup type", Script: func(x *Exchange) {
			x.Establish(onlySR(0, SIDDepth), onlySR(UnlimitedDepth, 0))
			x.Sync(SR(1, 16009).With(pcep.Create))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(SR(1, 16009).With(pcep.Create).Deleted(1))
		}},
		{Name: "no setup type means RSVP-TE", Script: func(x *Exchange) {
			x.Establish(onlySR(0, SIDDepth), PCEOpen())
			x.Sync()
			x.PCESends(LSP(1).Initiate(1), Fault("pst-unsupported", "21/1"))
		}},
		{Name: "a request can have a setup type that the PCE lacks", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0})))
			x.Sync()
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()), Fault("pst-unsupported", "21/1"))
		}},
		{Name: "a PCE that does not know the TLV replies for RSVP-TE", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open())
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()))
			x.PCESends(Reply(1))
			x.PCCSends(Rejection(1, 21, 2), Blameless())
		}},
		{Name: "one that gives SR hops knows it", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open())
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.ERO(pcep.Labels(16009)...)), Fault("pst-mismatch", "21/2"))
		}},
		{Name: "a reply must have the setup type of its request", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()))
			x.PCESends(Reply(1), Fault("pst-mismatch", "21/2"))
		}},
	}
}
