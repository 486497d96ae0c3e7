// Package dump prints messages one after another, as text or as lines of JSON.
// It appends to reused buffers, so a message costs no allocation.
package dump

import (
	"slices"
	"strconv"
)

// text is a buffer whose methods chain, and do not allocate once it has grown.
type text []byte

func (t text) add(s string) text { return append(t, s...) }

func (t text) number(n int) text { return strconv.AppendInt(t, int64(n), 10) }

func (t text) unsigned(n uint32) text { return strconv.AppendUint(t, uint64(n), 10) }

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

// quoted adds a name from the wire, escaped and cut to suit one line. Its own
// quotes are escaped too, so that none of it passes for our words.
func (t text) quoted(name []byte) text {
	const longest = 80
	shown := name[:min(len(name), longest)]
	if slices.ContainsFunc(shown, needsEscape) {
		t = strconv.AppendQuoteToGraphic(t, string(shown))
		t = t[:len(t)-1]
	} else {
		t = append(t.add(`"`), shown...)
	}
	return t.addIf(len(name) > longest, "...").add(`"`)
}

func needsEscape(c byte) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }
