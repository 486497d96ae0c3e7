package reassembly_test

import (
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// story describes every event but Acknowledged.
func (r *recorder) story() string {
	return transcript(slices.DeleteFunc(slices.Clone(r.events), func(e event) bool { return e.Kind == reassembly.Acknowledged }))
}

func (r *recorder) wantStory(want string) {
	r.t.Helper()
	if got := r.story(); got != want {
		r.t.Errorf("events\n got %s\nwant %s", got, want)
	}
}

// refusal is the reset that answers a SYN.
func (l *link) refusal() []segment {
	return edit(l.emit(pce, rst|ack), func(s *segment) { s.Seq = 0 })
}

func (l *link) from(side reassembly.Side, segments []segment) []segment {
	return slices.DeleteFunc(segments, func(s segment) bool { return s.Src != l.ends[side] })
}

func TestAttempts(t *testing.T) {
	const up = ">SYN <accepted >up "
	const first = up + ">Open <Open "
	anew := func(l *link, n uint32) *link { return l.again(n<<28, n<<27) }
	for _, s := range []scenario{
		{"refused", func(l *link) []segment { return join(l.emit(pcc, syn), l.refusal()) }, ">SYN <refused [closed]"},
		{"refused twice", func(l *link) []segment {
			once, next := join(l.emit(pcc, syn), l.refusal(), l.wait(time.Second)), anew(l, 1)
			return join(once, next.emit(pcc, syn), next.refusal())
		}, ">SYN <refused [closed] >SYN <refused [closed]"},
		{"the refusal is captured first", func(l *link) []segment {
			attempt := l.emit(pcc, syn)
			return join(l.refusal(), l.resend(attempt))
		}, "<refused [closed]"},
		{"repeated", func(l *link) []segment {
			attempt := l.emit(pcc, syn)
			return join(attempt, l.resend(attempt), l.wait(time.Second), l.resend(attempt), l.wait(2*time.Second), l.resend(attempt))
		}, ">SYN >SYN >SYN [eof]"},
		{"tried afresh", func(l *link) []segment {
			return join(l.emit(pcc, syn), l.wait(5*time.Second), anew(l, 1).emit(pcc, syn))
		}, ">SYN quiet [replaced] >SYN [eof]"},
		{"accepted at the second SYN", func(l *link) []segment {
			attempt := l.emit(pcc, syn)
			return join(attempt, l.wait(time.Second), l.resend(attempt), l.emit(pce, syn|ack), l.send(pcc))
		}, ">SYN " + up + "[eof]"},
		{"no PCEP", func(l *link) []segment { return join(l.handshake(), l.finish()) }, up + ">FIN <FIN [closed]"},
		{"a half-open scan", func(l *link) []segment {
			return join(l.emit(pcc, syn), l.emit(pce, syn|ack), l.emit(pcc, rst))
		}, ">SYN <accepted >RST [closed]"},
		{"only the caller's direction", func(l *link) []segment {
			return l.from(pcc, join(l.handshake(), l.send(pcc, open)))
		}, ">SYN <(late) >up >Open [eof]"},
		{"a reconnect draws an old ACK", func(l *link) []segment {
			old, next := join(l.opened(), l.wait(time.Minute)), anew(l, 1)
			attempt := join(next.emit(pcc, syn), l.send(pce), l.emit(pcc, rst), l.wait(time.Second))
			return join(old, attempt, anew(l, 2).handshake())
		}, first + "[replaced] >SYN [replaced] " + up + "[eof]"},
		{"the old connection was not captured", func(l *link) []segment {
			next := l.again(900_000, 7<<28)
			attempt := next.emit(pcc, syn)
			return join(attempt, l.send(pce), l.emit(pcc, rst), next.wait(time.Second), next.resend(attempt), next.emit(pce, syn|ack), next.send(pcc))
		}, ">SYN " + up + "[eof]"},
		{"a reconnect is refused", func(l *link) []segment {
			old, next := join(l.opened(), l.wait(time.Minute)), anew(l, 1)
			return join(old, next.emit(pcc, syn), next.refusal())
		}, first + "[replaced] >SYN <refused [closed]"},
		{"a reconnect is unanswered", func(l *link) []segment {
			old, next := join(l.opened(), l.wait(time.Minute)), anew(l, 1)
			attempt := next.emit(pcc, syn)
			return join(old, attempt, next.wait(time.Second), next.resend(attempt))
		}, first + "[replaced] >SYN >SYN [eof]"},
		{"to another port", func(l *link) []segment {
			l.ends[pce] = netip.AddrPortFrom(l.ends[pce].Addr(), 8080)
			return join(l.emit(pcc, syn), l.wait(time.Minute), anew(l, 1).emit(pcc, syn), l.refusal())
		}, ""},
	} {
		t.Run(s.name, func(t *testing.T) { assemble(t, s.capture(newLink())).wantStory(s.want) })
	}
}

func TestAnAttemptIsReportedWhileItWaits(t *testing.T) {
	l, r := newLink(), newRecorder(t, nil)
	l.ends[pce] = netip.AddrPortFrom(l.ends[pce].Addr(), 4190)
	r.AddPorts(4190)
	r.add(edit(l.emit(pcc, syn), func(s *segment) { s.Signature = reassembly.TCPAO })).Advance(epoch.Add(3 * time.Second))
	r.wantStory(">SYN quiet")
	if e := r.events[0]; e.Evidence.Signature != reassembly.TCPAO || !e.Conn.Handshake || e.Conn.Ends != l.ends {
		t.Errorf("%+v of %+v", e.Evidence, e.Conn)
	}
}

func TestAScanTakesBoundedMemoryAndNoSession(t *testing.T) {
	session, r := newLink(), newRecorder(t, nil)
	r.add(session.opened())
	for n := range 30_000 {
		l := router(n)
		r.add(l.emit(pcc, syn))
		switch n % 3 {
		case 0:
			r.add(l.emit(pce, syn|ack))
		case 1:
			r.add(l.refusal())
		}
		r.events = r.events[:0]
	}
	if connections, remnants := r.Remembered(); connections > 2*8192+20 || remnants > 4096 || len(r.Remarks()) > 0 {
		t.Errorf("%d connections, %d remnants and remarks %q", connections, remnants, r.Remarks())
	}
	r.add(session.send(pcc, keepalive)).want(">KA")
}

func TestALostSYNACKDelaysAConnectionOnlyBriefly(t *testing.T) {
	l, r := newLink(), newRecorder(t, nil)
	r.add(l.emit(pcc, syn))
	l.emit(pce, syn|ack)
	r.add(l.send(pcc, keepalive)).add(l.send(pce, keepalive)).Advance(epoch.Add(3 * time.Second))
	if !slices.ContainsFunc(r.events, func(e event) bool { return e.Kind == reassembly.Message }) {
		t.Errorf("no message has come after 3 s: %s", r.story())
	}
}
