package hextext

import (
	"slices"
	"strings"
)

// readLogged takes the hex that stands among the words of a line.
func (s *Scanner) readLogged(l line) bool {
	text := strings.TrimLeft(l.text, " \t")
	if strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "$ ") {
		return false
	}
	words := s.hexWords(l.text)
	if at := findClock(l.text); at >= 0 { // 20:02:00 is no header
		words = slices.DeleteFunc(words, func(w word) bool { return w.start >= at && w.start < at+len("00:00:00") })
	}
	if s.readRowBehindMargin(l, words) || s.unfinished && s.readContinuation(l, words) {
		return true
	}
	margin := 0
	for len(words) > 0 {
		if isNumberBeforeMessage(words) {
			words = words[1:]
		}
		run := words[:l.runLength(words)]
		if len(run) > 0 && s.readRun(l, l.text[margin:run[0].start], run, len(run) == len(words)) {
			margin = run[len(run)-1].end()
		} else if at := slices.IndexFunc(run[min(1, len(run)):min(len(run), maxLeadIn)], func(w word) bool { return strings.HasPrefix(w.text, "20") }); at >= 0 {
			run = run[:at+1] // a number or a column of text may run into the hex
		}
		words = words[max(len(run), 1):]
	}
	return len(s.pieces) > 0
}

// isNumberBeforeMessage recognizes a length, a port or an ID that would pass for the message's first bytes.
func isNumberBeforeMessage(words []word) bool {
	const longestNumber = 20
	if number := words[0].text; len(words) == 1 || len(number) > longestNumber || words[0].literal || !strings.HasPrefix(words[1].text, "20") || !isDecimal(number) {
		return false
	}
	with, without := leadingBytes(words), leadingBytes(words[1:])
	return SurelyStartsMessage(without) && !SurelyStartsMessage(with) ||
		StartsMessage(without) && !StartsMessage(with) && words[0].size() != words[1].size()
}

func leadingBytes(words []word) []byte {
	digits := leadingDigits(words)
	digits = digits[:(len(digits)-len(strings.TrimLeft(digits, hexDigits)))&^1]
	return appendHex(nil, digits)
}

// maxLeadIn is how many words that only look like hex may stand before a message.
const maxLeadIn = 4

// readRowBehindMargin looks for an offset that is zero or that goes on from the latest row.
func (s *Scanner) readRowBehindMargin(l line, words []word) bool {
	const mostTried = 3
	tried := 0
	for i, w := range words[:max(len(words)-1, 0)] {
		if len(w.text) >= 2*HeaderSize-1 && resemblesMessage(w.text) || w.text == "20" && resemblesMessage(leadingDigits(words[i:])) {
			return false
		}
		at := w.start
		if w.literal {
			at = max(at-len("0x"), 0)
		}
		if i == 0 && at <= l.indent || len(w.text) < 4 || w.text[0] != '0' || !isHex(w.text) || !isHex(words[i+1].text) || at > 0 && !spaces[l.text[at-1]] {
			continue
		}
		if isZero := strings.Trim(w.text, "0") == ""; !isZero && (s.dumps.current == nil || s.plain.groups > 0) || i > 0 && words[i-1].isBytes() && len(words[i-1].text) == len(w.text) && w.gap == 1 {
			continue
		}
		if s.readLoggedRow(l, at) {
			return true
		}
		if tried++; tried == mostTried {
			break
		}
	}
	return false
}

// runLength counts the words at the start that are groups of one run of hex, slips included.
func (l line) runLength(words []word) int {
	first := words[0]
	if !first.isBytes() && (!isSlip(first, first.size()) || !resemblesMessage(leadingDigits(words))) {
		return 0
	}
	n := 1
	for ; n < len(words); n++ {
		w, previous := words[n], words[n-1]
		between := strings.TrimSuffix(l.text[previous.end():w.start], "0x")
		// A colon or a dash joins bytes, and also the groups of an address or a date.
		if strings.ContainsAny(between, ":-") && (len(between) > 1 || first.size() > 2 || w.size() > 2) || strings.ContainsAny(between, "=|<>[]") {
			break
		}
		if between == " " && findClock(l.text[w.start:min(w.start+len("00:00:00:0"), len(l.text))]) == 0 {
			break // the next entry, in a log whose lines have run together
		}
		sameWidth := w.size() == first.size() || w.size() < first.size() && previous.size() == first.size() && (n > 1 || first.size() <= 8) && w.size() >= min(4, first.size()/2)
		goesOn := w.isBytes() && (sameWidth || resemblesMessage(w.text))
		slipped := !goesOn && isSlip(w, first.size()) && (w.size() == first.size() || n+1 < len(words) && words[n+1].isBytes())
		if !goesOn && !slipped {
			break
		}
	}
	return n
}

