package track

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An Ending is how a session ended.
type Ending struct {
	How EndedBy
	// By is nil if neither side was seen to end it.
	By *Speaker
	At Mark
	// Reason is that of the Close, if it had one.
	Reason    dissect.CloseReason
	HasReason bool
	// After is the last message, other than a Keepalive, that By was sent.
	After Said
	// ReadOpen says that By had acknowledged its peer's Open, and ReadLast its last message.
	ReadOpen, ReadLast bool
	// Hindered says that TCP or the capture was in trouble at the time, and Unsure
	// that the other side may have ended it first, unseen.
	Hindered, Unsure bool
}

// EndedBy is what ended a session.
type EndedBy uint8

// The ways.
const (
	ByClose EndedBy = iota + 1
	ByFIN
	ByReset
	ByNewConnection
)

// Closed is a Close that has its CLOSE object.
type Closed struct {
	*Sent
	Close *dissect.Close
}

// Disconnected is a FIN or reset that ends a session which had no Close.
type Disconnected struct{ Act }

// Released is any FIN or reset.
type Released struct{ Act }

// Finished is the Close, FIN or reset that ended the session, once every wait has ended with it.
type Finished struct{ Act }

func (t *Tracker) receiveClose(m *Sent) {
	end := Ending{How: ByClose, By: m.Sender, At: m.At}
	if object := dissect.FindObject[*dissect.Close](m.Message.Objects); object != nil {
		end.Reason, end.HasReason = object.Reason, true
		t.publishWhole()
		Publish(&t.Bus, &Closed{m, object})
	}
	if m.Sender.Close == nil {
		m.Sender.Close = new(m.Position())
	}
	t.finish(end)
}

func (t *Tracker) disconnect(from *Speaker, event *reassembly.Event) {
	from.Heard = true
	s, act := from.Session, ActBy(from, markOf(event, 0), Label{})
	end := Ending{How: ByFIN, By: from, At: act.At}
	if event.Kind == reassembly.Reset {
		end.How = ByReset
	}
	if s.ID == 0 {
		if !s.Over {
			s.setEnding(end)
		}
		return
	}
	if Publish(&t.Bus, &Released{act}); s.Over {
		return
	}
	Publish(&t.Bus, &Disconnected{act})
	t.finish(end)
}

// finish ends the session on the word of one side, which then owes nothing more
// and is owed nothing more.
func (t *Tracker) finish(end Ending) {
	if s := end.By.Session; !s.Over {
		s.setEnding(end)
		t.endWaits(s, end.By, end.At)
		t.cutAlarmsShort(s)
		Publish(&t.Bus, &Finished{ActBy(end.By, end.At, Label{})})
	}
}

func (s *Session) setEnding(end Ending) {
	a, b := &s.Speakers[0], &s.Speakers[1]
	end.Hindered = !a.CouldSend() || !b.CouldSend()
	end.Unsure = !a.NothingLostSinceLast() || !b.NothingLostSinceLast()
	if end.By != nil {
		end.After, end.ReadOpen = end.By.Peer.LastSaid, end.By.Received(end.By.Peer.Opening.Offset)
		end.ReadLast = end.By.Received(end.By.Peer.Last.Offset)
	}
	s.Over, s.Ending = true, end
}

// end settles what the connection left open.
func (t *Tracker) end(s *Session, event *reassembly.Event) {
	replaced := event.Cause == reassembly.Replaced
	t.endWaits(s, nil, Mark{})
	t.cutAlarmsShort(s)
	if s.RoleProof < ByRequests {
		t.publishRoles(s)
	}
	if !s.Over && replaced {
		s.setEnding(Ending{How: ByNewConnection})
	}
	t.publishBlackHole(&s.Speakers[0])
	t.publishBlackHole(&s.Speakers[1])
	Publish(&t.Bus, &ConnectionEnded{ActBy(&s.Speakers[0], markOf(event, 0), Label{}), replaced})
	s.ended = true
	t.resize(s, 0)
}

// EndWouldShow reports that the capture holds both directions, and segments without data too.
func (s *Session) EndWouldShow() bool {
	return s.Conn.Handshake && s.Speakers[0].Heard && s.Speakers[1].Heard
}
