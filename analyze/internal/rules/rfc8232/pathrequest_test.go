package rfc8232_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestVersionInPathRequest(t *testing.T) {
	ask := func(open pcep.Message, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(open, open)
			x.PCCSends(Request(1, pcep.LSP(1, 0, pcep.DBVersion(5))), earns...)
			x.PCESends(Reply(1))
		}
	}
	Scenarios(t,
		Scenario{Name: "is allowed with the S flag in both Opens", Script: ask(pcep.Open(pcep.Stateful(pcep.IncludesDBVersion)))},
		Scenario{Name: "and not without", Script: ask(pcep.Open(Stateful()), Warning("db-version-unexpected"))},
	)
}
