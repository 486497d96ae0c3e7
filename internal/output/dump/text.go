// Package dump prints messages one after another, as text or as lines of JSON.
// It appends to reused buffers, so a message costs no allocation.
package dump

import "strconv"

// text is a buffer whose methods chain, and do not allocate once it has grown.
type text []byte

func (t text) add(s string) text { return append(t, s...) }

func (t text) number(n int) text { return t.unsigned(uint64(n)) }

// unsigned is quicker than strconv for the small numbers that most fields hold.
func (t text) unsigned(n uint64) text {
	switch {
	case n < 10:
		return append(t, '0'+byte(n))
	case n < 100:
		return t.pair(int(n))
	}
	return strconv.AppendUint(t, n, 10)
}

func (t text) pair(n int) text { return append(t, byte('0'+n/10), byte('0'+n%10)) }

func (t text) addIf(condition bool, s string) text {
	if condition {
		return append(t, s...)
	}
	return t
}

func (t text) byteCount(n int) text { return t.number(n).add(" byte").addIf(n != 1, "s") }

func (t text) spaces(n int) text {
	const blanks = "                                "
	// Adding all and taking some back is quicker than a copy of varying length.
	return append(t, blanks...)[:len(t)+min(max(n, 0), len(blanks))]
}
