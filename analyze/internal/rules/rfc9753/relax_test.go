package rfc9753_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func open() pcep.Message {
	return pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate | pcepext.CanRelax))
}

func start(x *Exchange) {
	x.Establish(open(), open())
	x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)).WithP(), pcep.ERO().WithP()))
	x.PCCSends(pcep.Report(LSPObject(1).WithP(), ERO(1).WithP(), RRO(1)))
}

func update(attributes ...pcep.Object) pcep.Message {
	return pcep.Update(append([]pcep.Object{pcep.SRP(1).WithP(), Target(1).WithP(), ERO(1).WithP()}, attributes...)...)
}

func report(lsp pcep.Object, attributes ...pcep.Object) pcep.Message {
	return pcep.Report(append([]pcep.Object{pcep.SRP(1), lsp.WithP(), ERO(1).WithP(), RRO(1)}, attributes...)...)
}

func bound() pcep.Object { return pcep.Metric(TEMetric, MetricBound, 100) }

// confirms is an update with one constraint, and its report with another, which earns the findings.
func confirms(asked, reported pcep.Object, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCESends(update(asked))
		x.PCCSends(report(LSPObject(1), reported), earns...)
		x.PastWindow()
	}
}

func initiates(constraint pcep.Object, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		lsp := pcep.LSP(0, pcep.Delegate|pcep.Admin, pcep.Name("lsp-2"))
		x.PCESends(pcep.Initiate(pcep.SRP(1).WithP(), lsp.WithP(), EndPoints(), ERO(2).WithP(), constraint), earns...)
	}
}

func TestRules(t *testing.T) {
	kept := confirms(bound().WithP(), bound().WithP())
	Rules(t, "RFC 9753", []Pair{
		{Rule: "relax-p-flag-clear", NearMiss: kept, Fires: func(x *Exchange) {
			start(x)
			x.PCESends(pcep.Update(pcep.SRP(1).WithP(), Target(1).WithP(), ERO(1)), Fault("relax-p-flag-clear", "10/1").Saying("ERO"))
			x.PCCSends(Refusal(1, 10, 1), Rightly())
		}},
		{Rule: "relax-i-flag-in-initiate", NearMiss: initiates(bound()),
			Fires: initiates(bound().WithI(), Warning("relax-i-flag-in-initiate").Saying("METRIC"))},
		{Rule: "relax-mandatory-ignored", NearMiss: kept,
			Fires: confirms(bound().WithP(), bound().WithI(), Fault("relax-mandatory-ignored").Saying("METRIC"))},
		{Rule: "relax-p-flag-not-echoed", NearMiss: confirms(bound(), bound().WithI()),
			Fires: confirms(pcep.LSPA(7, 7), pcep.LSPA(7, 7).WithP(), Warning("relax-p-flag-not-echoed").Saying("LSPA set", "clear"))},
	}...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "a report with P clear gets no PCErr", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(LSP(1).Report(0), Fault("relax-p-flag-clear", "10/1").Saying("LSP", "PCRpt"), Unanswered("10/1"))
			x.PastWindow()
		}},
		{Name: "an update with P clear gets a wrong code", Script: func(x *Exchange) {
			start(x)
			x.PCESends(LSP(1).Update(1), Fault("relax-p-flag-clear", "10/1").Saying("SRP"))
			x.PCCSends(Refusal(1, 6, 10), WrongCode("10/1"))
		}},
		{Name: "only one Open has the R flag", Script: func(x *Exchange) {
			x.Establish(open(), PCEOpen())
			x.Sync(LSP(1))
			x.PCESends(FollowedBy(LSP(1), bound().WithP()).Update(1))
			x.PCCSends(FollowedBy(LSP(1), bound().WithI()).Report(1))
		}},
		{Name: "a late start hides whether P is to be set or clear", Script: func(x *Exchange) {
			x.Miss(func() { start(x) })
			x.PCCSends(pcep.Report(LSPObject(1).WithP(), ERO(1).WithP(), RRO(1)))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(1)), Fault("ero-missing", "6/9"))
			x.PCCSends(Refusal(1, 10, 1), Rightly())
		}},
		{Name: "10/1 to a request with every P flag", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update())
			x.PCCSends(Refusal(1, 10, 1), Fault("error-unfounded"))
			x.PastWindow()
		}},
		{Name: "a mandatory constraint is refused", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(bound().WithP()))
			x.PCCSends(Refusal(1, 4, 1), Blameless())
		}},
		{Name: "the report names the constraint that failed", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(bound().WithP()))
			failed := pcep.LSP(1, LSP(1).Flags, pcep.Identifiers(Router, Tail, 10, 10), pcep.LSPError(4))
			x.PCCSends(report(failed, bound().WithI()))
		}},
		{Name: "the PCE relaxes a constraint of a delegated LSP", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(LSPObject(1).WithP(), ERO(1).WithP(), RRO(1), bound().WithP()))
			x.PCESends(update(bound().WithI()))
			x.PCCSends(report(LSPObject(1), bound()))
		}},
		{Name: "the flag comes in the second report", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(bound()))
			x.PCCSends(report(LSPObject(1), bound().WithP()))
			x.PCCSends(report(LSPObject(1), bound()))
			x.PastWindow()
		}},
		{Name: "the second of two EROs has P clear", Script: func(x *Exchange) {
			start(x)
			paths := pcep.Report(LSPObject(1).WithP(), pcepext.PathAttrib(1, 0), ERO(1).WithP(), pcepext.PathAttrib(2, 0), ERO(2), RRO(1))
			x.PCCSends(paths, Fault("relax-p-flag-clear").Saying("ERO"), Warning("multipath-not-negotiated"))
		}},
		{Name: "a cost and an objective are not one constraint", Script: confirms(pcep.Metric(TEMetric, 0, 30), pcep.Metric(TEMetric, 0, 0).WithP())},
	}...)
}

