package paint

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// A Span is a run of text in one style.
type Span struct {
	Style Style
	Text  string
}

// A Line is one row of text. Its methods return a new Line.
type Line []Span

// Text returns a line in one style.
func Text(style Style, text string) Line { return Line{{style, text}} }

// Add appends text.
func (l Line) Add(style Style, text string) Line { return append(slices.Clip(l), Span{style, text}) }

// Join appends another line.
func (l Line) Join(other Line) Line { return append(slices.Clip(l), other...) }

// String returns the text without its styles.
func (l Line) String() string {
	var b strings.Builder
	for _, span := range l {
		b.WriteString(span.Text)
	}
	return b.String()
}

// Width returns how many columns the line takes.
func (l Line) Width() int {
	width := 0
	for _, span := range l {
		_, w := prefix(span.Text, 1<<30)
		width += w
	}
	return width
}

// Cut shortens the line to a width, ending it with an ellipsis if text is lost.
func (l Line) Cut(width int) Line {
	if _, rest := l.split(width); len(rest) == 0 {
		return l
	}
	if width < 1 {
		return nil
	}
	return l.Clip(width-1).Add(Faint, "…")
}

// Clip is Cut without the ellipsis.
func (l Line) Clip(width int) Line {
	head, _ := l.split(width)
	return head
}

// Fit cuts or pads the line to exactly a width.
func (l Line) Fit(width int) Line {
	l = l.Cut(width)
	return l.Add(Plain, Spaces(width-l.Width()))
}

// FitRight is Fit with the padding in front.
func (l Line) FitRight(width int) Line {
	l = l.Cut(width)
	return Text(Plain, Spaces(width-l.Width())).Join(l)
}

// Restyle gives the whole line one style, and keeps what is underlined.
func (l Line) Restyle(style Style) Line {
	restyled := make(Line, len(l))
	for i, span := range l {
		restyled[i] = Span{style | span.Style&Underline, span.Text}
	}
	return restyled
}

// Map rewrites the text of each span.
func (l Line) Map(rewrite func(string) string) Line {
	mapped := make(Line, len(l))
	for i, span := range l {
		mapped[i] = Span{span.Style, rewrite(span.Text)}
	}
	return mapped
}

// Wrap breaks the line at spaces, and indents each row after the first.
func (l Line) Wrap(width, indent int) []Line {
	width = max(width, 2)
	indent = min(indent, width/2)
	var rows []Line
	for margin := 0; ; margin = indent {
		head, rest := l.split(width - margin)
		if len(rest) > 0 && !strings.HasPrefix(rest[0].Text, " ") {
			text := head.String()
			if space := strings.LastIndexByte(text, ' '); space > len(text)/3 {
				head, rest = l.splitBytes(space)
			} else if text == "" { // a wide character in a narrow pane
				return append(rows, l)
			}
		}
		rows = append(rows, Text(Plain, Spaces(margin)).Join(head))
		if l = rest.trimLeft(); len(l) == 0 {
			return rows
		}
	}
}

// Highlight underlines each occurrence of needle, which is in lower case.
func (l Line) Highlight(needle string) Line {
	var done Line
	for text := Fold(l.String()); needle != ""; {
		at := strings.Index(text, needle)
		if at < 0 {
			break
		}
		before, rest := l.splitBytes(at)
		match, after := rest.splitBytes(len(needle))
		done = done.Join(before).Join(match.Restyle(Warning | Bold | Underline))
		l, text = after, text[at+len(needle):]
	}
	return done.Join(l)
}

// Fold puts ASCII letters in lower case. Unlike strings.ToLower, it keeps every offset.
func Fold(text string) string { return string(FoldBytes([]byte(text))) }

// FoldBytes is Fold in place.
func FoldBytes(text []byte) []byte {
	// Eight bytes at a time, which a search feels. The sums set a byte's top bit from A on, and past Z.
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	rest := text
	for ; len(rest) >= 8; rest = rest[8:] {
		word := binary.LittleEndian.Uint64(rest)
		low := word &^ tops
		capitals := (low + (0x80-'A')*ones) &^ (low + (0x7f-'Z')*ones) &^ word & tops
		binary.LittleEndian.PutUint64(rest, word|capitals>>2)
	}
	for i, c := range rest {
		if 'A' <= c && c <= 'Z' {
			rest[i] += 'a' - 'A'
		}
	}
	return text
}

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return Repeat(" ", n) }

// Repeat is strings.Repeat for a count that may be negative in a tiny window.
func Repeat(text string, n int) string { return strings.Repeat(text, max(n, 0)) }

// split divides the line after at most width columns.
func (l Line) split(width int) (head, rest Line) {
	size := 0
	for _, span := range l {
		n, w := prefix(span.Text, width)
		size, width = size+n, width-w
		if n < len(span.Text) {
			return l.splitBytes(size)
		}
	}
	return l, nil
}

func (l Line) splitBytes(size int) (head, rest Line) {
	for i, span := range l {
		if size < len(span.Text) {
			return l[:i].Add(span.Style, span.Text[:size]), Text(span.Style, span.Text[size:]).Join(l[i+1:])
		}
		size -= len(span.Text)
	}
	return l, nil
}

func (l Line) trimLeft() Line {
	for i, span := range l {
		if text := strings.TrimLeft(span.Text, " "); text != "" {
			return Text(span.Style, text).Join(l[i+1:])
		}
	}
	return nil
}

// prefix measures the longest start of text that fits in limit columns.
func prefix(text string, limit int) (size, width int) {
	for size < len(text) {
		n, w := 1, 1
		if text[size] >= utf8.RuneSelf || size+1 < len(text) && text[size+1] >= utf8.RuneSelf {
			var cluster string
			cluster, _, w, _ = uniseg.FirstGraphemeClusterInString(text[size:], -1)
			n = len(cluster)
		}
		if width+w > limit {
			break
		}
		size, width = size+n, width+w
	}
	return size, width
}
