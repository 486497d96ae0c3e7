package story

import (
	"fmt"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// control follows which PCE an LSP is delegated to.
type control struct {
	// session is the last in which it was delegated, and released where it stopped being so there, if it did.
	session  *analyze.Session
	released analyze.Place
	// moves counts the times that it was delegated again, and outages those that followed
	// a session's end. longest is the longest of the latter.
	moves, outages int
	longest        handover
}

// A handover is an LSP's going from one session to the next.
type handover struct {
	from, to *analyze.Session
	// lost is where the first lost it, which was by the session's end if ended.
	lost, at analyze.Place
	ended    bool
}

func (h *handover) withoutPCE() time.Duration { return h.at.Time.Sub(h.lost.Time) }

// note takes a report's D flag, and returns a clause if that changes something.
func (c *control) note(m *message, delegated bool) (text, gist string) {
	holds := c.session == m.Session && c.released.Message == 0
	switch pce := readable.Address(pceOf(m.Session)); {
	case holds == delegated:
		return "", ""
	case holds:
		c.released = m.place()
		return "is no longer delegated to " + pce, "are no longer delegated to " + pce
	default:
		previous := *c
		c.session, c.released = m.Session, analyze.Place{}
		if previous.session == nil {
			return "is delegated to " + pce, "are delegated to " + pce
		}
		c.moves++
		h := previous.handOver(m)
		if h.ended && h.gap() != "" {
			if c.outages++; c.outages == 1 || h.withoutPCE() > c.longest.withoutPCE() {
				c.longest = h
			}
		}
		return "is delegated to " + pce + h.gap(), "are delegated to " + pce + h.gap()
	}
}

func (c *control) handOver(m *message) handover {
	h := handover{from: c.session, to: m.Session, lost: c.released, at: m.place()}
	if h.lost.Message == 0 && isLost(c.session) {
		h.lost, h.ended = endOf(c.session.Info()), true
	}
	return h
}

// endOf returns where a session was last of any use.
func endOf(info analyze.SessionInfo) analyze.Place {
	if info.End.Frame.Number != 0 {
		return info.End
	}
	return info.Last
}

func (h *handover) gap() string {
	if h.lost.Frame.Number == 0 || h.withoutPCE() < time.Second {
		return ""
	}
	return fmt.Sprintf(", after %s with no PCE", seconds(h.withoutPCE()))
}
