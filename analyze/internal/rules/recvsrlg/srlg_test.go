package recvsrlg_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// askForPath starts a session in which the SRLG flag is known, and sends request 1.
func askForPath(x *Exchange, flags uint32) {
	x.Options.SRLGFlag = SRLGFlag
	x.Start()
	x.PCCSends(pcep.Request(pcep.RP(1, flags), EndPoints()))
}

func pathReply(flags uint32, srlgs ...pcep.Subobject) pcep.Message {
	return pcep.Reply(pcep.RP(1, flags), pcep.ERO(append(Route(1), srlgs...)...))
}

func srlgPairs() []Pair {
	return []Pair{
		{Rule: "srlg-not-returned", Fires: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pathReply(0), Note("srlg-not-returned"))
		}, NearMiss: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pathReply(SRLGFlag, pcep.SRLGs())) // an empty list is an answer
		}},
		{Rule: "srlg-unrequested", Fires: func(x *Exchange) {
			askForPath(x, 0)
			x.PCESends(pathReply(SRLGFlag, pcep.SRLGs(100)), Warning("srlg-unrequested"))
		}, NearMiss: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pathReply(SRLGFlag, pcep.SRLGs(100)))
			x.PCCSends(Request(2))
			x.PCESends(Reply(2))
		}},
		{Rule: "srlg-flag-mismatch", Fires: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pathReply(SRLGFlag), Warning("srlg-flag-mismatch"))
		}, NearMiss: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pathReply(SRLGFlag, pcep.SRLGs(100, 200)))
		}},
		{Rule: "srlg-flag-unknown", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, SRLGFlag), EndPoints()), Note("srlg-flag-unknown").Saying("--srlg-flag-bit 8"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Request(pcep.RP(1, LooseAllowed), EndPoints()))
		}},
	}
}

func srlgScenarios() []Scenario {
	return []Scenario{
		{Name: "SRLGs without the flag are a mismatch", Script: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pathReply(0, pcep.SRLGs(100)), Warning("srlg-flag-mismatch"))
		}},
		{Name: "no path has no SRLGs to return", Script: func(x *Exchange) {
			askForPath(x, SRLGFlag)
			x.PCESends(pcep.Reply(pcep.RP(1, SRLGFlag), pcep.NoPath(0)))
		}},
		{Name: "without the flag's number, SRLGs are not judged", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1))
			x.PCESends(pathReply(0, pcep.SRLGs(100)))
		}},
	}
}
