package readable

import (
	"strconv"
	"unicode/utf8"
)

// Escape makes text from outside safe in a terminal and in the log of a CI job.
func Escape(text string) string { return Defuse(Printable(text)) }

// Printable returns text with each character that does not print written as a Go
// escape, such as \n, \x1b or \u202e. That covers control characters, direction
// overrides, zero-width characters and bytes that are not UTF-8, so the result is
// one line that is also valid in XML. Backslashes stay as they are, so escaping
// twice changes nothing. Text that needs no escape is returned without a copy.
func Printable(text string) string {
	for i := range len(text) {
		if !printableASCII(text[i]) {
			return string(AppendEscaped(make([]byte, 0, len(text)+8), []byte(text)))
		}
	}
	return text
}

// AppendEscaped appends text to dst, escaped as by Printable.
func AppendEscaped(dst, text []byte) []byte {
	for len(text) > 0 {
		if printableASCII(text[0]) {
			dst, text = append(dst, text[0]), text[1:]
			continue
		}
		r, size := utf8.DecodeRune(text)
		switch {
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case size == 1:
			dst = appendHex(append(dst, `\x`...), rune(text[0]), 2)
		case strconv.IsGraphic(r):
			dst = append(dst, text[:size]...)
		case r <= 0xffff:
			dst = appendHex(append(dst, `\u`...), r, 4)
		default:
			dst = appendHex(append(dst, `\U`...), r, 8)
		}
		text = text[size:]
	}
	return dst
}

func printableASCII(c byte) bool { return ' ' <= c && c <= '~' }

func appendHex(dst []byte, r rune, digits int) []byte {
	for shift := 4 * (digits - 1); shift >= 0; shift -= 4 {
		dst = append(dst, "0123456789abcdef"[r>>shift&0xf])
	}
	return dst
}
