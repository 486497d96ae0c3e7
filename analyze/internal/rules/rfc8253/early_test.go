package rfc8253_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestEarlyStartTLS(t *testing.T) {
	const earlyType = 20
	Scenarios(t, Scenario{Name: "it is any other message to a peer that follows the RFC", Script: func(x *Exchange) {
		x.Dial()
		x.PCCSends(pcep.RawMessage(earlyType), Warning("legacy-code-point"))
		x.PCESends(PCErr(25, 2), Rightly())
		x.PCE.Finish()
	}})
}
