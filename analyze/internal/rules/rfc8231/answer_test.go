package rfc8231_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func notDone(words ...string) Expectation { return Warning("request-not-carried-out").Saying(words...) }

func unacknowledged(words ...string) Expectation {
	return Warning("update-unanswered").ByReceiver().Saying(words...)
}

// The SID lists of one LSP: before an update, as asked for, and cut short.
func before() pcep.Tunnel { return SR(1, 16009) }
func asked() pcep.Tunnel  { return SR(1, 16002, 16003, 16009) }
func cut() pcep.Tunnel    { return SR(1, 16002, 16003) }

func down(t pcep.Tunnel) pcep.Tunnel { return t.Without(pcep.Up) }

func withoutPath() pcep.Tunnel { return down(SR(1)) }

func deleteAll(srpID uint32) pcep.Message {
	return pcep.Initiate(pcep.SRP(srpID).WithR(), pcep.LSP(0, 0))
}

func answerPairs() []Pair {
	return []Pair{
		{Rule: "request-not-carried-out", Fires: func(x *Exchange) {
			x.Start(before())
			x.PCESends(asked().Update(1))
			x.PCCSends(cut().Report(1), notDone("first 2 of the 3", "label 16009"))
		}, NearMiss: func(x *Exchange) {
			x.Start(before())
			x.PCESends(asked().Update(1))
			x.PCCSends(asked().Via(append(pcep.Labels(16002, 16003), pcep.NodeSegment(16009, Tail))...).Report(1))
			x.PastWindow()
		}},
		{Rule: "delegation-unanswered", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(withoutPath().Report(0), Note("delegation-unanswered").ByReceiver())
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start(withoutPath())
			x.PCESends(asked().Update(1))
			x.PCCSends(asked().Report(1))
			x.PastWindow()
		}},
	}
}

// afterUpdate plays the answers to an update of the SID list, and lets the window pass.
func afterUpdate(name string, answers Script) Scenario {
	return Scenario{Name: name, Script: func(x *Exchange) {
		x.Start(before(), SR(2, 16008))
		x.PastGrace()
		x.PCESends(asked().Update(1))
		answers(x)
		x.PastWindow()
	}}
}

// afterRequest is afterUpdate for a router with two initiated LSPs, a configured one and an orphan.
func afterRequest(name string, request pcep.Message, answers Script) Scenario {
	return Scenario{Name: name, Script: func(x *Exchange) {
		x.Start(Created(1), Created(2), LSP(3), Orphan(4))
		x.PastGrace()
		x.PCESends(request)
		answers(x)
		x.PastWindow()
	}}
}

func TestSIDListsSettle(t *testing.T) {
	Scenarios(t,
		afterUpdate("first on the old path", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.PastGrace()
			x.PCCSends(asked().Report(0))
		}),
		afterUpdate("for ever on the old path", func(x *Exchange) { x.PCCSends(before().Report(1), notDone()) }),
		afterUpdate("right while down, and cut when up", func(x *Exchange) {
			x.PCCSends(down(asked()).Report(1))
			x.PCCSends(cut().Report(1), notDone())
			x.PCCSends(cut().Report(1))
		}),
		afterUpdate("declined with an error code", func(x *Exchange) {
			x.PCCSends(WithTLVs(before(), pcep.LSPError(4)).Report(1))
		}),
		afterUpdate("refused after the first answer", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.PCCSends(Refusal(1, 24, 2), Blameless())
		}),
		afterUpdate("the refusal of another request excuses nothing", func(x *Exchange) {
			x.PCCSends(before().Report(1), notDone())
			x.PCESends(SR(2, 16007).Update(2))
			x.PCCSends(Refusal(2, 24, 2), Blameless())
		}),
		afterUpdate("overtaken by a request", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.PCESends(cut().Update(2))
			x.PCCSends(cut().Report(2))
		}),
		afterUpdate("overtaken by a revocation", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.PCCSends(before().Without(pcep.Delegate).Report(0))
		}),
		afterUpdate("overtaken by a local change", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.PCCSends(SR(1, 16005).Report(0))
		}),
		afterUpdate("overtaken by a removal", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.PCCSends(Removed(before()).Report(0))
		}),
		afterUpdate("put right in a gap", func(x *Exchange) {
			x.PCCSends(before().Report(1))
			x.Lose(x.PCC, asked().Report(1))
		}),
		afterUpdate("taken for a deletion", func(x *Exchange) { x.PCCSends(before().Deleted(1), notDone("as if it were a deletion")) }),
		Scenario{Name: "the capture ends while the LSP is on its old path", Script: func(x *Exchange) {
			x.Start(before())
			x.PCESends(asked().Update(1))
			x.PCCSends(before().Report(1))
			x.PastGrace()
		}},
	)
}

