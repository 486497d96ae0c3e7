package track

import "github.com/pcepdump/pcepdump/dissect"

// Sent is any message, malformed too. The facts that embed it come first.
type Sent struct {
	Act
	Message *dissect.Message
	// RightDirection says whether its sender's role may send it.
	RightDirection Certainty
	offset         int64
}

// Malformed is a message with a wrong version, length or alignment at any depth.
type Malformed struct{ *Sent }

// Deviated is a message that is readable, but not as the standard has it.
type Deviated struct{ *Sent }

// UnknownSent is a message of a type that is not in the registry.
type UnknownSent struct{ *Sent }

// StartTLSSent is a StartTLS, under its own type or an early one.
type StartTLSSent struct{ *Sent }

// VendorObjectSent is a message with a VENDOR-INFORMATION object.
type VendorObjectSent struct{ *Sent }

// SentUnopened is a message from a side whose Open has not been seen.
type SentUnopened struct {
	*Sent
	// Opens says that it is an Open or a StartTLS.
	Opens bool
}

// SentWhenOver is a message after a Close, FIN or reset.
type SentWhenOver struct{ *Sent }

// SentInOverlap is a message on one of two sessions between the same hosts.
type SentInOverlap struct{ *Sent }

// Position returns where the message stands.
func (m *Sent) Position() Position { return Position{m.At, m.offset} }

// Whole returns the span of all of it.
func (m *Sent) Whole() dissect.Span { return dissect.Span{Length: len(m.Message.Raw)} }

// Field returns the bytes of one field within a piece of the message, or else the
// piece. The name is the one in the field tree, which `dump -v` shows.
func (m *Sent) Field(piece dissect.Span, name string) dissect.Span {
	d := decoders.Get().(*dissect.Decoder)
	defer decoders.Put(d)
	_, fields := d.DecodeFields(m.Message.Raw)
	for i := range fields {
		if f := &fields[i]; f.Name == name && f.Offset >= piece.Offset && f.End() <= piece.End() {
			return f.Span
		}
	}
	return piece
}

// Quirk returns the message's first quirk of a kind, or nil.
func (m *Sent) Quirk(kind dissect.QuirkKind) *dissect.Quirk {
	for i := range m.Message.Quirks {
		if quirk := &m.Message.Quirks[i]; quirk.Kind == kind {
			return quirk
		}
	}
	return nil
}

// receive reads one message, publishes its facts and applies it.
func (t *Tracker) receive(from *Speaker, m *dissect.Message, at Position) {
	s, messageType := from.Session, typeOf(m)
	if s.First.Message == 0 {
		s.First = at.Mark
	}
	if messageType != dissect.MessageStartTLS {
		t.Read++
	}
	from.Heard = true
	t.endSilence(from, m.Type)
	t.learnRoles(from, m.Type)
	if len(from.untilHeard) > 0 {
		t.hear(from)
	}

	sent := &t.entry.Sent
	sent.Session, sent.Sender, sent.Receiver, sent.At, sent.offset = s, from, from.Peer, at.Mark, at.Offset
	sent.inHand, sent.answerable = true, len(m.Faults) == 0 && m.Type != dissect.MessagePCErr
	sent.Message, sent.RightDirection = m, rightDirection(from, m)
	t.publishMessage(sent, messageType)
	from.Garbled = from.Garbled || len(m.Faults) > 0 || !m.Type.Assigned()
	from.Deviated = from.Deviated || len(m.Quirks) > 0
	t.acceptOpen(sent)
	t.lastLabel = Label{}
	if sent.RightDirection != No {
		t.receiveBody(sent)
	}
	if m.Type != dissect.MessageKeepalive {
		from.LastSaid = Said{at.Mark, m.Type, t.lastLabel}
	}
	t.finishEntry(Done{Unusable: len(m.Faults) > 0 || sent.RightDirection == No})

	s.Last = at.Mark
	from.Messages++
	if from.unackedSince == 0 {
		from.unackedSince = s.Now
	}
	from.Previous, from.Last = from.Last, at
	from.restartSilence()
	from.sentTypes |= 1 << min(messageType, 31)
}

func (t *Tracker) publishMessage(m *Sent, messageType dissect.MessageType) {
	b, s := &t.Bus, m.Session
	if len(m.Message.Faults) > 0 {
		Publish(b, &Malformed{m})
	}
	if !messageType.Assigned() {
		Publish(b, &UnknownSent{m})
	}
	if len(m.Message.Quirks) > 0 {
		Publish(b, &Deviated{m})
	}
	if !m.Sender.HasSent(dissect.MessageOpen) {
		PublishFrom(&t.outlets.unopened, b, SentUnopened{m, messageType == dissect.MessageOpen || messageType == dissect.MessageStartTLS})
	}
	if s.Over {
		Publish(b, &SentWhenOver{m})
	}
	if s.Earlier != nil || s.Later != nil {
		Publish(b, &SentInOverlap{m})
	}
	if m.Message.Has(dissect.ClassVendorInformation) {
		PublishFrom(&t.outlets.vendorObject, b, VendorObjectSent{m})
	}
	if messageType == dissect.MessageStartTLS {
		Publish(b, &StartTLSSent{m})
	}
	t.outlets.sent.Publish(m)
}

func (t *Tracker) receiveBody(sent *Sent) {
	switch m := sent.Message; m.Type {
	case dissect.MessageOpen:
		t.receiveOpen(sent)
	case dissect.MessageClose:
		t.receiveClose(sent)
	case dissect.MessagePCRpt:
		receiveEach(t, m.Reports, (*Tracker).receiveReport)
	case dissect.MessagePCUpd:
		receiveEach(t, m.Updates, (*Tracker).receiveLSPRequest)
	case dissect.MessagePCInitiate:
		receiveEach(t, m.Initiations, (*Tracker).receiveLSPRequest)
	case dissect.MessagePCReq:
		receiveEach(t, m.Requests, (*Tracker).receivePathRequest)
	case dissect.MessagePCRep:
		receiveEach(t, m.Replies, (*Tracker).receiveReply)
	case dissect.MessagePCNtf:
		receiveEach(t, m.Notifications, (*Tracker).receiveNotification)
	case dissect.MessagePCErr:
		receiveEach(t, m.Errors, (*Tracker).receiveError)
	}
}

func receiveEach[E any](t *Tracker, entries []E, receive func(*Tracker, *E)) {
	for i := range entries {
		t.entry.Later = len(entries) - 1 - i
		receive(t, &entries[i])
	}
}
