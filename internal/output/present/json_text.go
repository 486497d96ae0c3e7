package present

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// JSONText is a string from outside. It keeps its value in JSON, but unlike
// with encoding/json, no character of it can act on a terminal or a CI runner.
type JSONText string

// MarshalJSON implements json.Marshaler.
func (t JSONText) MarshalJSON() ([]byte, error) { return AppendJSONText(nil, string(t)), nil }

// AppendJSONText appends text as a JSONText marshals it.
func AppendJSONText(dst []byte, text string) []byte {
	start := len(dst)
	dst = append(dst, '"')
	for _, r := range text { // A byte that is not UTF-8 reads as U+FFFD.
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case ' ' <= r && r <= '~':
			dst = append(dst, byte(r))
		case strconv.IsGraphic(r):
			dst = utf8.AppendRune(dst, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				dst = fmt.Appendf(dst, `\u%04x`, unit)
			}
		}
	}
	if strings.Contains(text, "##") {
		dst = append(dst[:start], readable.DefuseJSON(dst[start:])...)
	}
	return append(dst, '"')
}
