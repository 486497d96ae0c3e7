package analyze

import "github.com/pcepdump/pcepdump/dissect"

// dispatch judges the message as a whole, and then each of its entries.
func (c *check) dispatch() {
	m := c.message
	if m.Type == dissect.MessagePCRpt || m.Type == dissect.MessagePCUpd {
		c.features = unusual.when(len(m.Faults)+len(m.Quirks) > 0) | vendorObject.when(m.Has(dissect.ClassVendorInformation))
	}
	c.run(onMessage)
	c.sender.garbled = c.sender.garbled || len(m.Faults) > 0 || !m.Type.Assigned()
	c.sender.oddity = c.sender.oddity || len(m.Quirks) > 0
	c.acceptOpen()
	if c.direction() == no {
		c.awaitAnyError()
		return
	}

	switch m.Type {
	case dissect.MessageOpen:
		c.receiveOpen()
	case dissect.MessageClose:
		c.receiveClose()
	case dissect.MessagePCRpt:
		receiveEach(c, m.Reports, (*check).receiveReport)
	case dissect.MessagePCUpd:
		receiveEach(c, m.Updates, (*check).receiveLSPRequest)
	case dissect.MessagePCInitiate:
		receiveEach(c, m.Initiations, (*check).receiveLSPRequest)
	case dissect.MessagePCReq:
		receiveEach(c, m.Requests, (*check).receiveRequest)
	case dissect.MessagePCRep:
		receiveEach(c, m.Replies, (*check).receiveReply)
	case dissect.MessagePCNtf:
		receiveEach(c, m.Notifications, (*check).receiveNotification)
	case dissect.MessagePCErr:
		receiveEach(c, m.Errors, (*check).receiveError)
	}
	if len(m.Faults) > 0 {
		c.awaitAnyError()
	} else {
		c.awaitError(0)
	}
}

// receiveEach judges the entries in turn. What was found about the message as a
// whole goes with the first.
func receiveEach[E any](c *check, entries []E, receive func(*check, *E)) {
	for i := range entries {
		c.later = len(entries) - 1 - i
		receive(c, &entries[i])
		c.subject = subject{}
	}
}

// damaged reports whether a fault of the message may have changed how the entry
// reads. Nothing is concluded from what such an entry lacks.
func (c *check) damaged(entry *dissect.Entry) bool {
	if len(c.message.Faults) == 0 {
		return false
	}
	if len(entry.Objects) == 0 {
		return true
	}
	start, end := entry.Objects[0].Header().Offset, entry.Objects[len(entry.Objects)-1].Header().End()
	for _, fault := range c.message.Faults {
		inHeader := fault.Offset < c.message.Objects[0].Header().Offset
		if inHeader || fault.Offset >= start && (fault.Offset < end || c.later == 0) {
			return true
		}
	}
	return false
}

// objects returns those of the entry in hand, or of the message if it has no entries.
func (c *check) objects() []dissect.Object {
	switch {
	case c.entry != nil:
		return c.entry.Objects
	case c.request != nil:
		return c.request.Objects
	case c.reply != nil:
		return c.reply.Objects
	case c.notification != nil:
		return c.notification.Objects
	case c.answer != nil:
		return c.message.Errors[len(c.message.Errors)-1-c.later].Objects
	}
	return c.message.Objects
}

// lacks reports whether the entry has no object of the class; typed says that
// it has a decoded one.
func lacks(entry *dissect.Entry, typed bool, class dissect.ObjectClass) bool {
	return !typed && !entry.Has(class)
}

// start returns the span of the entry's first object.
func start(entry *dissect.Entry) dissect.Span {
	if len(entry.Objects) == 0 {
		return wholeMessage
	}
	return entry.Objects[0].Header().Span
}

// entryStart is start for whichever entry is in hand.
func (c *check) entryStart() dissect.Span { return start(&dissect.Entry{Objects: c.objects()}) }

// secondTLV returns the second TLV of type T, or nil.
func secondTLV[T dissect.TLV](tlvs []dissect.TLV) dissect.TLV {
	seen := false
	for _, tlv := range tlvs {
		if _, ok := tlv.(T); ok {
			if seen {
				return tlv
			}
			seen = true
		}
	}
	return nil
}
