package track

import (
	"bytes"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Timed reports that its events have times. Without them, all seems to happen at once.
func (s *Session) Timed() bool { return s.Now != 0 }

// ShowsTiming reports that the input shows how long a side was silent, and when it had a message.
func (s *Session) ShowsTiming() bool { return s.Timed() && s.Conn.Transcript == 0 }

// MayLackMessages reports that any message may be missing, with no gap to show for it.
func (s *Session) MayLackMessages() bool { return s.Conn.Transcript == reassembly.Log }

// loggedFromOpen reports that a log has its Open, and is seen to lack nothing since. That is
// enough to pair a PCErr with a fault, and too little to blame anyone for what was not sent.
func (sp *Speaker) loggedFromOpen() bool {
	return sp.Session.MayLackMessages() && sp.Opening.Capabilities != nil && sp.epoch == 0
}

// receiveUnattributed judges a message that either side may have sent. It goes to a
// stand-in that knows nothing, so that only the rules about one message apply.
func (t *Tracker) receiveUnattributed(s *Session, m *dissect.Message, at Position) {
	if s.First.Message == 0 {
		s.First = at.Mark
	}
	s.Last = at.Mark
	if m.Type == dissect.MessageKeepalive && len(m.Raw) == headerSize && len(m.Faults)+len(m.Quirks) == 0 {
		t.Read++
		return
	}
	if known := Noted[faultless](&s.Notes); known != nil && bytes.Equal(*known, m.Raw) {
		t.Read++
	} else {
		standIn := s.freshStandIn()
		t.receive(&standIn.Speakers[0], m, at)
		t.endWaits(standIn, nil, Mark{})
		t.cutAlarmsShort(standIn)
		s.Network.takeOffRouter(standIn)
	}
	s.Speakers[0].loseTrack()
	s.Speakers[1].loseTrack()
}

type faultless []byte

// NoteFaultless spares the copies of a message of no known sender, which would be judged alike.
func (s *Session) NoteFaultless(m *dissect.Message) {
	known := Note[faultless](&s.Notes)
	*known = append((*known)[:0], m.Raw...)
}

// freshStandIn forgets all but its notes, which count repeated findings.
func (s *Session) freshStandIn() *Session {
	if s.standIn == nil {
		s.standIn = &Session{Conn: &reassembly.Connection{ID: s.Conn.ID, Capture: -s.Conn.ID, Transcript: reassembly.Log}}
	}
	in := s.standIn
	notes, senderNotes := in.Notes, in.Speakers[0].Notes
	in.reset(s.Network, in.Conn)
	in.Host, in.ID, in.Now, in.Notes, in.Speakers[0].Notes = s, s.ID, s.Now, notes, senderNotes
	in.Speakers[0].LateStart, in.Speakers[1].LateStart = true, true
	in.Router = &Router{Sessions: []*Session{in}}
	return in
}
