package rfc9059_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func open() pcep.Message {
	// The ranges of types 4 and 5: 100 IDs from 1000.
	ranges := pcep.RawTLV(29, []byte{0, 0, 0, 4, 3, 232, 0, 100, 0, 0, 0, 5, 3, 232, 0, 100})
	return pcep.Open(Stateful(), RSVPAndSR(UnlimitedDepth, 0), pcep.AssociationTypes(4, 5), ranges)
}

func startOn(x *Exchange, router string, tunnels ...pcep.Tunnel) {
	x.Session = x.Connect(router, Controller)
	x.Open(open(), open())
	x.Sync(tunnels...)
}

func start(x *Exchange, tunnels ...pcep.Tunnel) { startOn(x, Router, tunnels...) }

func single(flags uint32) pcep.Object {
	return pcepext.SingleSided(9, Router, pcepext.Direction(flags))
}
func double(flags uint32) pcep.Object {
	return pcepext.DoubleSided(9, Router, pcepext.Direction(flags))
}

// there and back are the two LSPs of single-sided group 9.
func there() pcep.Tunnel { return LSP(1).In(single(0)) }
func back() pcep.Tunnel {
	return Between(LSP(2), Tail, Router).Via(pcep.Hops("203.0.113.2", Router)...).In(single(pcepext.Reverse))
}

// refused is a pair of reports of which the PCE rightly refuses the faulty one.
func refused(expected Expectation, value uint8, faulty pcep.Tunnel) Script {
	return func(x *Exchange) {
		start(x, there())
		x.PCCSends(faulty.Report(0), expected)
		x.PCESends(PCErr(26, value), Rightly())
		x.PastWindow()
	}
}

func accepted(sound pcep.Tunnel) Script {
	return func(x *Exchange) {
		start(x, there())
		x.PCCSends(sound.Report(0))
		x.PastWindow()
	}
}

func TestRules(t *testing.T) {
	other, reverse := pcepext.DoubleSided(8, Router), pcepext.Direction(pcepext.Reverse)
	Rules(t, "RFC 9059",
		Pair{Rule: "bidir-setup-type", Fires: func(x *Exchange) {
			start(x)
			x.PCESends(SR(1, 16001).In(double(0)).Initiate(1), Fault("bidir-setup-type", "26/16").Saying("setup type 1"))
			x.PCCSends(Refusal(1, 26, 16), Rightly())
		}, NearMiss: accepted(back())},
		Pair{Rule: "bidir-two-groups", Fires: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(there().In(other).Report(0), Fault("bidir-two-groups", "26/14").Saying("group 8", "group 9"))
			x.PCESends(PCErr(26, 14), Rightly())
		}, NearMiss: func(x *Exchange) {
			start(x, there(), back())
			x.PCCSends(there().In(other, single(0).WithR()).Report(0))
		}},
		Pair{
			Rule: "bidir-direction-mismatch", NearMiss: accepted(back()),
			Fires: refused(Fault("bidir-direction-mismatch", "26/17").Saying("second forward", "lsp-1"), 17, back().In(pcepext.SingleSided(9, Router))),
		},
		Pair{
			Rule: "bidir-tunnel-mismatch", NearMiss: accepted(back()),
			Fires: refused(Fault("bidir-tunnel-mismatch", "26/15").Saying("Tunnel ID 11", "has 10"), 15, InTunnel(back(), 11)),
		},
		Pair{
			Rule: "bidir-endpoint-mismatch", NearMiss: accepted(back()),
			Fires: refused(Fault("bidir-endpoint-mismatch", "26/19").Saying(Elsewhere, Tail), 19, Between(back(), Elsewhere, Router)),
		},
		Pair{
			Rule: "bidir-corouted-mismatch", NearMiss: accepted(back()),
			Fires: refused(Fault("bidir-corouted-mismatch", "26/18"), 18, back().In(single(pcepext.Reverse|pcepext.CoRouted))),
		},
		Pair{Rule: "bidir-tlv-duplicate", Fires: func(x *Exchange) {
			start(x, there())
			x.PCCSends(back().In(pcepext.SingleSided(9, Router, reverse, pcepext.Direction(0))).Report(0), Warning("bidir-tlv-duplicate"))
		}, NearMiss: accepted(back())},
		Pair{Rule: "bidir-partner-missing", Fires: func(x *Exchange) {
			start(x)
			x.PCCSends(there().Report(0), Warning("bidir-partner-missing").Saying("reported", "forward"))
			x.PastWindow()
		}, NearMiss: accepted(back())},
		Pair{Rule: "bidir-split-delegation", Fires: func(x *Exchange) {
			start(x, there())
			x.PCCSends(back().Without(pcep.Delegate).Report(0), Warning("bidir-split-delegation"))
			x.PastWindow()
		}, NearMiss: accepted(back())},
	)
}
