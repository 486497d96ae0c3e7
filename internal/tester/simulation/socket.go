package simulation

import (
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/reassembly"
)

const keepaliveLength = 4

// A socket is one end of a TCP connection. The network keeps order and loses nothing.
type socket struct {
	world   *world
	link    *link
	host    *host
	address netip.AddrPort
	other   *socket

	start   func() *peer.Session
	onClose func()
	session *peer.Session

	next, received, acknowledged uint32
	// lastTapped keeps its segments in order, and newsArrives is when its last
	// message other than a Keepalive reaches the other end.
	lastTapped, newsArrives time.Time
	ackDelay                time.Duration
	reading                 bool
	// closed says that it has no session any more, and gone that TCP has forgotten it too.
	closed, gone bool
}

func (w *world) newSocket(l *link, h *host, port uint16) *socket {
	s := &socket{
		world: w, link: l, host: h, address: netip.AddrPortFrom(h.address, port),
		next: w.dice.Uint32(), ackDelay: pick[time.Duration](w, 0, 40, 200) * time.Millisecond,
	}
	if w.chance(0.05) {
		s.next = -w.dice.Uint32N(2000) // the sequence numbers will wrap
	}
	h.sockets = append(h.sockets, s)
	return s
}

func (s *socket) up() bool { return s != nil && s.session != nil && s.session.Up() }

// emit sends a segment past the point of capture, and returns when it arrives.
func (s *socket) emit(flags reassembly.TCPFlags, payload []byte) time.Time {
	w := s.world
	segment := reassembly.Segment{Src: s.address, Dst: s.other.address, Seq: s.next, Flags: flags, Payload: payload}
	if flags&reassembly.ACK != 0 {
		segment.Ack, s.acknowledged = s.received, s.received
	}
	s.next = endOf(&segment)
	s.lastTapped = latest(s.lastTapped.Add(time.Microsecond), w.now.Add(w.between(s.host.toTap, s.host.toTap*5/4)))
	w.at(s.lastTapped, func() {
		segment.Time = w.now
		w.run.packets = append(w.run.packets, packet{segment, s.host.name, s.other.host.name})
		w.after(s.other.host.toTap, func() { w.act(s.other.host, func() { s.other.arrive(&segment) }) })
	})
	return s.lastTapped.Add(s.other.host.toTap)
}

func endOf(segment *reassembly.Segment) uint32 {
	if segment.Flags&(reassembly.SYN|reassembly.FIN) != 0 {
		return segment.Seq + 1
	}
	return segment.Seq + uint32(len(segment.Payload))
}

func (s *socket) arrive(segment *reassembly.Segment) {
	switch {
	case segment.Flags&reassembly.RST != 0:
		s.abandon()
		return
	case s.gone:
		if !s.host.down { // RFC 9293 §3.10.7.1
			s.next = segment.Ack
			s.emit(reassembly.RST, nil)
		}
		return
	}
	s.received = endOf(segment)
	switch {
	case segment.Flags == reassembly.SYN:
		s.emit(reassembly.SYN|reassembly.ACK, nil)
	case segment.Flags&reassembly.SYN != 0:
		s.emit(reassembly.ACK, nil)
		s.session = s.start()
	case s.session == nil:
		s.session = s.start()
	case segment.Flags&reassembly.FIN != 0:
		if s.closed {
			s.acknowledge()
		}
		s.session.Process(s.world.now)
		s.session.Disconnect()
	case len(segment.Payload) > 0:
		s.session.Queue(segment.Payload)
		s.world.after(s.ackDelay, s.acknowledge)
		s.readSoon()
	}
}

func (s *socket) acknowledge() {
	if !s.gone && s.acknowledged != s.received {
		s.emit(reassembly.ACK, nil)
	}
}

func (s *socket) readSoon() {
	if w := s.world; !s.reading {
		s.reading = true
		w.after(w.between(0, s.host.slowness), func() {
			s.reading = false
			w.act(s.host, func() { s.session.Process(w.now) })
		})
	}
}

// drain sends the session's output, and a FIN once it has ended.
func (s *socket) drain() {
	if s.session == nil || s.closed {
		return
	}
	w, data := s.world, s.session.Output()
	isNews := len(data) > keepaliveLength
	if isNews && s.session.Up() && s.other.newsArrives.After(w.now) {
		w.note(s.host, Crossed, "")
	}
	if len(data) > s.link.segmentSize {
		w.note(s.host, Split, "")
	}
	for payload := range slices.Chunk(data, s.link.segmentSize) {
		if arrival := s.emit(reassembly.ACK, payload); isNews {
			s.newsArrives = arrival
		}
	}
	if s.session.Ended() {
		s.emit(reassembly.FIN|reassembly.ACK, nil)
		s.close()
	}
}

// hangUp ends the session with a Close or a reset. What TCP has acknowledged is
// answered first, as either would count as the answer.
func (s *socket) hangUp(inOrder bool) {
	s.session.Process(s.world.now)
	s.drain()
	switch {
	case s.closed:
	case inOrder:
		s.world.note(s.host, ClosedInOrder, "")
		s.session.Close()
	default:
		s.world.note(s.host, Reset, "")
		s.emit(reassembly.RST|reassembly.ACK, nil)
		s.abandon()
	}
}

func (s *socket) abandon() {
	s.gone = true
	if s.session != nil {
		s.session.Disconnect()
	}
	s.close()
}

func (s *socket) close() {
	if s.closed {
		return
	}
	s.closed = true
	s.host.sockets = slices.DeleteFunc(s.host.sockets, func(other *socket) bool { return other == s })
	if s.onClose != nil {
		s.onClose()
	}
}
