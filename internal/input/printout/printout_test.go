package printout

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

const (
	keepalive = "20020004"
	closing   = "2007000c0f10000800000001"
	report    = "200a000c2010000800001000"
	packet    = "4500002c000040004006b666c0000201c0000264105d105d00000001000000015018ffff00000000" + keepalive
)

func rows(digits string) string {
	data, _ := hex.DecodeString(digits)
	return hex.Dump(data)
}

// items sums each up as its kind, its line and what else is known of it.
func items(t *testing.T, r io.Reader, head []byte) string {
	t.Helper()
	var all []string
	for reader := NewReader(head, r); ; {
		item, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(all, ", ")
		} else if err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprint([...]string{"packet", "message", "cut", "foreign", "damage", "hole"}[item.Kind], " ", item.Line)
		if item.Kind == Message {
			if len(item.Data) != hextext.MessageLength(item.Data) {
				t.Fatalf("a message of %d bytes has the header % x", len(item.Data), item.Data[:headerSize])
			}
			text += [...]string{"", " sent", " received", " pcc", " pce", " " + item.Source.String()}[item.Sender]
		}
		if item.WireLength > len(item.Data) {
			text += " short"
		}
		if item.Kind <= Message && !item.Time.Equal(noTime) {
			text += item.Time.Format(" 15:04:05")
		}
		all = append(all, text)
	}
}

var texts = []struct{ name, text, want string }{
	{"a log", "10:00:00 sent\n" + closing[:8] + "\n" + closing[8:] + "\nprose\n10:00:05 received: " + keepalive, "message 2 sent 10:00:00, message 5 received 10:00:05"},
	{"one time at the top", "Last login: 10:00:00\nsent " + keepalive + "\nsent " + keepalive, "message 2 sent, message 3 sent"},
	{"socket reads", "read: " + closing[:16] + "\nsent: " + keepalive + "\nread: " + closing[16:], "message 2 sent, message 1 received"},
	{"a shortened message", "sent: " + closing[:16] + "...\nsent: " + report, "cut 1, message 2 sent"},
	{"a lost line", "2007000c\n00000001\n200a000c20100008\n00001000\n" + keepalive, "cut 1, message 3, message 5"},
	{"a lost line in a stream", "20070010 0f10000c\n00000001 200a000c 20100008 00001000 " + report, "foreign 1, message 2"},
	{"a slip", "sent\n2007000c\n0f1o0008\n00000001\nsent\n" + keepalive, "damage 3, message 6 sent"},
	{"other hex", keepalive + "\n\n" + strings.Repeat("ff", 16) + "001304", "message 1, foreign 3"},
	{"an elision", keepalive + "\n[snip]\n" + keepalive + "\n...\n", "message 1, hole 2, message 3, hole 4"},
	{"a heading", "Node 0: 192.0.2.1:1\nNode 1: [2001:db8::1]:2\n" + closing[:8] + "\n\t" + keepalive + "\n" + closing[8:], "message 4 [2001:db8::1]:2, message 3 192.0.2.1:1"},
	{"bytes that Wireshark lacked", "Node 0: 192.0.2.1:1\nNode 1: 192.0.2.2:2\n" + closing[:8] + "\n" + hex.EncodeToString([]byte("[8 bytes missing in capture file]\x00")) + "\n" + report, "hole 4, message 5 192.0.2.1:1"},
	{"sides by indentation", keepalive + "\n\t" + keepalive + "\n" + report, "message 1 sent, message 2 received, message 3 sent"},
	{"indentation by accident", keepalive + "\n  " + keepalive + "\n  " + report, "message 1, message 2, message 3"},
	{"packets without offsets", packet + "\n" + packet[:48] + "\n" + packet[48:] + "\n", "packet 1, packet 2"},
	{"a packet that is not IP", rows("0001080006040001"+strings.Repeat("02", 20)) + rows(packet), "packet 1, packet 3"},
	{"a packet that is cut", rows(packet[:80]), "packet 1 short"},
	{"a row is missing", rows(packet)[:158] + "00000030  20 02 00 04\n" + rows(packet), "packet 1 short, damage 3, packet 4"},
	{"an excerpt from inside a packet", rows(packet)[79:158] + rows(packet), "foreign 1, packet 2"},
	{"bytes that tshark put together", "Frame (44 bytes):\n" + rows(packet) + "Decrypted TLS (4 bytes):\n" + rows(keepalive), "packet 2"},
	{"a tree that quotes bytes", "Frame 1: 44 bytes on wire\n    Data: " + closing[:16] + "…\n" + rows(packet), "packet 3"},
	{"times since the packet before", " 00:00:00.000000 IP\n" + rows(packet) + " 00:00:09.000000 IP\n" + rows(packet) + " 00:00:01.000000 IP\n" + rows(packet), "packet 2, packet 6, packet 10"},
}

