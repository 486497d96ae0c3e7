package present

import (
	"strings"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// markdownEscapes defuses markup, and what forges make of plain text: maths,
// links, mentions and references. A word joiner is invisible.
var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"&", "&amp;", "<", "&lt;", ">", "&gt;", "://", ":&#8288;//", "www.", "www&#8288;.",
	"@", "@&#8288;", "#", `\#&#8288;`, "!", "!&#8288;",
)

// Markdown returns text that a forge shows as it is.
func Markdown(text string) string { return markdownEscapes.Replace(readable.Escape(text)) }

// MarkdownWithin is Markdown, cut to a number of bytes once escaped.
func MarkdownWithin(text string, bytes int) string {
	for limit := bytes; ; limit -= limit / 4 {
		if escaped := Markdown(readable.Shorten(text, limit)); len(escaped) <= bytes {
			return escaped
		}
	}
}
