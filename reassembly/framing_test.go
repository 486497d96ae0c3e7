package reassembly_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

func withHeader(message []byte, header ...byte) []byte {
	return slices.Concat(header, message[len(header):])
}

func TestProvenBoundary(t *testing.T) {
	for name, c := range map[string]struct {
		bytes []byte
		want  string
	}{
		"bad version":              {withHeader(report("a"), 0x40), ">a"},
		"unknown type":             {withHeader(report("a"), 0x20, 99), ">type99"},
		"bad version and type":     {withHeader(report("a"), 0x40, 99), ">type99"},
		"odd length":               {[]byte{0x20, 2, 0, 7, 1, 2, 3}, ">KA"},
		"object overruns":          {[]byte{0x20, 6, 0, 8, 13, 0x10, 0xff, 0xff}, ">Err"},
		"length under four":        {[]byte{0x20, 2, 0, 3}, ">?"},
		"text":                     {[]byte("Segmentation fault\nSegmentation fault\n"), ">?"},
		"zeros":                    {make([]byte, 40), ">?"},
		"largest that can be sent": {withHeader(make([]byte, 65535), 0x20, 6, 0xff, 0xff), ">Err"},
	} {
		for _, size := range []int{1, 3, 1448} {
			l := newLink()
			got := assemble(t, l.opened(), l.trickle(pcc, size, c.bytes, report("b"), report("c"))).transcript()
			if want := ">Open <Open " + c.want + " >b >c [eof]"; got != want {
				t.Errorf("%s in segments of %d: got %s, want %s", name, size, got, want)
			}
		}
	}
}

func TestAfterAGap(t *testing.T) {
	const lose = ">Open <Open >(lost) "
	gap := func(l *link) []segment { return join(l.opened(), lost(l.send(pcc, report("x")))) }
	malformed := withHeader(report("bad"), 0x40)
	runScenarios(t, []scenario{
		{"a lone Keepalive", func(l *link) []segment {
			return join(gap(l), l.send(pcc, keepalive), l.send(pce), l.send(pce, report("a")))
		}, lose + ">KA <a [eof]"},
		{"a lone Keepalive after the end of a message", func(l *link) []segment {
			return join(gap(l), l.send(pcc, report("x")[6:]), l.send(pcc, keepalive))
		}, lose + ">KA [eof]"},
		{"four bytes between two losses prove nothing", func(l *link) []segment {
			return join(gap(l), l.send(pcc, keepalive), lost(l.send(pcc, []byte("text"))), l.send(pcc, report("a")))
		}, lose + ">a [eof]"},
		{"nor do four that the peer interrupts", func(l *link) []segment {
			return join(gap(l), l.send(pcc, keepalive), l.send(pce, report("a")), l.send(pcc, []byte("text")))
		}, lose + "<a >(lost) [eof]"},
		{"nor do four in a message that a loss cuts short", func(l *link) []segment {
			start := report("x", pcep.Vendor(9, make([]byte, 8)))[:40]
			return join(gap(l), l.send(pcc, start), l.send(pcc, keepalive), lost(l.send(pcc, []byte("text"))), l.send(pcc))
		}, lose + "[eof]"},
		{"only Keepalives", func(l *link) []segment {
			return join(gap(l), l.send(pcc, keepalive), l.wait(30*time.Second), l.send(pcc, keepalive))
		}, lose + ">KA >KA [eof]"},
		{"the end of a message, then whole ones", func(l *link) []segment {
			return join(gap(l), l.trickle(pcc, 7, report("x")[5:], report("a"), keepalive, report("b")))
		}, lose + ">a >KA >b [eof]"},
		{"a loss inside a message of known length", func(l *link) []segment {
			x := report("x")
			return join(l.opened(), l.send(pcc, x[:6]), lost(l.send(pcc, x[6:20])), l.send(pcc, x[20:], malformed))
		}, lose + ">bad [eof]"},
		{"the snap length", func(l *link) []segment {
			snap := func(s *segment) { s.Payload, s.Missing = s.Payload[:10], len(s.Payload)-10 }
			return join(l.opened(), edit(l.send(pcc, keepalive, report("x")), snap), l.send(pcc, malformed))
		}, ">Open <Open >KA >(snap) >bad [eof]"},
		{"a guessed boundary yields nothing malformed", func(l *link) []segment {
			return join(gap(l), l.send(pcc, report("a")), l.send(pcc, malformed), l.send(pcc, report("b"), report("c")))
		}, lose + ">a >(lost) >b >c [eof]"},
		{"a run of messages proves the boundary", func(l *link) []segment {
			return join(gap(l), l.send(pcc, report("a"), report("b"), malformed))
		}, lose + ">a >b >bad [eof]"},
		{"skipped bytes are a gap at their own time", func(l *link) []segment {
			return join(gap(l), l.send(pce, report("a")), l.send(pcc, malformed))
		}, lose + "<a >(lost) [eof]"},
		{"a false header does not hide later messages", func(l *link) []segment {
			header := []byte{0x20, 10, 0xf0, 4, 32, 0x10, 0xf0, 0}
			return join(gap(l), l.send(pcc, header), l.wait(5*time.Second), l.send(pcc, report("a")))
		}, lose + ">a [eof]"},
		{"nor make them late", func(l *link) []segment {
			header := []byte{0x20, 10, 0xf0, 4, 32, 0x10, 0xf0, 0}
			return join(gap(l), l.send(pcc, header, report("a")), l.send(pce, report("b")))
		}, lose + "<b >(lost) [eof]"},
	})
}

