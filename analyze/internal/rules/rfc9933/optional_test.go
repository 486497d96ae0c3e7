package rfc9933_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func startRelaxed(x *Exchange) {
	relaxing := func(flags, depth uint8) pcep.Message {
		return pcep.Open(pcep.Stateful(pcep.CanUpdate|pcepext.CanRelax), RSVPAndSR(flags|pcepext.Algorithms, depth))
	}
	x.Establish(relaxing(0, SIDDepth), relaxing(UnlimitedDepth, 0))
	x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)).WithP(), pcep.ERO().WithP()))
}

func TestOptionalLSPA(t *testing.T) {
	entry := func(srpID uint32, lsp pcep.Object, rest ...pcep.Object) []pcep.Object {
		return append([]pcep.Object{pcep.SRP(srpID, pcep.SetupType(1)).WithP(), lsp.WithP(), pcep.ERO(pcep.Labels(16009)...).WithP()}, rest...)
	}
	report := func(srpID uint32, attributes ...pcep.Object) pcep.Message {
		return pcep.Report(entry(srpID, LSPObject(1), append([]pcep.Object{pcep.RRO(pcep.Labels(16009)...)}, attributes...)...)...)
	}
	updated := func(reported pcep.Object, returned []pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			startRelaxed(x)
			x.PCCSends(report(0, reported))
			x.PastGrace()
			x.PCESends(pcep.Update(entry(1, Target(1), returned...)...), earns...)
		}
	}
	answered := func(asked pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			startRelaxed(x)
			x.PCCSends(report(0))
			x.PCESends(pcep.Update(entry(1, Target(1), asked)...))
			x.PCCSends(report(1), append(earns, Note("initiate-attributes-differ"))...)
			x.PastWindow()
		}
	}
	dropped := Warning("algorithm-not-in-update")
	Scenarios(t, []Scenario{
		{Name: "the PCE ignores it", Script: updated(lspa(true), nil)},
		{Name: "the PCE processes it, and drops the TLV", Script: updated(lspa(true), []pcep.Object{pcep.LSPA(7, 7)}, dropped)},
		{Name: "the PCE ignores a mandatory one", Script: updated(lspa(true).WithP(), nil, dropped)},
		{Name: "the update crosses the report that makes it mandatory", Script: func(x *Exchange) {
			startRelaxed(x)
			x.PCCSends(report(0, lspa(true)))
			x.PastGrace()
			x.Cross(report(0, lspa(true).WithP()), pcep.Update(entry(1, Target(1))...))
		}},
		{Name: "the PCC ignores it", Script: answered(lspa(true))},
		{Name: "the PCC ignores a mandatory one", Script: answered(lspa(true).WithP(), Warning("algorithm-not-reported"))},
		{Name: "the I flag relaxes no instantiation", Script: func(x *Exchange) {
			start(x)
			x.PCESends(FollowedBy(plain().Via(hop(16009, 0)), lspa(true).WithI()).Initiate(1), Warning("algorithm-constraint-broken"))
		}},
	}...)
}
