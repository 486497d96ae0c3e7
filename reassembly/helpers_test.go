package reassembly_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

type (
	segment = reassembly.Segment
	event   = reassembly.Event
)

const (
	pcc, pce = reassembly.Side(0), reassembly.Side(1)

	syn, ack, fin, rst = reassembly.SYN, reassembly.ACK, reassembly.FIN, reassembly.RST
)

var (
	epoch     = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	open      = []byte(pcep.Open())
	keepalive = []byte(pcep.Keepalive())
	startTLS  = []byte(pcep.StartTLS())
)

// report returns a PCRpt that a transcript shows by its name, of up to four letters.
func report(name string, more ...pcep.Object) []byte {
	return pcep.Report(append([]pcep.Object{pcep.LSP(1, 0, pcep.Name(name)), pcep.ERO(pcep.Hops("192.0.2.9")...)}, more...)...)
}

// A link makes the segments of a connection, a millisecond apart. Tests choose
// which of them the capture holds, and in what order.
type link struct {
	ends [2]netip.AddrPort
	next [2]uint32
	now  time.Time
}

func newLink() *link {
	return &link{
		ends: [2]netip.AddrPort{netip.MustParseAddrPort("192.0.2.1:4189"), netip.MustParseAddrPort("192.0.2.100:4189")},
		next: [2]uint32{1_000_000, 2_000_000}, now: epoch,
	}
}

// again returns the next connection on the same addresses and ports.
func (l *link) again(pccISN, pceISN uint32) *link {
	return &link{ends: l.ends, next: [2]uint32{pccISN, pceISN}, now: l.now}
}

// wait lets time pass. Its result lets it stand in a list of segments.
func (l *link) wait(d time.Duration) []segment {
	l.now = l.now.Add(d)
	return []segment{}
}

func (l *link) emit(from reassembly.Side, flags reassembly.TCPFlags, data ...[]byte) []segment {
	l.wait(time.Millisecond)
	s := segment{
		Time: l.now, Src: l.ends[from], Dst: l.ends[from.Peer()],
		Seq: l.next[from], Flags: flags, Payload: slices.Concat(data...),
	}
	if flags&ack != 0 {
		s.Ack = l.next[from.Peer()]
	}
	if l.next[from] += uint32(len(s.Payload)); flags&(syn|fin) != 0 {
		l.next[from]++
	}
	return []segment{s}
}

func (l *link) send(from reassembly.Side, data ...[]byte) []segment {
	return l.emit(from, ack, data...)
}

// trickle sends data in segments of the given size.
func (l *link) trickle(from reassembly.Side, size int, data ...[]byte) (out []segment) {
	for chunk := range slices.Chunk(slices.Concat(data...), size) {
		out = append(out, l.send(from, chunk)...)
	}
	return out
}

func (l *link) handshake() []segment {
	return join(l.emit(pcc, syn), l.emit(pce, syn|ack), l.send(pcc))
}

func (l *link) opened() []segment {
	return join(l.handshake(), l.send(pcc, open), l.send(pce, open))
}

func (l *link) finish() []segment {
	return join(l.emit(pcc, fin|ack), l.emit(pce, fin|ack), l.send(pcc))
}

// resend returns segments as sent again now.
func (l *link) resend(segments []segment) []segment {
	return edit(segments, func(s *segment) {
		l.wait(time.Millisecond)
		s.Time = l.now
	})
}

func edit(segments []segment, change func(*segment)) []segment {
	segments = slices.Clone(segments)
	for i := range segments {
		change(&segments[i])
	}
	return segments
}

func join(parts ...[]segment) []segment { return slices.Concat(parts...) }

// lost stands for segments that the capture missed.
func lost(...[]segment) []segment { return nil }

// A recorder is an Assembler that keeps its events and checks the promises that hold for any input.
type recorder struct {
	*reassembly.Assembler
	t      testing.TB
	events []event
	frame  reassembly.Frame
	conns  map[int]*history
}

type history struct {
	ended   bool
	offsets [2]int64
	conn    reassembly.Connection
}

func newRecorder(t testing.TB, keys *reassembly.KeyLog) *recorder {
	r := &recorder{t: t, conns: map[int]*history{}}
	r.Assembler = reassembly.New(reassembly.Options{KeyLog: keys}, r.record)
	return r
}

func (r *recorder) record(e *event) {
	if r.conns[e.Conn.ID] == nil {
		r.conns[e.Conn.ID] = &history{conn: *e.Conn}
	}
	h := r.conns[e.Conn.ID]
	if h.ended {
		r.t.Fatalf("%s after the end", describe(*e))
	}
	if h.conn != *e.Conn {
		r.t.Fatalf("%+v has changed to %+v", h.conn, *e.Conn)
	}
	h.ended = e.Kind == reassembly.Ended
	if e.Kind == reassembly.Message {
		if e.Offset < h.offsets[e.From] || len(e.Data) < 4 || int(e.Data[2])<<8|int(e.Data[3]) != len(e.Data) {
			r.t.Fatalf("message %x at offset %d, after offset %d", e.Data, e.Offset, h.offsets[e.From])
		}
		h.offsets[e.From] = e.Offset
	}
	kept := *e
	kept.Data = bytes.Clone(e.Data)
	r.events = append(r.events, kept)
}