func TestFaultInOptionalObject(t *testing.T) {
	twice := func(group pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(LSPObject(1).WithP(), group, ERO(1).WithP(), RRO(1)))
			x.PCCSends(pcep.Report(LSPObject(2).WithP(), group, ERO(2).WithP(), RRO(2)), earns...)
			x.PastWindow()
		}
	}
	working, overflow := PPAG(pcep.Working(pcep.OnePlusOne)), Fault("ppag-1plus1-overflow")
	Scenarios(t,
		Scenario{Name: "the receiver may ignore it", Script: twice(working, overflow)},
		Scenario{Name: "with the P flag it owes the PCErr", Script: twice(working.WithP(), overflow, Unanswered("26/10"))},
	)
}

func TestOneRefusalOfTwoUpdates(t *testing.T) {
	refused := func(errorType uint8, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Report(LSPObject(2).WithP(), ERO(2).WithP(), RRO(2)))
			x.PCESends(pcep.Batch(update(bound().WithP()), pcep.Update(pcep.SRP(2).WithP(), Target(2).WithP(), ERO(2).WithP())), earns...)
			x.PCCSends(Refusal(1, errorType, 1), Blameless())
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "an unsupported object rejects the whole message", Script: refused(4)},
		Scenario{Name: "a policy does not", Script: refused(5, Warning("update-unanswered").ByReceiver())},
	)
}

func TestSecondRouteOfTree(t *testing.T) {
	Scenarios(t, Scenario{Name: "it has P clear", Script: func(x *Exchange) {
		offer := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcepext.CanRelax | pcepext.CanP2MP))
		x.Establish(offer, offer)
		tree := pcep.LSP(1, pcepext.P2MP|pcep.Up|pcep.Sync, pcepext.P2MPIdentifiers(Router, 1, 10, 1), pcep.Name("tree"))
		leaves := pcepext.Leaves(pcepext.UnchangedLeaves, Router, Tail, Elsewhere)
		x.PCCSends(pcep.Report(tree.WithP(), leaves.WithP(), pcepext.S2LS(pcep.Up).WithP(), ERO(1).WithP(), ERO(2)), Fault("relax-p-flag-clear").Saying("ERO"))
	}})
}

func TestRepeatedMetric(t *testing.T) {
	Scenarios(t, Scenario{Name: "the PCC marks the second as ignored", Script: func(x *Exchange) {
		start(x)
		x.PCESends(update(bound().WithP(), bound().WithP()))
		x.PCCSends(report(LSPObject(1), bound().WithP(), bound().WithI()))
		x.PastWindow()
	}})
}
