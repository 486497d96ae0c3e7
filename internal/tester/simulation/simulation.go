// Package simulation joins the lawful routers and PCEs of package peer by a
// network with delays and failures, and records what a capture would show. The
// seed decides everything, so a run can be repeated.
package simulation

import (
	"fmt"
	"math/rand/v2"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// Situations of the network, beside those of package peer.
const (
	Connected     peer.Situation = "connects"
	Reconnected   peer.Situation = "reconnects"
	ClosedInOrder peer.Situation = "closes a session"
	Reset         peer.Situation = "resets a connection"
	Crashed       peer.Situation = "crashes"
	Rebooted      peer.Situation = "reboots"
	Crossed       peer.Situation = "sends across a message in flight"
	Split         peer.Situation = "sends more than fits a segment"
)

// A Run is a finished simulation.
type Run struct {
	Seed uint64
	// Routers and PCEs are as they ended: at rest, with every session synchronized
	// unless a fault closed one.
	Routers []*peer.PCC
	PCEs    []*peer.PCE
	// Situations counts what happened, from the injection on if there is one.
	Situations map[peer.Situation]int
	// Injected is the first frame of the whole view that need not be lawful, or 0.
	Injected int

	packets []packet
	notes   []note
}

// A Holding is what a router holds at the end, as far as its session with one PCE
// can tell it: so it is also what a reader of that session should show.
type Holding struct {
	Router *peer.PCC
	PCE    *peer.PCE
	LSPs   []peer.LSP // by PLSP-ID
}

// Reported says that the living session has told of an LSP. After a skipped
// synchronization, the PCE knows the others from an earlier session (RFC 8232 §3.2).
func (h Holding) Reported(l peer.LSP) bool { return h.Router.HasReported(l.PLSPID, h.PCE.Address()) }

// Holdings returns one for each router and PCE.
func (r *Run) Holdings() (holdings []Holding) {
	for _, router := range r.Routers {
		for _, pce := range r.PCEs {
			holdings = append(holdings, Holding{router, pce, router.LSPsAsToldTo(pce.Address())})
		}
	}
	return holdings
}

// Lawful runs a seed's network, in which nobody breaks a rule.
func Lawful(seed uint64) *Run {
	w := newWorld(seed, false)
	w.play()
	return w.run
}

// A world is a simulation under way.
type world struct {
	clock
	run     *Run
	dice    *rand.Rand
	ipv6    bool
	routers []*router
	pces    []*controller
	links   []*link
	// frozen stops routers from reconnecting.
	frozen bool

	lastName, lastHop, lastGroup int
}

type router struct {
	*host
	*peer.PCC
	sr, srv6 bool
}

type controller struct {
	*host
	*peer.PCE
}

// msd is the SID depth of the routers that have a limit.
const msd = 4

// newWorld builds the network. A fully equipped one has all that any fault needs.
func newWorld(seed uint64, fullyEquipped bool) *world {
	w := &world{clock: clock{now: epoch}, run: &Run{Seed: seed, Situations: map[peer.Situation]int{}}, dice: rand.New(rand.NewPCG(seed, 1))}
	w.ipv6 = w.chance(0.2)
	has := func(probability float64) bool { return w.chance(probability) || fullyEquipped }
	equip := func(h *host, sr bool) peer.Config {
		config := peer.Config{
			Address: h.address, Keepalive: pick[uint8](w, 5, 10, 30, 30), SR: sr, Seed: w.dice.Uint64(),
			Stateful: pcep.CanUpdate | pcep.CanInstantiate,
			Observe:  func(situation peer.Situation, lsp string) { w.note(h, situation, lsp) },
		}
		for _, option := range []pcep.Capabilities{pcep.IncludesDBVersion, pcep.CanTriggerResync, pcepext.CanColor} {
			if has(0.75) {
				config.Stateful |= option
			}
		}
		if sr {
			config.SRv6, config.Policies = w.ipv6 && has(0.85), w.chance(0.7)
			config.Invalidation, config.PolicyRequests = config.Policies && has(0.8), config.Policies && has(0.7)
			config.MaxLists = pick[uint16](w, 0, 2, 4, 255)
		}
		return config
	}
	for i := 0; i == 0 || i == 1 && has(0.75); i++ {
		h := w.newHost(fmt.Sprint("pce", i+1), 101+i)
		config := peer.PCEConfig{Config: equip(h, true), FindRoute: w.route}
		config.Juniper = has(0.8)
		pce := peer.NewPCE(config)
		h.speaker = pce
		w.pces, w.run.PCEs = append(w.pces, &controller{h, pce}), append(w.run.PCEs, pce)
	}
	for i := range 2 + w.dice.IntN(2) {
		h := w.newHost(fmt.Sprint("r", i+1), 1+i)
		config := peer.PCCConfig{
			Config: equip(h, has(0.8)), RedelegationTimeout: pick[time.Duration](w, 0, 3, 10, 10) * time.Second,
			SignallingTime: pick[time.Duration](w, 50, 500, 3000) * time.Millisecond,
		}
		config.StateTimeout = config.RedelegationTimeout + w.between(5*time.Second, 40*time.Second)
		if has(0.7) {
			config.MSD = msd
		}
		if !has(0.8) {
			config.MaxInitiated = 3
		}
		if config.SR && !config.Policies && !w.ipv6 && w.chance(0.5) { // older than all these documents
			config.Juniper, config.MaxLists, config.Stateful = true, 0, config.Stateful&^pcepext.CanColor
		}
		pcc := peer.NewPCC(config)
		h.speaker = pcc
		w.routers, w.run.Routers = append(w.routers, &router{h, pcc, config.SR, config.SRv6}), append(w.run.Routers, pcc)
	}
	w.wire()
	return w
}

// address returns a host of one of the documentation networks.
func (w *world) address(network [3]byte, host int) netip.Addr {
	if w.ipv6 {
		return netip.AddrFrom16([16]byte{0x20, 0x01, 0x0d, 0xb8, 0, network[2], 14: byte(host >> 8), 15: byte(host)})
	}
	return netip.AddrFrom4([4]byte{network[0], network[1], network[2] + byte(host>>8), byte(host)})
}

func (w *world) note(h *host, situation peer.Situation, lsp string) {
	w.run.Situations[situation]++
	w.run.notes = append(w.run.notes, note{w.now, h.name, situation, lsp})
}

func (w *world) chance(probability float64) bool { return w.dice.Float64() < probability }

// between returns whole microseconds, which is what a pcap file keeps.
func (w *world) between(least, most time.Duration) time.Duration {
	return (least + time.Duration(w.dice.Int64N(int64(most-least)+1))).Truncate(time.Microsecond)
}

func pick[T any](w *world, items ...T) T { return items[w.dice.IntN(len(items))] }
