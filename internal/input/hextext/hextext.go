// Package hextext recovers bytes from what people paste: plain hex, arrays from
// source code, log lines, and the dumps of xxd, hexdump, od, tcpdump and Wireshark.
package hextext

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// MaxSize is the most that Parse should be given, and the most that it returns.
const MaxSize = 16 << 20

// A Block is bytes that stand together in the text.
type Block struct {
	// Run is shared by the blocks whose offsets continue one another, as each
	// direction's do in Wireshark's Follow Stream. Every packet starts a new run.
	Run  int
	Data []byte
}

// A SyntaxError is the place where text stops making sense as hex.
type SyntaxError struct {
	Line, Column int // from 1, in characters
	Problem      string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Problem)
}

// Parse returns the bytes that input spells, or input itself if it is binary.
func Parse(input []byte) ([]Block, error) {
	text := colours.ReplaceAllString(readable.DecodeFile(input), "")
	if strings.ContainsFunc(text, isBinary) {
		return []Block{{Data: input}}, nil
	}
	text = strings.ReplaceAll(text, "\u00a0", " ") // as web pages paste
	if rows, err := findRows(text); err != nil {
		return nil, err
	} else if len(rows) > 0 {
		return parseDump(rows)
	}
	data, err := parsePlain(text)
	if err != nil || !wholeMessages(data) {
		if logged := parseLog(text); logged != nil {
			return []Block{{Data: logged}}, nil
		}
	}
	if len(data) == 0 {
		return nil, err
	}
	return []Block{{Data: data}}, nil
}

// colours matches the terminal escapes of xxd -R and of logs.
var colours = regexp.MustCompile("\x1b\\[[0-9;]*m")

func isBinary(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }

// startsMessage reports whether data opens with a likely PCEP header.
func startsMessage(data []byte) bool {
	const version1, highestType, firstExperimental = 0x20, 20, 252
	return len(data) >= 4 && data[0] == version1 &&
		(data[1] >= 1 && data[1] <= highestType || data[1] >= firstExperimental) && messageLength(data) >= 4
}

func messageLength(header []byte) int { return int(header[2])<<8 | int(header[3]) }

// wholeMessages reports whether data is PCEP messages from end to end. A form
// that could be a slip of the hand is accepted only on that proof.
func wholeMessages(data []byte) bool {
	for startsMessage(data) && messageLength(data) < len(data) {
		data = data[messageLength(data):]
	}
	return startsMessage(data) && messageLength(data) == len(data)
}

// A line is one line of the text.
type line struct {
	number int
	text   string
}

func splitLines(text string) []line {
	var lines []line
	for each := range strings.SplitSeq(text, "\n") {
		lines = append(lines, line{len(lines) + 1, each})
	}
	return lines
}

func (l line) errorAt(index int, format string, args ...any) error {
	return &SyntaxError{l.number, utf8.RuneCountInString(l.text[:index]) + 1, fmt.Sprintf(format, args...)}
}

// A word is a stretch of a line between separators.
type word struct {
	text  string
	start int // index in the line
	gap   int // how many separators precede it; a tab counts as two
}

func (l line) words(isSeparator func(rune) bool) []word {
	var words []word
	start, gap := -1, 0
	for i, r := range l.text + " " {
		switch {
		case !isSeparator(r):
			if start < 0 {
				start = i
			}
			continue
		case start >= 0:
			words = append(words, word{l.text[start:i], start, gap})
			start, gap = -1, 0
		}
		gap++
		if r == '\t' {
			gap++
		}
	}
	return words
}

func isSpace(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

func notHex(r rune) bool { return !unicode.Is(unicode.ASCII_Hex_Digit, r) }

func isHex(text string) bool { return text != "" && !strings.ContainsFunc(text, notHex) }

// notHexError points at the first character of w that is no hex digit.
func (l line) notHexError(w word) error {
	at := strings.IndexFunc(w.text, notHex)
	if at < 0 {
		return l.errorAt(w.start, "%.20q is not whole bytes: each takes two hex digits", w.text)
	}
	bad, _ := utf8.DecodeRuneInString(w.text[at:])
	return l.errorAt(w.start+at, "%q is not a hex digit", bad)
}
