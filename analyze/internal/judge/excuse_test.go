package judge_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// A flaw is an LSP with one faulty piece, and the finding of whoever brings it in.
type flaw struct {
	name    string
	lsp     pcep.Tunnel
	finding Expectation
	// inReports says that the PCC is blamed for it too, and owes that a PCErr must answer it.
	inReports, owes bool
}

func sound() pcep.Tunnel { return SR(1, 16009) }

func flaws() []flaw {
	nodeWithoutSID, emptyHop := pcep.RawSubobject(36, []byte{0x10, 0x04, 192, 0, 2, 9}), pcep.RawSubobject(36, []byte{0, 0x0c})
	return []flaw{
		{"depth", SR(1, 16002, 16003, 16004, 16009), Fault("sr-msd-exceeded"), false, true},
		{"implicit null", SR(1, 3), Fault("sr-label-implicit-null"), false, true},
		{"NAI alone", sound().Via(nodeWithoutSID), Warning("sr-nai-not-resolvable"), false, false},
		{"mixed hops", sound().Via(append(pcep.Labels(16002), pcep.Hops(Tail)...)...), Fault("sr-ero-mixed"), true, true},
		{"empty hop", sound().Via(emptyHop), Fault("sr-sid-and-nai-absent"), true, true},
		{"reserved binding", WithTLVs(sound(), pcepext.BindingLabel(3)), Fault("binding-label-reserved"), true, true},
		{"two colours", WithTLVs(sound(), pcepext.Color(1), pcepext.Color(2)), Warning("colour-tlv-duplicate"), true, false},
	}
}

// unanswered is what a request with the flaw earns if the PCC does not refuse it.
func (f flaw) unanswered() []Expectation {
	if f.owes {
		return []Expectation{f.finding, Unanswered()}
	}
	return []Expectation{f.finding}
}

func TestIdleContent(t *testing.T) {
	const controlFlag = 2
	srp := pcep.SRP(1, pcep.SetupType(1))
	for _, f := range flaws() {
		t.Run(f.name, func(t *testing.T) {
			ero, lsp := pcep.ERO(f.lsp.Route...), func(flags pcep.LSPFlags) pcep.Object { return pcep.LSP(1, flags, f.lsp.TLVs...) }
			asked := func(before pcep.Tunnel, request, answer pcep.Message, earns ...Expectation) Script {
				return func(x *Exchange) {
					x.Start(before)
					x.PCESends(request, earns...)
					x.PCCSends(answer)
					x.PastWindow()
				}
			}
			created, kept := sound().With(pcep.Create), sound().Without(pcep.Delegate)
			WholeScenarios(t, []Scenario{
				{Name: "an update counts", Script: asked(sound(), f.lsp.Update(1), f.lsp.Report(1), f.unanswered()...)},
				{Name: "a return", Script: asked(sound(), pcep.Update(srp, lsp(pcep.Admin), ero), f.lsp.Without(pcep.Delegate).Report(1), Note("delegation-return-with-path"))},
				{Name: "a control request", Script: asked(kept, pcep.Update(srp.Patch(7, controlFlag), lsp(pcep.Admin), ero), sound().Report(1))},
				{Name: "a deletion", Script: asked(created, pcep.Initiate(srp.WithR(), lsp(pcep.Delegate), ero), created.Deleted(1))},
				{Name: "a removal", Script: func(x *Exchange) {
					x.Start(sound())
					x.PCCSends(Removed(f.lsp).Report(0))
					x.PastWindow()
				}},
			}...)
		})
	}
}

