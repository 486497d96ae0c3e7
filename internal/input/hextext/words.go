package hextext

import (
	"strings"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdefABCDEF"

// A charSet is a set of ASCII characters.
type charSet [256]bool

func newCharSet(members string) *charSet {
	var set charSet
	for _, c := range []byte(members) {
		set[c] = true
	}
	return &set
}

var (
	hexSet = newCharSet(hexDigits)
	spaces = newCharSet(" \t")
	// separators are what may stand between groups of hex, or around them.
	separators = newCharSet(" \t,:;-{}[]()<>\"'`+=|\\")
)

// A word is a stretch of a line between separators.
type word struct {
	text  string
	start int // index in the line
	gap   int // how many separators precede it; a tab counts as two
	// literal says that 0x or \x stood before it, so that one digit is a whole byte.
	literal bool
}

func (w word) end() int { return w.start + len(w.text) }

// split appends the words of text from an index on.
func split(words []word, text string, from int, between *charSet) []word {
	for i, gap := from, 0; i < len(text); {
		if between[text[i]] {
			if gap++; text[i] == '\t' {
				gap++
			}
			i++
			continue
		}
		start := i
		for i < len(text) && !between[text[i]] {
			i++
		}
		words, gap = append(words, word{text: text[start:i], start: start, gap: gap}), 0
	}
	return words
}

// hexWords splits a line at separators, and takes off each 0x, \x and Java cast.
func (s *Scanner) hexWords(text string) []word {
	s.words = split(s.words[:0], text, 0, separators)
	kept := s.words[:0]
	for _, w := range s.words {
		prefix := 0
		switch {
		case w.text == "byte" && w.start > 0 && text[w.start-1] == '(':
			continue
		case len(w.text) > 2 && w.text[0] == '0' && w.text[1]|0x20 == 'x':
			prefix = 2
		case len(w.text) > 1 && w.text[0] == 'x' && w.start > 0 && text[w.start-1] == '\\':
			prefix = 1
		}
		// A sentence may end with hex, and a log may shorten it.
		if last := w.text[len(w.text)-1]; last == '.' || last >= utf8.RuneSelf {
			if digits := strings.TrimRight(w.text, ".…"); len(digits) > prefix && isHex(digits[prefix:]) {
				w.text = digits
			}
		}
		kept = append(kept, word{w.text[prefix:], w.start + prefix, w.gap, prefix > 0})
	}
	return kept
}

func countHex(text string) (n int) {
	for i := range len(text) {
		if hexSet[text[i]] {
			n++
		}
	}
	return n
}

func isHex(text string) bool {
	for i := range len(text) {
		if !hexSet[text[i]] {
			return false
		}
	}
	return text != ""
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDecimal(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// size is how many digits it stands for.
func (w word) size() int {
	if w.literal && len(w.text) == 1 {
		return 2
	}
	return len(w.text)
}

func (w word) isBytes() bool { return w.size()%2 == 0 && isHex(w.text) }

func nibble(c byte) byte { return c&0xf + c>>6*9 }

// appendHex takes an odd first digit for a whole byte.
func appendHex(data []byte, digits string) []byte {
	if len(digits)%2 == 1 {
		data, digits = append(data, nibble(digits[0])), digits[1:]
	}
	for i := 0; i < len(digits); i += 2 {
		data = append(data, nibble(digits[i])<<4|nibble(digits[i+1]))
	}
	return data
}

// bytesOf decodes words into the line's memory.
func (s *Scanner) bytesOf(words []word) []byte {
	start := len(s.data)
	for _, w := range words {
		s.data = appendHex(s.data, w.text)
	}
	return s.data[start:]
}

// notHexError points at the first character of w that is no hex digit.
func (l line) notHexError(w word) *SyntaxError {
	at := len(w.text) - len(strings.TrimLeft(w.text, hexDigits))
	switch {
	case at < len(w.text):
		bad, _ := utf8.DecodeRuneInString(w.text[at:])
		return l.errorAt(w.start+at, "%q is not a hex digit", bad)
	case len(w.text)%2 == 0:
		return l.errorAt(w.start, "%.20q is not as long as the groups beside it", w.text)
	}
	return l.errorAt(w.start, "%.20q is not whole bytes: each takes two hex digits", w.text)
}

// depicts reports whether column is data as a dump shows it in text. Tools differ
// on spaces and frames, and editors turn dots into ellipses, so only letters and
// digits are compared. IOS shows each byte without its high bit.
func depicts(column string, data []byte) bool {
	return depictsMasked(column, data, 0xff) || depictsMasked(column, data, 0x7f)
}

func depictsMasked(column string, data []byte, mask byte) bool {
	at := 0
	nextShown := func() byte {
		for at < len(column) {
			if at++; isLetter(column[at-1]) || isDigit(column[at-1]) {
				return column[at-1]
			}
		}
		return 0
	}
	for _, c := range data {
		if c &= mask; (isLetter(c) || isDigit(c)) && nextShown() != c {
			return false
		}
	}
	return nextShown() == 0
}
