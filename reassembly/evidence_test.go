package reassembly_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

func window(size uint16, segments []segment) []segment {
	return edit(segments, func(s *segment) { s.HasWindow, s.Window = true, size })
}

// scaled opens a session whose SYNs offer these factors.
func (l *link) scaled(byPCC, byPCE uint16) []segment {
	all := window(65535, l.opened())
	all[0].WindowScale, all[1].WindowScale = byPCC, byPCE
	return all
}

func TestWindows(t *testing.T) {
	const opened = ">Open <Open "
	runScenarios(t, []scenario{
		{"shuts and opens", func(l *link) []segment {
			return join(l.opened(), l.send(pcc, report("a")), window(0, l.send(pce)), window(0, l.send(pce, keepalive)), window(9000, l.send(pce)))
		}, opened + ">a <zero <KA <opened [eof]"},
		{"a segment that gives no window", func(l *link) []segment {
			return join(l.opened(), l.send(pce), window(0, l.send(pce)), l.send(pce))
		}, opened + "<zero [eof]"},
		{"a reset", func(l *link) []segment { return join(l.opened(), window(0, l.emit(pce, rst|ack))) }, opened + "<RST [closed]"},
		{"an old ACK", func(l *link) []segment {
			start, old := l.opened(), window(0, l.send(pce))
			return join(start, l.send(pcc, keepalive), window(9000, l.send(pce)), l.resend(old))
		}, opened + ">KA [eof]"},
		{"small, but scaled", func(l *link) []segment { return join(l.scaled(1, 1024), window(2, l.send(pce))) }, opened + "[eof]"},
		{"small even scaled", func(l *link) []segment {
			return join(l.scaled(1, 128), window(2, l.send(pce)), window(0, l.send(pce)), window(90, l.send(pce)))
		}, opened + "<small <zero <opened [eof]"},
		{"scaled by one side alone", func(l *link) []segment { return join(l.scaled(0, 1024), window(2, l.send(pce))) }, opened + "<small [eof]"},
		{"of unknown scale", func(l *link) []segment {
			return join(l.scaled(1, 1)[3:], window(2, l.send(pce)))
		}, ">(late) <(late) " + opened + "[eof]"},
		{"always small", func(l *link) []segment { return window(512, l.opened()) }, opened + "[eof]"},
		{"probes are not stuck data", func(l *link) []segment {
			start, probe := join(l.opened(), window(0, l.send(pce))), l.send(pcc, []byte{0x20})
			return join(start, probe, l.wait(time.Minute), l.resend(probe))
		}, opened + "<zero [eof]"},
	})
}

func TestCutShort(t *testing.T) {
	const opened = ">Open <Open "
	part := report("a")[:10]
	runScenarios(t, []scenario{
		{"by FIN", func(l *link) []segment { return join(l.opened(), l.send(pcc, part), l.finish()) }, opened + ">cut:10/32:closed >FIN <FIN [closed]"},
		{"by its own reset", func(l *link) []segment { return join(l.opened(), l.send(pcc, part), l.emit(pcc, rst)) }, opened + ">cut:10/32:closed >RST [closed]"},
		{"by its peer's", func(l *link) []segment { return join(l.opened(), l.send(pcc, part), l.emit(pce, rst)) }, opened + "<RST >cut:10/32:aborted [closed]"},
		{"in the header", func(l *link) []segment { return join(l.opened(), l.emit(pce, fin|ack, part[:2])) }, opened + "<cut:2/0:closed <FIN [eof]"},
		{"the rest crosses the reset", func(l *link) []segment {
			return join(l.opened(), l.send(pcc, part), l.emit(pce, rst), l.send(pcc, report("a")[10:]))
		}, opened + "<RST >a [closed]"},
		{"the rest is lost", func(l *link) []segment {
			return join(l.opened(), l.send(pcc, part), lost(l.send(pcc, report("a")[10:])), l.finish())
		}, opened + ">(lost) >FIN <FIN [closed]"},
		{"the sender gives up on a black hole", func(l *link) []segment {
			start, stuck := l.opened(), l.send(pcc, part)
			return join(start, stuck, l.wait(time.Minute), l.resend(stuck), l.emit(pcc, rst))
		}, opened + ">resent >RST [closed]"},
		{"the capture stops", func(l *link) []segment { return join(l.opened(), l.send(pcc, part)) }, opened + "[eof]"},
		{"not PCEP", func(l *link) []segment { return join(l.handshake(), l.send(pcc, []byte("\r\n")), l.finish()) }, ">FIN <FIN [closed]"},
	})
	l := newLink()
	cut := assemble(t, l.opened(), l.send(pcc, keepalive, part[:2]), l.send(pcc, part[2:]), l.finish()).only(reassembly.CutShort)[0]
	if cut.Evidence.Began.Number != 6 || !cut.Evidence.Since.Equal(epoch.Add(6*time.Millisecond)) || cut.Frame.Number != 8 {
		t.Errorf("at frame %d: %+v", cut.Frame.Number, cut.Evidence)
	}
}

