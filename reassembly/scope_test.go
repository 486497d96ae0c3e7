package reassembly_test

import (
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

func in(scope reassembly.Scope, segments []segment) []segment {
	return edit(segments, func(s *segment) { s.Scope = scope })
}

func delayed(d time.Duration, segments []segment) []segment {
	return edit(segments, func(s *segment) { s.Time = s.Time.Add(d) })
}

func merge(parts ...[]segment) []segment {
	all := join(parts...)
	slices.SortStableFunc(all, func(a, b segment) int { return a.Time.Compare(b.Time) })
	return all
}

// eventful is a session of the given length, in which a window shuts.
func (l *link) eventful(length time.Duration) []segment {
	return join(window(9000, join(l.opened(), l.send(pcc, report("a")))), window(0, l.send(pce)), window(9000, join(l.send(pce),
		l.wait(length), l.send(pce, report("b")), l.send(pcc, report("c")), l.finish())))
}

const eventfulStory = ">Open <Open >a <zero <opened <b >c >FIN <FIN [closed]"

func TestTheSameAddressesInTwoScopes(t *testing.T) {
	for name, c := range map[string]struct {
		isn  uint32
		skip int
	}{"far": {1 << 30, 0}, "near": {1_000_100, 0}, "started late": {1_100_000, 3}} {
		t.Run(name, func(t *testing.T) {
			one, other := newLink().eventful(time.Minute)[c.skip:], newLink().again(c.isn, c.isn+1_000_000).eventful(time.Minute)[c.skip:]
			want := assemble(t, one).story()
			r := assemble(t, merge(in("VLAN 10", one), in("VLAN 20", other)))
			for _, scope := range []reassembly.Scope{"VLAN 10", "VLAN 20"} {
				own := recorder{t: t, events: slices.DeleteFunc(slices.Clone(r.events), func(e event) bool { return e.Conn.Scope != scope })}
				own.wantStory(want)
			}
		})
	}
}

func TestOneSessionInTwoScopes(t *testing.T) {
	l := newLink()
	first := l.eventful(time.Minute)
	l.wait(time.Minute)
	abandoned := l.again(1<<30, 1<<29)
	second := join(abandoned.opened(), abandoned.wait(time.Minute))
	whole := join(first, second, abandoned.again(3<<30, 3<<29).eventful(time.Second))
	for name, capture := range map[string][]segment{
		"either side of a router": merge(in("VLAN 10", whole), in("VLAN 20", delayed(time.Microsecond, whole))),
		"a VLAN each way":         merge(in("VLAN 10", l.from(pcc, join(whole))), in("VLAN 20", l.from(pce, join(whole)))),
		"rerouted":                join(in("VLAN 10", whole[:8]), in("VLAN 20", whole[8:])),
	} {
		t.Run(name, func(t *testing.T) { assemble(t, capture).wantStory(assemble(t, whole).story()) })
	}
}

func TestEveryPacketMirroredAgain(t *testing.T) {
	flaps := func(l *link) (all []segment) {
		for n := range uint32(4) {
			l = l.again(n<<28+5, n<<27+5)
			all = join(all, l.opened(), l.emit(pce, rst|ack), l.wait(200*time.Millisecond))
			l = l.again(n<<28+1<<26, 0)
			all = join(all, l.emit(pcc, syn), l.refusal(), l.wait(200*time.Millisecond))
		}
		return all
	}
	for name, whole := range map[string][]segment{
		"short": newLink().eventful(0), "middling": newLink().eventful(time.Second), "long": newLink().eventful(time.Minute), "flapping": flaps(newLink()),
	} {
		told := func(r *recorder) string {
			return transcript(slices.DeleteFunc(r.events, func(e event) bool { return e.Kind == reassembly.Quiet }))
		}
		want := told(assemble(t, whole))
		for _, delay := range []time.Duration{0, 2, 50, 300, 1000, 1900} {
			for _, scope := range []reassembly.Scope{"", "ERSPAN session 2"} {
				if got := told(assemble(t, merge(whole, in(scope, delayed(delay*time.Millisecond, whole))))); got != want {
					t.Errorf("%s, %d ms later in %q:\n got %s\nwant %s", name, delay, scope, got, want)
				}
			}
		}
	}
	long := newLink().eventful(time.Minute)
	assemble(t, merge(long, delayed(8*time.Second, long))).want(eventfulStory)
}

func TestOneTapIsLate(t *testing.T) {
	l := newLink()
	whole := l.eventful(time.Minute)
	for _, delay := range []time.Duration{time.Second, 3 * time.Second, 9 * time.Second} {
		// Another connection keeps the capture's clock running.
		var clock []segment
		for busy := router(1); busy.now.Before(epoch.Add(80 * time.Second)); busy.wait(time.Second) {
			clock = join(clock, busy.emit(pcc, rst))
		}
		for side := range reassembly.Side(2) {
			late := merge(clock, l.from(side.Peer(), join(whole)), delayed(delay, l.from(side, join(whole))))
			if got := assemble(t, late).transcript(); got != eventfulStory {
				t.Errorf("side %d is %v late: %s", side, delay, got)
			}
		}
		for i := range whole {
			if len(whole[i].Payload) == 0 {
				continue
			}
			late := merge(clock, whole[:i], delayed(delay, whole[i:i+1]), whole[i+1:])
			if got := assemble(t, late).transcript(); got != eventfulStory {
				t.Errorf("packet %d is %v late: %s", i+1, delay, got)
			}
		}
	}
}

func TestASegmentIsFiledLateWithItsOwnTime(t *testing.T) {
	l := newLink()
	start, a := l.opened(), l.send(pcc, report("a"))
	assemble(t, start, l.send(pce), l.wait(4*time.Second), l.send(pcc, report("b")), a).want(">Open <Open >a >b [eof]")
}

func TestUnrelatedFilesAreOtherCaptures(t *testing.T) {
	for name, c := range map[string]struct {
		gap         time.Duration
		carriesOver bool
		same        bool
	}{
		"a busy ring": {time.Second, false, true}, "a quiet ring": {25 * time.Second, true, true},
		"later": {time.Minute, false, false}, "overlapping": {-4 * time.Millisecond, false, false}, "earlier": {-time.Hour, false, false},
	} {
		l, next := newLink(), router(1)
		r := newRecorder(t, nil).add(l.opened(), l.wait(c.gap)).nextFile()
		if c.carriesOver {
			r.add(l.send(pcc, keepalive))
		}
		next.now = l.now
		opens := r.add(next.opened()).only(reassembly.Message)
		if same := opens[0].Conn.Capture == opens[len(opens)-1].Conn.Capture; same != c.same {
			t.Errorf("%s: one capture: %v", name, same)
		}
	}
}
