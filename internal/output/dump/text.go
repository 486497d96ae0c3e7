// Package dump prints messages one after another, as text or as lines of JSON.
// It appends to reused buffers, so a message costs no allocation.
package dump

import "strconv"

// text is a buffer whose methods chain, and do not allocate once it has grown.
type text []byte

func (t text) add(s string) text { return append(t, s...) }

func (t text) number(n int) text { return strconv.AppendInt(t, int64(n), 10) }

func (t text) addIf(condition bool, s string) text {
	if condition {
		return append(t, s...)
	}
	return t
}

func (t text) count(n int, noun string) text {
	return t.number(n).add(" ").add(noun).addIf(n != 1, "s")
}

func (t text) spaces(n int) text {
	const blanks = "                                "
	return t.add(blanks[:min(max(n, 0), len(blanks))])
}
