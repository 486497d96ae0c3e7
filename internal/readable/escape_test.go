package readable

import (
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

var escapes = []struct{ name, text, want string }{
	{"plain", `lsp-1 "a" <b> C:\lab`, `lsp-1 "a" <b> C:\lab`},
	{"other scripts", "Zürich→東京 §4", "Zürich→東京 §4"},
	{"line breaks", "a\r\nb\tc\u2028", `a\r\nb\tc\u2028`},
	{"terminal escape", "\x1b[2J\x00\x7f", `\x1b[2J\x00\x7f`},
	{"C1 control", "\u009b31m", `\u009b31m`},
	{"direction overrides", "a\u202eb\u2066", `a\u202eb\u2066`},
	{"invisible", "\u200b\ufeff\U000e0041", `\u200b\ufeff\U000e0041`},
	{"not valid in XML", "\ufffe\uffff", `\ufffe\uffff`},
	{"invalid UTF-8", "\xff\x9b\xe2\x82", `\xff\x9b\xe2\x82`},
	{"surrogate", "\xed\xa0\x80", `\xed\xa0\x80`},
	{"replacement character", "\ufffd", "\ufffd"},
}

func TestEscapeAndAppend(t *testing.T) {
	for _, example := range escapes {
		if got := Escape(example.text); got != example.want {
			t.Errorf("%s: Escape gave %q, want %q", example.name, got, example.want)
		}
		if got := string(AppendEscaped([]byte("> "), []byte(example.text))); got != "> "+example.want {
			t.Errorf("%s: AppendEscaped gave %q, want %q", example.name, got, "> "+example.want)
		}
	}
}

func TestOrdinaryTextDoesNotAllocate(t *testing.T) {
	buffer, text := make([]byte, 0, 64), []byte("lsp\x1b")
	if n := testing.AllocsPerRun(10, func() { AppendEscaped(buffer, text); Escape("lsp-1") }); n != 0 {
		t.Errorf("%v allocations, want none", n)
	}
}

func FuzzEscape(f *testing.F) {
	for _, example := range escapes {
		f.Add(example.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got := Escape(text)
		if !utf8.ValidString(got) || strings.ContainsFunc(got, func(r rune) bool { return !strconv.IsGraphic(r) }) {
			t.Errorf("%q does not print", got)
		}
		if again := Escape(got); again != got {
			t.Errorf("escaping %q again gave %q", got, again)
		}
	})
}