// isSlip reports whether w is a group of some width with a character wrong, lost or added.
func isSlip(w word, width int) bool {
	wrong := len(w.text) - countHex(w.text)
	return !w.isBytes() && wrong <= 1+width/8 && w.size() >= width-1 && w.size() <= width+1 &&
		strings.ContainsAny(w.text, "0123456789") && !strings.ContainsAny(w.text, "./_")
}

// readRun takes hex that is a message, or too much to pass over in silence.
func (s *Scanner) readRun(l line, margin string, run []word, endsLine bool) bool {
	const manyBytes, longestDigest = 24, 32
	if run[0].size() < 2*HeaderSize-1 && len(run) == 1 {
		return false
	}
	run = s.withoutColumn(l, run)
	bad := slices.IndexFunc(run, func(w word) bool { return !w.isBytes() })
	if bad >= 0 {
		isNumber := len(run) == 1 && isDecimal(run[0].text) && len(run[0].text) <= 20
		if isNumber || !resemblesMessage(leadingDigits(run)) && len(run) < manyBytes/2 {
			return false
		}
		s.fail(l.notHexError(run[bad]))
		return true
	}
	data := s.bytesOf(run)
	switch {
	case len(data) < HeaderSize:
		return false
	case WholeMessages(data), SurelyStartsMessage(data) && len(data) > HeaderSize:
	case StartsMessage(data) && (len(run) > 2 && run[1].start > run[0].end() && l.text[run[0].end()] == ' ' || len(data) >= 2*HeaderSize && !isDecimal(run[0].text)):
	case MessageLength(data) == len(data) && endsLine && (data[0] == 0x20 || senderIn(margin).Sender != Unknown):
	case len(data) >= manyBytes && (len(run) > 1 || len(data) > longestDigest):
	case len(run) >= 2*HeaderSize && run[0].size() == 2 && endsLine && senderIn(margin).Sender != Unknown:
	default:
		return false
	}
	s.adjoins = false
	s.emitPlain(l, margin, run, data)
	return true
}

// readContinuation takes further bytes of a message from behind a margin: those that
// start in the same column, or else end the line in groups of the same width.
func (s *Scanner) readContinuation(l line, words []word) bool {
	last := s.plain
	if last.groups == 0 || last.start == 0 {
		return false
	}
	first := slices.IndexFunc(words, func(w word) bool { return w.start == last.start })
	aligned := first >= 0 && first+l.runLength(words[first:]) == first+len(s.withoutColumn(l, words[first:]))
	if !aligned {
		for first = len(words); first > max(len(words)-last.groups, 0) && words[first-1].isBytes() && words[first-1].size() <= last.width &&
			(first == len(words) || words[first-1].size() == last.width); {
			first--
		}
	}
	run := s.withoutColumn(l, words[first:])
	if bad := slices.IndexFunc(run, func(w word) bool { return !w.isBytes() }); bad >= 0 {
		s.fail(l.notHexError(run[bad]))
		return true
	}
	data := s.bytesOf(run)
	for !aligned && last.width == 2 && len(data)%4 != 0 { // what is over is the end of the margin
		data, run = data[1:], run[1:]
	}
	if len(data) == 0 || !aligned && (len(data) < HeaderSize || len(run) == 1 && isDecimal(run[0].text) && len(run[0].text) != last.width) {
		return false
	}
	s.adjoins = !SurelyStartsMessage(data) || len(data) == HeaderSize
	s.emitPlain(l, l.text[:run[0].start], run, data)
	s.plain.groups, s.plain.width = max(last.groups, len(run)), last.width
	return true
}
