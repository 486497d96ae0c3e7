package track

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// The facts in this file are of TCP, so their session may have no ID. No event that
// causes one is Local.

// Called is a SYN to a PCEP port.
type Called struct {
	Act
	Signature reassembly.Signature
}

// CallAccepted is the SYN-ACK that answers one.
type CallAccepted struct{ Act }

// CallRefused is the reset that answers one.
type CallRefused struct{ Act }

// Connected is the end of TCP's handshake. Its sender is the side that called.
type Connected struct {
	Act
	// BothWays says that the capture holds the SYN-ACK.
	BothWays bool
}

// ConnectedToSelf is the first sign of a connection whose ends are one address and port.
type ConnectedToSelf struct{ Act }

// MessageCut is a stream that ends inside a message. It stands at that message's first packet.
type MessageCut struct {
	Act
	// Part is all that came, and Length what its header promises, or 0 if that was cut too.
	Part   []byte
	Length int
	End    Mark
	// ByChoice says that the sender ended a living session while it could have sent the rest.
	ByChoice bool
}

// ConnectionEnded is the last fact of a connection, at its last packet. Its sender is side 0.
type ConnectionEnded struct {
	Act
	// Replaced says that another follows on the same addresses and ports.
	Replaced bool
}

// A Handshake is what the capture holds of the start of a connection to a PCEP port.
type Handshake struct {
	Called, Accepted, Refused bool
	// Done is the zero Mark until TCP is up.
	Done Mark
}

// Unanswered reports that only SYNs were seen.
func (h *Handshake) Unanswered() bool { return *h == Handshake{Called: true} }

func (t *Tracker) shakeHands(from *Speaker, event *reassembly.Event) {
	s, act := from.Session, ActBy(from, markOf(event, 0), Label{})
	switch h := &s.Handshake; event.Kind {
	case reassembly.Attempted:
		h.Called = true
		Publish(&t.Bus, &Called{act, event.Evidence.Signature})
	case reassembly.Accepted:
		h.Accepted = true
		Publish(&t.Bus, &CallAccepted{act})
	case reassembly.Refused:
		h.Refused = true
		Publish(&t.Bus, &CallRefused{act})
	case reassembly.Established:
		h.Done = act.At
		Publish(&t.Bus, &Connected{ActBy(&s.Speakers[0], act.At, Label{}), h.Accepted})
		t.noticeSelf(s, act.At)
	}
}

// ToSelf reports that both ends are one address and port.
func (s *Session) ToSelf() bool { return s.Conn.Ends[0] == s.Conn.Ends[1] && s.Conn.Transcript == 0 }

func (t *Tracker) noticeSelf(s *Session, at Mark) {
	if s.ToSelf() && !s.selfNoticed {
		s.selfNoticed = true
		Publish(&t.Bus, &ConnectedToSelf{ActBy(s.PCC(), at, Label{})})
	}
}

func (t *Tracker) cutMessage(from *Speaker, event *reassembly.Event) {
	s, e := from.Session, event.Evidence
	began := markOf(&reassembly.Event{Frame: e.Began, Time: e.Since}, 0)
	byChoice := event.Cause == reassembly.Closed && s.Ending.By != from.Peer && from.CouldSend()
	Publish(&t.Bus, &MessageCut{ActBy(from, began, Label{}), event.Data, e.Size, markOf(event, 0), byChoice})
}

// CameUp reports that the session was seen to get past its opening.
func (s *Session) CameUp() bool {
	const opening = negotiationTypes | 1<<dissect.MessageClose
	a, b := &s.Speakers[0], &s.Speakers[1]
	return !s.ToSelf() && (s.Established() || (a.sentTypes|b.sentTypes)&^opening != 0 ||
		a.HasSent(dissect.MessageKeepalive) && b.HasSent(dissect.MessageKeepalive))
}

// NotUpYet says whether the connection has yet to carry a session that is up, with no PCErr to say why.
func (s *Session) NotUpYet() Certainty {
	a, b, h := &s.Speakers[0], &s.Speakers[1], &s.Handshake
	switch {
	case s.CameUp(), a.HasSent(dissect.MessagePCErr), b.HasSent(dissect.MessagePCErr):
		return No
	case h.Called && h.Accepted && h.Done != Mark{} && a.FromStart() && b.FromStart() && s.TLS == nil:
		return Yes
	}
	return Unsure
}

// Failing reports that it is seen to be no working session, and that no PCErr says why.
func (s *Session) Failing() bool {
	return s.ToSelf() || s.NotUpYet() == Yes || s.ID == 0 && s.Speakers[0].Gaps+s.Speakers[1].Gaps == 0
}

// Rival returns another session of the same hosts that has not been seen to end, or nil.
func (s *Session) Rival() *Session {
	for _, other := range [...]*Session{s.Earlier, s.Network.byHosts[s.Hosts()]} {
		if other != nil && other != s && !other.Over {
			return other
		}
	}
	return nil
}
