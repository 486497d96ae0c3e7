package readable

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plural returns "packet" or "packets", for n of a noun with a regular plural.
func Plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	if strings.HasSuffix(noun, "s") {
		return noun + "es"
	}
	return noun + "s"
}

// Count returns "1 packet" or "2 packets".
func Count(n int, noun string) string { return strconv.Itoa(n) + " " + Plural(n, noun) }

// List returns "a, b and c", or past the limit "a, b and 3 more".
func List(items []string, limit int) string {
	if len(items) > limit {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:limit], ", "), len(items)-limit)
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Sentence gives a phrase its capital letter and its full stop.
func Sentence(phrase string) string {
	first, size := utf8.DecodeRuneInString(phrase)
	if size == 0 {
		return ""
	}
	if unicode.IsLower(first) {
		phrase = string(unicode.ToUpper(first)) + phrase[size:]
	}
	return strings.TrimSuffix(phrase, ".") + "."
}

// Shorten cuts text to a number of characters, for a view with little room.
func Shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}