func TestItems(t *testing.T) {
	for _, c := range texts {
		if got := items(t, strings.NewReader(c.text), nil); got != c.want {
			t.Errorf("%s: got %s; want %s", c.name, got, c.want)
		}
	}
}

// endless repeats a text.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i], e.at = e.text[e.at], (e.at+1)%len(e.text)
	}
	return len(p), nil
}

// held returns the size of the heap once a reader has read so much of a text that repeats.
func held(text string, size int64) int64 {
	r := NewReader(nil, io.LimitReader(&endless{text: text}, size))
	for err := error(nil); err == nil; {
		_, err = r.Next()
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	runtime.KeepAlive(r)
	return int64(stats.HeapAlloc)
}

func TestMemoryIsBounded(t *testing.T) {
	for _, text := range []string{closing, "ff", rows(packet), "sent: " + closing + "\n"} {
		if grown := held(text, 1<<20) - held(text, 256<<10); grown > 128<<10 {
			t.Errorf("%.30q: a longer text takes %d bytes more", text, grown)
		}
	}
}

// No text makes the reader panic, and how the text arrives changes nothing.
func FuzzReader(f *testing.F) {
	for _, c := range texts {
		f.Add([]byte(c.text))
	}
	f.Add([]byte("0000000 0220 0400\n*\n0000011\n"))
	f.Add([]byte("0000000 005040 06#2000\n0000020 00000070010 0f10000c\n"))
	f.Add([]byte("22:45:44.700 UTC Nov 27 2021 : IPv4\r\n0F1A2C00:      0200 00020200  ......\r\n --More-- \n0F1A2C10: 0800  .."))
	f.Add([]byte("Apr 29 12:53:00 [1] from 192.0.2.1: ...L 20 0C 00 08\nApr 29 12:53:00 [1] x: 0000: 21 12 00 04\n{0x20, 0x2}"))
	f.Add([]byte(rows(keepalive) + "0000  " + packet + "\n0040  00\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		atOnce, bytewise := items(t, bytes.NewReader(text), text), items(t, iotest.OneByteReader(bytes.NewReader(text)), text)
		if atOnce != bytewise {
			t.Fatalf("got %s at once, and %s a byte at a time", atOnce, bytewise)
		}
	})
}

func BenchmarkReader(b *testing.B) {
	for name, text := range map[string]string{
		"one line": closing, "a line each": closing + "\n", "rows": rows(packet), "spaced": "20 02 00 04 ", "foreign": "ff ", "a byte a line": "ff\n", "prose": "a word ",
		"log": "2026-01-01 10:00:00.123 DEBUG received from 192.0.2.1: " + closing + "\n",
	} {
		b.Run(name, func(b *testing.B) {
			input := strings.Repeat(text, 1<<20/len(text))
			b.SetBytes(int64(len(input)))
			for b.Loop() {
				r := NewReader(nil, strings.NewReader(input))
				for err := error(nil); err == nil; {
					_, err = r.Next()
				}
			}
		})
	}
}