func TestInitiationsAreCarriedOut(t *testing.T) {
	Scenarios(t,
		afterRequest("another destination", LSP(5).Initiate(1), func(x *Exchange) {
			x.PCCSends(Between(Created(5), Router, "192.0.2.77").Report(1), notDone("192.0.2.77", Tail))
		}),
		afterRequest("another role", ForN(5).Initiate(1), func(x *Exchange) {
			x.PCCSends(OneOfN(5).With(pcep.Create).Report(1), notDone("as a working LSP"))
		}),
		afterRequest("a deletion that is not done", Created(1).Delete(1), func(x *Exchange) { x.PCCSends(Created(1).Report(1), notDone("not removed")) }),
		afterRequest("a deletion that takes a while", Created(1).Delete(1), func(x *Exchange) {
			x.PCCSends(Created(1).Report(1))
			x.PastGrace()
			x.PCCSends(Created(1).Deleted(1))
		}),
		afterRequest("the wrong LSP is deleted", Created(1).Delete(1), func(x *Exchange) { x.PCCSends(Created(2).Deleted(1), notDone("lsp-1", "lsp-2")) }),
		afterRequest("one LSP too many is deleted", deleteAll(1), func(x *Exchange) {
			x.PCCSends(Created(1).Deleted(1))
			x.PCCSends(Created(2).Deleted(1))
			x.PCCSends(LSP(3).Deleted(1), notDone("lsp-3"))
		}),
		afterRequest("one LSP too few is deleted", deleteAll(1), func(x *Exchange) { x.PCCSends(Created(1).Deleted(1), notDone(`leaves "lsp-2".`)) }),
		afterRequest("a claim that is not granted", pcep.Initiate(pcep.SRP(1), Target(4)), func(x *Exchange) { x.PCCSends(Orphan(4).Report(1), notDone("take over")) }),
		afterRequest("a claim that is granted in a second report", pcep.Initiate(pcep.SRP(1), Target(4)), func(x *Exchange) {
			x.PCCSends(Orphan(4).Report(1))
			x.PCCSends(Created(4).Report(1))
		}),
	)
}

func TestAnswersUnderTheWrongID(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "SRP-ID 0 is told before the window ends", Script: func(x *Exchange) {
			x.Start(before())
			x.PCESends(asked().Update(1), unacknowledged("SRP-ID 0"))
			x.PCCSends(asked().Report(0))
			x.PastGrace()
			x.PCCSends(pcep.Keepalive())
		}},
		Scenario{Name: "a creation and a deletion are told once each", Script: func(x *Exchange) {
			x.Start(Created(1))
			x.PCESends(LSP(2).Initiate(1), unacknowledged("carried out"))
			x.PCCSends(Created(2).Report(0))
			x.PCESends(Created(1).Delete(2), unacknowledged("carried out"))
			x.PCCSends(Created(1).Deleted(0))
			x.PastWindow()
		}},
		Scenario{Name: "the ID is echoed for another LSP only", Script: func(x *Exchange) {
			x.Start(LSP(1), LSP(2))
			x.PCESends(LSP(1).Update(1), unacknowledged("another LSP", "lsp-2"))
			x.PCCSends(LSP(2).Report(1))
			x.PastWindow()
		}},
		afterUpdate("the echo follows within the grace", func(x *Exchange) {
			x.PCCSends(asked().Report(0))
			x.PCCSends(asked().Report(1))
		}),
		afterUpdate("an unrelated report comes first", func(x *Exchange) {
			x.PCCSends(before().Report(0))
			x.PastGrace()
			x.PCCSends(asked().Report(1))
		}),
		afterUpdate("dropped on a revocation, and delegated again", func(x *Exchange) {
			x.PCCSends(before().Without(pcep.Delegate).Report(0))
			x.PCCSends(before().Report(0))
		}),
		afterUpdate("dropped on a removal, and configured again", func(x *Exchange) {
			x.PCCSends(Removed(before()).Report(0))
			x.PCCSends(before().Report(0))
		}),
		Scenario{Name: "only an update that crossed the revocation may be dropped", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(Kept(1).Report(0))
			x.PCCSends(LSP(1).Report(0))
			x.PCESends(LSP(1).Update(1))
			x.PastWindow()
			x.PCESends(LSP(1).Update(2), unacknowledged())
			x.PastWindow()
		}},
	)
}

func TestLSPsThatNeedNoPath(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "shut down", Script: func(x *Exchange) {
			x.Start(withoutPath().Without(pcep.Admin))
			x.PastWindow()
		}},
		Scenario{Name: "taken back", Script: func(x *Exchange) {
			x.Start(withoutPath())
			x.PCCSends(withoutPath().Without(pcep.Delegate).Report(0))
			x.PastWindow()
		}},
		Scenario{Name: "the synchronization is not over", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(withoutPath().With(pcep.Sync).Report(0))
			x.Wait(x.Options.AnswerWindow * 3 / 4)
			x.PCCSends(pcep.EndOfSync())
			x.Wait(x.Options.AnswerWindow * 3 / 4)
			x.PCESends(asked().Update(1))
		}},
	)
}
