package history

import (
	"cmp"
	"sort"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Brief is what the index knows of a message, without decoding it.
type Brief struct {
	ID      analyze.MessageID
	Type    dissect.MessageType
	Session *analyze.Session
	Frame   reassembly.Frame
	Time    time.Time
	// Answer is the first message that answered it, or 0.
	Answer analyze.MessageID
}

// Brief describes a message that is kept.
func (h *History) Brief(id analyze.MessageID) Brief {
	p, message := h.log.message(id)
	conn := h.connections[int(p.events[message.event].connection)]
	brief := Brief{
		ID: id, Type: message.kind, Session: conn.session,
		Frame: reassembly.Frame{File: p.file, Number: message.frame, IsLine: conn.Transcript != 0}, Time: unpackTime(message.nanoseconds),
	}
	if message.answerAfter > 0 {
		brief.Answer = id + analyze.MessageID(message.answerAfter)
	}
	return brief
}

// Near returns the last message up to a frame, of one session or, for nil, of any.
// It returns 0 if none is kept.
func (h *History) Near(frame reassembly.Frame, session *analyze.Session) analyze.MessageID {
	after := sort.Search(int(h.Last()-h.First())+1, func(i int) bool {
		return CompareFrames(h.Brief(h.First()+analyze.MessageID(i)).Frame, frame) > 0
	})
	id := h.First() + analyze.MessageID(after) - 1
	if session != nil {
		id = min(id, session.Info().Last.Message)
	}
	for ; id >= h.First(); id-- {
		if session == nil || h.Brief(id).Session == session {
			return id
		}
	}
	return 0
}

// CompareFrames orders frames as they were read.
func CompareFrames(a, b reassembly.Frame) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Number, b.Number))
}

// A Reader decodes messages that are kept. What it returns is valid until its
// next call.
type Reader struct {
	history *History
	pages   unpacker
	decoder dissect.Decoder
	event   reassembly.Event
	judged  analyze.Judged
}

// NewReader returns a Reader with memory of its own.
func (h *History) NewReader() *Reader { return &Reader{history: h} }

// Read returns a message as the analyzer gave it, with the findings settled since.
func (r *Reader) Read(id analyze.MessageID) *analyze.Judged {
	r.ReadLinks(id).Message = r.decoder.Decode(r.event.Data)
	return &r.judged
}

// ReadFields is Read with the field tree.
func (r *Reader) ReadFields(id analyze.MessageID) (*analyze.Judged, []dissect.Field) {
	var fields []dissect.Field
	r.ReadLinks(id)
	r.judged.Message, fields = r.decoder.DecodeFields(r.event.Data)
	return &r.judged, fields
}

// ReadLinks is Read without the decoding: Message is nil.
func (r *Reader) ReadLinks(id analyze.MessageID) *analyze.Judged {
	h := r.history
	p, message := h.log.message(id)
	record := p.events[message.event]
	c := h.connections[int(record.connection)]
	_, rest := r.pages.unpack(&r.event, p, record, c.Connection)
	j := &r.judged
	j.ID, j.Event, j.Session, j.Message, j.Findings = id, &r.event, c.session, nil, h.Findings(id)
	rest.readLinks(j)
	return j
}
