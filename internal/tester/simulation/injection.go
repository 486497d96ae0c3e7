package simulation

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// aftermath outlasts the answer window, and a Keepalive after it.
const aftermath = 70 * time.Second

// Faulty runs a seed's lawful story and then, with the network at rest so that
// no crossing message excuses it, one of the Injections.
func Faulty(seed uint64, injection string) (*Run, error) {
	i := slices.IndexFunc(scenes, func(s scene) bool { return s.name == injection })
	if i < 0 {
		return nil, fmt.Errorf("no injection is named %q; choose among %v", injection, Injections())
	}
	w := newWorld(seed, true)
	w.play()
	s := &stage{world: w, link: pick(w, w.links...)}
	s.prepare()
	w.frozen, w.run.Injected = true, len(w.run.packets)+1
	clear(w.run.Situations)
	for _, f := range scenes[i].faults {
		s.hostOf(f.side).speaker.Inject(f.fault)
	}
	w.act(s.hostOf(scenes[i].actor), func() { s.err = errors.Join(s.err, scenes[i].action(s)) })
	w.pass(aftermath)
	for _, h := range []*host{s.router.host, s.pce.host} {
		if f := h.speaker.Injected(); f != "" {
			s.err = errors.Join(s.err, fmt.Errorf("%s had no occasion for %s", h.name, f))
		}
	}
	return w.run, s.err
}

// Injections returns the names that Faulty takes.
func Injections() (names []string) {
	for _, s := range scenes {
		names = append(names, s.name)
	}
	return names
}

// A stage is a router and a PCE, with LSPs of each kind for a fault to be about.
type stage struct {
	*world
	*link
	err error
	// All are configured and delegated to the PCE, unless their names say otherwise.
	rsvp, sr, undelegated, initiated peer.LSP
	passive                          peer.LSP // RSVP and undelegated, as a PCE may take no request for an SR Policy
	onePlusOne, oneToN, disjoint     peer.LSP // the last member of each group
	alone                            peer.LSP // the working SR LSP of a 1+1 group with no other
}

func (s *stage) hostOf(side side) *host {
	if side == pcc {
		return s.router.host
	}
	return s.pce.host
}

func (s *stage) prepare() {
	setup := s.setupFor(s.router)
	configure := func(pce netip.Addr, plans ...peer.Plan) peer.LSP {
		for _, plan := range plans {
			s.act(s.router.host, func() { s.err = errors.Join(s.err, s.add(plan, pce)) })
		}
		return s.newest()
	}
	ours := s.pce.address
	s.rsvp, s.sr = configure(ours, s.plan(dissect.SetupRSVP)), configure(ours, s.plan(dissect.SetupSR))
	s.undelegated = configure(netip.Addr{}, s.plan(setup))
	s.passive = configure(netip.Addr{}, s.plan(dissect.SetupRSVP))
	s.onePlusOne = configure(ours, s.protected(s.router.host, dissect.SetupRSVP, pcep.OnePlusOne)...)
	s.oneToN = configure(ours, s.protected(s.router.host, setup, pcep.OneToN)...)
	s.alone = configure(ours, s.protected(s.router.host, dissect.SetupSR, pcep.OnePlusOne)[0])
	s.disjoint = configure(ours, s.plan(setup, s.world.disjoint(s.router.host)))
	s.act(s.pce.host, func() { s.err = errors.Join(s.err, s.create(s.plan(setup))) })
	s.settle()
	s.initiated = s.newest()
}

func (s *stage) newest() peer.LSP {
	lsps := s.router.LSPs()
	return lsps[len(lsps)-1]
}

func (s *stage) create(plans ...peer.Plan) error { return s.pce.Create(s.router.address, plans...) }

func (s *stage) configure(plan peer.Plan) error { return s.add(plan, s.pce.address) }

func (s *stage) reroute(l peer.LSP) error {
	return s.pce.Update(s.router.address, l.PLSPID, peer.Change{Route: s.route(l.Setup, l.Destination)})
}

// beside plans another LSP in just the place that l has in its group.
func (s *stage) beside(l peer.LSP) peer.Plan {
	return s.planTo(l.Destination, l.Setup, slices.Clone(l.Groups)...)
}

// partner plans the protection LSP that a working one lacks.
func (s *stage) partner() peer.Plan {
	plan := s.beside(s.alone)
	plan.Groups[0].Protecting = true
	return plan
}

func (s *stage) otherPCE() *controller {
	return s.pces[1-slices.Index(s.pces, s.pce)]
}
