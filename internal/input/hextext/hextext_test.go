package hextext

import (
	"bytes"
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// spell gives each block in hex, with a bar between blocks.
func spell(blocks []Block) string {
	var parts []string
	for _, block := range blocks {
		parts = append(parts, hex.EncodeToString(block.Data))
	}
	return strings.Join(parts, "|")
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The files are the real tools' output for report.bin, which has a run of zeros
// and ends in text that looks like hex.
func TestToolOutput(t *testing.T) {
	want := hex.EncodeToString(read(t, "testdata/report.bin"))
	paths, _ := filepath.Glob("testdata/*.*")
	for _, path := range paths {
		forms := map[string][]byte{"as written": read(t, path)}
		if strings.HasSuffix(path, ".txt") {
			forms["CRLF"] = append([]byte("\ufeff"), bytes.ReplaceAll(read(t, path), []byte("\n"), []byte("\r\n"))...)
			forms["fenced"] = []byte("```\n$ dump report.bin\n" + string(read(t, path)) + "```\n")
			forms["no-break spaces"] = bytes.ReplaceAll(read(t, path), []byte(" "), []byte("\u00a0"))
		}
		for form, input := range forms {
			if blocks, err := Parse(input); err != nil || spell(blocks) != want {
				t.Errorf("%s, %s: got %s, %v", path, form, spell(blocks), err)
			}
		}
	}
}

func TestForms(t *testing.T) {
	const closing = "2007000c0f10000800000001"
	for _, c := range []struct{ name, text, want string }{
		{"upper case", "2007000C0F10000800000001", closing},
		{"colons", "20:07:00:0c:0f:10:00:08:00:00:00:01", closing},
		{"dashes", "20-07-00-0C-0F-10-00-08-00-00-00-01", closing},
		{"words", "0x2007000c 0x0f100008\n0x00000001", closing},
		{"short literals", "[]byte{0x20, 0x2, 0x0, 0x4}", "20020004"},
		{"Java", "byte[] b = {(byte) 0x20, 0x02, 0x00, 0x04};", "20020004"},
		{"escapes", `"\x20\x02" \` + "\n" + `"\x00\x04"`, "20020004"},
		{"no padding", "20 2 0 4", "20020004"},
		{"wrapped inside a byte", "2007000c0f100\n00800000001", closing},
		{"comments", "# a Keepalive\n2002 /* type */ 0004 // length", "20020004"},
		{"zeros first", "0000 0000 0000 0800", "0000000000000800"},
		{"UTF-16", "\xff\xfe2\x000\x000\x002\x000\x000\x000\x004\x00", "20020004"},
		{"log", "2026-01-01 12:00:00,123 DEBUG received: 20020004\n2026-01-01 12:00:01,000 INFO idle\n2026-01-01 12:00:02,000 sent [20 02 00 04]", "2002000420020004"},
		{"log of digits", "2026-01-01 12:00:00 20020004", "20020004"},
		{"log over lines", "Jan 1 12:00:00 pathd: 20 07 00 0c 0f 10\nJan 1 12:00:00 pathd: 00 08 00 00 00 01\n", closing},
		{"log with offsets", "Jan 1 12:00:00 rpd: 0000: 2007 000c 0f10\nJan 1 12:00:00 rpd: 0006: 0008 0000 0001\n", closing},
		{"title", "Message dump:\n\n20 02 00 04", "20020004"},
		{"Netty", "         |  0  1  2  3 |\n+--------+---+\n|00000000| 20 02 00 04   | ...  |\n+--------+---+", "20020004"},
		{"quoted", "> 0000   20 02 00 04    ...", "20020004"},
		{"text like hex", "0000   20 07 00 06 0f 10   .....\n0006   31 32   12", "200700060f103132"},
		{"collapsed spaces", "00000000: 2002 0004 ...", "20020004"},
		{"stale text", "00000000: 2002 0004        .abc", "20020004"},
		{"from the middle", "0040   20 02 00 04    ...", "20020004"},
		{"odd length", "0000000 0220 0400 0020\n0000005", "2002000420"},
		{"tcpdump", "12:00:00.1 IP a > b: Flags [P.]\n\t0x0000:  4500 0038  E..8\n12:00:00.2 IP b > a\n\t0x0000:  4500 0034  E..4", "45000038|45000034"},
		{"tshark", "Frame (2 bytes):\n0000  45 00   E.\nReassembled TCP (4 bytes):\n0000  20 02 00 04    ...\n\n0000  45 01   E.", "4500|4501"},
		{"below a tree", "Frame 1\n    0100 .... = Version: 4\n    0000 00.. = DSCP\n0000  45 00   E.\n    0101 .... = Length", "4500"},
		{"followed stream", "00000000  20 02    .\n    00000000  20 02 00 04    ...\n00000002  00 04   ..", "2002|20020004|0004"},
		{"nothing", " \n", ""},
	} {
		if blocks, err := Parse([]byte(c.text)); err != nil || spell(blocks) != c.want {
			t.Errorf("%s: got %.200s, %v; want %s", c.name, spell(blocks), err, c.want)
		}
	}
}

func TestErrorsGiveThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"hello":                                 "line 1, column 1: 'h' is not",
		"20 02 00 04\n20 02 0g 04":              "line 2, column 8: 'g' is not",
		"20020004 2oo20004 20020004":            "line 1, column 11: 'o' is not",
		"20 02 00 04\nthat was all":             "line 2, column 1: 't' is not",
		"20 02 0 04":                            `line 1, column 7: "0" is not whole bytes`,
		"0000: 2002 0004\n20 02 00 04":          "line 2, column 1: plain hex follows",
		"2002000":                               "line 1, column 1:",
		"got: 20020004\ngot: 20020004 2002000z": "line 1, column 1:",
		" 20 02 00 04\n*\n":                     "line 2, column 1: * hides",
		"0000  20 02 0x 04   ....":              "line 1, column 14: 'x' is not",
		"0000  20 07 00 0c 0f 10 00 08  0z 00":  "line 1, column 33: 'z' is not",
		"0000: 2002 0004\n0008: 2002 0004":      "line 2, column 1: the offset is 0008 where 4 should follow",
		"00000000  20 02 00 04\n*\n70000000":    "line 3, column 1: the dump stands for more",
	} {
		if blocks, err := Parse([]byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %.200s, %v; want %s", text, spell(blocks), err, want)
		}
	}
}

// Whatever the bytes, their canonical dump reads back, column of text and all.
func FuzzCanonicalDump(f *testing.F) {
	f.Add([]byte("12 ab |cafe| 0123456789 ab"))
	f.Add([]byte("0000000 0220\n*\n0000005"))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = Parse(data) // as text of any kind, it must not panic
		blocks, err := Parse([]byte(hex.Dump(data)))
		if err != nil || spell(blocks) != hex.EncodeToString(data) {
			t.Fatalf("got %s, %v from\n%s", spell(blocks), err, hex.Dump(data))
		}
	})
}
