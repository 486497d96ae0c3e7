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
	c := p.connections[of]
	if c == nil {
		c = &connection{}
		p.connections[of] = c
	}
	return c
}

// follow ties a message's connection to its session.
func (p *Printer) follow(j *analyze.Judged) {
	if !p.showsEvents() {
		return
	}
	if c := p.connection(j.Event.Conn); c.session == nil {
		c.session = j.Session
		p.printGaps(c, j.Event)
	}
}

// Event prints a gap, a change in TLS or the end of a session. The Analyzer
// must have handled the event.
func (p *Printer) Event(e *reassembly.Event) {
	if e.Kind != reassembly.Gap && e.Kind != reassembly.Ended && e.Kind != reassembly.Secured || !p.showsEvents() {
		return
	}
	c := p.connection(e.Conn)
	if e.Kind == reassembly.Gap {
		c.gaps[e.From] = e.Cause
	}
	if e.Kind == reassembly.Ended {
		delete(p.connections, e.Conn)
	}
	switch {
	case c.session == nil:
	case e.Kind == reassembly.Gap:
		p.printGaps(c, e)
	case e.Kind == reassembly.Secured && e.TLS.State == reassembly.TLSDecrypted:
		p.endNote(p.startNote(c, e).add("TLS is decrypted from here on"))
	case e.Kind == reassembly.Secured && e.TLS.State != reassembly.TLSHandshake:
		p.endNote(p.startNote(c, e).add("TLS cannot be read from here on"))
	case e.Kind == reassembly.Ended && e.Cause != reassembly.EndOfInput:
		ending := c.session.Info().Ending
		p.endNote(p.startNote(c, e).add("session ended").addIf(ending != "", ": ").add(p.Style.Names.In(ending)))
	}
}

func (p *Printer) printGaps(c *connection, e *reassembly.Event) {
	for side, cause := range c.gaps {
		// Every log may start late, and a remark says so.
		if cause != 0 && (cause != reassembly.LateStart || e.Conn.Transcript != reassembly.Log) {
			p.endNote(p.speaker(p.startNote(c, e).add("gap: bytes from "), c.session, reassembly.Side(side)).add(gapPhrase(cause, e.Conn)))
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

func (p *Printer) startNote(c *connection, e *reassembly.Event) text {
	return p.ink(p.lineStart(e, c.session), yellow).add("-- ")
}

func (p *Printer) endNote(t text) { p.buf = p.ink(t, plain).add("\n") }
