package reassembly_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A loop repeats an exchange on open connections for ever.
type loop struct {
	assembler *reassembly.Assembler
	segments  []segment
	// stride is how far each round moves the PCC's sequence numbers.
	stride   uint32
	next     int
	messages int
}

func newLoop(connections, segmentSize int) *loop {
	message := report("a", pcep.Vendor(9, make([]byte, 100)))
	lp := &loop{stride: uint32(len(message))}
	lp.assembler = reassembly.New(reassembly.Options{}, func(e *event) {
		if e.Kind == reassembly.Message {
			lp.messages++
		}
	})
	for n := range connections {
		l := router(n)
		feed(lp.assembler, l.opened())
		lp.segments = append(lp.segments, join(l.trickle(pcc, segmentSize, message), l.send(pce))...)
	}
	lp.messages = 0
	return lp
}

func (lp *loop) step() {
	s := &lp.segments[lp.next]
	if lp.assembler.Add(s); len(s.Payload) > 0 {
		s.Seq += lp.stride
	} else {
		s.Ack += lp.stride
	}
	if lp.next++; lp.next == len(lp.segments) {
		lp.next = 0
	}
}

func feed(a *reassembly.Assembler, segments []segment) {
	for i := range segments {
		a.Add(&segments[i])
	}
}

func TestSegmentsInOrderAllocateNothing(t *testing.T) {
	for _, size := range []int{1448, 50, 1} {
		const connections, rounds = 3, 20
		lp := newLoop(connections, size)
		allocations := testing.AllocsPerRun(rounds, func() {
			for range lp.segments {
				lp.step()
			}
		})
		if allocations != 0 || lp.messages != connections*(rounds+1) {
			t.Errorf("segments of %d: %v allocations a round, %d messages", size, allocations, lp.messages)
		}
	}
}

func TestMessageWithinASegmentIsNotCopied(t *testing.T) {
	var last []byte
	l := newLink()
	segments := join(l.opened(), l.send(pcc, keepalive, report("a")))
	feed(reassembly.New(reassembly.Options{}, func(e *event) { last = e.Data }), segments)
	if &last[0] != &segments[len(segments)-1].Payload[len(keepalive)] {
		t.Error("the message was copied")
	}
}

func BenchmarkInOrder(b *testing.B) {
	for _, c := range [][2]int{{1, 1448}, {100, 1448}, {10_000, 1448}, {1, 1}} {
		b.Run(fmt.Sprintf("connections=%d/segment=%d", c[0], c[1]), func(b *testing.B) {
			lp := newLoop(c[0], c[1])
			b.ReportAllocs()
			for b.Loop() {
				lp.step()
			}
		})
	}
}

// falseStarts is full of headers whose objects fit until the very last.
func falseStarts() (b []byte) {
	for left := 0xfff0; left > 8; left -= 8 {
		b = append(binary.BigEndian.AppendUint16(append(b, 0x20, 10), uint16(left)), 32, 0x10, 0, 8)
	}
	return append(b, make([]byte, 16)...)
}

// The time for a byte must not grow with the size.
func BenchmarkAwkward(b *testing.B) {
	reports := func(size int) []byte { return bytes.Repeat(report("a"), size/len(report("a"))) }
	for _, shape := range []struct {
		name    string
		capture func(l *link, size int) []segment
	}{
		{"backwards", func(l *link, size int) []segment {
			segments := l.trickle(pcc, 16, reports(size))
			slices.Reverse(segments)
			return segments
		}},
		{"every other lost", func(l *link, size int) []segment {
			return slices.DeleteFunc(l.trickle(pcc, 16, reports(size)), func(s segment) bool { return s.Seq/16%2 == 0 })
		}},
		{"false starts", func(l *link, size int) []segment {
			return l.trickle(pcc, 16, bytes.Repeat(falseStarts(), size>>16))[1:]
		}},
		{"holes everywhere", func(_ *link, size int) (segments []segment) {
			for n := range size / 64 {
				l := router(n)
				segments = append(segments, join(l.opened(), lost(l.send(pcc, keepalive)), l.send(pcc, report("a")))...)
			}
			return segments
		}},
	} {
		for _, size := range []int{1 << 17, 10 << 17} {
			b.Run(fmt.Sprint(shape.name, "/", size), func(b *testing.B) {
				l := newLink()
				segments := edit(join(l.opened(), shape.capture(l, size)), func(s *segment) { s.Time = epoch.Add(time.Second) })
				b.SetBytes(int64(size))
				for b.Loop() {
					a := reassembly.New(reassembly.Options{}, func(*event) {})
					feed(a, segments)
					a.Flush()
				}
			})
		}
	}
}
