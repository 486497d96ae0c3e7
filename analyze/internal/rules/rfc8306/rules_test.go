package rfc8306_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const tree, fragment = pcepext.RequestP2MP, pcepext.RequestP2MP | pcepext.RequestFragmented

func added(leaves ...string) pcep.Object { return pcepext.Leaves(pcepext.NewLeaves, Router, leaves...) }
func kept(leaves ...string) pcep.Object {
	return pcepext.Leaves(pcepext.UnchangedLeaves, Router, leaves...)
}

func request(flags uint32, objects ...pcep.Object) pcep.Message {
	return pcep.Request(append([]pcep.Object{pcep.RP(1, flags)}, objects...)...)
}

func reply(flags uint32) pcep.Message { return pcep.Reply(pcep.RP(1, flags), ERO(1)) }

func answered(m, answer pcep.Message, earns ...Expectation) Script {
	return func(x *Exchange) {
		x.Start()
		x.PCCSends(m, earns...)
		x.PCESends(answer, Rightly())
		x.PastWindow()
	}
}

func TestRules(t *testing.T) {
	branches := pcep.RawObject(31, 1, pcep.Hops(Elsewhere)[0])
	sound := answered(request(tree|Reoptimization, added(Elsewhere), kept(Tail), RRO(1), branches), reply(tree))
	Rules(t, "RFC 8306",
		Pair{Rule: "p2mp-request-leaves-missing", NearMiss: sound,
			Fires: answered(request(tree), Rejection(1, 6, 3), Fault("p2mp-request-leaves-missing", "6/3"))},
		Pair{Rule: "p2mp-leaf-type-unknown", NearMiss: sound,
			Fires: answered(request(tree, pcepext.Leaves(0, Router, Tail)), reply(tree), Warning("p2mp-leaf-type-unknown").Saying("leaf type 0"))},
		Pair{Rule: "p2mp-leaf-conflict", NearMiss: sound,
			Fires: answered(request(tree, added(Tail), kept(Tail), RRO(1)), Rejection(1, 17, 4), Fault("p2mp-leaf-conflict", "17/4").Saying(Tail))},
		Pair{Rule: "p2mp-rro-missing", NearMiss: sound,
			Fires: answered(request(tree, kept(Tail), added(Elsewhere), RRO(1)), Rejection(1, 6, 2), Fault("p2mp-rro-missing").Saying(Tail))},
		Pair{Rule: "p2mp-old-leaves-missing", NearMiss: sound,
			Fires: answered(request(tree|Reoptimization, added(Tail)), Rejection(1, 17, 2), Warning("p2mp-old-leaves-missing"))},
		Pair{Rule: "p2mp-object-repeated", NearMiss: sound,
			Fires: answered(request(tree, added(Tail), branches, branches), reply(tree), Warning("p2mp-object-repeated"))},
		Pair{Rule: "p2mp-request-unfinished", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(fragment, added(Tail)), Fault("p2mp-request-unfinished"))
			x.PastWindow()
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(fragment|Reoptimization, kept(Tail), RRO(1)))
			x.PCCSends(request(tree|Reoptimization, added(Elsewhere)))
			x.PCESends(reply(fragment))
			x.PCESends(reply(tree))
			x.PastWindow()
		}},
	)
}

func TestScenarios(t *testing.T) {
	conflict, named := request(tree, added(Tail), kept(Tail), RRO(1)), request(tree|Reoptimization, kept(Tail), pcep.LSP(1, 0))
	Scenarios(t,
		Scenario{Name: "a conflict is computed", Script: answered(conflict, reply(tree), Fault("p2mp-leaf-conflict"), Unanswered("17/4"))},
		Scenario{Name: "a conflict gets the wrong code", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(conflict, Fault("p2mp-leaf-conflict"))
			x.PCESends(Rejection(1, 6, 8), WrongCode("17/4"))
		}},
		Scenario{Name: "a tree with the END-POINTS of a path", Script: answered(request(tree, EndPoints()), reply(tree), Fault("p2mp-request-leaves-missing"))},
		Scenario{Name: "a stateful PCE knows the old leaves", Script: func(x *Exchange) {
			open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcepext.CanP2MP))
			x.Establish(open, open)
			x.Sync()
			x.PCCSends(named)
			x.PCESends(reply(tree))
		}},
		Scenario{Name: "one without stateful P2MP does not", Script: answered(named, reply(tree), Fault("p2mp-rro-missing"))},
		Scenario{Name: "an earlier timeout makes no later refusal one", Script: func(x *Exchange) {
			answered(request(fragment, added(Tail)), Rejection(1, 18, 1), Fault("p2mp-request-unfinished"))(x)
			x.PCCSends(pcep.Request(pcep.RP(2, fragment), added(Tail)))
			x.PCESends(Rejection(2, 16, 1), Rightly())
			x.PastWindow()
		}},
		Scenario{Name: "a cancellation excuses no later request", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(fragment, added(Tail)))
			x.PCCSends(pcep.Notify(pcep.RP(1, tree).WithoutP(), pcep.Notification(1, 1)))
			x.PCCSends(pcep.Request(pcep.RP(2, fragment), added(Tail)), Fault("p2mp-request-unfinished"))
			x.PastWindow()
		}},
		Scenario{Name: "the PCE gives up on a fragment", Script: answered(request(fragment, added(Tail)), Rejection(1, 18, 1), Fault("p2mp-request-unfinished").Saying("gave up"))},
		Scenario{Name: "a refused request need not be finished", Script: answered(request(fragment, added(Tail)), Rejection(1, 16, 2))},
		Scenario{Name: "a reply is not finished", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(tree, added(Tail)))
			x.PCESends(reply(fragment), Fault("p2mp-request-unfinished").Saying("The path reply has the F flag"))
			x.PastWindow()
		}},
	)
}

func TestRefusalBetweenFragments(t *testing.T) {
	WholeScenarios(t,
		Scenario{Name: "a fragment that crosses the refusal needs no successor", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(fragment, added(Tail)))
			x.Earn(x.PCE, x.PCE.Push(Rejection(1, 16, 2)), Rightly())
			x.PCC.Push(request(fragment, added(Elsewhere)))
			x.PastWindow()
		}},
		Scenario{Name: "the last fragment needs no second answer", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(fragment, added(Tail)))
			x.PCESends(Rejection(1, 16, 2), Rightly())
			x.PCCSends(request(tree, added(Elsewhere)))
			x.PastWindow()
		}},
		Scenario{Name: "without a refusal it needs one", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(request(fragment, added(Tail)))
			x.PCCSends(request(tree, added(Elsewhere)), Warning("request-unanswered").ByReceiver())
			x.PastWindow()
		}},
	)
}

func TestReplyThatBreaksOff(t *testing.T) {
	followedBy := func(m pcep.Message, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCCSends(request(tree, added(Tail)))
			x.PCESends(reply(fragment), earns...)
			x.PCESends(m, Rightly())
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the PCE cancels the request", Script: followedBy(Rejection(1, 16, 1))},
		Scenario{Name: "it says no more", Script: followedBy(pcep.Keepalive(), Fault("p2mp-request-unfinished"))},
	)
}

func TestReachOfTimeout(t *testing.T) {
	Scenarios(t, Scenario{Name: "it is for the request that it names", Script: func(x *Exchange) {
		x.Start()
		x.PCCSends(request(fragment, added(Tail)), Fault("p2mp-request-unfinished").Saying("gave up"))
		x.PastGrace()
		x.PCCSends(pcep.Request(pcep.RP(2, fragment), added(Tail)))
		x.PCESends(Rejection(1, 18, 1), Rightly())
	}})
}
