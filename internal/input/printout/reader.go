package printout

import (
	"io"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// A Reader reads the items of a text.
type Reader struct {
	// next returns the pieces of the input, and buffered how much of it is at hand.
	next     func(unfinished bool) (*hextext.Piece, error)
	buffered func() int
	err      error
	splitter
	taken int

	form    *Form // nil until the first items have shown it
	packets int
}

// NewReader returns a Reader of the text r, whose first bytes are head.
func NewReader(head []byte, r io.Reader) *Reader {
	scanner := hextext.NewScanner(head, r)
	return &Reader{next: scanner.Next, buffered: scanner.Buffered}
}

// NewBinaryReader returns a Reader of bytes that are not text: messages, or one packet.
func NewBinaryReader(r io.Reader) *Reader {
	piece, memory := hextext.Piece{Line: 1}, make([]byte, 64<<10)
	return &Reader{buffered: func() int { return 0 }, next: func(bool) (*hextext.Piece, error) {
		n, err := io.ReadAtLeast(r, memory, 1)
		piece.Data, piece.Adjoins, piece.Proven = memory[:n], piece.Data != nil, piece.Data != nil
		return &piece, err
	}}
}

// Next returns the next item, which is valid until the next call, or io.EOF.
func (r *Reader) Next() (*Item, error) {
	if err := r.Wait(); err != nil {
		return nil, err
	}
	item := &r.items[r.taken]
	r.taken++
	r.form.apply(item)
	if item.Kind == Packet {
		r.packets++
		item.Number = r.packets
	}
	return item, nil
}

// Wait reads until there is an item to return, or returns io.EOF.
func (r *Reader) Wait() error {
	if r.taken == len(r.items) {
		r.items, r.memory, r.taken = r.items[:0], r.memory[:0], 0
	}
	for r.err == nil && (len(r.items) == 0 || r.form == nil) {
		known := len(r.items)
		piece, err := r.next(r.unfinished())
		if r.err = err; err == nil {
			r.take(piece)
		} else {
			r.finish()
		}
		if r.form == nil && (len(r.items) > known || r.err != nil) {
			r.form = formOf(r.items, r.err != nil || len(r.items) >= maxSample || len(r.memory) >= maxPacket)
		}
	}
	if r.taken == len(r.items) {
		return r.err
	}
	return nil
}

// Ready reports that Next is unlikely to wait for input.
func (r *Reader) Ready() bool {
	const severalItems = 2048
	return r.taken < len(r.items) || r.buffered() >= severalItems
}

// Form is known once Wait or Next has succeeded.
func (r *Reader) Form() Form { return *r.form }

// Refusal returns the first item if the text has ended without a packet or a message.
func (r *Reader) Refusal() *Item {
	if r.err == nil {
		return nil
	}
	var first *Item
	for i := range r.items {
		item := &r.items[i]
		if r.form.apply(item); item.Kind == Packet || item.Kind == Message {
			return nil
		}
		if first == nil && item.Kind != Hole {
			first = item
		}
	}
	return first
}

// noTime is how a capture file says that a packet has no time.
var noTime = time.Unix(0, 0).UTC()
