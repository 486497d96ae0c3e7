package table

import (
	"bufio"
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const (
	gutter = 2
	// widestColumn keeps one long cell from pushing every row apart. That cell is still written whole.
	widestColumn = 64
	// separator ends each encoded cell. No escaped text holds it.
	separator = '\t'
)

// A textEncoder aligns the columns that have something to say.
type textEncoder struct {
	*View
	columns []textColumn
	// reasonBelow says that the terminal has no room for the last column beside the others.
	reasonBelow bool
}

type textColumn struct {
	heading
	index, width int
	used         bool
}

func newTextEncoder(v *View) *textEncoder {
	e := &textEncoder{View: v}
	for _, i := range v.columns() {
		h := v.Table.headings[i]
		if v.Full || v.mentions(i) {
			h.prominence = unlessEmpty
		}
		e.columns = append(e.columns, textColumn{heading: h, index: i, width: len(h.name)})
	}
	return e
}

func (*textEncoder) measures() bool { return true }

func (e *textEncoder) appendRow(dst []byte, row []cell) []byte {
	for i := range e.columns {
		c, start := &e.columns[i], len(dst)
		field := readable.Escape(c.show(&row[c.index], e.Style.Names))
		dst = append(dst, field...)
		c.width = max(c.width, widthOf(dst[start:]))
		c.used = c.used || field != "" && (c.prominence != unlessZero || field != "0")
		dst = append(dst, separator)
	}
	return dst
}

func (e *textEncoder) writeHeader(out *bufio.Writer) {
	var header []byte
	total := -gutter
	for _, c := range e.columns {
		if header = append(append(header, strings.ToUpper(c.name)...), separator); c.used {
			total += c.width + gutter
		}
	}
	if total < 0 {
		return
	}
	e.reasonBelow = e.Style.Width > 0 && total > e.Style.Width && e.columns[len(e.columns)-1].kind == sentenceKind
	line, _ := e.align(nil, header)
	_, _ = out.WriteString(e.Style.Paint(present.Bold, string(line)) + "\n") // Flush reports a failure
}

func (e *textEncoder) writeRow(out *bufio.Writer, encoded []byte) error {
	line, below := e.align(out.AvailableBuffer(), encoded)
	if line = append(line, '\n'); len(below) > 0 {
		line = append(line, e.Style.Paragraph(string(below))...)
	}
	_, err := out.Write(line)
	return err
}

// align appends a row's line, and returns beside it what must go below.
func (e *textEncoder) align(line, encoded []byte) (_, below []byte) {
	for i, c := range e.columns {
		var field []byte
		field, encoded, _ = bytes.Cut(encoded, []byte{separator})
		last := i == len(e.columns)-1
		switch {
		case !c.used:
			continue
		case last && e.reasonBelow:
			below = field
			continue
		case len(field) == 0 && !last:
			field = []byte("-")
		}
		line = append(line, field...)
		for range gutter + max(0, min(c.width, widestColumn)-widthOf(field)) {
			line = append(line, ' ')
		}
	}
	return bytes.TrimRight(line, " "), below
}

func widthOf(field []byte) int {
	if utf8.RuneCount(field) == len(field) {
		return len(field)
	}
	return uniseg.StringWidth(string(field))
}
