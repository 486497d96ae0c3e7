package hextext

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A row is a line of a dump: an offset, groups of digits, and perhaps a column of text.
type row struct {
	line
	offset word // its digits only
	colon  bool // after the offset
	rest   []word
}

// rowAt reads words as a row, if the first can be an offset.
func rowAt(l line, words []word) (r row, ok bool) {
	const widestOffset = 16
	r = row{line: l, offset: words[0], rest: words[1:]}
	r.offset.text, r.colon = strings.CutSuffix(r.offset.text, ":")
	if text := r.offset.text; len(text) > 2 && text[0] == '0' && text[1]|0x20 == 'x' {
		r.offset.text = text[2:]
	}
	if width := len(r.offset.text); width < 2 || width > widestOffset || !isHex(r.offset.text) {
		return r, false
	}
	if len(r.rest) > 1 && (r.rest[0].text == "|" || r.rest[0].text == ":" || r.rest[0].text == "-") {
		r.colon, r.rest = true, r.rest[1:]
	}
	// A line of Wireshark's tree reads "0100 .... = Version: 4".
	bits := 0
	for bits < len(r.rest) && len(r.rest[bits].text) == 4 && strings.Trim(r.rest[bits].text, "01.") == "" {
		bits++
	}
	return r, bits == 0 || bits == len(r.rest) || r.rest[bits].text != "="
}

func (r *row) isAtZero() bool { return strings.Trim(r.offset.text, "0") == "" }

// isAddress reports that the offset is one in a router's memory, as IOS prints it.
func (r *row) isAddress() bool {
	return r.colon && len(r.offset.text) >= 7 && !strings.HasPrefix(r.offset.text, "000")
}

// hasGroups reports that hex follows the offset, with a slip at most.
func (r *row) hasGroups() bool {
	return len(r.rest) > 0 && len(r.rest[0].text) > 1 && isHex(r.rest[0].text) ||
		len(r.rest) > 2 && isHex(r.rest[1].text) && isHex(r.rest[2].text) && len(r.rest[1].text) == len(r.rest[2].text)
}

// opensDump tells an offset from the first bytes of plain hex, and from a number.
func (r *row) opensDump() bool {
	if !r.hasGroups() {
		return false
	}
	first, width := r.rest[0], len(r.offset.text)
	if r.colon {
		return width > 3 && (r.offset.text[0] == '0' || r.isAddress()) || r.isAtZero()
	}
	if r.offset.text[0] != '0' || width < 4 {
		return false
	}
	return len(first.text) != width && !r.endsPlainHex() || len(r.rest) > 1 && first.gap > r.rest[1].gap
}

// endsPlainHex reports a whole group with a shorter one, as on the last line of hex without offsets.
func (r *row) endsPlainHex() bool {
	return len(r.rest) == 1 && r.rest[0].gap == 1 && len(r.rest[0].text) < len(r.offset.text)
}

// offsetBases lists the bases that tools use for an offset of this shape.
func (r *row) offsetBases() []int {
	switch {
	case r.colon && !r.isAddress():
		return []int{16, 10} // xxd, and xxd -d
	case len(r.offset.text) == 7 && !r.colon:
		return []int{16, 8, 10} // hexdump, od, and od -Ad
	}
	return []int{16}
}

// A notation is how a dump writes its groups of digits.
type notation struct {
	digits int // in a whole group
	octal  bool
	// swapped is for the little-endian words of hexdump, od and xxd -e.
	swapped bool
}

// guessNotation goes by the first row.
func (r *row) guessNotation() notation {
	n := notation{digits: len(r.rest[0].text)}
	// A slip in the first group must not set the width for all.
	if rest := r.rest; len(rest) > 3 && len(rest[1].text) == len(rest[2].text) && isHex(rest[1].text) && isHex(rest[2].text) {
		n.digits = len(rest[1].text)
	}
	if r.isAddress() && r.rest[0].gap > 1 {
		const iosGroup = 8 // of which a packet may begin with a part
		n.digits = max(n.digits, iosGroup)
	}
	// od and hexdump write six or seven digits with no colon, and words in the
	// machine's order.
	if width := len(r.offset.text); !r.colon && (width == 6 || width == 7) {
		n.octal, n.swapped = n.digits == 3 || n.digits == 6, true
	}
	other := n
	if other.swapped = !n.swapped; n.digits > 2 && r.isAtZero() && !r.startsMessage(n) && r.startsMessage(other) {
		return other
	}
	return n
}

func (r *row) startsMessage(n notation) bool {
	var data []byte
	for _, w := range r.rest[:min(len(r.rest), HeaderSize)] {
		data, _ = n.appendGroup(data, w.text)
	}
	return SurelyStartsMessage(data)
}

// appendGroup adds the bytes that one group stands for.
func (n notation) appendGroup(data []byte, text string) (_ []byte, ok bool) {
	start := len(data)
	switch {
	case len(text) > n.digits:
		return data, false
	case n.octal:
		size := n.digits / 3
		value, err := strconv.ParseUint(text, 8, 8*size)
		if err != nil {
			return data, false
		}
		data = append(data, []byte{byte(value >> 8), byte(value)}[2-size:]...)
	case len(text)%2 == 0 && isHex(text):
		data = appendHex(data, text)
	default:
		return data, false
	}
	if n.swapped {
		slices.Reverse(data[start:])
	}
	return data, true
}

// bytes reads the row's groups into memory, and leaves out its column of text,
// which can itself look like hex.
func (r *row) bytes(memory []byte, n notation) ([]byte, *SyntaxError) {
	// No tool prints a column wider than this, so longer rows are spared the search.
	const widestColumn = 256
	data, groups := memory[:0], 0
	ends := make([]int, 1, 64) // the length of data after each group
	for i, w := range r.rest {
		ok := false
		if afterShort := i > 0 && len(r.rest[i-1].text) < n.digits; !afterShort || i == 1 && r.isAddress() && w.gap == 1 {
			data, ok = n.appendGroup(data, w.text)
		}
		if !ok {
			break
		}
		if groups++; groups <= widestColumn {
			ends = append(ends, len(data))
		}
	}
	allHex := groups == len(r.rest)
	columnAt := func(leastGap int) int {
		i := min(len(ends), len(r.rest)) - 1
		for i > 0 && (r.rest[i].gap < leastGap || !depicts(r.text[r.rest[i].start:], data[:ends[i]])) {
			i--
		}
		return i
	}
	if i := columnAt(2); i > 0 {
		return data[:ends[i]], nil
	}
	if allHex {
		return data, nil
	}
	if i := columnAt(1); i > 0 { // a web page collapses spaces
		return data[:ends[i]], nil
	}
	// The column may be stale, if the hex was edited. Then it must stand apart.
	for i := len(ends) - 1; i > 0; i-- {
		const frame = 3 // two bars and a space in the middle
		column := strings.TrimSpace(r.text[r.rest[i].start:])
		if r.rest[i].gap > 1 && utf8.RuneCountInString(column) <= ends[i]+frame && !r.mistyped(i, n) {
			return data[:ends[i]], nil
		}
	}
	if groups > 0 && len(r.rest[groups-1].text) < n.digits {
		groups--
	}
	return nil, r.notHexError(r.rest[groups])
}

// mistyped reports whether word i is more likely a bad group, after the wide
// gap in the middle of a row, than the start of the column of text.
func (r *row) mistyped(i int, n notation) bool {
	return r.rest[i].gap == 2 && len(r.rest[i].text) <= n.digits+1 && !strings.ContainsAny(r.rest[i].text, ".|>")
}
