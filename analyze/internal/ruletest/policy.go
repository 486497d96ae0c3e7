package ruletest

import (
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// PathID identifies candidate path n of the controller.
func PathID(n uint32) pcep.TLV { return pcepext.CandidatePath(pcepext.FromPCEP, 65000, Controller, n) }

// InPolicy is t in the router's SR Policy of this colour to Tail, with just these further TLVs.
func InPolicy(t pcep.Tunnel, color uint32, tlvs ...pcep.TLV) pcep.Tunnel {
	return t.In(pcepext.Policy(Router, color, Tail, tlvs...))
}

// Candidate is an SR LSP that is candidate path n of the policy of colour 100.
func Candidate(n uint32, tlvs ...pcep.TLV) pcep.Tunnel {
	return InPolicy(SR(n, 16000+n, 16009), 100, append([]pcep.TLV{PathID(n)}, tlvs...)...)
}