func scripted(t *testing.T, play func(*fixtures.Capture, *fixtures.Session)) *recorder {
	c := fixtures.NewCapture()
	s := c.Connect("192.0.2.1", "192.0.2.100")
	s.Open(open, open)
	play(c, s)
	r := newRecorder(t, nil)
	c.Feed(r.Assembler)
	return r.flush()
}

const sessionUp = ">Open <Open >KA <KA "

var large = report("big", pcep.Vendor(9, make([]byte, 2000)))

func TestBlackHole(t *testing.T) {
	for name, c := range map[string]struct {
		atSender      bool
		size          int
		stuck, healed string
	}{
		"at the sender":   {true, 1448, ">big >resent >resent >resent <KA >resent <KA >resent >resent <KA ", ">resent >recovered "},
		"at the receiver": {false, 0, "<KA >undelivered <KA <KA ", ">big >recovered "},
	} {
		t.Run(name, func(t *testing.T) {
			hole := func(_ *fixtures.Capture, s *fixtures.Session) {
				s.PCC.BlackHole(map[bool]*fixtures.Peer{true: s.PCC, false: s.PCE}[c.atSender], 100*time.Second, large)
			}
			r := scripted(t, hole)
			r.want(sessionUp + c.stuck + "[eof]")
			events := r.only(reassembly.Unacknowledged)
			last := events[len(events)-1]
			if e := last.Evidence; !e.PathAlive || e.Size != c.size || e.Outstanding != len(large) || e.Largest != len(open) ||
				e.Since.After(epoch.Add(time.Second)) || last.Offset != int64(len(open)+len(keepalive)) {
				t.Errorf("at offset %d: %+v", last.Offset, e)
			}
			if quiet := r.only(reassembly.Quiet); quiet[len(quiet)-1].Time.Before(epoch.Add(100 * time.Second)) {
				t.Error("time stands still")
			}
			scripted(t, func(capture *fixtures.Capture, s *fixtures.Session) {
				hole(capture, s)
				s.PCC.Unblock()
			}).want(sessionUp + c.stuck + c.healed + "[eof]")
		})
	}
}

