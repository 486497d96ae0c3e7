package rfc9862_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 9862", slices.Concat(capabilityPairs(), associationPairs(), identityPairs())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, slices.Concat(capabilityScenarios(), associationScenarios(), identityScenarios())...)
}

const everyFlag = pcepext.PolicyPriority | pcepext.PolicyExplicitNull | pcepext.PolicyInvalidation | pcepext.PolicyStateless

// establish opens a session for SR, with these further TLVs in each Open.
func establish(x *Exchange, pcc, pce []pcep.TLV, tunnels ...pcep.Tunnel) {
	x.Dial()
	openOn(x, pcc, pce)
	x.Sync(tunnels...)
}

func openOn(x *Exchange, pcc, pce []pcep.TLV) {
	x.Open(pcep.Open(append([]pcep.TLV{Stateful(), RSVPAndSR(0, SIDDepth)}, pcc...)...),
		pcep.Open(append([]pcep.TLV{Stateful(), RSVPAndSR(UnlimitedDepth, 0)}, pce...)...))
}

func offering(flags uint32) []pcep.TLV {
	return []pcep.TLV{pcep.AssociationTypes(6), pcepext.PolicyCapability(flags)}
}

func start(x *Exchange, tunnels ...pcep.Tunnel) {
	establish(x, offering(everyFlag), offering(everyFlag), tunnels...)
}

// startAsDrafts opens a session between two speakers that have no SRPOLICY-CAPABILITY.
func startAsDrafts(x *Exchange) {
	listed := []pcep.TLV{pcep.AssociationTypes(6)}
	establish(x, listed, listed)
	incomplete := Warning("policy-capability-incomplete").Somewhere()
	x.Earn(x.PCC, 0, incomplete, incomplete.ByReceiver())
}

func created(t pcep.Tunnel) pcep.Tunnel { return t.With(pcep.Create) }

func bare(n uint32) pcep.Tunnel { return Candidate(n).In() }
