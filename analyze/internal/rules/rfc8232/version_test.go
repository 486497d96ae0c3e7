package rfc8232_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestReservedVersion(t *testing.T) {
	Scenarios(t, Scenario{Name: "after the synchronization it needs no PCErr", Script: func(x *Exchange) {
		open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion))
		x.Establish(open, open)
		x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(5)), pcep.ERO()))
		x.PCCSends(WithTLVs(LSP(1), pcep.DBVersion(0)).Report(0), Fault("db-version-reserved"))
		x.PastWindow()
	}})
}
