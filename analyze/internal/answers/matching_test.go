package answers_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// matchingScenarios show which fault a PCErr answers, and whether rightly.
func matchingScenarios() []Scenario {
	list := []Scenario{
		{Name: "the SRP may follow the error object", Script: func(x *Exchange) {
			x.Start(LSP(5))
			x.PCESends(pcep.Update(pcep.SRP(1), Target(5)), Fault("ero-missing", "6/9"))
			x.InitiateNameless(2)
			x.PCCSends(pcep.Error(pcep.Code(6, 9), pcep.SRP(2)), WrongCode("10/8"), Warning("object-order"))
		}},
		{Name: "the RP may follow the error object", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, 0)), Fault("request-endpoints-missing", "6/3"))
			x.PCESends(pcep.Error(pcep.Code(6, 3), pcep.RP(1, 0).WithoutP()), Warning("object-order"))
			x.PastWindow()
		}},
		{Name: "one PCErr may answer several requests", Script: func(x *Exchange) {
			x.Start(LSP(5))
			x.InitiateNameless(1)
			x.InitiateNameless(2)
			x.PCESends(pcep.Update(pcep.SRP(3), Target(5)), Fault("ero-missing", "6/9"))
			x.PCCSends(pcep.Error(pcep.SRP(1), pcep.SRP(2), pcep.Code(10, 8), pcep.SRP(3), pcep.Code(6, 9)), Rightly(), Rightly(), Rightly())
			x.PastWindow()
		}},
		{Name: "a PCErr with no ID goes to the fault that expects its code", Script: func(x *Exchange) {
			x.StartOverflowing(Unanswered("26/10"))
			x.PCCSends(ForN(3).Report(0), Fault("ppag-type-mismatch", "26/6"))
			x.PCESends(PCErr(26, 6), Rightly())
			x.PastWindow()
		}},
		{Name: "otherwise it is the wrong answer to the oldest", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCCSends(ForN(3).Report(0), Fault("ppag-type-mismatch", "26/6"), Unanswered("26/6"))
			x.PCESends(PCErr(26, 9), WrongCode("26/10"))
			x.PastWindow()
		}},
		{Name: "a held PCErr is not wrong if the right one follows", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 3), Blameless())
			x.PCESends(PCErr(26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "one PCErr answers one fault", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCCSends(Working(3).Report(0), Fault("ppag-1plus1-overflow", "26/10"), Unanswered("26/10"))
			x.PCESends(PCErr(26, 10), Rightly())
			x.PastWindow()
		}},
		{Name: "a PCErr cannot answer what its sender has not received", Script: func(x *Exchange) {
			x.Start(Working(1))
			report, crossing := x.Cross(Working(2).Report(0), PCErr(26, 3))
			x.Earn(x.PCC, report, Fault("ppag-1plus1-overflow", "26/10"))
			x.Earn(x.PCE, crossing, Blameless())
		}},
		{Name: "a PCErr about another request is no answer", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1, Unanswered("10/8"))
			x.PCESends(LSP(2).Initiate(2))
			x.PCCSends(Refusal(2, 24, 1), Blameless())
			x.PastWindow()
		}},
		{Name: "a PCErr is right if one of its codes is", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(pcep.Error(pcep.SRP(1), pcep.Code(24, 1), pcep.Code(10, 8)), Rightly(), Rightly())
			x.PastWindow()
		}},
		{Name: "any code of a request's several faults is right", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin), EndPoints()), Fault("initiate-name-missing"), Fault("ero-missing"))
			x.PCCSends(Refusal(1, 6, 9), Rightly())
			x.PastWindow()
		}},
		{Name: "a request with several faults has one wrong answer", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin), EndPoints()), Fault("initiate-name-missing"), Fault("ero-missing"))
			x.PCCSends(Refusal(1, 24, 1), WrongCode("10/8", "6/9"))
		}},
		{Name: "a wrong answer is only that, though the capture also disproves it", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 6, 9), WrongCode("10/8"))
			x.PastWindow()
		}},
		{Name: "a vague code of the right type is wrong", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(26, 7), WrongCode("26/10"))
		}},
		{Name: "an unassigned code can be the wrong answer", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 10, 200), WrongCode("10/8"), Warning("error-code-unassigned").Perhaps())
		}},
		{Name: "with no code required, none is wrong or missing", Script: func(x *Exchange) {
			x.Establish(pcep.Open(pcep.Stateful(pcep.CanUpdate)), PCEOpen())
			x.Sync()
			x.PCESends(LSP(1).Initiate(1), Fault("initiate-not-negotiated"))
			x.PCCSends(Refusal(1, 2, 0), Rightly())
			x.PastWindow()
		}},
		{Name: "the object that is called missing is there", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 6, 9), Fault("error-unfounded"))
			x.PCESends(LSP(1).Initiate(2))
			x.PCCSends(Refusal(2, 10, 8), Fault("error-unfounded"))
		}},
		{Name: "the RP that is called missing is there", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(PCErr(6, 1), Fault("error-unfounded"))
		}},
		{Name: "the LSP that is called unknown is known", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 3), Fault("error-unfounded"))
		}},
	}
	for name, code := range map[string][2]uint8{
		"2": {2, 0}, "3.1": {3, 1}, "3.2": {3, 2}, "4.1": {4, 1}, "4.2": {4, 2}, "19.6": {19, 6}, "26.1": {26, 1}, "26.11": {26, 11},
	} {
		list = append(list, Scenario{Name: "refusing the whole feature is right: " + name, Script: func(x *Exchange) {
			x.Start(Working(1))
			x.PastGrace()
			x.PCESends(Working(2).Initiate(1), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCCSends(Refusal(1, code[0], code[1]), Rightly())
			x.PastWindow()
		}})
	}
	return list
}
