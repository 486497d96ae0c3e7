package rfc9604_test

import (
	"fmt"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestBindingSIDsFollowTheReports(t *testing.T) {
	reports := func(lsps ...pcep.Tunnel) Script {
		return func(x *Exchange) {
			for _, l := range lsps {
				x.PCCSends(l.Report(0))
			}
		}
	}
	early := func(value uint32) pcep.TLV { return pcepext.EarlyBinding(65505, value) }
	old, next := WithTLVs(LSP(1), early(24001)), WithTLVs(LSP(1).Resignalled(), early(24002))
	for _, c := range []struct {
		name   string
		script Script
		want   string
	}{
		{"each type", reports(bound(1, label(16), pcepext.BindingLabelEntry(17), pcepext.BindingSID("2001:db8::1"), structured(16))), "[16 17 2001:db8::1 2001:db8::b]"},
		{"no value", reports(bound(1, anyLabel, pcepext.BindingSID("::"), pcep.RawTLV(55, []byte{9, 0, 0, 0, 1, 2, 3, 4}), early(0))), "[]"},
		{"left out", reports(bound(1, label(24001)), bound(1)), "[24001]"},
		{"added", reports(bound(1, label(24001)), bound(1, label(24002))), "[24001 24002]"},
		{"replaced", reports(bound(1, label(24001)), bound(1, unbind(label(24001)), label(24002))), "[24002]"},
		{"withdrawn", reports(bound(1, label(24001)), bound(1, unbind(label(24001)))), "[]"},
		{"retyped", reports(bound(1, label(24001)), bound(1, pcepext.BindingLabelEntry(24001), unbind(label(24001)))), "[24001]"},
		{"in TLV 31", reports(bound(1, pcepext.EarlyBinding(31, 24001))), "[24001]"},
		{"in TLV 60", reports(bound(1, pcepext.EarlyBinding(60, 24001))), "[24001]"},
		{"a vendor's is replaced", reports(bound(1, early(24001)), bound(1, early(24002))), "[24002]"},
		{"a vendor's is left out", reports(bound(1, early(24001)), bound(1)), "[]"},
		{"in both forms, then left out", reports(bound(1, early(24001), label(24001)), bound(1)), "[24001]"},
		{"make-before-break", reports(old, next, Removed(old)), "[24002]"},
		{"the PLSP-ID is used again", func(x *Exchange) {
			x.PCESends(bound(1, label(24001)).Initiate(1))
			x.PCCSends(bound(1, label(24001)).With(pcep.Create).Report(1))
			x.PCESends(bound(1).Delete(2))
			x.PCCSends(bound(1).With(pcep.Create).Deleted(2))
			x.PCCSends(bound(1).Named("other").Report(0))
		}, "[]"},
		{"only asked for", func(x *Exchange) {
			x.PCESends(bound(1, label(24001)).Initiate(1))
			x.PCCSends(bound(1).With(pcep.Create).Report(1))
			x.PCESends(bound(1, label(24002)).Update(2))
			x.PCCSends(bound(1).With(pcep.Create).Report(2))
		}, "[]"},
		{"a withdrawal is only asked for", func(x *Exchange) {
			x.PCCSends(bound(1, label(24001)).Report(0))
			x.PCESends(bound(1, unbind(label(24001))).Update(1))
		}, "[24001]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			x := Script(func(x *Exchange) { x.Start(); c.script(x) }).Play()
			l, ok := Judge(x.Segments(), x.Options).Sessions[0].LSP(1)
			var got []analyze.BindingSID
			if l.Steering != nil {
				got = l.Steering.BindingSIDs
			}
			if !ok || fmt.Sprint(got) != c.want {
				t.Errorf("the bindings are %v, want %s; the LSP exists: %t", got, c.want, ok)
			}
		})
	}
}

func TestAnInstantiationIgnoresTheRemovalFlag(t *testing.T) {
	Scenarios(t, Scenario{Name: "its value is asked for", Script: func(x *Exchange) {
		startBinding(x)
		x.PCESends(bound(1, unbind(label(24001))).Initiate(2))
		x.PCCSends(bound(1).With(pcep.Create).Report(2), Warning("binding-not-allocated").Saying("24001"))
		x.PastWindow()
	}})
}
