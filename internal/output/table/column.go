package table

import (
	"cmp"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// A kind says how the cells of a column are written, compared and matched.
type kind uint8

const (
	textKind kind = iota
	// sentenceKind is our own text, in which names stand for addresses.
	sentenceKind
	numberKind
	flagKind
	addressKind
	listKind
	// placesKind is a list whose items may be addresses.
	placesKind
)

// A prominence says when the text table has a column. JSON and CSV have them all.
type prominence uint8

const (
	unlessEmpty prominence = iota
	unlessZero
	onRequest
)

// A heading is what the formats, the sorting and the filtering know of a column.
type heading struct {
	name       string
	kind       kind
	prominence prominence
}

// A cell has text unless there is nothing to say, and beside it the value of its kind.
type cell struct {
	text    string
	number  float64
	address netip.Addr
	items   []string
}

// A column reads one cell from a row of type R.
type column[R any] struct {
	heading
	read func(*R) cell
}

func (c column[R]) shown(p prominence) column[R] {
	c.prominence = p
	return c
}

func newColumn[R any](name string, k kind, read func(*R) cell) column[R] {
	return column[R]{heading{name: name, kind: k}, read}
}

func text[R any](name string, read func(*R) string) column[R] {
	return newColumn(name, textKind, func(row *R) cell { return cell{text: read(row)} })
}

func sentence[R any](name string, read func(*R) string) column[R] {
	return newColumn(name, sentenceKind, func(row *R) cell { return cell{text: read(row)} })
}

func count[R any](name string, read func(*R) int) column[R] {
	return optional(name, func(row *R) (int64, bool) { return int64(read(row)), true })
}

// serial is for what is numbered from 1.
func serial[R any](name string, read func(*R) int) column[R] {
	return optional(name, func(row *R) (int64, bool) { n := read(row); return int64(n), n != 0 })
}

func optional[R any](name string, read func(*R) (int64, bool)) column[R] {
	return newColumn(name, numberKind, func(row *R) cell {
		if n, known := read(row); known {
			return cell{text: strconv.FormatInt(n, 10), number: float64(n)}
		}
		return cell{}
	})
}

func seconds[R any](name string, read func(*R) (time.Duration, bool)) column[R] {
	return newColumn(name, numberKind, func(row *R) cell {
		d, known := read(row)
		if !known {
			return cell{}
		}
		n := float64(d.Microseconds()) / 1e6
		return cell{text: strconv.FormatFloat(n, 'f', -1, 64), number: n}
	})
}

func timestamp[R any](name string, read func(*R) analyze.Place) column[R] {
	return text(name, func(row *R) string {
		if place := read(row); place.Frame.Number != 0 {
			return present.Timestamp(place.Time)
		}
		return ""
	})
}

func flag[R any](name string, read func(*R) bool) column[R] {
	return newColumn(name, flagKind, func(row *R) cell { return cell{text: strconv.FormatBool(read(row))} })
}

func address[R any](name string, read func(*R) netip.Addr) column[R] {
	return newColumn(name, addressKind, func(row *R) cell {
		if a := read(row); a.IsValid() {
			return cell{text: a.String(), address: a}
		}
		return cell{}
	})
}

func list[R any](name string, read func(*R) []string) column[R] {
	return newColumn(name, listKind, func(row *R) cell { return listCell(read(row)) })
}

func listCell(items []string) cell { return cell{text: strings.Join(items, ", "), items: items} }

// show returns a cell's text with names for addresses, not yet escaped.
func (h heading) show(c *cell, known *names.Names) string {
	switch h.kind {
	case addressKind:
		return cmp.Or(known.Of(c.address), c.text)
	case sentenceKind, placesKind:
		return known.In(c.text)
	default:
		return c.text
	}
}

// nameOf returns the name of a list's item, or "".
func nameOf(item string, known *names.Names) string {
	if known == nil {
		return ""
	}
	a, _ := netip.ParseAddr(item)
	return known.Of(a)
}

// compare orders two cells that are not empty.
func (h heading) compare(a, b *cell) int {
	switch h.kind {
	case numberKind:
		return cmp.Compare(a.number, b.number)
	case addressKind:
		return a.address.Compare(b.address)
	default:
		return compareText(a.text, b.text)
	}
}

// compareText takes a run of digits as a number, so that lsp-2 comes before lsp-10.
func compareText(a, b string) int {
	for a != "" && b != "" {
		x, y := leadingDigits(a), leadingDigits(b)
		order := 0
		if x == 0 || y == 0 {
			x, y, order = 1, 1, cmp.Compare(a[0], b[0])
		} else {
			m, n := strings.TrimLeft(a[:x], "0"), strings.TrimLeft(b[:y], "0")
			order = cmp.Or(cmp.Compare(len(m), len(n)), strings.Compare(m, n))
		}
		if order != 0 {
			return order
		}
		a, b = a[x:], b[y:]
	}
	return cmp.Compare(len(a), len(b))
}

func leadingDigits(s string) (n int) {
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}
