package reassembly_test

import (
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

func TestOrder(t *testing.T) {
	runScenarios(t, []scenario{
		{"messages share and span segments", func(l *link) []segment {
			return join(l.opened(), l.trickle(pcc, 45, report("a"), keepalive, report("b")), l.finish())
		}, ">Open <Open >a >KA >b >FIN <FIN [closed]"},
		{"an ACK runs ahead of its data", func(l *link) []segment {
			start, a, b := l.opened(), l.send(pcc, report("a")), l.send(pce, report("b"))
			return join(start, b, a)
		}, ">Open <Open >a <b [eof]"},
		{"one direction is captured before the other", func(l *link) []segment {
			all := join(l.opened(), l.send(pcc, report("a")), l.send(pce, report("b")), l.finish())
			slices.SortStableFunc(all, func(x, y segment) int { return y.Src.Compare(x.Src) })
			return all
		}, ">Open <Open >a <b >FIN <FIN [closed]"},
		{"everything comes backwards", func(l *link) []segment {
			all := l.opened()
			slices.Reverse(all)
			return all
		}, ">Open <Open [eof]"},
		{"overlap", func(l *link) []segment {
			start, whole := l.opened(), l.send(pcc, report("a"), report("b"))
			part := func(from, to int) []segment {
				return edit(whole, func(s *segment) { s.Seq, s.Payload = s.Seq+uint32(from), s.Payload[from:to] })
			}
			return join(start, part(0, 10), part(30, 50), part(5, 40), whole)
		}, ">Open <Open >a >b [eof]"},
		{"sequence numbers wrap", func(l *link) []segment {
			l = l.again(1<<32-30, 1<<32-1)
			start, a, b := l.opened(), l.send(pcc, report("a")), l.send(pcc, report("b"))
			return join(start, b, a, a, b)
		}, ">Open <Open >a >b [eof]"},
		{"only the peer's ACK shows a loss", func(l *link) []segment {
			return join(l.opened(), lost(l.send(pcc, report("a"))), l.send(pce, report("b")))
		}, ">Open <Open >(lost) <b [eof]"},
		{"only a bare ACK's own number shows a loss", func(l *link) []segment {
			return join(l.opened(), lost(l.send(pcc, report("a"))), l.send(pcc))
		}, ">Open <Open >(lost) [eof]"},
		{"only a FIN shows a loss", func(l *link) []segment {
			return join(l.opened(), lost(l.send(pcc, report("a"))), l.finish())
		}, ">Open <Open >(lost) >FIN <FIN [closed]"},
		{"only a reset shows a loss", func(l *link) []segment {
			return join(l.opened(), lost(l.send(pcc, report("a"))), l.emit(pcc, rst|ack))
		}, ">Open <Open >(lost) >RST [closed]"},
		{"a reset overtakes data", func(l *link) []segment {
			start, a, reset := l.opened(), l.send(pcc, report("a")), l.emit(pcc, rst|ack)
			return join(start, reset, a)
		}, ">Open <Open >a >RST [closed]"},
		{"data crosses a reset", func(l *link) []segment {
			return join(l.opened(), l.emit(pcc, rst), l.send(pce, report("a")))
		}, ">Open <Open >RST <a [closed]"},
		{"data after one FIN", func(l *link) []segment {
			return join(l.opened(), l.emit(pcc, fin|ack, report("a")), l.send(pce, report("b")), l.send(pcc), l.emit(pce, fin|ack))
		}, ">Open <Open >a >FIN <b <FIN [closed]"},
		{"keep-alive probes", func(l *link) []segment {
			probe := func(garbage ...byte) []segment {
				return edit(l.send(pcc), func(s *segment) { s.Seq, s.Payload = s.Seq-1, garbage })
			}
			return join(l.handshake(), probe(0), l.send(pcc, open), probe(), l.send(pce), probe(0xff), l.send(pcc, report("a")))
		}, ">Open >a [eof]"},
		{"one direction only", func(l *link) []segment {
			all := join(l.opened(), l.send(pcc, report("a")), l.send(pce, keepalive), l.send(pcc, report("b")))
			return slices.DeleteFunc(all, func(s segment) bool { return s.Src == l.ends[pce] })
		}, "<(late) >Open <(lost) >a <(lost) >b [eof]"},
	})
}

func TestAcknowledgedComesFirst(t *testing.T) {
	l := newLink()
	r := assemble(t, l.opened(), l.emit(pcc, fin|ack, keepalive), l.emit(pce, rst|ack))
	if got, want := transcript(r.events), ">SYN <accepted >up >Open <ack12 <Open >ack12 >KA >FIN <ack17 <RST [closed]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMessageIsPutDownToThePacketThatFilledTheHole(t *testing.T) {
	l := newLink()
	start, a, b := l.opened(), l.send(pcc, report("a")), l.send(pcc, report("b"))
	filler := l.resend(a)
	for i, e := range assemble(t, start, b, filler).only(reassembly.Message)[2:] {
		if e.Frame.Number != 7 || !e.Time.Equal(filler[0].Time) || e.Offset != int64(len(open)+(i+1)*len(a[0].Payload)) {
			t.Errorf("%s: frame %d at %v, offset %d", describe(e), e.Frame.Number, e.Time, e.Offset)
		}
	}
}

func TestSlowRetransmissionHoldsBothDirections(t *testing.T) {
	l := newLink()
	r := newRecorder(t, nil).add(l.opened())
	a, b := l.send(pcc, report("a")), l.send(pcc, report("b"))
	l.wait(10 * time.Second)
	c := edit(l.send(pce, report("c")), func(s *segment) { s.Ack = a[0].Seq })
	r.events = nil
	r.add(b, c, l.wait(20*time.Second)).Advance(l.now)
	if len(r.events) > 0 {
		t.Fatalf("%s while a hole is open", transcript(r.events))
	}
	r.add(edit(l.resend(a), func(s *segment) { s.Ack = l.next[pce] }))
	if got, want := transcript(r.only(reassembly.Message, reassembly.Acknowledged)), ">ack12 >a >b <c >ack44"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, e := range r.only(reassembly.Message) {
		if e.Time.After(c[0].Time) {
			t.Errorf("%s at %v promises that c has been delivered", describe(e), e.Time)
		}
	}
}

func TestHolesAreGivenUp(t *testing.T) {
	for name, c := range map[string]struct {
		next reassembly.Side
		wait time.Duration
		want string
	}{
		"acknowledged":   {pce, 10 * time.Second, ">Open <Open >(lost) <b"},
		"unacknowledged": {pcc, time.Minute, ">Open <Open >(lost) >b"},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLink()
			r := newRecorder(t, nil).add(l.opened(), lost(l.send(pcc, report("a"))), l.send(c.next, report("b")))
			r.Advance(l.now.Add(c.wait - time.Millisecond))
			r.want(">Open <Open")
			r.Advance(l.now.Add(c.wait))
			r.want(c.want)
		})
	}
}

