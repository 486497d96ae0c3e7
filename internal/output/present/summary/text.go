package summary

import (
	"slices"
	"strconv"
)

// text is a buffer whose methods chain.
type text []byte

func (t text) add(s string) text { return append(t, s...) }

func (t text) number(n int) text { return strconv.AppendInt(t, int64(n), 10) }

func (t text) unsigned(n uint32) text { return strconv.AppendUint(t, uint64(n), 10) }

func (t text) addIf(condition bool, s string) text {
	if condition {
		return t.add(s)
	}
	return t
}

func (t text) count(n int, noun string) text {
	return t.number(n).add(" ").add(noun).addIf(n != 1, "s")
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
