package hextext

import (
	"regexp"
	"slices"
	"strings"
)

// plainState is what the latest hex without offsets says about the next.
type plainState struct {
	// half is a digit that a terminal wrapped away from its partner, and odd the
	// error if none comes.
	half string
	odd  *SyntaxError
	// unpadded says that bytes have no leading zero, as in "20 2 0 4".
	unpadded bool
	// start is the index of the hex in its line, groups the number of its words and width their size.
	start, groups, width int
}

var comment = regexp.MustCompile(`/\*.*?\*/`)

// uncommented blanks the comments of source code.
func uncommented(text string) string {
	if strings.Contains(text, "/*") {
		text = comment.ReplaceAllStringFunc(text, func(match string) string { return strings.Repeat(" ", len(match)) })
	}
	text, _, _ = strings.Cut(text, "//")
	text, _, _ = strings.Cut(text, "#")
	return text
}

// readPlain takes a line that is hex and nothing else, or was meant to be.
func (s *Scanner) readPlain(l line) bool {
	if strings.TrimSpace(l.text) == "*" && s.adjoins && s.unfinished {
		s.fail(l.errorAt(l.indent, "* hides repeated lines, and there are no offsets to say how many; dump it again with -v"))
		return true
	}
	if first := l.text[min(l.indent, len(l.text)-1)]; l.before == 0 && isLetter(first) && !hexSet[first] && !s.unfinished {
		return false
	}
	l.text = uncommented(l.text)
	words := s.hexWords(l.text)
	if len(words) == 0 || findClock(l.text) >= 0 || isDate(l.text[words[0].start:]) {
		return false
	}
	words = s.withoutColumn(l, words)
	bad := slices.IndexFunc(words, func(w word) bool { return !w.isBytes() })
	switch {
	case len(words) == 1 && s.isPacketNumber(words[0]):
		return false
	case len(words) == 1 && isHex(words[0].text) && (bad == 0 || s.plain.half != ""):
		return s.readWrapped(l, words[0])
	case bad >= 0 && !s.isUnpadded(words):
		if !s.isMistyped(words) {
			return false
		}
		s.fail(l.notHexError(words[bad]))
		return true
	}
	data := s.bytesOf(words)
	if len(data) < HeaderSize && !s.unfinished && data[0] != 0x20 {
		return false
	}
	s.emitPlain(l, "", words, data).Sided = len(words) == 1
	s.plain.unpadded = bad >= 0
	return true
}

func (s *Scanner) emitPlain(l line, margin string, words []word, data []byte) *Piece {
	s.plain, s.dumps.parted = plainState{start: words[0].start, groups: len(words), width: words[0].size()}, true
	return s.emit(l, margin, data)
}

// withoutColumn drops a column of text that shows the bytes before it.
func (s *Scanner) withoutColumn(l line, words []word) []word {
	const widestColumn = 64
	s.digits = s.digits[:0]
	for i, w := range words[:min(len(words), widestColumn)] {
		if i > 0 {
			after := l.text[words[i-1].end():]
			isApart := strings.HasPrefix(after, "  ") || strings.HasPrefix(after, "\t")
			// Without a letter or a digit, two spaces could be the middle of a row.
			if (isApart || !w.isBytes()) && len(strings.TrimSpace(after)) <= len(s.digits)+3 && len(s.digits) >= HeaderSize && depicts(after, s.digits) &&
				(isApart || w.text != "...") {
				return words[:i]
			}
		}
		if !w.isBytes() || len(s.digits) > widestColumn {
			break
		}
		s.digits = appendHex(s.digits, w.text)
	}
	return words
}

// isPacketNumber recognizes the line that IOS XE puts above each packet.
func (s *Scanner) isPacketNumber(w word) bool {
	const longest = 7
	if len(w.text) > longest || !isDecimal(w.text) {
		return false
	}
	next := s.lines.peek()
	return strings.HasPrefix(next.text[next.indent:], "0000") && strings.Contains(next.text, ":")
}

// readWrapped takes an unbroken string that a terminal has wrapped inside a byte.
func (s *Scanner) readWrapped(l line, w word) bool {
	digits, odd := s.plain.half+w.text, s.plain.odd
	if odd == nil {
		odd = l.notHexError(w)
	}
	whole := len(digits) &^ 1
	s.data = appendHex(s.data, digits[:whole])
	if whole < len(digits) {
		if !s.unfinished && !resemblesMessage(digits) && len(digits) < 4*HeaderSize {
			return false // a number
		}
		next := strings.TrimSpace(s.lines.peek().text)
		if !isHex(next) || len(next) > len(w.text) || SurelyStartsMessage(appendHex(nil, next[:min(len(next)&^1, 4*HeaderSize)])) {
			s.fail(odd)
			return true
		}
	}
	s.emitPlain(l, "", []word{w}, s.data)
	if whole < len(digits) {
		s.plain.half, s.plain.odd = digits[whole:], odd
	}
	return true
}

func (s *Scanner) isUnpadded(words []word) bool {
	if slices.ContainsFunc(words, func(w word) bool { return !isHex(w.text) || len(w.text) > 2 || len(w.text) == 2 && w.text[0] == '0' }) {
		return false
	}
	return s.plain.unpadded && s.unfinished || StartsMessage(s.bytesOf(words))
}

// isMistyped tells hex with a slip in it from prose and from a table of numbers.
func (s *Scanner) isMistyped(words []word) bool {
	const manyGroups, longGroup = 4, 16
	var digits, characters, alike int
	for _, w := range words {
		if !isHex(w.text) && len(w.text) > 2 && !isSlip(w, w.size()) {
			return false
		}
		if digits, characters = digits+countHex(w.text), characters+len(w.text); w.size() == words[len(words)/2].size() && w.size()%2 == 0 {
			alike++
		}
	}
	if digits*4 < characters*3 {
		return false
	}
	isRegular := alike >= manyGroups && alike*4 >= len(words)*3 || len(words) == 1 && characters >= longGroup && digits*8 >= characters*7
	return isRegular || s.unfinished && s.adjoins && characters >= 2*HeaderSize || resemblesMessage(leadingDigits(words))
}

// leadingDigits joins the start of words, as far as two headers go.
func leadingDigits(words []word) string {
	const enough = 4 * HeaderSize
	digits := ""
	for _, w := range words {
		if digits += "0"[:w.size()-len(w.text)] + w.text[:min(len(w.text), enough)]; len(digits) >= enough {
			break
		}
	}
	return digits
}

// resemblesMessage reports whether digits start as a PCEP header does, give or take a wrong character.
func resemblesMessage(digits string) bool {
	if len(digits) < 2*HeaderSize-1 || countHex(digits[:HeaderSize]) < HeaderSize-1 {
		return false
	}
	for i, allowed := range [...]string{"2", "0", "0", "123456789abcdABCD", "0"} {
		if hexSet[digits[i]] && !strings.Contains(allowed, digits[i:i+1]) {
			return false
		}
	}
	return !strings.ContainsAny(digits[:2*HeaderSize-1], "./_")
}
