package history

import (
	"slices"
	"sort"
	"unsafe"

	"github.com/klauspost/compress/s2"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	// A page is closed at this many events, or when a lane has this many bytes: few enough
	// that inflating one for each row of a screen goes unnoticed.
	pageEvents = 1 << 14
	laneBytes  = 1 << 16

	// A page keeps the events of a connection in one lane, so that they can be read without
	// inflating all the rest. Those that are not local have a lane to themselves.
	lanes      = 32
	commonLane = 0
)

// A laneSet has a bit for each lane.
type laneSet uint32

func laneOf(connection int) uint8 { return uint8(1 + connection%(lanes-1)) }

// A log holds events in pages whose bulk has no pointers, so the garbage
// collector has nothing to scan. Events are numbered from 0.
type log struct {
	closed      []*page
	open        page  // its slices are reused, and copied to size when it closes
	size, limit int64 // of the closed pages
	scratch     []byte
}

type page struct {
	eventsBefore, messagesBefore int
	file                         int // of all its events

	events   []eventRecord
	messages []messageRecord
	faults   []faultRecord // in order of message
	tls      []*reassembly.TLS
	evidence []*reassembly.Evidence
	// lanes has each event, and then a message's links. Closing the page
	// compresses them, as one message is much like the last.
	lanes      [lanes][]byte
	compressed bool
}

type eventRecord struct {
	connection uint32
	start      uint16 // in its lane
	lane       uint8
}

type messageRecord struct {
	nanoseconds int64 // Unix time, or 0 for none
	frame       int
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

func (l *log) addEvent(e *reassembly.Event, lane uint8) {
	p := &l.open
	// A page is let go whole, so it must be small beside the limit.
	if len(p.events) >= int(min(pageEvents, l.limit>>8+1)) || len(p.lanes[lane]) >= laneBytes || e.Frame.File != p.file && len(p.events) > 0 {
		l.turnPage()
	}
	p.file = e.Frame.File
	p.events = append(p.events, eventRecord{connection: uint32(e.Conn.ID), start: uint16(len(p.lanes[lane])), lane: lane})
	p.lanes[lane] = p.pack(p.lanes[lane], e)
}

// addMessage indexes the latest event, which is that message.
func (l *log) addMessage(e *reassembly.Event, message *judgedMessage) {
	p, id := &l.open, l.endMessage()
	event := len(p.events) - 1
	p.messages = append(p.messages, messageRecord{
		nanoseconds: packTime(e.Time), frame: e.Frame.Number, event: uint16(event), kind: message.kind,
	})
	lane := &p.lanes[p.events[event].lane]
	*lane = append(*lane, message.links...)
	for _, answered := range message.answered {
		if l.firstMessage() <= answered && answered < id {
			if _, request := l.message(answered); request.answerAfter == 0 {
				request.answerAfter = uint32(id - answered)
			}
		}
	}
}

func (l *log) turnPage() {
	p := &l.open
	closed := &page{
		eventsBefore: p.eventsBefore, messagesBefore: p.messagesBefore, file: p.file,
		events: slices.Clone(p.events), messages: slices.Clone(p.messages), faults: slices.Clone(p.faults), tls: p.tls, evidence: p.evidence,
		compressed: true,
	}
	for i, lane := range p.lanes {
		if len(lane) > 0 {
			l.scratch = s2.Encode(l.scratch[:cap(l.scratch)], lane)
			closed.lanes[i], p.lanes[i] = slices.Clone(l.scratch), lane[:0]
		}
	}
	l.closed = append(l.closed, closed)
	l.size += closed.size()
	*p = page{
		eventsBefore: p.eventsBefore + len(p.events), messagesBefore: p.messagesBefore + len(p.messages),
		events: p.events[:0], messages: p.messages[:0], lanes: p.lanes,
	}
}

// trim drops the oldest pages until the rest fit, and reports whether any went.
func (l *log) trim() (trimmed bool) {
	for l.size > l.limit {
		l.size -= l.closed[0].size()
		l.closed[0] = nil
		l.closed, trimmed = l.closed[1:], true
	}
	return trimmed
}

func (p *page) size() int64 {
	size := len(p.events)*int(unsafe.Sizeof(eventRecord{})) + len(p.messages)*int(unsafe.Sizeof(messageRecord{})) +
		len(p.faults)*int(unsafe.Sizeof(faultRecord{})) + len(p.evidence)*int(unsafe.Sizeof(reassembly.Evidence{}))
	for _, lane := range p.lanes {
		size += len(lane)
	}
	return int64(size)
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

// pageOf returns that of an event that is kept.
func (l *log) pageOf(event int) *page {
	return l.find(func(p *page) bool { return p.eventsBefore > event })
}
