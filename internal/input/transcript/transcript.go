// Package transcript does for the bare messages of a log or a followed stream what
// reassembly does for packets: it turns them into the events of connections.
package transcript

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	// firstID leaves the lower ones to the connections of packets.
	firstID = 1 << 30
	// maxOpen is how many sessions are followed at once. Past it, the oldest ends.
	maxOpen = 4096
)

// An Assembler reports the events of the sessions in a text.
type Assembler struct {
	handle func(*reassembly.Event)
	event  reassembly.Event
	byKey  map[key]*session
	open   []*session // the oldest first
	// ids is the latest connection ID, and earlierIDs what it was when the present text began.
	ids, earlierIDs int
	// holes counts the places at which any session may have lost messages.
	holes int
	turn  turn
}

// A key is all that a text says about which session a message is of.
type key struct {
	stream    int
	low, high netip.AddrPort
}

// New returns an Assembler that calls handle with each event.
func New(handle func(*reassembly.Event)) *Assembler {
	return &Assembler{handle: handle, byKey: map[key]*session{}, ids: firstID, earlierIDs: firstID}
}

// Add takes the next item that is no packet. It reports whether bytes were passed over.
func (a *Assembler) Add(file int, item *printout.Item) (unread bool) {
	at := moment{reassembly.Frame{File: file, Number: item.Line, IsLine: true}, item.Time}
	if item.Kind == printout.Message && item.Stream != 0 {
		a.hold(item, at)
		return false
	}
	if item.Kind == printout.Hole && item.Stream != 0 && !a.turn.isOfSender(item) {
		a.holes++ // the turn may answer what is missing
	}
	a.endTurn()
	inStream := item.Kind == printout.Foreign && item.Stream != 0
	switch {
	case item.Kind == printout.Message:
		a.sessionOf(item, at).addMessage(item, at)
	case inStream && item.Position == printout.AtBoundary && item.Sender != hextext.Unknown:
		a.sessionOf(item, at).addUnframed(item, at)
	case inStream && item.Position == printout.AtStart: // the capture began inside a message
	default:
		a.holes++
		return item.Kind != printout.Hole
	}
	return false
}

// Sessions counts those of the present text.
func (a *Assembler) Sessions() int { return a.ids - a.earlierIDs }

// Flush says that the text has ended.
func (a *Assembler) Flush() {
	a.endTurn()
	for _, s := range a.open {
		s.end()
	}
	a.open, a.earlierIDs = nil, a.ids
	clear(a.byKey)
}

func keyOf(item *printout.Item) key {
	k := key{stream: item.Stream}
	switch item.Sender {
	case hextext.Addressed:
		if k.low, k.high = item.Source, item.Destination; k.low.Compare(k.high) > 0 {
			k.low, k.high = k.high, k.low
		}
	case hextext.Peer:
		k.low = netip.AddrPortFrom(item.Source.Addr(), 0)
	default:
		k.low = netip.AddrPortFrom(item.Destination.Addr(), 0)
	}
	for _, other := range [...]netip.Addr{item.Tag, item.Source.Addr(), item.Destination.Addr()} {
		if !k.low.IsValid() && other.IsValid() {
			k.low = netip.AddrPortFrom(other, 0)
		}
	}
	return k
}

func (a *Assembler) sessionOf(item *printout.Item, at moment) *session {
	k := keyOf(item)
	if k == (key{}) && len(a.open) == 1 && a.open[0].key.stream == 0 {
		k = a.open[0].key // the only one that it can be of
	}
	s := a.byKey[k]
	if s != nil && !s.isOverAt(item) {
		return s
	}
	// An Open with no Close before it may be of another router, whose messages will mingle.
	mingled := s != nil && s.opensAgain(item) && !s.closed && (s.mingled || k == key{})
	if s != nil {
		a.retire(s)
	} else if len(a.open) == maxOpen {
		a.retire(a.open[0])
	}
	a.ids++
	s = newSession(a, k, item, at)
	s.mingled, a.byKey[k], a.open = mingled, s, append(a.open, s)
	return s
}

func (a *Assembler) retire(s *session) {
	s.end()
	delete(a.byKey, s.key)
	at := slices.Index(a.open, s)
	a.open = slices.Delete(a.open, at, at+1)
}
