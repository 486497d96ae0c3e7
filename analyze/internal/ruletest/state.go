package ruletest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

// WantStatus expects a rule to end with this status.
func (x *Exchange) WantStatus(rule analyze.RuleID, want analyze.Status) {
	x.Then(func(t *testing.T, r analyze.Result) {
		if got := statusOf(r, rule); got != want {
			t.Errorf("%s is %q, want %q", rule, got, want)
		}
	})
}

// WantRouterAsPCC expects the first session to have the router as its PCC, and the controller as its PCE.
func (x *Exchange) WantRouterAsPCC() {
	x.Then(func(t *testing.T, r analyze.Result) {
		info := r.Sessions[0].Info()
		if info.PCC.Address.Addr().String() != Router || info.PCE.Address.Addr().String() != Controller {
			t.Errorf("the PCC is %v and the PCE %v", info.PCC.Address, info.PCE.Address)
		}
	})
}

func statusOf(r analyze.Result, rule analyze.RuleID) analyze.Status {
	for _, outcome := range r.Rules {
		if outcome.Rule.ID == rule {
			return outcome.Status
		}
	}
	return "absent"
}

// WantComplete expects the session to be seen from both Opens with no gap, or not.
func (x *Exchange) WantComplete(want bool) {
	x.Then(func(t *testing.T, r analyze.Result) {
		if info := r.Sessions[0].Info(); info.Complete != want || (info.Blind == "") != want {
			t.Errorf("Complete is %t because %q, want %t", info.Complete, info.Blind, want)
		}
	})
}

// WantLSPs expects the last session to hold just the LSPs of these names, in order of PLSP-ID.
func (x *Exchange) WantLSPs(want ...string) {
	x.Then(func(t *testing.T, r analyze.Result) {
		var got []string
		session := r.Sessions[len(r.Sessions)-1]
		for _, id := range session.PLSPIDs() {
			state, _ := session.LSP(id)
			got = append(got, state.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("the LSPs are %q, want %q", got, want)
		}
	})
}

// WantFirstLSP expects something of the LSP with PLSP-ID 1.
func (x *Exchange) WantFirstLSP(claim string, holds func(analyze.LSP) bool) {
	x.Then(func(t *testing.T, r analyze.Result) {
		if state, ok := r.Sessions[0].LSP(1); !ok || !holds(state) {
			t.Errorf("want an LSP that %s, got %+v", claim, state)
		}
	})
}

// WantMembers expects the last session's groups to hold just these, each as
// "group: PLSP-ID role", with the rule that it breaks if any.
func (x *Exchange) WantMembers(want ...string) {
	x.Then(func(t *testing.T, r analyze.Result) {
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
