package history

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/reassembly"
)

// judge gives events to the analyzer, and keeps them with what it made of them.
func (h *History) judge(events []reassembly.Event) {
	for len(events) > 0 {
		local := h.inside.CountLocal(events)
		run := events[:max(local, 1)]
		h.inbox.expect(h.log.endMessage(), len(run))
		if local > 0 {
			h.inside.HandleLocal(run, nil)
		} else {
			h.handleCommon(&run[0])
		}
		for i := range run {
			h.keepEvent(&run[i], local > 0)
		}
		for _, f := range h.inbox.findings {
			h.keepFinding(f)
		}
		// What the ends of a file's connections do comes after every message, and so after every moment.
		if h.log.endMessage() > h.inbox.first && h.inside.TiesAll() {
			h.ties.tieAll()
		}
		events = events[len(run):]
	}
	if h.log.trim() {
		h.ties.tieAll() // judged from the middle, other events may not be local
		h.forgetAmended()
		h.forgetEnded()
		h.forgetUnlisted()
	}
	h.changed()
}

// handleCommon takes an event that is not local. Only such a one starts a connection, and makes or undoes a tie.
func (h *History) handleCommon(event *reassembly.Event) {
	c := h.connections[event.Conn.ID]
	if c == nil {
		c = &connection{Connection: event.Conn, firstEvent: h.log.endEvent()}
		h.connections[c.ID] = c
	}
	h.ties.note(c, h.inside)
	h.analyzer.Handle(event)
	h.ties.note(c, h.inside)
}

func (h *History) keepEvent(event *reassembly.Event, isLocal bool) {
	c, lane := h.connections[event.Conn.ID], uint8(commonLane)
	if isLocal {
		c.localEvents, lane = c.localEvents+1, laneOf(c.ID)
	}
	h.log.addEvent(event, lane)
	switch event.Kind {
	case reassembly.Message:
		id := h.log.endMessage()
		h.log.addMessage(event, h.inbox.message(id))
		h.noteRole(c, id)
	case reassembly.Ended:
		c.endEvent, h.ended = h.log.endEvent(), append(h.ended, c)
	}
}

// noteRole amends the early messages of a session if its latest has shown that the roles are the other way round.
func (h *History) noteRole(c *connection, latest analyze.MessageID) {
	c.session = h.inbox.message(latest).session
	if role := c.session.Role(0); role != c.role {
		c.role = role
		h.amended = append(h.amended, c.early...)
	}
	if len(c.early) < earlyMessages {
		c.early = append(c.early, latest)
	}
}

func (h *History) keepFinding(f arrival) {
	if f.unlisted {
		h.keepUnlisted(f.Finding)
	} else if f.Message != 0 {
		h.findings[f.Message] = append(h.findings[f.Message], f.Finding)
	}
	if f.late && h.Has(f.Message) {
		h.amended = append(h.amended, f.Message)
	}
}
