package reassembly_test

import (
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

const twoSessions = ">Open <Open [replaced] >Open <Open [eof]"

// nextOpen has the next session ID.
var nextOpen = slices.Concat(open[:11], []byte{open[11] + 1}, open[12:])

func TestReconnect(t *testing.T) {
	for name, isn := range map[string][2]uint32{
		"far":   {3_000_000_000, 900_000_000},
		"near":  {1_005_000, 2_005_000},
		"lower": {995_000, 1_995_000},
		"same":  {1_000_000, 2_000_000},
	} {
		again := func(l *link) *link { return l.again(isn[0], isn[1]) }
		// At once and with the same numbers, only its Opens tell it from a mirror's copy.
		reopened := func(l *link) []segment {
			l = again(l)
			return join(l.handshake(), l.send(pcc, nextOpen), l.send(pce, nextOpen))
		}
		scenarios := []scenario{
			{"after FINs", func(l *link) []segment {
				return join(l.opened(), l.finish(), reopened(l))
			}, ">Open <Open >FIN <FIN [closed] >Open <Open [eof]"},
			{"after a reset", func(l *link) []segment {
				return join(l.opened(), l.emit(pce, rst), reopened(l))
			}, ">Open <Open <RST [closed] >Open <Open [eof]"},
			{"without a FIN", func(l *link) []segment { return join(l.opened(), reopened(l)) }, twoSessions},
			{"with the same Opens", func(l *link) []segment { return join(l.opened(), l.wait(time.Minute), again(l).opened()) }, twoSessions},
			{"the SYN draws an old ACK and a reset", func(l *link) []segment {
				return join(l.opened(), l.wait(time.Minute), again(l).emit(pcc, syn), l.send(pce), l.emit(pcc, rst), again(l).opened())
			}, twoSessions},
			{"the SYN is lost", func(l *link) []segment {
				return join(l.opened(), l.wait(time.Minute), again(l).opened()[1:])
			}, twoSessions},
			{"the SYN is lost after FINs", func(l *link) []segment {
				return join(l.opened(), l.finish(), l.wait(time.Minute), again(l).opened()[1:])
			}, ">Open <Open >FIN <FIN [closed] >Open <Open [eof]"},
			{"the SYN-ACK is lost", func(l *link) []segment {
				return join(l.opened(), l.wait(time.Minute), slices.Delete(again(l).opened(), 1, 2))
			}, ">Open <Open [replaced] <(late) >Open <Open [eof]"},
		}
		if name != "same" {
			scenarios = append(scenarios,
				scenario{"the handshake is lost", func(l *link) []segment {
					return join(l.opened(), again(l).opened()[3:])
				}, ">Open <Open [replaced] >(late) <(late) >Open <Open [eof]"},
				scenario{"the handshake is lost but for its ACK", func(l *link) []segment {
					return join(l.opened(), again(l).opened()[2:])
				}, ">Open <Open " + map[string]string{"near": ">(lost) <(lost) "}[name] + "[replaced] >(late) <(late) >Open <Open [eof]"},
				scenario{"old packets come late", func(l *link) []segment {
					old := l.opened()
					next := again(l)
					return join(old, next.opened(), next.resend(old[1:]))
				}, twoSessions})
		}
		t.Run(name, func(t *testing.T) { runScenarios(t, scenarios) })
	}
}

func TestOneConnection(t *testing.T) {
	const whole = ">Open <Open >a [eof]"
	stray := func(change func(*segment)) func(*link) []segment {
		return func(l *link) []segment { return join(l.opened(), edit(l.send(pcc), change), l.send(pcc, report("a"))) }
	}
	runScenarios(t, []scenario{
		{"every packet twice", func(l *link) (twice []segment) {
			for _, s := range join(l.opened(), l.finish()) {
				twice = append(twice, s, s)
			}
			return twice
		}, ">Open <Open >FIN <FIN [closed]"},
		{"a late duplicate of the handshake", func(l *link) []segment {
			start := l.opened()
			return join(start, l.resend(start[:3]), l.send(pcc, report("a")))
		}, whole},
		{"late duplicates after the end", func(l *link) []segment {
			all := join(l.opened(), l.send(pcc, report("a")), l.finish())
			return join(all, l.resend(all[1:]), l.wait(time.Minute), l.resend(all[2:]))
		}, ">Open <Open >a >FIN <FIN [closed]"},
		{"a SYN that is never accepted", stray(func(s *segment) { s.Flags, s.Seq = syn, 77 }), whole},
		{"a reset far ahead", stray(func(s *segment) { s.Flags, s.Seq = rst, s.Seq+1<<20 }), whole},
		{"a reset a little ahead", stray(func(s *segment) { s.Flags, s.Seq = rst, s.Seq+1000 }), whole},
		{"a reset behind", stray(func(s *segment) { s.Flags, s.Seq = rst, s.Seq-10 }), whole},
		{"a FIN far away", stray(func(s *segment) { s.Flags, s.Seq = fin|ack, s.Seq+1<<30 }), whole},
		{"data far away", stray(func(s *segment) { s.Payload, s.Seq = keepalive, s.Seq+1<<30 }), whole},
		{"acknowledgements that make no sense", func(l *link) []segment {
			start := l.opened()
			return join(start[:3], edit(join(start[3:], l.send(pcc, report("a"))), func(s *segment) { s.Ack = 0 }))
		}, whole},
		{"a second Open", func(l *link) []segment {
			return join(l.opened(), l.send(pcc, open))
		}, ">Open <Open >Open [eof]"},
		{"a SYN with data", func(l *link) []segment {
			return join(l.emit(pcc, syn, open), l.emit(pce, syn|ack), l.send(pce, open))
		}, ">Open <Open [eof]"},
		{"a refused connection", func(l *link) []segment { return join(l.emit(pcc, syn), l.emit(pce, rst|ack)) }, "<refused [closed]"},
		{"a connection to itself", func(l *link) []segment {
			l.ends[pce] = l.ends[pcc]
			own := func(s *segment) { s.Ack = s.Seq }
			first := l.emit(pcc, syn)
			answer := edit(first, func(s *segment) { s.Flags, s.Ack = syn|ack, s.Seq+1 })
			return join(first, answer, edit(join(l.send(pcc, open), l.send(pcc, keepalive)), own))
		}, ">Open <(lost) >KA [eof]"},
	})
}

func TestWhoConnected(t *testing.T) {
	l := newLink()
	start := l.opened()
	simultaneous := join(start[:1], edit(start[1:2], func(s *segment) { s.Flags = syn }),
		edit(start[:1], func(s *segment) { s.Flags, s.Ack = syn|ack, start[1].Seq+1 }), start[1:])
	for name, c := range map[string]struct {
		segments  []segment
		handshake bool
		want      string
	}{
		"whole":             {start, true, ">Open <Open [eof]"},
		"from the SYN-ACK":  {start[1:], true, ">Open <Open [eof]"},
		"from the ACK":      {start[2:], false, ">(late) <(late) >Open <Open [eof]"},
		"simultaneous open": {simultaneous, false, ">Open <Open [eof]"},
	} {
		r := assemble(t, c.segments)
		r.want(c.want)
		if got := *r.events[0].Conn; got != (reassembly.Connection{ID: 1, Ends: l.ends, Handshake: c.handshake}) {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestNextFile(t *testing.T) {
	const apart = ">Open <Open [eof] >(late) <(late) >a [eof]"
	for _, s := range []scenario{
		{"continues", func(l *link) []segment { return join(l.wait(time.Hour), l.send(pcc, report("a"))) }, ">Open <Open >a [eof]"},
		{"continues out of order", func(l *link) []segment {
			a, b := l.send(pcc, report("a")), l.send(pcc, report("b"))
			return join(b, l.resend(a))
		}, ">Open <Open >a >b [eof]"},
		{"time goes back", func(l *link) []segment { return join(l.wait(-2*time.Millisecond), l.send(pcc, report("a"))) }, apart},
		{"numbers jump", func(l *link) []segment {
			return join(l.wait(time.Hour), lost(l.send(pcc, keepalive)), l.send(pcc, report("a")))
		}, apart},
		{"the same numbers again", func(l *link) []segment {
			return join(l.wait(time.Hour), l.again(1_000_000, 2_000_000).opened())
		}, ">Open <Open [eof] >Open <Open [eof]"},
		{"the same capture again", func(*link) []segment { return newLink().opened() }, ">Open <Open [eof] >Open <Open [eof]"},
	} {
		t.Run(s.name, func(t *testing.T) {
			l := newLink()
			r := newRecorder(t, nil).add(l.opened())
			last := l.now
			r.nextFile().add(s.capture(l)).flush().want(s.want)
			if ends := r.only(reassembly.Ended); len(ends) == 2 && (!ends[0].Time.Equal(last) || ends[0].Frame.File != 0) {
				t.Errorf("the first connection ended at %v in file %d", ends[0].Time, ends[0].Frame.File)
			}
		})
	}
}

func TestOneFileHoldsACaptureTwice(t *testing.T) {
	for _, length := range []time.Duration{0, time.Minute} {
		l := newLink()
		session := join(l.opened(), l.wait(length), l.send(pcc, report("a")))
		closed := join(session, l.finish())
		for _, capture := range [][]segment{session, closed} {
			got := transcript(assemble(t, capture, capture).only(reassembly.Message, reassembly.Gap))
			if want := ">Open <Open >a >Open <Open >a"; got != want {
				t.Errorf("%d packets over %v: got %s, want %s", len(capture), length, got, want)
			}
		}
	}
}
