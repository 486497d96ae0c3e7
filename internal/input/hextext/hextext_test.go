package hextext

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// scan returns the pieces of a text, awaiting more bytes while they are not whole messages.
func scan(input []byte) (pieces []Piece, err error) {
	s := NewScanner(input, bytes.NewReader(input))
	for pending := []byte{}; ; {
		p, err := s.Next(len(pending) > 0)
		switch {
		case errors.Is(err, io.EOF):
			return pieces, nil
		case err != nil:
			return nil, err
		case p.Kind == Damaged:
			return pieces, p.Fault
		}
		pieces = append(pieces, *p)
		pieces[len(pieces)-1].Data = bytes.Clone(p.Data)
		for pending = append(pending, p.Data...); StartsMessage(pending) && MessageLength(pending) <= len(pending); {
			pending = pending[MessageLength(pending):]
		}
	}
}

// spell gives the bytes in hex, with a bar where a dump starts again.
func spell(pieces []Piece) string {
	var text strings.Builder
	for i, p := range pieces {
		if i > 0 && p.Row && (!p.Proven || p.Indent != pieces[i-1].Indent) {
			text.WriteString("|")
		}
		text.WriteString(hex.EncodeToString(p.Data))
	}
	return text.String()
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
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		text := string(read(t, path))
		forms := map[string][]byte{
			"as written":      []byte(text),
			"CRLF":            []byte("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")),
			"CR":              []byte(strings.ReplaceAll(text, "\n", "\r")),
			"double-spaced":   []byte(strings.ReplaceAll(text, "\n", "\n\n")),
			"fenced":          []byte("```\n$ dump report.bin\n" + text + "```\n"),
			"no-break spaces": []byte(strings.ReplaceAll(text, " ", "\u00a0")),
		}
		for form, input := range forms {
			if pieces, err := scan(input); err != nil || spell(pieces) != want {
				t.Errorf("%s, %s: got %s, %v", path, form, spell(pieces), err)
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
		{"port before hex", "12:00:00 to 192.0.2.1:4189 " + closing + strings.Repeat("20020004", 4), closing + strings.Repeat("20020004", 4)},
		{"port before a malformed message", "to 192.0.2.1:4189 200a0020201001900000" + strings.Repeat("00", 22), "200a0020201001900000" + strings.Repeat("00", 22)},
		{"length before bytes", "sent len 24 " + strings.Repeat("20 07 00 0c 0f 10 00 08 00 00 00 01 ", 2), closing + closing},
		{"length of 20 before bytes", "sent len 20 20 07 00 0c 0f 10 00 08 00 00 00 01 20 02 00 04 20 02 00 04", closing + "2002000420020004"},
		{"ID before groups", "session 1234 " + strings.Repeat("2007 000c 0f10 0008 0000 0001 ", 2), closing + closing},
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
		{"IOS", "4F1A2C00:          0200 C4E2200A      ..Db .\n4F1A2C10: C4E2200A 00542112  Db ..T!.\n12:00:00 next\n4F1A2C00: 4500  E.", "0200c4e2200ac4e2200a00542112|4500"},
		{"IOS XE", "19\n  0000:  45000038 4142   E..8AB\n\n20\n  0000:  4500   E.", "450000384142|4500"},
		{"pager", "0000  45 00   E.\n --More-- \b\b\b\b   \b\b\b\b0002  00 38   .8\n---(more 5%)---\r      \r0004  00 01   ..", "450000380001"},
		{"text before hex", "12:00:00 [7] parse: ......12 20 07 00 0C 0F 10 31 32\n12:00:00 [7] parse: .... 00 00 00 01", "2007000c0f10313200000001"},
		{"text after hex", "20 07 00 0c 0f 10 31 32   .....12\n00 00 00 01   ....", "2007000c0f10313200000001"},
		{"prose after hex", "got 20020004 (a Keepalive) after 10 ms\nthat was all", "20020004"},
		{"JSON", `{"ts":"2026-01-01T12:00:00Z","msg":"sent","hex":"20020004","peer":"2001:db8::1"}`, "20020004"},
		{"lines run together", "12:00:00 sent: 20020004 12:00:01 received: 20 02 00 04 12:00:02 idle", "2002000420020004"},
		{"only like hex", "20:02:00 04 of 2001:0db8:0110:0004::1 at 20:02:00:04:aa:bb\n2002-01-04\n42\nface\nid 200100001 " + strings.Repeat("ab", 20), ""},
		{"one long line", strings.Repeat(closing, maxPart/8), strings.Repeat(closing, maxPart/8)},
		{"one long line of bytes", "sent: " + strings.Repeat("0x20, 0x02, 0x00, 0x04, ", maxPart/8), strings.Repeat("20020004", maxPart/8)},
		{"nothing", " \n", ""},
	} {
		if pieces, err := scan([]byte(c.text)); err != nil || spell(pieces) != c.want {
			t.Errorf("%s: got %.200s, %v; want %s", c.name, spell(pieces), err, c.want)
		}
	}
}

func TestErrorsGiveThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"20 02 00 04\n20 02 0g 04":                                "line 2, column 8: 'g' is not",
		"20020004 2oo20004 20020004":                              "line 1, column 11: 'o' is not",
		"a title\n\nwords\n2o 02 00 04":                           "line 4, column 2: 'o' is not",
		"20020004\n2002004\n20020004":                             "line 2, column 1:",
		"0000  20 07 00 0c\n0004  0f 10 00\n0008  00 00 00 01":    "line 2, column 1: the line has 3 bytes",
		"0000  20 07 00 0c\n00o4  0f 10 00 08\n0008  00 00 00 01": "line 2, column 3: 'o' is not",
		"a\r\nb\r\r\nc\r  \rd\n20 02 0g 04":                       "line 4, column 8:",
		strings.Repeat("20020004 ", maxPart/4) + "2002000z":       "line 1, column 147464: 'z'",
		"20 02 0 04":                            `line 1, column 7: "0" is not whole bytes`,
		"2002000":                               "line 1, column 1:",
		"got: 20020004\ngot: 20020004 2002000z": "line 2, column 22: 'z'",
		" 20 0a 00 64\n*\n":                     "line 2, column 1: * hides",
		"0000  20 02 0x 04   ....":              "line 1, column 14: 'x' is not",
		"0000  20 07 00 0c 0f 10 00 08  0z 00":  "line 1, column 33: 'z' is not",
		"0000: 2002 0004\n0008: 2002 0004":      "line 2, column 1: the offset is 0008 where 4 should follow",
		"00000000  20 02 00 04\n*\n70000000":    "line 3, column 1: the lines that * hides",
	} {
		if pieces, err := scan([]byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q: got %.200s, %v; want %s", text, spell(pieces), err, want)
		}
	}
}

func captionOf(t *testing.T, text string) Caption {
	t.Helper()
	pieces, err := scan([]byte(text + "\n20020004"))
	if err != nil || len(pieces) == 0 {
		t.Fatalf("%q: got %v, %v", text, pieces, err)
	}
	return pieces[len(pieces)-1].Caption
}

func TestSenders(t *testing.T) {
	a, b := netip.MustParseAddrPort("192.0.2.1:0"), netip.MustParseAddrPort("[2001:db8::2]:4189")
	for text, want := range map[string]Caption{
		"Received PCEP Open message. Length:28.":                    {Sender: Peer},
		"pcep_msg_parse: PCCreate message received:":                {Sender: Peer},
		"| DEBUG | PCEPMessageToByteEncoder | Encoded :":            {Sender: Logger},
		"Sending Keepalive\nLength: 4":                              {Sender: Logger},
		"TX to peer 192.0.2.1:":                                     {Sender: Logger, Destination: a},
		"message from PCC 192.0.2.1":                                {Sender: PCC, Source: a},
		"[id: 0x1f, L:/[2001:db8::2]:4189 - R:/192.0.2.1] READ: 4B": {Sender: Peer, Source: a, Destination: b},
		"192.0.2.1 -> [2001:db8::2]:4189":                           {Sender: Addressed, Source: a, Destination: b},
		"192.0.2.1 <-- [2001:db8::2]:4189":                          {Sender: Addressed, Source: b, Destination: a},
		"[192.0.2.1] rcvd":                                          {Sender: Peer, Tag: a.Addr()},
		"PCE->PCC":                                                  {Sender: PCE},
		"the PCE received:":                                         {Sender: PCC},
		"<<< Keepalive":                                             {Sender: Peer},
		"sending an error for the message received":                 {},
		"PCEPMessageSender is up":                                   {},
	} {
		if got := captionOf(t, text); got != want {
			t.Errorf("%q: got %+v; want %+v", text, got, want)
		}
	}
	if got := captionOf(t, "12:00:00 received a timer event\n12:00:05 dump:"); got.Sender != Unknown {
		t.Errorf("the word of an earlier entry was taken: %+v", got)
	}
}

func TestStamps(t *testing.T) {
	for text, want := range map[string]string{
		"2026-01-02 03:04:05,678 | DEBUG":                                               "2026-01-02 03:04:05.678",
		"2026/01/02 03:04:05 PATH: [ABCDE-12345]":                                       "2026-01-02 03:04:05",
		"2026-01-02T03:04:05.5+02:00":                                                   "2026-01-02 01:04:05.5",
		"22:45:44.700 CEST Nov 27 2021 : IPv4 LES CEF":                                  "2021-11-27 22:45:44.7",
		"RP/0/RP0/CPU0:Jan  2 03:04:05.678 UTC: pce_server[1]:":                         "1970-01-02 03:04:05.678",
		"*Nov 29 2025 13:36:10.617: PCEP:":                                              "2025-11-29 13:36:10.617",
		"1767225601.25000 IP a > b":                                                     "2026-01-01 00:00:01.25",
		"   0   74    2.500000   192.0.2.1 -> 192.0.2.2":                                "1970-01-01 00:00:02.5",
		"23:59:59 a\n20020004\n00:00:01 b":                                              "1970-01-02 00:00:01",
		"12:00:00.1 IP (tos 0x0)\n\tuptime 01:02:03":                                    "1970-01-01 12:00:00.1",
		"Arrival Time: Jan  1, 2026 01:00:01.0 CET\nEpoch Time: 1767225601.000 seconds": "2026-01-01 00:00:01",
		"02:00:00:00:00:01 at 192.0.2.100":                                              "0001-01-01 00:00:00",
	} {
		if got := captionOf(t, text).Stamp.Time.Format(time.DateTime + ".999"); got != want {
			t.Errorf("%q: got %s; want %s", text, got, want)
		}
	}
}

// Whatever the bytes, their canonical dump reads back, column of text and all.
func FuzzCanonicalDump(f *testing.F) {
	f.Add([]byte("12 ab |cafe| 0123456789 ab"))
	f.Add([]byte("0000000 0220\n*\n0000005"))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = scan(data) // as text of any kind, it must not panic
		pieces, err := scan([]byte(hex.Dump(data)))
		if err != nil || spell(pieces) != hex.EncodeToString(data) {
			t.Fatalf("got %s, %v from\n%s", spell(pieces), err, hex.Dump(data))
		}
	})
}
