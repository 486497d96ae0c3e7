package search

import (
	"bytes"
	"hash/maphash"
	"math"

	"github.com/pcepdump/pcepdump/dissect"
)

// clearedPieces remembers the latest objects and headers whose fields lack the needle.
type clearedPieces struct {
	seed  maphash.Seed
	slots [1 << 11]clearedPiece
}

type clearedPiece struct {
	within place
	data   []byte
}

// A place is the type of the message that an object is in, or atStart for a header.
type place int

const atStart place = -1

func (c *clearedPieces) slot(within place, piece []byte) *clearedPiece {
	return &c.slots[(maphash.Bytes(c.seed, piece)+uint64(within))%uint64(len(c.slots))]
}

func (c *clearedPieces) has(within place, piece []byte) bool {
	slot := c.slot(within, piece)
	return slot.within == within && bytes.Equal(slot.data, piece)
}

func (c *clearedPieces) add(within place, piece []byte) {
	const longest = 1 << 10
	if len(piece) <= longest {
		slot := c.slot(within, piece)
		slot.within, slot.data = within, append(slot.data[:0], piece...)
	}
}

// clearedFields has the last field that was at each index of a tree. An object that is new mostly
// differs from the one before in a field or two.
type clearedFields []dissect.Field

// repeats reports that a field reads as the last one at its index did, and else takes that one's place.
func (c *clearedFields) repeats(index int, f *dissect.Field) bool {
	if index == len(*c) {
		*c = append(*c, *f)
		return false
	}
	last := &(*c)[index]
	if last.Number == f.Number && last.Name == f.Name && last.Kind == f.Kind && last.Length == f.Length &&
		last.Subtype == f.Subtype && last.Unit == f.Unit && last.Address == f.Address && math.Float32bits(last.Float) == math.Float32bits(f.Float) &&
		last.Meaning == f.Meaning && last.Dialect == f.Dialect && last.Problem == f.Problem &&
		len(last.Data)+len(f.Data) == 0 { // those bytes are the decoder's, and have changed
		return true
	}
	*last = *f
	return false
}
