package simulation

import (
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A speaker is a PCC or a PCE, as its host drives it.
type speaker interface {
	Advance(time.Time)
	Deadline() time.Time
	Settled() bool
	Inject(peer.Fault)
	Injected() peer.Fault
}

// A host runs a speaker, and has the ends of its connections.
type host struct {
	name    string
	address netip.Addr
	speaker speaker
	sockets []*socket
	// slowness is the longest that it leaves received bytes unread.
	slowness time.Duration
	// toTap is the delay between it and the point of capture.
	toTap time.Duration
	alarm time.Time
	down  bool
}

// A link is a router's standing wish for a session with one PCE.
type link struct {
	router      *router
	pce         *controller
	segmentSize int
	fixedPort   bool
	connections int
	// pccEnd and pceEnd are those of the latest connection.
	pccEnd, pceEnd *socket
}

func (w *world) newHost(name string, number int) *host {
	return &host{
		name: name, address: w.address([3]byte{192, 0, 2}, number),
		slowness: pick[time.Duration](w, 1, 30, 250) * time.Millisecond,
		toTap:    w.between(20*time.Microsecond, pick[time.Duration](w, 0, 5, 100)*time.Millisecond+50*time.Microsecond),
	}
}

func (w *world) wire() {
	for _, r := range w.routers {
		for _, pce := range w.pces {
			l := &link{router: r, pce: pce, segmentSize: pick(w, 100, 536, 1448, 1448), fixedPort: w.chance(0.5)}
			w.links = append(w.links, l)
			w.after(w.between(time.Millisecond, 4*time.Second), func() { w.dial(l) })
		}
	}
}

// act runs something on a host, and then sends what its sessions have to say.
func (w *world) act(h *host, action func()) {
	h.speaker.Advance(w.now)
	action()
	for _, s := range slices.Clone(h.sockets) {
		s.drain()
	}
	if due := h.speaker.Deadline(); !due.IsZero() && (!h.alarm.After(w.now) || due.Before(h.alarm)) {
		alarm := due.Add(time.Microsecond).Truncate(time.Microsecond)
		h.alarm = alarm
		w.at(alarm, func() {
			if h.alarm.Equal(alarm) {
				w.act(h, func() {})
			}
		})
	}
}

// dial connects, once the PCE is running and has let go of the last connection.
func (w *world) dial(l *link) {
	switch {
	case w.frozen:
		return
	case l.pce.down || l.router.down || l.pceEnd != nil && !l.pceEnd.closed:
		w.after(time.Second, func() { w.dial(l) })
		return
	case l.connections == 0:
		w.note(l.router.host, Connected, "")
	default:
		w.note(l.router.host, Reconnected, "")
	}
	l.connections++
	port := uint16(reassembly.Port)
	if !l.fixedPort {
		port = uint16(40000 + 100*slices.Index(w.links, l) + l.connections)
	}
	l.pccEnd, l.pceEnd = w.newSocket(l, l.router.host, port), w.newSocket(l, l.pce.host, reassembly.Port)
	l.pccEnd.other, l.pceEnd.other = l.pceEnd, l.pccEnd
	l.pccEnd.start = func() *peer.Session { return l.router.Connect(w.now, l.pce.address) }
	l.pceEnd.start = func() *peer.Session { return l.pce.Accept(w.now, l.router.address) }
	l.pccEnd.onClose = func() {
		w.after(w.between(time.Second, pick[time.Duration](w, 2, 2, 20)*time.Second), func() { w.dial(l) })
	}
	l.pccEnd.emit(reassembly.SYN, nil)
}

// crash stops a host without a packet, unless it is amid a TCP handshake. Its
// peers find out by their dead timers, or by a reset once it runs again.
func (w *world) crash(h *host, situation peer.Situation, lose func()) {
	if h.down || slices.ContainsFunc(h.sockets, func(s *socket) bool { return s.session == nil }) {
		return
	}
	w.act(h, func() {
		for _, s := range h.sockets {
			s.session.Process(w.now) // what TCP has acknowledged is answered
		}
	})
	w.note(h, situation, "")
	h.down = true
	w.act(h, func() {
		for _, s := range slices.Clone(h.sockets) {
			s.abandon()
		}
		lose()
	})
	w.after(w.between(4*time.Second, 45*time.Second), func() { h.down = false })
}

// atRest reports that every session is synchronized, and no timer will change anything.
func (w *world) atRest() bool {
	for _, l := range w.links {
		if !l.pce.Synchronized(l.router.address) || !l.pccEnd.up() || !l.router.Settled() {
			return false
		}
	}
	return true
}

// settle lets time pass until the network has been at rest for longer than any delay.
func (w *world) settle() {
	for calm := 0; calm < 3; calm++ {
		w.pass(time.Second)
		if !w.atRest() {
			calm = -1
		}
	}
}
