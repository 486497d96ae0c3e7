package analyze_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// members expects the last session's groups to hold just these, each as
// "group: PLSP-ID role", with the rule that it breaks if any.
func (x *exchange) members(want ...string) {
	x.then(func(t *testing.T, r analyze.Result) {
		var got []string
		session := r.Sessions[len(r.Sessions)-1]
		for _, id := range session.GroupIDs() {
			group, _ := session.Group(id)
			for _, m := range group.Members {
				text := fmt.Sprintf("%d: %d %s", id.ID, m.PLSPID, m.Role)
				if m.Breaks != nil {
					text += " " + string(m.Breaks.ID)
				}
				got = append(got, text)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("the members are %q, want %q", got, want)
		}
	})
}

// membershipScenarios show what a group is, and how long an LSP stays in one.
func membershipScenarios() []scenario {
	work := pcep.Working(pcep.OnePlusOne)
	return []scenario{
		{"ID, source, global source and extended ID each tell groups apart", func(x *exchange) {
			x.start(working(1),
				lsp(2).In(otherPPAG(work)),
				lsp(3).In(pcep.Association(1, 7, controller, work)),
				lsp(4).In(pcep.Association(1, 7, "2001:db8::1", work)),
				lsp(5).In(ppag(pcep.GlobalSource(64500), work)),
				lsp(6).In(ppag(pcep.GlobalSource(64501), work)),
				lsp(7).In(ppag(pcep.ExtendedID([]byte{0, 0, 0, 1}), work)),
				lsp(8).In(ppag(pcep.ExtendedID([]byte{0, 0, 0, 2}), work)))
		}},
		{"the same extended ID is the same group, in any order of TLVs", func(x *exchange) {
			extended := pcep.ExtendedID([]byte{0, 0, 0, 1})
			x.start(lsp(1).In(ppag(extended, work)))
			x.pcc(lsp(2).In(ppag(work, extended)).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"leaving the object out changes nothing", func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(1).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"the R flag ends a membership", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(lsp(1).In(ppag(work).WithR()).Report(0))
			x.pcc(working(3).Report(0))
			x.members("7: 2 protection", "7: 3 working")
		}},
		{"ID 0xffff leaves every group of that type and source", func(x *exchange) {
			x.start(lsp(1).In(ppag(work), otherPPAG(work), pcep.Association(1, 6, controller, work), disjoint(pcep.LinkDiverse)))
			x.pcc(lsp(1).In(pcep.Association(1, 0xffff, router).WithR()).Report(0))
			x.members("6: 1 working", "9: 1 member")
		}},
		{"membership ends with the session", func(x *exchange) {
			x.start(working(1))
			x.pcc(pcep.Close(1))
			x.PCC.Finish()
			x.start(working(2))
			x.members("7: 2 working")
		}},
		{"make-before-break never overflows", func(x *exchange) {
			x.start(working(1), protecting(2))
			x.pcc(working(1).Resignalled().Via(route(5)...).Report(0))
			x.pastWindow()
			x.members("7: 1 working", "7: 2 protection")
		}},
		{"the new path keeps the LSP in the group", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(1).Resignalled().Report(0))
			x.pcc(removed(working(1)).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"membership belongs to the path, and goes with it", func(x *exchange) {
			x.start(working(1))
			x.pcc(lsp(1).Resignalled().Report(0))
			x.pcc(removed(working(1)).Report(0))
			x.pcc(working(2).Report(0))
			x.members("7: 2 working")
		}},
		{"all-zero identifiers remove every path", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(1).Resignalled().Report(0))
			x.pcc(pcep.Report(pcep.LSP(1, pcep.Remove|pcep.Delegate, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0)), pcep.ERO()))
			x.pcc(working(2).Report(0))
			x.members("7: 2 working")
		}},
		{"a signalled path takes over the membership of LSP ID 0", func(x *exchange) {
			x.start(asPath(working(1), 0).Without(pcep.Up))
			x.pcc(lsp(1).Report(0))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"LSP ID 0 leaves nothing once the signalled path is removed", func(x *exchange) {
			x.start(asPath(working(1), 0).Without(pcep.Up))
			x.pcc(working(1).Report(0))
			x.pcc(removed(working(1)).Report(0))
			x.pcc(working(2).Report(0))
		}},
		{"a removal that repeats its association joins nothing", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(1).With(pcep.Remove).Report(0))
			x.members()
		}},
		{"PCInitiate ignores the R flag", func(x *exchange) {
			x.start(working(1))
			x.pastGrace()
			x.pce(lsp(2).In(ppag(work).WithR()).Initiate(1), fault("ppag-1plus1-overflow", "26/10"))
		}},
		{"a faulty membership is shown as such", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.members("7: 1 working", "7: 2 working ppag-1plus1-overflow")
		}},
		{"a faulty membership is not held against later members", func(x *exchange) {
			x.start(working(1))
			x.pcc(inTunnel(protecting(2), 11).Report(0), fault("ppag-tunnel-mismatch", "26/9"))
			x.pcc(protecting(3).Report(0))
		}},
		{"a faulty membership can be put right", func(x *exchange) {
			x.start(working(1))
			x.pcc(working(2).Report(0), fault("ppag-1plus1-overflow", "26/10"))
			x.pcc(protecting(2).Report(0))
			x.members("7: 1 working", "7: 2 protection")
		}},
	}
}
