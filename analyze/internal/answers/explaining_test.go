package answers_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// disprovingScenarios show codes that the capture disproves, each beside what makes it true.
func disprovingScenarios() []Scenario {
	unfounded, leaving := Fault("error-unfounded"), LSP(2).In(PPAG().WithR())
	return []Scenario{
		{Name: "26/4 to the departure from a reported group", Script: func(x *Exchange) {
			startSettled(x, Working(1), Protecting(2))
			x.PCCSends(leaving.Report(0))
			x.PCESends(PCErr(26, 4), unfounded.Saying("Departure"))
		}},
		{Name: "unless the PCE refused the members", Script: func(x *Exchange) {
			startSettled(x, Working(1), Protecting(2))
			x.PCESends(PCErr(26, 1), Blameless())
			x.PCCSends(leaving.Report(0))
			x.PCESends(PCErr(26, 4), Blameless())
		}},
		{Name: "26/4 to an update that leaves a reported group", Script: func(x *Exchange) {
			startSettled(x, Protecting(2))
			x.PCESends(leaving.Update(1))
			x.PCCSends(Refusal(1, 26, 4), unfounded)
		}},
		{Name: "8 to the reply to an open request", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(Reply(1))
			x.PCCSends(Rejection(1, 8, 0), unfounded)
		}},
		{Name: "unless it is the second reply", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(Reply(1))
			x.PCESends(Reply(1))
			x.PCCSends(Rejection(1, 8, 0), Blameless())
		}},
		{Name: "21/2 to an answer with the setup type of its request", Script: func(x *Exchange) {
			x.Start(SR(1, 16))
			x.PCESends(SR(1, 17).Update(1))
			x.PCCSends(SR(1, 17).Report(1))
			x.PCESends(Refusal(1, 21, 2), unfounded)
		}},
		{Name: "unless an answer that the rules exempt had another", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()))
			x.PCESends(pcep.Reply(pcep.RP(1, 0), pcep.NoPath(0)))
			x.PCCSends(Rejection(1, 21, 2), Blameless())
		}},
		{Name: "21/1 to a setup type that both Opens list", Script: func(x *Exchange) {
			x.Start(SR(1, 16))
			x.PCESends(SR(1, 17).Update(1))
			x.PCCSends(Refusal(1, 21, 1), unfounded)
		}},
		{Name: "19/3 to the deletion of all", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(LSP(0).Delete(1))
			x.PCCSends(Refusal(1, 19, 3), unfounded.Saying("PLSP-ID 0"))
		}},
	}
}

// explainingScenarios show what is said of a PCErr for which nobody is blamed.
func explainingScenarios() []Scenario {
	return []Scenario{
		{Name: "no fault was found where the code's rules ran and held", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 23, 1), Blameless().Saying("No fault was found"))
		}},
		{Name: "not where they lacked evidence", Script: func(x *Exchange) {
			x.StartUnseen()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 23, 1), Blameless().Saying("does not show"))
		}},
		{Name: "nor where they are about other messages", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 23, 1), Blameless().Saying("applies", "not judged"))
		}},
		{Name: "a warning on the request is joined to it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).In(pcep.Association(1, 0, Router)).Initiate(1), Warning("association-id-reserved"))
			x.PCCSends(Refusal(1, 24, 1), Blameless().Saying("not judged", "Possible cause", "reserved ID"))
		}},
		{Name: "and one on the report just before it", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(LSP(1).In(pcep.Association(1, 0, Router)).Report(0), Warning("association-id-reserved"))
			x.PCESends(PCErr(20, 1), Blameless().Saying("Possible cause", "reserved ID"))
		}},
		{Name: "a type of hop that the PCC does not use is named", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(LSP(2).Via(pcep.Unnumbered(Tail, 1)).Initiate(1))
			x.PCCSends(Refusal(1, 3, 2), Blameless().Saying("subobject type 4", "only type 1"))
		}},
	}
}
