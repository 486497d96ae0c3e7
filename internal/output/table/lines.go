package table

import (
	"bufio"
	"cmp"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// lines is what JSON and CSV share: a row is written as it was encoded.
type lines struct{}

func (lines) measures() bool { return false }

func (lines) writeRow(out *bufio.Writer, encoded []byte) error {
	_, err := out.Write(encoded)
	return err
}

// nameSuffix makes the key under which the name of an address stands.
const nameSuffix = "_name"

type jsonEncoder struct {
	lines
	*View
}

func (jsonEncoder) writeHeader(*bufio.Writer) {}

func (e jsonEncoder) appendRow(dst []byte, row []cell) []byte {
	known := e.Style.Names
	dst = append(dst, '{')
	for i, h := range e.Table.headings {
		c := &row[i]
		if c.text == "" {
			continue
		}
		dst = appendKey(dst, h.name)
		switch h.kind {
		case numberKind, flagKind:
			dst = append(dst, c.text...)
		case listKind, placesKind:
			dst = appendItems(dst, c.items, func(item string) string { return item })
		default:
			dst = present.AppendJSONText(dst, c.text)
		}
		if name := known.Of(c.address); name != "" {
			dst = present.AppendJSONText(appendKey(dst, h.name+nameSuffix), name)
		} else if h.kind == placesKind && slices.ContainsFunc(c.items, func(item string) bool { return nameOf(item, known) != "" }) {
			dst = appendItems(appendKey(dst, h.name+nameSuffix), c.items, func(item string) string { return cmp.Or(nameOf(item, known), item) })
		}
	}
	return append(dst, "}\n"...)
}

func appendKey(dst []byte, key string) []byte {
	if dst[len(dst)-1] != '{' {
		dst = append(dst, ',')
	}
	return append(append(append(dst, '"'), key...), `":`...)
}

func appendItems(dst []byte, items []string, spell func(string) string) []byte {
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = present.AppendJSONText(dst, spell(item))
	}
	return append(dst, ']')
}

type csvEncoder struct {
	lines
	*View
}

func (e csvEncoder) writeHeader(out *bufio.Writer) {
	_, _ = out.WriteString(strings.Join(e.Table.columnNames(), ",") + "\n") // Flush reports a failure
}

// appendRow does without encoding/csv, which leaves a semicolon bare: where that parts
// cells, as in much of Europe, a formula could follow it.
func (e csvEncoder) appendRow(dst []byte, row []cell) []byte {
	for i, h := range e.Table.headings {
		if i > 0 {
			dst = append(dst, ',')
		}
		field := readable.Escape(h.show(&row[i], e.Style.Names))
		if h.kind != numberKind && looksLikeFormula(field) {
			field = "'" + field
		}
		if strings.ContainsAny(field, `",;`) {
			field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
		}
		dst = append(dst, field...)
	}
	return append(dst, '\n')
}

func looksLikeFormula(field string) bool {
	field = strings.TrimSpace(field)
	return field != "" && strings.IndexByte("=+-@", field[0]) >= 0
}
