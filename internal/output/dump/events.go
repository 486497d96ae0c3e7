package dump

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A connection is followed for its gaps and its end. They wait for its first
// message, as a connection with none is no session.
type connection struct {
	session *analyze.Session
	gaps    [2]reassembly.Cause // not yet shown, by side
}

func (p *Printer) showsEvents() bool { return !p.JSON && !p.FindingsOnly && p.Match == nil }

func (p *Printer) connection(of *reassembly.Connection) *connection {
	p.turn.Lock()
	defer p.turn.Unlock()
	c := p.connections[of]
	if c == nil {
		c = &connection{}
		p.connections[of] = c
	}
	return c
}

func (p *Printer) forget(ended *reassembly.Connection) {
	p.turn.Lock()
	defer p.turn.Unlock()
	delete(p.connections, ended)
}

// follow ties a message's connection to its session.
func (s *scribe) follow(j *analyze.Judged) {
	if !s.showsEvents() {
		return
	}
	if c := s.connection(j.Event.Conn); c.session == nil {
		c.session = j.Session
		s.printGaps(c, j.Event)
	}
}

// event prints a gap, a change in TLS or the end of a session.
func (s *scribe) event(e *reassembly.Event) {
	if e.Kind != reassembly.Gap && e.Kind != reassembly.Ended && e.Kind != reassembly.Secured || !s.showsEvents() {
		return
	}
	c := s.connection(e.Conn)
	if e.Kind == reassembly.Gap {
		c.gaps[e.From] = e.Cause
	}
	if e.Kind == reassembly.Ended {
		s.forget(e.Conn)
	}
	switch {
	case c.session == nil:
	case e.Kind == reassembly.Gap:
		s.printGaps(c, e)
	case e.Kind == reassembly.Secured && e.TLS.State == reassembly.TLSDecrypted:
		s.endNote(s.startNote(c, e).add("TLS is decrypted from here on"))
	case e.Kind == reassembly.Secured && e.TLS.State != reassembly.TLSHandshake:
		s.endNote(s.startNote(c, e).add("TLS cannot be read from here on"))
	case e.Kind == reassembly.Ended && e.Cause != reassembly.EndOfInput:
		ending := c.session.Info().Ending
		s.endNote(s.startNote(c, e).add("session ended").addIf(ending != "", ": ").add(s.Style.Names.In(ending)))
	}
}

func (s *scribe) printGaps(c *connection, e *reassembly.Event) {
	for side, cause := range c.gaps {
		// Every log may start late, and a remark says so.
		if cause != 0 && (cause != reassembly.LateStart || e.Conn.Transcript != reassembly.Log) {
			s.endNote(s.speaker(s.startNote(c, e).add("gap: bytes from "), c.session, reassembly.Side(side)).add(gapPhrase(cause, e.Conn)))
		}
	}
	c.gaps = [2]reassembly.Cause{}
}

func gapPhrase(cause reassembly.Cause, conn *reassembly.Connection) string {
	if conn.Transcript != 0 {
		return " may be missing from the text"
	}
	switch cause {
	case reassembly.LateStart:
		return " may have come before the capture began"
	case reassembly.SnapLength:
		return " were cut off by the snap length"
	case reassembly.Shed:
		return " were let go at one of pcepdump's limits"
	default:
		return " are not in the capture"
	}
}

func (s *scribe) startNote(c *connection, e *reassembly.Event) text {
	return s.ink(s.lineStart(e, c.session), yellow).add("-- ")
}

func (s *scribe) endNote(t text) { s.buf = s.ink(t, plain).add("\n") }
