package standin

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// What the devices have that no Open tells.
const (
	MaxWorking = 2
	SRLGFlag   = 1 << 20
)

// The PLSP-IDs of a router's configured LSPs.
const (
	kept dissect.PLSPID = iota + 1
	delegated
)

var epoch = time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)

// Everything returns the configuration of a device with every feature.
func Everything(address netip.Addr) peer.Config {
	return peer.Config{
		Address: address, Keepalive: 30, MaxWorking: MaxWorking, SRLGFlag: SRLGFlag, MaxLists: 2,
		Stateful: pcep.CanUpdate | pcep.CanInstantiate | pcep.IncludesDBVersion | pcep.CanTriggerResync | pcep.CanTriggerInitialSync | pcepext.CanColor | pcepext.CanRelax,
		SR:       true, SRv6: true, Policies: true, PolicyRequests: true, Algorithms: true, Bidirectional: true, Trees: true,
	}
}

// Router returns a PCC with two configured LSPs. It delegates one, and asks for the path of the other in each session.
func Router(config peer.Config, tester netip.Addr) *Device { return SmallRouter(config, tester, 0) }

// SmallRouter is Router with room for so many PCE-initiated LSPs. 0 is no limit.
func SmallRouter(config peer.Config, tester netip.Addr, room int) *Device {
	pcc := peer.NewPCC(peer.PCCConfig{
		Config: config, MSD: 4, MaxInitiated: room, RedelegationTimeout: time.Minute, StateTimeout: time.Hour, SignallingTime: 200 * time.Millisecond,
	})
	pcc.Advance(epoch)
	for _, name := range []string{"kept", "delegated"} {
		destination := config.Address.Next()
		if _, err := pcc.Configure(peer.Plan{Name: name, Destination: destination, Route: route(dissect.SetupRSVP, destination)}, netip.Addr{}); err != nil {
			panic(err) // a new router takes any plain LSP
		}
	}
	return &Device{speaker: pcc, PCC: pcc, tester: tester, now: epoch}
}

// Controller returns a PCE that finds a path for each request, and for each delegated LSP that has none.
// It repeats the binding of a delegated LSP in an update, and so shows that it knows bindings.
func Controller(config peer.Config, tester netip.Addr) *Device {
	pce := peer.NewPCE(peer.PCEConfig{Config: config, FindRoute: route, FindSRLGs: func(peer.Route) []uint32 { return []uint32{7} }, TriggerDelay: time.Minute})
	return &Device{speaker: pce, PCE: pce, tester: tester, now: epoch}
}

func route(setup dissect.SetupType, destination netip.Addr) peer.Route {
	switch setup {
	case dissect.SetupRSVP:
		return pcep.Hops(destination.String())
	case dissect.SetupSR:
		return pcep.Labels(16009)
	default:
		return nil
	}
}

// Operate does what the device does of its own accord. What the session does not allow is left undone.
func (d *Device) Operate(session *peer.Session) {
	switch {
	case !session.Up() || d.asked:
	case d.PCC != nil:
		d.asked = true
		_ = d.PCC.Delegate(delegated, d.tester)
		_ = d.PCC.RequestPath(kept, d.tester)
	default:
		for _, l := range d.PCE.LSPs(d.tester) {
			switch {
			case !l.Controller.IsValid():
			case len(l.Bindings) > 0:
				d.asked = d.PCE.Update(d.tester, l.PLSPID, peer.Change{Route: l.Newest().Route, Bind: l.Bindings}) == nil
			case len(l.Newest().Route) == 0:
				d.asked = d.PCE.Update(d.tester, l.PLSPID, peer.Change{Route: route(l.Setup, l.Destination)}) == nil
			}
		}
	}
}