func TestLookalikesAreNotFramed(t *testing.T) {
	filler := []byte("some more text..")
	for name, inside := range map[string][]byte{
		"Keepalive":           slices.Concat(filler, keepalive, filler),
		"Keepalives":          slices.Concat(filler, bytes.Repeat(keepalive, 3), filler),
		"Keepalive at an end": slices.Concat(filler, keepalive),
		"header":              slices.Concat(filler, report("no")[:8], filler),
		"message":             slices.Concat(filler, report("no"), filler),
	} {
		outer := report("x", pcep.Vendor(9, inside))
		for cut := 1; cut < len(outer)-len(inside)+len(filler); cut++ {
			for size := 1; size <= len(outer); size++ {
				l := newLink()
				r := assemble(t, l.opened(), lost(l.send(pcc, outer[:cut])), l.trickle(pcc, size, outer[cut:], report("a"), report("b")))
				if got := transcript(r.only(reassembly.Message, reassembly.Unframed)); got != ">Open <Open >a >b" {
					t.Fatalf("%s, from byte %d in segments of %d: %s", name, cut, size, got)
				}
			}
		}
	}
}

func TestUnconfirmedMessageKeepsItsPlace(t *testing.T) {
	l := newLink()
	lost(l.opened())
	r := newRecorder(t, nil).add(l.send(pcc, keepalive), l.send(pce))
	r.Advance(l.now.Add(time.Second / 2))
	r.Advance(l.now.Add(time.Second))
	if got, want := transcript(r.events), ">(late) <(late) >KA <ack4 quiet"; got != want || r.events[2].Frame.Number != 1 {
		t.Errorf("got %s, want %s with the Keepalive in frame 1", got, want)
	}
}

func TestOtherProtocolsYieldNoMessage(t *testing.T) {
	for _, greeting := range []string{
		"GET / HTTP/1.1\r\n\r\n", "SSH-2.0-OpenSSH_9.2\r\n", "220 mail ESMTP\r\n",
		"\x16\x03\x01\x00\x05hello", "\x00\x00\x00\x08data", "\xff\xfd\x18\xff",
	} {
		l := newLink()
		body := slices.Concat(make([]byte, 70000), report("a"), report("b"))
		r := assemble(t, l.handshake(), l.send(pcc, []byte(greeting)), l.send(pce, []byte(greeting)), l.trickle(pce, 1000, body))
		want := ">? <? [eof]"
		if strings.HasPrefix(greeting, "\x16") {
			want = "[eof]"
		}
		r.want(want)
	}
}
