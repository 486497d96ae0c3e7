package rfc9862_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestRemovalOfNewestPath(t *testing.T) {
	removes := func(path pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, Candidate(1))
			x.PCCSends(Candidate(1).Resignalled().Report(0))
			x.PCCSends(Removed(path).Report(0))
			x.PastGrace()
			x.PCCSends(twin().Report(0), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "it may remove the whole SR path", Script: removes(Candidate(1).Resignalled())},
		Scenario{Name: "that of an older one does not", Script: removes(Candidate(1), Fault("policy-path-id-duplicate"))},
	)
}

func TestBindingOfRemovedPath(t *testing.T) {
	label := pcepext.BindingLabel(24001)
	first, second := WithTLVs(Candidate(1), label).With(pcep.Active), InPolicy(bare(2), 200, PathID(2)).With(pcep.Active)
	replaces := func(tlv pcep.TLV, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, first, second)
			x.PCCSends(WithTLVs(first, tlv).Resignalled().Report(0))
			x.PCCSends(Removed(first).Without(pcep.Active).Report(0))
			x.PCESends(WithTLVs(second, label).Update(1))
			x.PCCSends(WithTLVs(second, label).Report(1), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "the new path has withdrawn it", Script: replaces(pcepext.Unbind(label))},
		Scenario{Name: "the new path keeps it", Script: replaces(label, Warning("policy-binding-conflict"))},
	)
}
