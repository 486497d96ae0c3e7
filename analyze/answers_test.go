package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func answerPairs() []pair {
	return []pair{
		{"error-code-wrong", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.pce(pcerr(26, 9), wrongCode("26/10"))
		}, func(x *exchange) {
			x.start(working(1))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.pce(pcerr(26, 10), rightly())
		}},
		{"error-missing", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"), unanswered("26/10"))
			x.pastWindow()
		}, func(x *exchange) {
			x.start(working(1))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.Wait(x.options.AnswerWindow / 2)
			x.pce(pcerr(26, 10), rightly())
			x.pastWindow()
		}},
		{"error-unfounded", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(refusal(1, 19, 1), fault("error-unfounded"))
		}, func(x *exchange) {
			x.start(kept(1))
			x.pastGrace()
			x.pce(lsp(1).Update(1), fault("update-not-delegated", "19/1"))
			x.pcc(refusal(1, 19, 1), rightly())
			x.pce(lsp(2).Initiate(2))
			x.pcc(refusal(2, 24, 1), blameless()) // no capture can disprove it
		}},
		{"error-code-unassigned", func(x *exchange) {
			x.start()
			x.pce(pcerr(26, 200), warning("error-code-unassigned"))
		}, func(x *exchange) {
			x.start(working(1))
			x.pce(pcerr(26, 3), blameless())
		}},
		{"error-reported", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(refusal(1, 24, 1), blameless().saying("24/1", "nacceptable instantiation parameters"))
		}, func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
		}},
	}
}

// nameless sends a PCInitiate for which 10/8 is owed.
func (x *exchange) nameless(srpID uint32, alsoEarns ...expectation) {
	x.pce(lsp(srpID).Named("").Initiate(srpID), append(alsoEarns, fault("initiate-name-missing", "10/8"))...)
}

// overflow starts a session, and sends a report for which 26/10 is owed.
func (x *exchange) overflow(alsoEarns ...expectation) {
	x.start(working(1))
	x.pcc(working(2).Report(0), append(alsoEarns, fault("ppag-1plus1-overflow", "26/10"))...)
}

