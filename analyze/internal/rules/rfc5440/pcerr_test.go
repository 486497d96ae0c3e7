package rfc5440_test

import . "github.com/pcepdump/pcepdump/analyze/internal/ruletest"

func pcerrPairs() []Pair {
	return []Pair{
		{Rule: "error-code-wrong", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCESends(PCErr(26, 9), WrongCode("26/10"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.PCESends(PCErr(26, 10), Rightly())
		}},
		{Rule: "error-missing", Fires: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"), Unanswered("26/10"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
			x.Wait(x.Options.AnswerWindow / 2)
			x.PCESends(PCErr(26, 10), Rightly())
			x.PastWindow()
		}},
		{Rule: "error-unfounded", Fires: func(x *Exchange) {
			x.Start(LSP(1))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Fault("error-unfounded"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Kept(1))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), Fault("update-not-delegated", "19/1"))
			x.PCCSends(Refusal(1, 19, 1), Rightly())
			x.PCESends(LSP(2).Initiate(2))
			x.PCCSends(Refusal(2, 24, 1), Blameless()) // no capture can disprove it
		}},
		{Rule: "error-code-unassigned", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(PCErr(26, 200), Warning("error-code-unassigned"))
		}, NearMiss: func(x *Exchange) {
			x.Start(Working(1))
			x.PCESends(PCErr(26, 3), Blameless())
		}},
		{Rule: "error-reported", Fires: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 24, 1), Blameless().Saying("24/1", "nacceptable instantiation parameters"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
		}},
	}
}
