package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestAnAnswerAcknowledgesRequestsFromBeforeAWrap(t *testing.T) {
	Scenarios(t, Scenario{Name: "an instantiation, and then the deletion of all", Script: func(x *Exchange) {
		x.Start()
		x.PCESends(Created(1).Initiate(0xfffffffe))
		x.PCESends(pcep.Initiate(pcep.SRP(1).WithR(), pcep.LSP(0, 0)))
		x.PCCSends(Created(1).Deleted(1))
		x.PastWindow()
		x.PastWindow()
	}})
}
