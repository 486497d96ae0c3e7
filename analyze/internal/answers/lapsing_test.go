package answers_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// tooDeep sends an update of SR(1) for which 10/3 is owed.
func tooDeep(x *Exchange, alsoEarns ...Expectation) {
	x.PCESends(SR(1, 16, 17, 18, 19).Update(1), append(alsoEarns, Fault("sr-msd-exceeded", "10/3"))...)
}

func startSettled(x *Exchange, tunnels ...pcep.Tunnel) {
	x.Start(tunnels...)
	x.PastGrace()
}

// lapsingScenarios show when a PCErr that was owed is owed no more.
func lapsingScenarios() []Scenario {
	undelegated, inUse, surplus := Fault("update-not-delegated", "19/1"), Fault("initiate-name-in-use", "23/1"), Fault("ppag-1plus1-overflow", "26/10")
	return []Scenario{
		{Name: "a delegation that crosses an early update lets the PCC carry it out", Script: func(x *Exchange) {
			startSettled(x, Kept(1))
			x.PCESends(LSP(1).Update(1), undelegated)
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(LSP(1).Report(1))
		}},
		{Name: "or refuse it still", Script: func(x *Exchange) {
			startSettled(x, Kept(1))
			x.PCESends(LSP(1).Update(1), undelegated.Saying("Answer"))
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(Refusal(1, 19, 1))
		}},
		{Name: "or fail at it for another reason", Script: func(x *Exchange) {
			startSettled(x, Kept(1))
			x.PCESends(LSP(1).Update(1), undelegated)
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(Refusal(1, 24, 2), Blameless())
		}},
		{Name: "a D flag in the answer itself puts nothing right", Script: func(x *Exchange) {
			startSettled(x, Kept(1))
			x.PCESends(LSP(1).Update(1), undelegated, Unanswered("19/1"))
			x.PCCSends(LSP(1).Report(1))
		}},
		{Name: "nor does the delegation of another LSP", Script: func(x *Exchange) {
			startSettled(x, Kept(1), Kept(2))
			x.PCESends(LSP(1).Update(1), undelegated, Unanswered("19/1"))
			x.PCCSends(LSP(2).Report(0))
			x.PastWindow()
		}},
		{Name: "the request's other fault stays owed", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16).Without(pcep.Delegate))
			tooDeep(x, undelegated, Unanswered("10/3"))
			x.PCCSends(SR(1, 16).Report(0))
			x.PastWindow()
		}},
		{Name: "an LSP whose first report crosses its update may be updated", Script: func(x *Exchange) {
			startSettled(x)
			x.PCESends(LSP(1).Update(1), Fault("update-unknown-lsp", "19/3"))
			x.PCCSends(LSP(1).Report(0))
			x.PCCSends(LSP(1).Report(1))
		}},
		{Name: "a name that is freed meanwhile may be given", Script: func(x *Exchange) {
			startSettled(x, LSP(1))
			x.PCESends(LSP(1).Initiate(1), inUse)
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PCCSends(Created(2).Named("lsp-1").Via(Route(1)...).Report(1))
		}},
		{Name: "a place that a member leaves meanwhile may be taken", Script: func(x *Exchange) {
			startSettled(x, Working(1), Protecting(2))
			x.PCESends(Protecting(3).Initiate(1), surplus)
			x.PCCSends(Removed(LSP(2)).Report(0))
			x.PCCSends(Protecting(3).With(pcep.Create).Report(1))
		}},
		{Name: "a member of the other role makes no room", Script: func(x *Exchange) {
			startSettled(x, Working(1), Protecting(2))
			x.PCESends(Protecting(3).Initiate(1), surplus, Unanswered("26/10"))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PastWindow()
		}},
		{Name: "a mismatch goes with the member that it was with", Script: func(x *Exchange) {
			startSettled(x, Working(1))
			x.PCESends(ForN(2).Initiate(1), Fault("ppag-type-mismatch", "26/6"))
			x.PCCSends(Removed(LSP(1)).Report(0))
			x.PCCSends(ForN(2).With(pcep.Create).Report(1))
		}},
		{Name: "a faulty update may be dropped on a revocation", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(SR(1, 16).Without(pcep.Delegate).Report(0))
			x.PastWindow()
		}},
		{Name: "and on a removal", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(Removed(SR(1, 16)).Report(0))
			x.PastWindow()
		}},
		{Name: "an update long after the revocation is still owed 19/1", Script: func(x *Exchange) {
			startSettled(x, LSP(1))
			x.PCCSends(Kept(1).Report(0))
			x.PastGrace()
			x.PCESends(LSP(1).Update(1), undelegated, Unanswered("19/1"))
			x.PastWindow()
		}},
		{Name: "but a faulty one may not be carried out", Script: func(x *Exchange) {
			startSettled(x)
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 19, 6), Blameless())
			x.InitiateNameless(2, Unanswered("10/8"))
			x.PCCSends(Created(2).Report(2))
		}},
		{Name: "a new LSP shows that the limit is lifted", Script: func(x *Exchange) {
			startSettled(x)
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 19, 6), Blameless())
			x.PCESends(LSP(2).Initiate(2))
			x.PCCSends(Created(2).Report(2))
			x.InitiateNameless(3, Unanswered("10/8"))
			x.PastWindow()
		}},
		{Name: "a Keepalive that accepts a faulty Open is acting on it", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 1})), Fault("sr-capability-missing", "10/12"), Unanswered("10/12").Saying("accepted the Open"))
			x.PCCSends(pcep.Keepalive())
		}},
	}
}
