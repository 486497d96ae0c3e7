package history

import (
	"encoding/binary"
	"slices"
	"sort"
	"time"
	"unsafe"

	"github.com/klauspost/compress/s2"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A page is closed at this many events or bytes: few enough that inflating one
// for each row of a screen goes unnoticed.
const (
	pageEvents = 1024
	pageBytes  = 128 << 10
)

// A log holds events in pages whose bulk has no pointers, so the garbage
// collector has nothing to scan. Events are numbered from 0.
type log struct {
	closed  []*page
	open    page  // its slices are reused, and copied to size when it closes
	size    int64 // of the closed pages
	scratch []byte
}

type page struct {
	eventsBefore, messagesBefore int

	events   []eventRecord
	messages []messageRecord
	faults   []faultRecord // in order of message
	tls      []*reassembly.TLS
	evidence []*reassembly.Evidence
	// data has each event's offset, length and bytes, and then a message's links.
	// Closing the page compresses it, as one message is much like the last.
	data       []byte
	compressed bool
}

type eventRecord struct {
	nanoseconds int64 // Unix time, or 0 for none
	frame       int
	connection  uint32
	start       uint32 // in page.data
	file        uint32
	kind        reassembly.EventKind
	from        reassembly.Side
	cause       reassembly.Cause
	hasEvidence bool
}

type messageRecord struct {
	answerAfter uint32 // how many messages later its first answer came; 0 for none
	event       uint16 // index in page.events
	kind        dissect.MessageType
}

func (l *log) oldest() *page {
	if len(l.closed) > 0 {
		return l.closed[0]
	}
	return &l.open
}

func (l *log) firstEvent() int { return l.oldest().eventsBefore }
func (l *log) endEvent() int   { return l.open.eventsBefore + len(l.open.events) }

func (l *log) firstMessage() analyze.MessageID {
	return analyze.MessageID(l.oldest().messagesBefore + 1)
}

func (l *log) endMessage() analyze.MessageID {
	return analyze.MessageID(l.open.messagesBefore + len(l.open.messages) + 1)
}

func (l *log) addEvent(e *reassembly.Event) {
	p := &l.open
	if len(p.events) == pageEvents || len(p.data) >= pageBytes {
		l.turnPage()
	}
	record := eventRecord{
		nanoseconds: packTime(e.Time), frame: e.Frame.Number, file: uint32(e.Frame.File),
		connection: uint32(e.Conn.ID), start: uint32(len(p.data)),
		kind: e.Kind, from: e.From, cause: e.Cause, hasEvidence: e.Evidence != nil,
	}
	p.data = binary.AppendVarint(binary.AppendVarint(p.data, e.Offset), int64(len(e.Data)))
	p.data = append(p.data, e.Data...)
	if e.Kind == reassembly.Secured {
		p.data = binary.AppendVarint(p.data, int64(len(p.tls)))
		p.tls = append(p.tls, e.TLS)
	}
	if record.hasEvidence {
		p.data = binary.AppendVarint(p.data, int64(len(p.evidence)))
		p.evidence = append(p.evidence, e.Evidence)
	}
	p.events = append(p.events, record)
}

// addMessage indexes the latest event, which is that message.
func (l *log) addMessage(message *analyze.Judged) {
	p := &l.open
	p.messages = append(p.messages, messageRecord{event: uint16(len(p.events) - 1), kind: message.Message.Type})
	p.data = appendLinks(p.data, message)
	for _, answer := range message.Answers {
		if id := answer.To.Message; l.firstMessage() <= id && id < message.ID {
			if _, request := l.message(id); request.answerAfter == 0 {
				request.answerAfter = uint32(message.ID - id)
			}
		}
	}
}

func (l *log) turnPage() {
	p := &l.open
	l.scratch = s2.Encode(l.scratch[:cap(l.scratch)], p.data)
	closed := &page{
		eventsBefore: p.eventsBefore, messagesBefore: p.messagesBefore,
		events: slices.Clone(p.events), messages: slices.Clone(p.messages), faults: slices.Clone(p.faults), tls: p.tls, evidence: p.evidence,
		data: slices.Clone(l.scratch), compressed: true,
	}
	l.closed = append(l.closed, closed)
	l.size += closed.size()
	*p = page{
		eventsBefore: p.eventsBefore + len(p.events), messagesBefore: p.messagesBefore + len(p.messages),
		events: p.events[:0], messages: p.messages[:0], data: p.data[:0],
	}
}

// trim drops the oldest pages until the rest fit, and reports whether any went.
func (l *log) trim(limit int64) (trimmed bool) {
	for l.size > limit {
		l.size -= l.closed[0].size()
		l.closed[0] = nil
		l.closed, trimmed = l.closed[1:], true
	}
	return trimmed
}

func (p *page) size() int64 {
	return int64(len(p.data) + len(p.events)*int(unsafe.Sizeof(eventRecord{})) + len(p.messages)*int(unsafe.Sizeof(messageRecord{})) +
		len(p.faults)*int(unsafe.Sizeof(faultRecord{})) + len(p.evidence)*int(unsafe.Sizeof(reassembly.Evidence{})))
}

// find returns the last page that does not start after what is sought.
func (l *log) find(startsAfter func(*page) bool) *page {
	if !startsAfter(&l.open) {
		return &l.open
	}
	return l.closed[sort.Search(len(l.closed), func(i int) bool { return startsAfter(l.closed[i]) })-1]
}

// message returns the record of a message that is kept.
func (l *log) message(id analyze.MessageID) (*page, *messageRecord) {
	index := int(id) - 1
	p := l.find(func(p *page) bool { return p.messagesBefore > index })
	return p, &p.messages[index-p.messagesBefore]
}

// event returns the record of an event that is kept.
func (l *log) event(number int) (*page, *eventRecord) {
	p := l.find(func(p *page) bool { return p.eventsBefore > number })
	return p, &p.events[number-p.eventsBefore]
}

// messageOf returns the ID of an event that is a message, and is kept.
func (l *log) messageOf(event int) analyze.MessageID {
	p, _ := l.event(event)
	index := sort.Search(len(p.messages), func(i int) bool { return int(p.messages[i].event) >= event-p.eventsBefore })
	return analyze.MessageID(p.messagesBefore + index + 1)
}

// An unpacker reads events, and keeps the last page that it inflated.
type unpacker struct {
	page *page
	data []byte
}

// unpack returns an event as it came, and what follows it. Both are valid until
// the next call, and while the lock is held.
func (u *unpacker) unpack(p *page, r *eventRecord, conn *reassembly.Connection) (reassembly.Event, cursor) {
	in := cursor(u.inflate(p)[r.start:])
	event := reassembly.Event{
		Kind: r.kind, From: r.from, Cause: r.cause, Conn: conn, Offset: in.number(),
		Frame: reassembly.Frame{File: int(r.file), Number: r.frame, IsLine: conn.Transcript != 0}, Time: unpackTime(r.nanoseconds),
	}
	event.Data = in.bytes()
	if r.kind == reassembly.Secured {
		event.TLS = p.tls[in.number()]
	}
	if r.hasEvidence {
		event.Evidence = p.evidence[in.number()]
	}
	return event, in
}

func (u *unpacker) inflate(p *page) []byte {
	if !p.compressed {
		return p.data
	}
	if u.page != p {
		data, err := s2.Decode(u.data[:cap(u.data)], p.data)
		if err != nil {
			panic("history: a page is corrupt: " + err.Error())
		}
		u.page, u.data = p, data
	}
	return u.data
}

func packTime(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixNano()
}

func unpackTime(nanoseconds int64) time.Time { return time.Unix(0, nanoseconds).UTC() }
