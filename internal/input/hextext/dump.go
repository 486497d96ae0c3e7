package hextext

import (
	"errors"
	"slices"
	"strconv"
)

// parseDump joins rows by their offsets, which may be in any base that tools use.
func parseDump(rows []row) ([]Block, error) {
	n := guessNotation(&rows[0])
	contents := make([][]byte, len(rows))
	for i := range rows {
		var err error
		if contents[i], err = rows[i].bytes(n); err != nil {
			return nil, err
		}
	}
	// The base that gets furthest has the error worth showing.
	var furthest *SyntaxError
	for _, base := range rows[0].offsetBases() {
		blocks, err := joinRows(rows, contents, n, base)
		var failure *SyntaxError
		if !errors.As(err, &failure) {
			return blocks, err
		}
		if furthest == nil || failure.Line > furthest.Line {
			furthest = failure
		}
	}
	return nil, furthest
}

// offsetBases lists the bases that tools use for an offset of this shape.
func (r *row) offsetBases() []int {
	switch {
	case r.colon:
		return []int{16, 10} // xxd, and xxd -d
	case len(r.offset.text) == 7:
		return []int{16, 8, 10} // hexdump, od, and od -Ad
	}
	return []int{16}
}

func guessNotation(first *row) notation {
	n := notation{digits: len(first.rest[0].text)}
	// A slip in the first group must not set the width for all.
	if rest := first.rest; len(rest) > 3 && len(rest[1].text) == len(rest[2].text) && isHex(rest[1].text) && isHex(rest[2].text) {
		n.digits = len(rest[1].text)
	}
	// od and hexdump write six or seven digits with no colon, and words in the
	// machine's order.
	if width := len(first.offset.text); !first.colon && (width == 6 || width == 7) {
		n.octal, n.swapped = n.digits == 3 || n.digits == 6, true
	}
	other := n
	other.swapped = !n.swapped
	if !first.startsMessage(n) && first.startsMessage(other) {
		return other
	}
	return n
}

func (r *row) startsMessage(n notation) bool {
	data, _ := r.bytes(n)
	return startsMessage(data)
}

// A run is rows whose offsets follow on.
type run struct {
	id      int
	indent  int
	next    int // the offset that continues it
	lastRow []byte
	dropped bool
}

func joinRows(rows []row, contents [][]byte, n notation, base int) ([]Block, error) {
	var blocks []Block
	var current, other *run // other is the opposite direction of a followed stream
	var runs, total int
	for i := range rows {
		r, data := &rows[i], contents[i]
		parsed, err := strconv.ParseInt(r.offset.text, base, 0)
		if err != nil {
			return nil, r.errorAt(r.offset.start, "%.20q is not an offset", r.offset.text)
		}
		offset := int(parsed)

		switch {
		case current == nil || offset == 0 && len(data) > 0:
			runs++
			current, other = &run{id: runs, next: offset, dropped: r.reassembled}, current
		case r.afterStar && len(current.lastRow) > 0 && offset >= current.next && (offset-current.next)%len(current.lastRow) == 0:
			if offset-current.next > MaxSize-total {
				return nil, r.errorAt(r.offset.start, "the dump stands for more than %d MiB", MaxSize>>20)
			}
			data = append(slices.Repeat(current.lastRow, (offset-current.next)/len(current.lastRow)), data...)
		case len(data) == 0 && offset < current.next && current.next-offset < n.digits/2 && len(blocks) > 0:
			// The closing offset takes back the padding of the last word.
			last := &blocks[len(blocks)-1]
			last.Data = last.Data[:max(0, len(last.Data)-(current.next-offset))]
		case other != nil && offset == other.next && other.indent == r.offset.start && current.indent != r.offset.start:
			current, other = other, current
		case offset != current.next:
			return nil, r.errorAt(r.offset.start, "the offset is %s where %s should follow: a line is missing, or the one before is incomplete",
				r.offset.text, strconv.FormatInt(int64(current.next), base))
		}

		current.indent, current.lastRow = r.offset.start, contents[i]
		current.next += len(data)
		total += len(data)
		switch {
		case current.dropped:
		case len(blocks) > 0 && blocks[len(blocks)-1].Run == current.id:
			blocks[len(blocks)-1].Data = append(blocks[len(blocks)-1].Data, data...)
		default:
			blocks = append(blocks, Block{current.id, slices.Clone(data)})
		}
	}
	return blocks, nil
}
