package answers_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// withSecondPCE plays a part on a new session of the router, and returns to the first.
func withSecondPCE(x *Exchange, tunnels ...pcep.Tunnel) (onSecond func(part func())) {
	first := x.Session
	second := x.Connect(Router, Elsewhere)
	onSecond = func(part func()) {
		x.Session = second
		part()
		x.Session = first
	}
	onSecond(func() {
		x.Open(PCCOpen(), PCEOpen())
		x.Sync(tunnels...)
	})
	return onSecond
}

// foundingScenarios show what makes a PCErr true, though its request did not.
func foundingScenarios() []Scenario {
	unfounded, revocation := Fault("error-unfounded"), SR(1, 16).Without(pcep.Delegate).Report(0)
	return []Scenario{
		{Name: "a faulty update that crosses a revocation may get 19/1", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(revocation)
			x.PCCSends(Refusal(1, 19, 1))
		}},
		{Name: "also when the revocation is reported within the grace", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(Refusal(1, 19, 1))
			x.PCCSends(revocation)
		}},
		{Name: "but not when it is reported later", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(Refusal(1, 19, 1), WrongCode("10/3"))
			x.PastGrace()
			x.PCCSends(revocation)
		}},
		{Name: "a revocation does not make 19/3 right", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(revocation)
			x.PCCSends(Refusal(1, 19, 3), WrongCode("10/3"))
		}},
		{Name: "a removal does", Script: func(x *Exchange) {
			startSettled(x, SR(1, 16))
			tooDeep(x)
			x.PCCSends(Removed(SR(1, 16)).Report(0))
			x.PCCSends(Refusal(1, 19, 3))
		}},
		{Name: "a second session that shows nothing excuses nothing", Script: func(x *Exchange) {
			startSettled(x, LSP(1))
			withSecondPCE(x, Kept(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), unfounded)
		}},
		{Name: "a name that another PCE has just asked for explains 23/1", Script: func(x *Exchange) {
			startSettled(x)
			withSecondPCE(x)(func() { x.PCESends(LSP(1).Initiate(1)) })
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 23, 1), Blameless().Saying(Elsewhere, "Other request"))
		}},
		{Name: "a member of another group does not explain 26/10", Script: func(x *Exchange) {
			startSettled(x, Working(1))
			x.PCESends(Protecting(2).Initiate(1))
			x.PCCSends(Refusal(1, 26, 10), unfounded)
			x.PCCSends(LSP(3).In(OtherPPAG(pcep.Protecting(pcep.OnePlusOne))).Report(0))
		}},
		{Name: "a PCE may hold members of a group that another head-end made", Script: func(x *Exchange) {
			startSettled(x)
			x.PCCSends(LSP(1).In(pcep.Association(1, 7, Elsewhere, pcep.Working(pcep.OnePlusOne))).Report(0))
			x.PCESends(PCErr(26, 9), Blameless())
		}},
		{Name: "a PCE that refused a member has other groups than were reported", Script: func(x *Exchange) {
			startSettled(x, Working(1))
			x.PCESends(PCErr(26, 2), Blameless())
			x.PCCSends(Protecting(2).Report(0))
			x.PCESends(PCErr(26, 9), Blameless())
		}},
		{Name: "26/10 is not pinned on a reroute when another LSP may be one too many", Script: func(x *Exchange) {
			startSettled(x, OneOfN(1))
			x.PCCSends(OneOfN(2).Report(0))
			x.PCCSends(OneOfN(1).Resignalled().Report(0))
			x.PCESends(PCErr(26, 10), Blameless())
		}},
		{Name: "nor when it echoes another report's SRP-ID", Script: func(x *Exchange) {
			startSettled(x, OneOfN(1), LSP(2))
			x.PCESends(OneOfN(2).Update(1))
			x.PCCSends(OneOfN(2).Report(1))
			x.PCCSends(OneOfN(1).Resignalled().Report(0))
			x.PCESends(Refusal(1, 26, 10), Blameless())
		}},
	}
}

