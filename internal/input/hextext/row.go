package hextext

import (
	"encoding/hex"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A row is a line of a dump: an offset, groups of digits, and perhaps a column of text.
type row struct {
	line
	offset word // its digits only
	colon  bool // after the offset
	rest   []word
	// afterStar says that a * stands for repeats of the row before.
	afterStar bool
	// reassembled marks tshark's second copy of bytes that earlier packets held.
	reassembled bool
}

var (
	// margins matches an e-mail's quoting, and the frame of Netty's dumps.
	margins = regexp.MustCompile(`(?m)^(> ?)+|^\s*\|[[:xdigit:]]{8}\|`)
	// bitField matches a line of Wireshark's tree, such as "0100 .... = Version: 4".
	bitField = regexp.MustCompile(`^\s*[01.]{4}( [01.]{4})+ = `)
	// logMargins matches a log's own text, up to an offset with a colon.
	logMargins = regexp.MustCompile(`(?m)^.*\d\d:\d\d:\d\d.*?\s((0x)?0[[:xdigit:]]{3,7}:\s)`)
)

// findRows returns the rows of a dump, or nil if text is not one. Other lines,
// such as tcpdump's summaries, are skipped: the offsets prove that no row is.
func findRows(text string) ([]row, error) {
	var rows []row
	var star, reassembled bool
	for _, l := range splitLines(stripMargins(text)) {
		r, ok := l.row()
		if ok && len(rows) == 0 {
			ok = r.opensDump()
		} else if ok {
			ok = r.colon == rows[0].colon && len(r.offset.text) == len(rows[0].offset.text)
		}
		if ok {
			r.afterStar, r.reassembled = star, reassembled
			rows, star, reassembled = append(rows, r), false, false
			continue
		}
		switch data := joinWords(l.hexWords()); {
		case len(rows) == 0 && data != nil:
			return nil, nil
		case startsMessage(data):
			return nil, l.errorAt(0, "plain hex follows a dump with offsets; decode the two separately")
		}
		star = star || strings.TrimSpace(l.text) == "*"
		reassembled = reassembled || strings.HasPrefix(l.text, "Reassembled TCP") && len(rows) > 0
	}
	return rows, nil
}

func stripMargins(text string) string {
	text = logMargins.ReplaceAllStringFunc(text, func(match string) string {
		offset := logMargins.FindStringSubmatch(match)[1]
		return strings.Repeat(" ", utf8.RuneCountInString(match)-len(offset)) + offset
	})
	return margins.ReplaceAllStringFunc(text, strings.NewReplacer(">", " ", "|", " ").Replace)
}

func (l line) row() (row, bool) {
	words := l.words(isSpace)
	if len(words) == 0 || bitField.MatchString(l.text) {
		return row{}, false
	}
	r := row{line: l, offset: words[0], rest: words[1:]}
	r.offset.text, r.colon = strings.CutSuffix(strings.TrimPrefix(strings.ToLower(r.offset.text), "0x"), ":")
	return r, isHex(r.offset.text) && len(r.offset.text) >= 2
}

// opensDump tells an offset from the first bytes of plain hex.
func (r *row) opensDump() bool {
	if len(r.rest) == 0 || strings.HasSuffix(r.rest[0].text, ":") {
		return false
	}
	if r.colon {
		return len(r.offset.text) > 3 && r.offset.text[0] <= '9' || r.offset.text == "00"
	}
	first, width := r.rest[0], len(r.offset.text)
	if r.offset.text[0] != '0' || width < 4 || width > 16 {
		return false
	}
	return len(first.text) != width || len(r.rest) > 1 && first.gap > r.rest[1].gap
}

// A notation is how a dump writes its groups of digits.
type notation struct {
	digits int // in a whole group
	octal  bool
	// swapped is for the little-endian words of hexdump, od and xxd -e.
	swapped bool
}

// group returns the bytes that one group stands for, or nil.
func (n notation) group(text string) []byte {
	if len(text) > n.digits {
		return nil
	}
	data, err := hex.DecodeString(text)
	if n.octal {
		var value uint64
		size := n.digits / 3
		value, err = strconv.ParseUint(text, 8, 8*size)
		data = []byte{byte(value >> 8), byte(value)}[2-size:]
	}
	if err != nil {
		return nil
	}
	if n.swapped {
		slices.Reverse(data)
	}
	return data
}

// bytes reads the row's groups and leaves out its column of text, which can
// itself look like hex.
func (r *row) bytes(n notation) ([]byte, error) {
	var data []byte
	ends := []int{0} // the length of data after each group
	for i, w := range r.rest {
		group := n.group(w.text)
		if group == nil || i > 0 && len(r.rest[i-1].text) < n.digits {
			break
		}
		data = append(data, group...)
		ends = append(ends, len(data))
	}
	groups := len(ends) - 1
	allHex := groups == len(r.rest)

	// No tool prints a column wider than this, so longer rows are spared the search.
	const widestColumn = 256
	for i := min(groups, len(r.rest)-1, widestColumn); i > 0; i-- {
		if (r.rest[i].gap > 1 || !allHex) && depicts(r.text[r.rest[i].start:], data[:ends[i]]) {
			return data[:ends[i]], nil
		}
	}
	if allHex {
		return data, nil
	}
	// The column may be stale, if the hex was edited. Then it must stand apart.
	for i := groups; i > 0; i-- {
		const frame = 3 // two bars and a space in the middle
		column := strings.TrimSpace(r.text[r.rest[i].start:])
		if r.rest[i].gap > 1 && utf8.RuneCountInString(column) <= ends[i]+frame && !r.mistyped(i, n) {
			return data[:ends[i]], nil
		}
	}
	return nil, r.notHexError(r.rest[groups])
}

// mistyped reports whether word i is more likely a bad group, after the wide
// gap in the middle of a row, than the start of the column of text.
func (r *row) mistyped(i int, n notation) bool {
	return r.rest[i].gap == 2 && len(r.rest[i].text) <= n.digits+1 && !strings.ContainsAny(r.rest[i].text, ".|>")
}

// depicts reports whether column is data as a dump shows it in text. Tools differ
// on spaces and frames, and editors turn dots into ellipses, so only letters and
// digits are compared.
func depicts(column string, data []byte) bool {
	var shown, held []byte
	for _, c := range []byte(column) {
		if isAlphanumeric(c) {
			shown = append(shown, c)
		}
	}
	for _, c := range data {
		if isAlphanumeric(c) {
			held = append(held, c)
		}
	}
	return slices.Equal(shown, held)
}

func isAlphanumeric(c byte) bool {
	return c < utf8.RuneSelf && (unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c)))
}