func TestMessagesBehindAnUndeliveredHole(t *testing.T) {
	stuck := func(c *fixtures.Capture, s *fixtures.Session) {
		s.PCC.BlackHole(s.PCE, 0, large)
		for _, name := range []string{"a", "b"} {
			s.PCC.Send(report(name))
			c.Silence(20 * time.Second)
		}
	}
	scripted(t, stuck).want(sessionUp + ">undelivered [eof]")
	scripted(t, func(c *fixtures.Capture, s *fixtures.Session) {
		stuck(c, s)
		s.PCC.Reset()
	}).want(sessionUp + ">undelivered >RST [closed]")
	scripted(t, func(c *fixtures.Capture, s *fixtures.Session) {
		stuck(c, s)
		c.Miss(func() { s.PCC.Unblock() })
		s.PCE.Send(keepalive)
	}).want(sessionUp + ">undelivered >(lost) >a >b <KA >recovered [eof]")

	r := scripted(t, func(c *fixtures.Capture, s *fixtures.Session) {
		stuck(c, s)
		s.PCC.Unblock()
	})
	r.want(sessionUp + ">undelivered >big >a >b >recovered [eof]")
	if a := r.only(reassembly.Message)[5]; a.Time.Before(epoch.Add(40 * time.Second)) {
		t.Errorf("a came at %v, before its receiver could read it", a.Time)
	}
}

func TestALossBeforeASlowPeerIsTheCaptures(t *testing.T) {
	scripted(t, func(c *fixtures.Capture, s *fixtures.Session) {
		c.Miss(func() { s.PCC.Push(report("a")) })
		s.PCC.Push(report("b"))
		c.Silence(20 * time.Second)
		s.PCE.Push(keepalive)
		s.PCE.Acknowledge()
	}).want(sessionUp + ">(lost) >b <KA [eof]")
}

func TestAPathThatIsDownIsNoBlackHole(t *testing.T) {
	for _, peerSpeaks := range []bool{false, true} {
		l := newLink()
		all := join(l.opened(), l.send(pcc))
		own := l.send(pcc, report("a"))
		var theirs []segment
		if peerSpeaks {
			theirs = edit(l.send(pce, keepalive), func(s *segment) { s.Ack = own[0].Seq })
		}
		for range 8 {
			all = join(all, l.resend(own), l.resend(theirs), l.wait(4*time.Second))
		}
		events := assemble(t, all).only(reassembly.Unacknowledged)
		if len(events) == 0 || slices.ContainsFunc(events, func(e event) bool { return e.From == pcc && e.Evidence.PathAlive }) {
			t.Errorf("the peer speaks: %v: %s", peerSpeaks, transcript(events))
		}
	}
}

func TestOrdinaryRetransmissionIsNotReported(t *testing.T) {
	l := newLink()
	start, a := join(l.opened(), l.wait(time.Minute)), l.send(pcc, report("a"))
	assemble(t, start, a, l.wait(time.Second), l.resend(a), l.send(pce), l.wait(time.Minute), l.resend(a)).want(">Open <Open >a [eof]")
}

func TestBlindness(t *testing.T) {
	r := scripted(t, func(c *fixtures.Capture, s *fixtures.Session) {
		c.Blind(reassembly.LinkDown, func() { c.Silence(time.Hour) })
		s.PCC.Send(report("a"))
		c.Blind(reassembly.Dropped, func() { c.Wait(time.Minute) })
		c.Silence(time.Minute)
	})
	if got := r.story(); !strings.HasSuffix(got, "<KA blind:down >a blind:dropped [eof]") {
		t.Errorf("got %s", got)
	}
	e := r.only(reassembly.Blind)[0]
	if e.Evidence.Until.Sub(e.Evidence.Since) != time.Hour || e.Time.After(e.Evidence.Since) {
		t.Errorf("at %v: %+v", e.Time, e.Evidence)
	}
}

func TestBlindnessReachesEveryConnection(t *testing.T) {
	held, trying, later := router(1), router(2), router(3)
	r := newRecorder(t, nil).add(held.opened(), lost(held.send(pcc, keepalive)), held.send(pcc, report("a")), trying.emit(pcc, syn))
	r.events = nil
	r.Blind(time.Time{}, epoch.Add(time.Second), reassembly.Dropped)
	r.add(later.opened()).Advance(epoch.Add(3 * time.Second))
	r.wantStory("blind:dropped >SYN blind:dropped >SYN blind:dropped <accepted >up >Open <Open")
}
