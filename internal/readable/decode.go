package readable

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// DecodeFile turns UTF-8, UTF-16 or UTF-32 with any line ends into UTF-8 with line
// feeds, and drops byte-order marks. Bytes that are none of these are kept, for
// the caller to judge.
func DecodeFile(data []byte) string {
	if wide := wideEncoding(data); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	// Some DOS tools end a file with Ctrl-Z.
	return lineEnds.Replace(strings.TrimSuffix(string(data), "\x1a"))
}

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), startsWithWideASCII(data, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), startsWithWideASCII(data, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// startsWithWideASCII recognizes UTF-16 with no mark by its first characters.
// low is the index of the low byte in each pair.
func startsWithWideASCII(data []byte, low int) bool {
	const sample = 8
	if len(data) < sample {
		return false
	}
	for i := 0; i < sample; i += 2 {
		if data[i+low] < '\t' || data[i+low] > '~' || data[i+1-low] != 0 {
			return false
		}
	}
	return true
}
