package hextext

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxPart is the most of a line that is held at once. A longer one comes in parts.
const maxPart = 64 << 10

// A line is one line of the text, or a part of a long one.
type line struct {
	number, indent int
	before         int // the columns in earlier parts
	text           string
}

func (l line) errorAt(index int, format string, args ...any) *SyntaxError {
	return &SyntaxError{l.number, l.before + utf8.RuneCountInString(l.text[:index]) + 1, fmt.Sprintf(format, args...)}
}

type lineReader struct {
	scanner  *bufio.Scanner
	buffered int
	// coming is the place of the next line, and found that of the one that split has found.
	coming, found line
	hasFeeds      bool
	peeked        *line
}

func (r *lineReader) init(source io.Reader) {
	r.scanner, r.coming.number = bufio.NewScanner(source), 1
	r.scanner.Buffer(make([]byte, 4096), 4*maxPart)
	r.scanner.Split(r.split)
}

func (r *lineReader) next() (line, error) {
	if l := r.peeked; l != nil {
		r.peeked = nil
		return *l, nil
	}
	if !r.scanner.Scan() {
		return line{}, cmp.Or(r.scanner.Err(), io.EOF)
	}
	l := r.found
	if l.text = clean(r.scanner.Text()); l.before == 0 {
		l.text = unquoted(l.text)
		l.indent = len(l.text) - len(strings.TrimLeft(l.text, " \t"))
		r.coming.indent = l.indent
	}
	return l, nil
}

// peek returns the next line that is not blank, or a blank one at the end.
func (r *lineReader) peek() line {
	for {
		l, err := r.next()
		if err != nil {
			return l
		}
		if strings.TrimSpace(l.text) != "" {
			r.peeked = &l
			return l
		}
	}
}

// split ends a line at LF, CR LF, CR CR LF or CR.
func (r *lineReader) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	window := data[:min(len(data), maxPart)]
	end := bytes.IndexAny(window, "\r\n")
	r.found = r.coming
	switch {
	case end >= 0:
		rest := data[end:]
		if !atEOF && (string(rest) == "\r" || string(rest) == "\r\r") {
			return 0, nil, nil
		}
		advance = end + 1
		if bytes.HasPrefix(rest, []byte("\r\n")) || bytes.HasPrefix(rest, []byte("\r\r\n")) {
			advance += bytes.IndexByte(rest, '\n')
		}
		// Among line feeds, a lone CR is a terminal's, and editors count no line for it.
		isFeed := data[advance-1] == '\n'
		if r.hasFeeds = r.hasFeeds || isFeed; isFeed || !r.hasFeeds {
			r.coming.number++
		}
		r.coming.before = 0
	case len(window) == maxPart:
		end = partEnd(window)
		advance, r.coming.before = end, r.coming.before+end
	case atEOF && len(data) > 0:
		end, advance = len(data), len(data)
	default:
		return 0, nil, nil
	}
	r.buffered = len(data) - advance
	return advance, data[:end], nil
}

// partEnd finds a place to cut a long line that splits no word, or else no byte.
func partEnd(text []byte) int {
	const longestWord = 1024
	digits := len(text) - len(bytes.TrimRight(text, hexDigits))
	if digits > longestWord {
		return len(text) - digits%2
	}
	if at := bytes.LastIndexAny(text, " \t,:-\\"); at >= len(text)-2*longestWord {
		return at
	}
	return len(text)
}

// clutter matches a terminal's escapes, and a pager's prompt with what erases it.
var clutter = regexp.MustCompile("\x1b\\[[0-9;?]*[a-zA-Z]| ?(<--- More --->|--More--|---\\(more[ 0-9%]*\\)---) ?(\b+ +\b+)?")

// clean undoes what terminals, editors and web pages do to a line.
func clean(text string) string {
	odd := false
	for i := range len(text) {
		odd = odd || text[i] >= 0x7f || text[i] < ' ' && text[i] != '\t'
	}
	if odd && strings.Contains(text, "\x1b") || strings.Contains(text, "More") || strings.Contains(text, "(more") {
		text = clutter.ReplaceAllString(text, "")
	}
	if !odd {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
		case unicode.IsSpace(r), r == utf8.RuneError: // Latin-1's no-break space is no UTF-8
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Cf, r):
			return -1
		case strings.ContainsRune("“”‘’", r):
			return '"'
		}
		return r
	}, text)
}

// unquoted blanks an e-mail's quoting, and the frame around the offset in Netty's dumps.
func unquoted(text string) string {
	const nettyOffset = len("|00000000|")
	if at := len(text) - len(strings.TrimLeft(text, " \t")); len(text) >= at+nettyOffset &&
		text[at] == '|' && text[at+nettyOffset-1] == '|' && isHex(text[at+1:at+nettyOffset-1]) {
		return strings.Replace(strings.Replace(text, "|", " ", 1), "|", ":", 1)
	}
	quoted := 0
	for strings.HasPrefix(text[quoted:], "> ") || text[quoted:] == ">" || strings.HasPrefix(text[quoted:], ">\t") {
		quoted = min(quoted+2, len(text))
	}
	if quoted == 0 {
		return text
	}
	return strings.ReplaceAll(text[:quoted], ">", " ") + text[quoted:]
}
