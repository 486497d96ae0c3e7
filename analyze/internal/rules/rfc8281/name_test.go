package rfc8281_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestNameThatSeemedFree(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "the reuse of an orphan's name may cross its redelegation", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PastGrace()
			x.Cross(Created(1).Report(0), LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 23, 1), Rightly())
			x.PastWindow()
		}},
		Scenario{Name: "but not follow it", Script: func(x *Exchange) {
			x.Start(Orphan(1))
			x.PCCSends(Created(1).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Initiate(1), Fault("initiate-name-in-use", "23/1"))
			x.PCCSends(Refusal(1, 23, 1), Rightly())
		}},
		Scenario{Name: "a path that failed before the removed one came up holds no name", Script: func(x *Exchange) {
			x.Start(LSP(1).Without(pcep.Up))
			x.PCCSends(LSP(1).Resignalled().Report(0))
			x.PCCSends(Removed(LSP(1).Resignalled()).Report(0))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(1))
			x.PCCSends(Created(2).Named("lsp-1").Report(1))
			x.PastWindow()
		}},
		Scenario{Name: "one that is reported after it does", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(1).Resignalled().Without(pcep.Up))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(1), Fault("initiate-name-in-use", "23/1"))
			x.PCCSends(Refusal(1, 23, 1), Rightly())
		}},
		Scenario{Name: "and so does the new path, when the old one fails and goes", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(1).Resignalled())
			x.PCCSends(WithTLVs(LSP(1).Without(pcep.Up), pcep.LSPError(1)).Report(0))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PastGrace()
			x.PCESends(LSP(2).Named("lsp-1").Initiate(1), Fault("initiate-name-in-use", "23/1"))
			x.PCCSends(Refusal(1, 23, 1), Rightly())
		}},
	)
}
