package hextext

import (
	"encoding/hex"
	"regexp"
	"strings"
)

var (
	// comments also matches Markdown fences, shell prompts and Java's casts.
	comments = regexp.MustCompile("(?ms)/\\*.*?\\*/|(//|#|^\\s*```|^\\$ )[^\n]*|\\(byte\\)")
	// declarations matches the source code around an array, xxd -i's too.
	declarations = regexp.MustCompile(`(?m)^.*(\]|byte|=)\s*\{|^unsigned int \w+ = \d+;`)
	bytePrefix   = regexp.MustCompile(`0[xX]|\\x`)
	// label matches the text that leads up to the hex in a log.
	label = regexp.MustCompile(`\d\d:\d\d:\d\d[.,\s\]Z+]|[g-zG-Z].*[:=][\s\["']*$`)
	// A date is not to be taken for hex with dashes.
	date = regexp.MustCompile(`^\W*\d{4}-\d\d-\d\d[ T]`)
)

func isSeparator(r rune) bool {
	return isSpace(r) || strings.ContainsRune(",:;-{}[]\"'`+“”‘’", r)
}

// blank overwrites what pattern matches, so that the rest keeps its line and column.
func blank(text string, pattern *regexp.Regexp) string {
	return pattern.ReplaceAllStringFunc(text, func(match string) string {
		return strings.Map(func(r rune) rune {
			if r == '\n' {
				return r
			}
			return ' '
		}, match)
	})
}

// parsePlain reads hex that has no offsets.
func parsePlain(text string) ([]byte, error) {
	var digits []byte
	var oddWord error // the first that ends in half a byte
	for _, l := range splitLines(blank(blank(text, comments), declarations)) {
		words := l.hexWords()
		for _, w := range words {
			if w.text == "*" {
				return nil, l.errorAt(w.start, "* hides repeated lines, and there are no offsets to say how many; dump it again with -v")
			}
			if !isHex(w.text) {
				return nil, l.notHexError(w)
			}
			digits = append(digits, w.text...)
			if len(w.text)%2 == 0 {
				continue
			}
			// Only an unbroken string, wrapped by a terminal, may split a byte.
			if len(words) > 1 {
				return unpadded(text, l.notHexError(w))
			}
			if oddWord == nil {
				oddWord = l.notHexError(w)
			}
		}
	}
	data, err := hex.DecodeString(string(digits))
	if err != nil || oddWord != nil && !wholeMessages(data) {
		return nil, oddWord
	}
	return data, nil
}

// hexWords splits a line at separators and takes off each 0x or \x.
func (l line) hexWords() []word {
	var words []word
	for _, w := range l.words(isSeparator) {
		prefixes := bytePrefix.FindAllStringIndex(w.text, -1)
		switch {
		case w.text == `\`: // a continued line
		case len(prefixes) == 0 || prefixes[0][0] != 0 || len(w.text) == 2:
			words = append(words, w)
		default:
			for i, prefix := range prefixes {
				end := len(w.text)
				if i+1 < len(prefixes) {
					end = prefixes[i+1][0]
				}
				digits := w.text[prefix[1]:end]
				if len(digits) == 1 && isHex(digits) {
					digits = "0" + digits
				}
				words = append(words, word{text: digits, start: w.start + prefix[1]})
			}
		}
	}
	return words
}

// unpadded reads bytes printed with no leading zero, as in "20 2 0 4". If text
// is not that, it returns failure.
func unpadded(text string, failure error) ([]byte, error) {
	var digits []byte
	for _, w := range strings.FieldsFunc(text, isSeparator) {
		if len(w) > 2 || len(w) == 2 && w[0] == '0' {
			return nil, failure
		}
		digits = append(append(digits, "00"[len(w):]...), w...)
	}
	if data, err := hex.DecodeString(string(digits)); err == nil && wholeMessages(data) {
		return data, nil
	}
	return nil, failure
}

// parseLog reads whole messages from the ends of log lines. It returns nil
// unless it is sure that the text it skips holds none.
func parseLog(text string) []byte {
	var data, message []byte
	var margin, previous string // margin is what precedes the message's first bytes
	for _, l := range splitLines(text) {
		if len(message) > 0 {
			more := l.continuation(margin)
			if more == nil {
				return nil
			}
			message = append(message, more...)
		} else {
			var damaged bool
			if margin, message, damaged = l.loggedMessage(); damaged {
				return nil
			}
			if len(message) > 0 && data == nil && !label.MatchString(margin) && !label.MatchString(previous) {
				return nil
			}
		}
		if wholeMessages(message) {
			data, message = append(data, message...), nil
		}
		if strings.TrimSpace(l.text) != "" {
			previous = l.text
		}
	}
	if len(message) > 0 {
		return nil
	}
	return data
}

// loggedMessage finds where a message starts in a line. It is damaged if what
// follows its header is not all hex.
func (l line) loggedMessage() (margin string, data []byte, damaged bool) {
	const headerDigits = 8
	l.text = strings.ReplaceAll(blank(l.text, date), "=", ":")
	words := l.hexWords()
	for i, w := range words {
		var header string
		for _, next := range words[i:min(i+4, len(words))] {
			header += next.text[:min(len(next.text), headerDigits)]
		}
		if start, _ := hex.DecodeString(header); startsMessage(start) {
			data = joinWords(words[i:])
			return strings.TrimSuffix(l.text[:w.start], "0x"), data, data == nil
		}
	}
	return "", nil, false
}

// continuation reads a further line of a message: bare, or behind a margin as
// wide as that of its first line.
func (l line) continuation(margin string) []byte {
	if data := joinWords(l.hexWords()); data != nil && !date.MatchString(l.text) {
		return data
	}
	l.text = l.text[min(len(margin), len(l.text)):]
	return joinWords(l.hexWords())
}

// joinWords returns nil unless every word is whole bytes.
func joinWords(words []word) []byte {
	var data []byte
	for _, w := range words {
		var err error
		if data, err = hex.AppendDecode(data, []byte(w.text)); err != nil {
			return nil
		}
	}
	return data
}
