package rfc9863_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestRules(t *testing.T) {
	Rules(t, "RFC 9863", append(colorPairs(), mismatchPair())...)
}

func TestScenarios(t *testing.T) {
	Scenarios(t, append(colorScenarios(), protectionScenarios()...)...)
}

func open(flags pcep.Capabilities, tlvs ...pcep.TLV) pcep.Message {
	return pcep.Open(append([]pcep.TLV{pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate | flags)}, tlvs...)...)
}

func start(x *Exchange, tunnels ...pcep.Tunnel) {
	x.Establish(open(pcepext.CanColor), open(pcepext.CanColor))
	x.Sync(tunnels...)
}

func colored(t pcep.Tunnel, color uint32) pcep.Tunnel { return WithTLVs(t, pcepext.Color(color)) }