// add numbers the frames, and reuses each payload's memory as a reader would.
func (r *recorder) add(parts ...[]segment) *recorder {
	for _, s := range join(parts...) {
		r.frame.Number++
		s.Frame, s.Payload = r.frame, bytes.Clone(s.Payload)
		r.Add(&s)
		clear(s.Payload)
	}
	return r
}

func (r *recorder) nextFile() *recorder {
	r.frame = reassembly.Frame{File: r.frame.File + 1}
	r.NextFile()
	return r
}

func (r *recorder) flush() *recorder {
	r.Flush()
	for id, h := range r.conns {
		if !h.ended {
			r.t.Fatalf("connection %d never ended", id)
		}
	}
	if held := r.HeldBytes(); held != 0 {
		r.t.Fatalf("%d bytes are still held", held)
	}
	return r
}

func assemble(t testing.TB, parts ...[]segment) *recorder {
	return newRecorder(t, nil).add(parts...).flush()
}

func (r *recorder) only(kinds ...reassembly.EventKind) []event {
	return slices.DeleteFunc(slices.Clone(r.events), func(e event) bool { return !slices.Contains(kinds, e.Kind) })
}

// transcript describes the events but for Acknowledged, Quiet and a handshake that goes well.
func (r *recorder) transcript() string {
	return transcript(slices.DeleteFunc(slices.Clone(r.events), func(e event) bool {
		return slices.Contains([]reassembly.EventKind{
			reassembly.Acknowledged, reassembly.Quiet, reassembly.Attempted, reassembly.Accepted, reassembly.Established,
		}, e.Kind)
	}))
}

func (r *recorder) want(want string) {
	r.t.Helper()
	if got := r.transcript(); got != want {
		r.t.Errorf("events\n got %s\nwant %s", got, want)
	}
}

func transcript(events []event) string {
	var words []string
	for _, e := range events {
		words = append(words, describe(e))
	}
	return strings.Join(words, " ")
}

// describe shows an event from Side 0 with ">", and one from Side 1 with "<".
func describe(e event) string {
	arrow := string("><"[e.From])
	cause := map[reassembly.Cause]string{
		reassembly.LateStart: "late", reassembly.Lost: "lost", reassembly.SnapLength: "snap", reassembly.Shed: "shed",
		reassembly.Closed: "closed", reassembly.Replaced: "replaced", reassembly.EndOfInput: "eof",
		reassembly.ZeroWindow: "zero", reassembly.SmallWindow: "small", reassembly.Resent: "resent", reassembly.Undelivered: "undelivered",
		reassembly.Aborted: "aborted", reassembly.Dropped: "dropped", reassembly.LinkDown: "down",
	}[e.Cause]
	switch e.Kind {
	case reassembly.Message:
		return arrow + nameOf(e.Data)
	case reassembly.Acknowledged:
		return fmt.Sprint(arrow, "ack", e.Offset)
	case reassembly.Gap:
		return arrow + "(" + cause + ")"
	case reassembly.Ended:
		return "[" + cause + "]"
	case reassembly.WindowShut, reassembly.Unacknowledged:
		return arrow + cause
	case reassembly.CutShort:
		return fmt.Sprintf("%scut:%d/%d:%s", arrow, len(e.Data), e.Evidence.Size, cause)
	case reassembly.Blind:
		return "blind:" + cause
	case reassembly.Quiet:
		return "quiet"
	case reassembly.Secured:
		return "tls:" + []string{"handshake", "decrypted", "no-keys", "wrong-keys", "unsupported", "gap"}[e.TLS.State-1]
	}
	return arrow + map[reassembly.EventKind]string{
		reassembly.Unframed: "?", reassembly.Finished: "FIN", reassembly.Reset: "RST",
		reassembly.Attempted: "SYN", reassembly.Accepted: "accepted", reassembly.Refused: "refused", reassembly.Established: "up",
		reassembly.WindowOpened: "opened", reassembly.Recovered: "recovered",
	}[e.Kind]
}

func nameOf(message []byte) string {
	if name := map[byte]string{1: "Open", 2: "KA", 6: "Err", 13: "StartTLS"}[message[1]]; name != "" {
		return name
	}
	if message[1] == 10 && len(message) >= 20 {
		return strings.TrimRight(string(message[16:20]), "\x00")
	}
	return fmt.Sprint("type", message[1])
}

// A scenario is a capture and its transcript.
type scenario struct {
	name    string
	capture func(l *link) []segment
	want    string
}

func runScenarios(t *testing.T, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) { assemble(t, s.capture(newLink())).want(s.want) })
	}
}
