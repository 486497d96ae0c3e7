package readable

import "testing"

func TestDecodeFile(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":             "a: b\né\n",
		"mark and CRLF":     "\ufeffa: b\r\né\r\n",
		"CR and Ctrl-Z":     "a: b\ré\r\x1a",
		"UTF-16LE":          "\xff\xfea\x00:\x00 \x00b\x00\r\x00\n\x00\xe9\x00\n\x00",
		"UTF-16LE, no mark": "a\x00:\x00 \x00b\x00\n\x00\xe9\x00\n\x00",
		"UTF-16BE":          "\xfe\xff\x00a\x00:\x00 \x00b\x00\n\x00\xe9\x00\n",
		"UTF-16BE, no mark": "\x00a\x00:\x00 \x00b\x00\n\x00\xe9\x00\n",
	} {
		if got := DecodeFile([]byte(saved)); got != "a: b\né\n" {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