// matchingScenarios show which fault a PCErr answers, and whether rightly.
func matchingScenarios() []scenario {
	list := []scenario{
		{"the SRP may follow the error object", func(x *exchange) {
			x.start(lsp(5))
			x.pce(pcep.Update(pcep.SRP(1), target(5)), fault("ero-missing", "6/9"))
			x.nameless(2)
			x.pcc(pcep.Error(pcep.Code(6, 9), pcep.SRP(2)), wrongCode("10/8"), warning("object-order"))
		}},
		{"the RP may follow the error object", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0)), fault("request-endpoints-missing", "6/3"))
			x.pce(pcep.Error(pcep.Code(6, 3), pcep.RP(1, 0).WithoutP()), warning("object-order"))
			x.pastWindow()
		}},
		{"one PCErr may answer several requests", func(x *exchange) {
			x.start(lsp(5))
			x.nameless(1)
			x.nameless(2)
			x.pce(pcep.Update(pcep.SRP(3), target(5)), fault("ero-missing", "6/9"))
			x.pcc(pcep.Error(pcep.SRP(1), pcep.SRP(2), pcep.Code(10, 8), pcep.SRP(3), pcep.Code(6, 9)), rightly(), rightly(), rightly())
			x.pastWindow()
		}},
		{"a PCErr with no ID goes to the fault that expects its code", func(x *exchange) {
			x.overflow(unanswered("26/10"))
			x.pcc(forN(3).Report(0), fault("ppag-type-mismatch", "26/6"))
			x.pce(pcerr(26, 6), rightly())
			x.pastWindow()
		}},
		{"otherwise it is the wrong answer to the oldest", func(x *exchange) {
			x.overflow()
			x.pcc(forN(3).Report(0), fault("ppag-type-mismatch", "26/6"), unanswered("26/6"))
			x.pce(pcerr(26, 9), wrongCode("26/10"))
			x.pastWindow()
		}},
		{"a held PCErr is not wrong if the right one follows", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 3), blameless())
			x.pce(pcerr(26, 10), rightly())
			x.pastWindow()
		}},
		{"one PCErr answers one fault", func(x *exchange) {
			x.overflow()
			x.pcc(working(3).Report(0), fault("ppag-1plus1-overflow", "26/10"), unanswered("26/10"))
			x.pce(pcerr(26, 10), rightly())
			x.pastWindow()
		}},
		{"a PCErr cannot answer what its sender has not received", func(x *exchange) {
			x.start(working(1))
			report, crossing := x.Cross(working(2).Report(0), pcerr(26, 3))
			x.earn(x.PCC, report, fault("ppag-1plus1-overflow", "26/10"))
			x.earn(x.PCE, crossing, blameless())
		}},
		{"a PCErr about another request is no answer", func(x *exchange) {
			x.start()
			x.nameless(1, unanswered("10/8"))
			x.pce(lsp(2).Initiate(2))
			x.pcc(refusal(2, 24, 1), blameless())
			x.pastWindow()
		}},
		{"a PCErr is right if one of its codes is", func(x *exchange) {
			x.start()
			x.nameless(1)
			x.pcc(pcep.Error(pcep.SRP(1), pcep.Code(24, 1), pcep.Code(10, 8)), rightly(), rightly())
			x.pastWindow()
		}},
		{"any code of a request's several faults is right", func(x *exchange) {
			x.start()
			x.pce(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin), endPoints()), fault("initiate-name-missing"), fault("ero-missing"))
			x.pcc(refusal(1, 6, 9), rightly())
			x.pastWindow()
		}},
		{"a request with several faults has one wrong answer", func(x *exchange) {
			x.start()
			x.pce(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin), endPoints()), fault("initiate-name-missing"), fault("ero-missing"))
			x.pcc(refusal(1, 24, 1), wrongCode("10/8", "6/9"))
		}},
		{"a wrong answer is only that, though the capture also disproves it", func(x *exchange) {
			x.start()
			x.nameless(1)
			x.pcc(refusal(1, 6, 9), wrongCode("10/8"))
			x.pastWindow()
		}},
		{"a vague code of the right type is wrong", func(x *exchange) {
			x.overflow()
			x.pce(pcerr(26, 7), wrongCode("26/10"))
		}},
		{"an unassigned code can be the wrong answer", func(x *exchange) {
			x.start()
			x.nameless(1)
			x.pcc(refusal(1, 10, 200), wrongCode("10/8"), warning("error-code-unassigned").perhaps())
		}},
		{"with no code required, none is wrong or missing", func(x *exchange) {
			x.open(pcep.Open(pcep.Stateful(pcep.CanUpdate)), pceOpen())
			x.Sync()
			x.pce(lsp(1).Initiate(1), fault("initiate-not-negotiated"))
			x.pcc(refusal(1, 2, 0), rightly())
			x.pastWindow()
		}},
		{"the object that is called missing is there", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(refusal(1, 6, 9), fault("error-unfounded"))
			x.pce(lsp(1).Initiate(2))
			x.pcc(refusal(2, 10, 8), fault("error-unfounded"))
		}},
		{"the RP that is called missing is there", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(pcerr(6, 1), fault("error-unfounded"))
		}},
		{"the LSP that is called unknown is known", func(x *exchange) {
			x.start(lsp(1))
			x.pastGrace()
			x.pce(lsp(1).Update(1))
			x.pcc(refusal(1, 19, 3), fault("error-unfounded"))
		}},
		{"a name may be in use by an LSP that was never reported", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(refusal(1, 23, 1), blameless())
		}},
	}
	for name, code := range map[string][2]uint8{
		"2": {2, 0}, "3.1": {3, 1}, "3.2": {3, 2}, "4.1": {4, 1}, "4.2": {4, 2}, "19.6": {19, 6}, "26.1": {26, 1}, "26.11": {26, 11},
	} {
		list = append(list, scenario{"refusing the whole feature is right: " + name, func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(working(2).Initiate(1), fault("ppag-1plus1-overflow", "26/10"))
			x.pcc(refusal(1, code[0], code[1]), rightly())
			x.pastWindow()
		}})
	}
	return list
}
