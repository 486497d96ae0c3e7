package anonymize

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A Blank is one kind of bytes that could not be read, and so were overwritten.
type Blank struct {
	What          string
	Bytes, Places int
	First         reassembly.Frame // in the original
}

// blanks tallies them by What.
type blanks map[string]Blank

func (b blanks) add(what string, bytes int, frame reassembly.Frame) {
	was := b[what]
	b[what] = Blank{what, was.Bytes + bytes, was.Places + 1, cmp.Or(was.First, frame)}
}

// list has the largest first.
func (b blanks) list() []Blank {
	return slices.SortedFunc(maps.Values(b), func(x, y Blank) int { return cmp.Or(y.Bytes-x.Bytes, cmp.Compare(x.What, y.What)) })
}