// prescribedScenarios show the codes that another MUST makes right.
func prescribedScenarios() []Scenario {
	const colourTLV = 67
	coloured := WithTLVs(LSP(1), pcep.RawTLV(colourTLV, []byte{0, 0, 0, 1})).Named("")
	nameless, surplus := Fault("initiate-name-missing", "10/8"), Fault("ppag-1plus1-overflow", "26/10")
	return []Scenario{
		{Name: "20/1 is right for any fault in a synchronization", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(Working(1).With(pcep.Sync).Report(0))
			x.PCCSends(Working(2).With(pcep.Sync).Report(0), surplus)
			x.PCESends(PCErr(20, 1))
			x.PCESends(pcep.Close(1))
		}},
		{Name: "and wrong after it", Script: func(x *Exchange) {
			x.StartOverflowing()
			x.PCESends(PCErr(20, 1), WrongCode("26/10"))
			x.PastWindow()
		}},
		{Name: "19/10 refuses the feature", Script: func(x *Exchange) {
			x.Start()
			x.InitiateNameless(1)
			x.PCCSends(Refusal(1, 19, 10))
		}},
		{Name: "an extension's code is right for a message that uses it", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(coloured.Initiate(1), nameless)
			x.PCCSends(Refusal(1, 19, 31))
		}},
		{Name: "another extension's is not", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(coloured.Initiate(1), nameless)
			x.PCCSends(Refusal(1, 19, 19), WrongCode("10/8"))
		}},
	}
}

// hindsightScenarios rest on what a capture can lack without a trace: its start, its end, or another session.
func hindsightScenarios() []Scenario {
	return []Scenario{
		{Name: "a revocation explains 19/1 to a sound update", Script: func(x *Exchange) {
			startSettled(x, LSP(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Blameless().Saying("revoked the delegation"))
			x.PCCSends(Kept(1).Report(0))
		}},
		{Name: "so does a delegation to another PCE", Script: func(x *Exchange) {
			startSettled(x, LSP(1))
			onSecond := withSecondPCE(x, Kept(1))
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(Refusal(1, 19, 1), Blameless().Saying("delegated", Elsewhere))
			onSecond(func() { x.PCCSends(LSP(1).Report(0)) })
		}},
		{Name: "a member that is reported within the grace explains 26/10", Script: func(x *Exchange) {
			startSettled(x, Working(1))
			x.PCESends(Protecting(2).Initiate(1))
			x.PCCSends(Refusal(1, 26, 10), Blameless().Saying(`"lsp-3" joined group 7`))
			x.PCCSends(Protecting(3).Report(0))
		}},
		{Name: "another head-end may have joined this one's group", Script: func(x *Exchange) {
			x.Session = x.Connect(Elsewhere, Controller)
			x.Open(PCCOpen(), PCEOpen())
			startSettled(x, Working(1))
			x.PCESends(PCErr(26, 9), Blameless())
		}},
		{Name: "a last member that leaves within the grace explains 26/4", Script: func(x *Exchange) {
			startSettled(x, Protecting(2))
			x.PCESends(LSP(2).In(PPAG().WithR()).Update(1))
			x.PCCSends(Refusal(1, 26, 4), Blameless().Saying("last member"))
			x.PCCSends(LSP(2).In(PPAG().WithR()).Report(0))
		}},
		{Name: "after 19/6 instantiations may be dropped, sound or not", Script: func(x *Exchange) {
			startSettled(x)
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Refusal(1, 19, 6), Blameless())
			x.InitiateNameless(2)
			x.PCESends(LSP(3).Initiate(3))
			x.PastWindow()
		}},
		{Name: "another PCE's pending member explains 26/10", Script: func(x *Exchange) {
			startSettled(x, Working(1))
			withSecondPCE(x, Working(1).Without(pcep.Delegate))(func() { x.PCESends(Protecting(3).Initiate(1)) })
			x.PCESends(Protecting(2).Initiate(1))
			x.PCCSends(Refusal(1, 26, 10), Blameless().Saying(Elsewhere))
		}},
	}
}
