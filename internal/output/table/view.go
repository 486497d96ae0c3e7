package table

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/present"
)

// A Format is how a table is written.
type Format string

// The formats.
const (
	Text Format = "text"
	JSON Format = "json"
	CSV  Format = "csv"
)

// A View is a table as the user asked for it.
type View struct {
	Table  *Table
	Format Format
	Style  present.Style
	// Full gives the text table every column that is not empty.
	Full bool

	order      []sortKey
	conditions []condition
}

type sortKey struct {
	column     int
	descending bool
}

// SortBy adds columns, with commas between them, to the order. A leading - reverses one.
func (v *View) SortBy(columns string) error {
	for typed := range strings.SplitSeq(columns, ",") {
		name, descending := strings.CutPrefix(strings.TrimSpace(typed), "-")
		i, err := v.Table.findColumn(name)
		if err != nil {
			return err
		}
		v.order = append(v.order, sortKey{i, descending})
	}
	return nil
}

// Where adds a condition that each row must meet, such as "state=down". It takes the names of Style.
func (v *View) Where(typed string) error {
	c, err := v.Table.parseCondition(typed, v.Style.Names)
	if err == nil {
		v.conditions = append(v.conditions, c)
	}
	return err
}

// columns returns those that it writes, which include any that it sorts or filters by.
func (v *View) columns() (wanted []int) {
	for i, h := range v.Table.headings {
		if v.Format == JSON || v.Format == CSV || h.prominence != onRequest || v.Full || v.mentions(i) {
			wanted = append(wanted, i)
		}
	}
	return wanted
}

func (v *View) mentions(column int) bool {
	return slices.ContainsFunc(v.order, func(k sortKey) bool { return k.column == column }) ||
		slices.ContainsFunc(v.conditions, func(c condition) bool { return c.column == column })
}

// An encoder is a format. It is given every row before it writes, if it says that it must measure them.
type encoder interface {
	measures() bool
	appendRow(dst []byte, row []cell) []byte
	writeHeader(out *bufio.Writer)
	writeRow(out *bufio.Writer, encoded []byte) error
}

// A heldRow waits for its turn, in the little memory that its encoding takes.
type heldRow struct {
	encoded []byte
	keys    []cell
}

// Write returns how many rows it wrote, and how many the table has.
func (v *View) Write(w io.Writer, capture *Capture) (shown, total int, err error) {
	out, format := bufio.NewWriterSize(w, 64<<10), v.newEncoder()
	streams := len(v.order) == 0 && !format.measures()
	if streams {
		format.writeHeader(out)
	}
	var held []heldRow
	var encoded []byte
	for row := range v.Table.rows(capture, v.columns()) {
		if total++; slices.ContainsFunc(v.conditions, func(c condition) bool { return !c.holds(&row[c.column]) }) {
			continue
		}
		shown, encoded = shown+1, format.appendRow(encoded[:0], row)
		if !streams {
			held = append(held, heldRow{slices.Clone(encoded), v.keysOf(row)})
		} else if err := format.writeRow(out, encoded); err != nil {
			return shown, total, err
		}
	}
	if !streams {
		slices.SortStableFunc(held, v.compare)
		format.writeHeader(out)
	}
	for _, row := range held {
		if err := format.writeRow(out, row.encoded); err != nil {
			return shown, total, err
		}
	}
	return shown, total, out.Flush()
}

func (v *View) newEncoder() encoder {
	switch v.Format {
	case JSON:
		return jsonEncoder{View: v}
	case CSV:
		return csvEncoder{View: v}
	default:
		return newTextEncoder(v)
	}
}

func (v *View) keysOf(row []cell) []cell {
	keys := make([]cell, len(v.order))
	for i, key := range v.order {
		keys[i] = row[key.column]
		keys[i].items = nil
	}
	return keys
}

// compare puts empty cells last, in either direction.
func (v *View) compare(a, b heldRow) int {
	for i, key := range v.order {
		x, y := &a.keys[i], &b.keys[i]
		switch {
		case x.text == y.text:
			continue
		case x.text == "":
			return 1
		case y.text == "":
			return -1
		case key.descending:
			x, y = y, x
		}
		if order := v.Table.headings[key.column].compare(x, y); order != 0 {
			return order
		}
	}
	return 0
}
