package peer

import (
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// Config is what a PCC and a PCE have in common.
type Config struct {
	Address netip.Addr
	// Keepalive is in seconds, 63 at most. The dead timer is four times as long.
	Keepalive uint8
	// Stateful may have the flags of RFC 8232 (but D), RFC 9753 and RFC 9863.
	Stateful pcep.Capabilities
	// Stateless leaves the stateful TLV out of the Open.
	Stateless bool
	// Draft follows the early drafts: an instantiation needs END-POINTS, one without
	// a name earns 6/14, and a 1:N group has one working and N protection LSPs.
	Draft bool
	// MaxWorking is the N of a 1:N group. 0 is no limit.
	MaxWorking int
	// SRLGFlag is the mask of the RP flag that asks a PCE for SRLGs (draft-dhody-pce-recv-srlg), or 0.
	SRLGFlag uint32
	// NoGroupTypes leaves the association types out of the Open.
	NoGroupTypes bool
	// Bidirectional announces association types 4 and 5 (RFC 9059), and Trees P2MP (RFC 8306, RFC 8623).
	Bidirectional, Trees bool
	// SR announces segment routing beside RSVP-TE or, with NoRSVP, in its place.
	SR, NoRSVP bool
	// SRv6 (RFC 9603) and Policies (RFC 9862) need SR. Invalidation and PolicyRequests
	// are the I and L flags of the latter.
	SRv6, Policies, Invalidation, PolicyRequests bool
	// Algorithms sets the S flag of RFC 9933, for SR and SRv6.
	Algorithms bool
	// Juniper announces that vendor's earlier encoding of policies and binding SIDs. A
	// router has it in place of Policies and RFC 9604, and a PCE beside them.
	Juniper bool
	// MaxLists is the most segment lists of one path, or 0 without multipath.
	MaxLists uint16
	Seed     uint64
	// Observe, if set, is told of each situation, with the LSP's name if it has one.
	Observe func(situation Situation, lsp string)
}

// A speaker is the clock, the dice and the sessions of a PCC or a PCE.
type speaker struct {
	// Mishaps is the probability that something lawful goes badly: a path is
	// not found or not accepted, signalling fails, a delegation is declined.
	Mishaps float64

	config   Config
	dice     *rand.Rand
	now      time.Time
	timers   []*timer // soonest first
	sessions []*Session
	// sessionIDs holds the last one used with each peer (RFC 5440 §7.3).
	sessionIDs map[netip.Addr]uint8
	fault      Fault

	lastDiscriminator uint32

	batches        bool // several entries in one message
	namesRSVP      bool // sends the optional PATH-SETUP-TYPE for RSVP-TE
	namesAgent     bool // sends a SPEAKER-ENTITY-ID
	namesPolicies  bool
	repeatsPolicy  bool // sends a path's association though nothing in it changes
	statesDefaults bool // sends a preference of 100 and a weight of 1
}

func newSpeaker(config Config) speaker {
	p := speaker{config: config, dice: rand.New(rand.NewPCG(config.Seed, 0)), sessionIDs: map[netip.Addr]uint8{}}
	p.batches, p.namesRSVP, p.namesAgent = p.coin(), p.coin(), p.coin()
	p.namesPolicies, p.repeatsPolicy, p.statesDefaults = p.coin(), p.coin(), p.coin()
	return p
}

// Address returns the speaker's own address.
func (p *speaker) Address() netip.Addr { return p.config.Address }

// Advance sets the clock, and does what has become due.
func (p *speaker) Advance(now time.Time) {
	p.now = now
	for len(p.timers) > 0 && !p.timers[0].at.After(now) {
		due := p.timers[0]
		p.timers = p.timers[1:]
		due.fire()
	}
	for _, s := range slices.Clone(p.sessions) {
		s.keepTime()
	}
}

// Deadline returns when Advance must next be called, or the zero time.
func (p *speaker) Deadline() (deadline time.Time) {
	if len(p.timers) > 0 {
		deadline = p.timers[0].at
	}
	for _, s := range p.sessions {
		deadline = sooner(deadline, sooner(s.keepaliveDue(), s.patienceEnds()))
	}
	return deadline
}

// Settled reports that nothing but Keepalives will be sent unprompted.
func (p *speaker) Settled() bool { return len(p.timers) == 0 }

func sooner(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

type timer struct {
	at   time.Time
	fire func()
}

func (p *speaker) after(d time.Duration, fire func()) *timer {
	t := &timer{p.now.Add(d), fire}
	i := len(p.timers)
	for i > 0 && p.timers[i-1].at.After(t.at) {
		i--
	}
	p.timers = slices.Insert(p.timers, i, t)
	return t
}

func (p *speaker) cancel(t *timer) {
	p.timers = slices.DeleteFunc(p.timers, func(other *timer) bool { return other == t })
}

func (p *speaker) coin() bool   { return p.dice.IntN(2) == 0 }
func (p *speaker) mishap() bool { return p.dice.Float64() < p.Mishaps }

func (p *speaker) note(situation Situation, lsp string) {
	if p.config.Observe != nil {
		p.config.Observe(situation, lsp)
	}
}
