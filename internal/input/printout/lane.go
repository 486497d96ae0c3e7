package printout

import (
	"slices"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// maxLanes is how many senders may each be in the middle of a message.
const maxLanes = 64

// A lane is the bytes of one sender, as far as the text tells senders apart.
type lane struct {
	caption hextext.Caption // without a stamp
	side    side
	framer
}

type lanes struct {
	current *lane
	all     []*lane // the oldest first
	// heading is that of the followed stream, if it has one, and streams counts those.
	heading           *hextext.Piece
	streams, restarts int
}

func (ls *lanes) follow(heading *hextext.Piece) {
	*ls = lanes{heading: new(*heading), streams: ls.streams + 1}
}

func (ls *lanes) find(caption hextext.Caption, at side) *lane {
	for _, l := range slices.Backward(ls.all) {
		if l.caption == caption && l.side == at {
			return l
		}
	}
	return nil
}

func (ls *lanes) loseCurrent() {
	if l := ls.current; l != nil {
		l.pending, l.lost = l.pending[:0], true
	}
}

// laneOf chooses the lane that a piece belongs to.
func (s *splitter) laneOf(p *hextext.Piece) *lane {
	ls, caption, at := &s.lanes, p.Caption, side{}
	caption.Stamp = hextext.Stamp{}
	current := ls.current
	inMessage := current != nil && (len(current.pending) > 0 || current.lost) && !hextext.SurelyStartsMessage(p.Data)
	switch {
	case ls.heading != nil:
		if caption = ls.heading.Caption; p.Indent > ls.heading.Indent {
			caption.Source, caption.Destination = caption.Destination, caption.Source
		}
		if caption.Sender = hextext.Addressed; !caption.Source.IsValid() || !caption.Destination.IsValid() {
			caption = hextext.Caption{}
		}
	case current != nil && p.Proven && !current.side.known:
		return current
	case p.Sided && caption.Sender == hextext.Unknown && (p.Row || !inMessage || current.side.known):
		at = side{known: true, hasOffsets: p.Row, indent: p.Indent, restarts: ls.restarts}
		l := ls.find(caption, at)
		if !p.Row && inMessage && (l == nil || len(l.pending) == 0) {
			return current
		}
		if l != nil && p.Row && !p.Proven && !p.Midway && len(l.pending) == 0 {
			ls.restarts++
			at.restarts++
		}
	case inMessage && (p.Adjoins || caption.Sender == hextext.Unknown),
		current != nil && caption.Sender == hextext.Unknown && len(current.pending) > 0 && p.Adjoins:
		return current
	}
	if l := ls.find(caption, at); l != nil {
		return l
	}
	if len(ls.all) == maxLanes {
		s.cut(ls.all[0])
		ls.all = slices.Delete(ls.all, 0, 1)
	}
	ls.all = append(ls.all, &lane{caption: caption, side: at, framer: framer{position: AtStart}})
	return ls.all[len(ls.all)-1]
}

func (s *splitter) cutAll() {
	for _, l := range s.lanes.all {
		s.cut(l)
		l.position = Anywhere
	}
}