func TestOneDirectionWaitsOnlyOnce(t *testing.T) {
	l := newLink()
	lost(l.opened())
	r := newRecorder(t, nil)
	for _, name := range []string{"a", "b", "c", "d"} {
		r.add(lost(l.send(pce, keepalive)), l.send(pcc, report(name)), l.wait(30*time.Second))
	}
	r.want(">(late) <(late) >a <(lost) >b <(lost) >c <(lost) >d")
}

func TestQuiet(t *testing.T) {
	l := newLink()
	r := newRecorder(t, nil).add(l.opened(), l.send(pcc))
	want := func(when string, quiet int) {
		t.Helper()
		if got := r.only(reassembly.Quiet); len(got) != quiet || quiet > 0 && !got[0].Time.Equal(l.now) {
			t.Errorf("%s: %v, want %d at %v", when, got, quiet, l.now)
		}
		r.events = nil
	}
	advance := func() {
		l.wait(time.Second)
		r.Advance(l.now)
	}
	want("packets close together", 0)
	stale := l.send(pce, keepalive)
	r.add(stale, l.send(pcc), l.wait(time.Second), l.send(pcc))
	want("a later ACK", 1)
	advance()
	want("a silent link", 1)

	r.Interrupt()
	r.add(edit(l.resend(stale), func(s *segment) { s.Ack -= 4 }))
	advance()
	want("after drops and a stale packet", 0)
	r.add(l.send(pce))
	want("a packet that shows no loss", 1)

	r.nextFile()
	advance()
	want("in the next file", 0)
	r.add(l.send(pce))
	want("once carried over", 1)
}

func TestOffsetsPassFourGibibytes(t *testing.T) {
	l := newLink()
	r := newRecorder(t, nil).add(l.opened())
	const jump, jumps = 15 << 20, 300
	for range jumps {
		l.next[pcc] += jump
		r.add(l.send(pcc, report("a")))
	}
	messages := r.flush().only(reassembly.Message)
	if got, want := messages[len(messages)-1].Offset, int64(len(open))+jumps*int64(jump+len(report("a"))); got != want {
		t.Errorf("offset %d, want %d", got, want)
	}
}