func TestIdlePaths(t *testing.T) {
	rp, multipath := pcep.RP(1, 0, pcep.SetupType(1)), pcepext.MultipathCapability(4, 0)
	for _, f := range slices.DeleteFunc(flaws(), func(f flaw) bool { return f.lsp.TLVs != nil }) {
		t.Run(f.name, func(t *testing.T) {
			beside := func(attrib pcep.Object, earns ...Expectation) Script {
				return func(x *Exchange) {
					x.Establish(pcep.Open(Stateful(), RSVPAndSR(0, SIDDepth), multipath), pcep.Open(Stateful(), RSVPAndSR(UnlimitedDepth, 0), multipath))
					x.Sync(sound())
					x.PCESends(FollowedBy(sound(), attrib, pcep.ERO(f.lsp.Route...)).In(pcepext.PathAttrib(1, 0)).Update(1), earns...)
				}
			}
			WholeScenarios(t, []Scenario{
				{Name: "a forward path counts", Script: beside(pcepext.PathAttrib(2, 0), f.finding)},
				{Name: "a reverse path", Script: beside(pcepext.ReversePathAttrib(2, 0))},
				{Name: "beside NO-PATH", Script: func(x *Exchange) {
					x.Start()
					x.PCCSends(pcep.Request(rp, EndPoints()))
					x.PCESends(pcep.Reply(rp, pcep.NoPath(0), pcep.ERO(f.lsp.Route...)))
					x.PastWindow()
				}},
			}...)
		})
	}
}

func TestOptionalObject(t *testing.T) {
	recorded := func(rro pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			relax := pcep.Stateful(pcep.CanUpdate | pcepext.CanRelax)
			x.Establish(pcep.Open(relax, RSVPAndSR(0, SIDDepth)), pcep.Open(relax, RSVPAndSR(UnlimitedDepth, 0)))
			x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)).WithP(), pcep.ERO().WithP()))
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), LSPObject(1).WithP(), pcep.ERO(sound().Route...).WithP(), rro), earns...)
		}
	}
	mixed := pcep.RRO(append(pcep.Labels(16002), pcep.Hops(Tail)...)...)
	WholeScenarios(t,
		Scenario{Name: "P clear", Script: recorded(mixed)},
		Scenario{Name: "P set", Script: recorded(mixed.WithP(), Fault("sr-rro-mixed"))},
	)
}

func TestEchoes(t *testing.T) {
	const standby = "192.0.2.101"
	for _, f := range flaws() {
		var own []Expectation
		if f.inReports {
			own = []Expectation{f.finding, Fault("sr-rro-mixed").Perhaps()}
		}
		t.Run(f.name, func(t *testing.T) {
			WholeScenarios(t, []Scenario{
				{Name: "the PCC tells both PCEs, again and again", Script: func(x *Exchange) {
					active := x.StartBetween(Router, Controller, sound())
					other := x.StartBetween(Router, standby, sound().Without(pcep.Delegate))
					x.On(active).PCESends(f.lsp.Update(1), f.unanswered()...)
					x.On(other).PCCSends(f.lsp.Without(pcep.Delegate).Report(0))
					x.On(active).PCCSends(f.lsp.Report(1))
					x.PCCSends(f.lsp.Report(0))
				}},
				{Name: "the PCE keeps what was reported", Script: func(x *Exchange) {
					x.Start(sound())
					x.PCCSends(f.lsp.Report(0), own...)
					x.PCESends(f.lsp.Update(1))
					x.PCCSends(f.lsp.Report(1))
				}},
				{Name: "what was reported of another LSP is no excuse", Script: func(x *Exchange) {
					another := WithTLVs(SR(2).Via(f.lsp.Route...), f.lsp.TLVs...)
					x.Start(sound())
					x.PCCSends(another.Report(0), own...)
					x.PCESends(f.lsp.Update(1), f.finding)
				}},
			}...)
			if f.lsp.TLVs != nil {
				return
			}
			WholeScenarios(t, Scenario{Name: "the PCC reports the path of a reply", Script: func(x *Exchange) {
				rp := pcep.RP(1, 0, pcep.SetupType(1))
				x.Start()
				x.PCCSends(pcep.Request(rp, EndPoints()))
				x.PCESends(pcep.Reply(rp, pcep.ERO(f.lsp.Route...)), f.finding)
				x.PCCSends(f.lsp.Report(0))
			}})
		})
	}
}
