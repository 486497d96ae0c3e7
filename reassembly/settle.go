package reassembly

// A search may wait for more bytes. This file ends the wait when the sender
// pauses, loses bytes or closes, or its peer speaks.

func (f *framer) hasCandidate() bool { return f.mode == searching && len(f.search.bytes) > 0 }

// settle decides on the bytes in the search, as no more are expected.
func (f *framer) settle() {
	for f.hasCandidate() {
		f.scan(true)
	}
}

// cutShort says that a loss follows. That explains an incomplete candidate, so
// nothing inside it is searched.
func (f *framer) cutShort() {
	if s := f.search; f.hasCandidate() && f != f.c.undecided {
		s.bytes, s.pieces, s.checked = nil, nil, 0
	}
	f.doubtKeepalive()
}

// doubtKeepalive drops an unconfirmed Keepalive that a loss or other bytes
// follow, unless a pause came before it.
func (f *framer) doubtKeepalive() {
	if s := f.search; f == f.c.undecided && s.bytes[1] == typeKeepalive && !s.pieces[0].paused {
		s.drop(1)
	}
}

// messageFramer returns the framer that a side's messages come from.
func (c *conn) messageFramer(side Side) *framer {
	if f := &c.streams[side].framer; f.mode != ciphertext {
		return f
	}
	return &c.tls.framers[side]
}

func (c *conn) settleSearch(side Side) {
	if c.searching {
		c.streams[side].framer.settle()
		c.messageFramer(side).settle()
	}
}

// settleSearches settles those whose sender has paused.
func (c *conn) settleSearches(now instant) {
	for side := range Side(2) {
		if f := c.messageFramer(side); f.hasCandidate() && now.since(f.piece.at.instant) >= pause {
			c.settleSearch(side)
		}
	}
	c.searching = c.messageFramer(0).hasCandidate() || c.messageFramer(1).hasCandidate()
}

// yieldSearch keeps the order of messages when a side's peer sends data.
func (c *conn) yieldSearch(side Side) {
	if f := c.messageFramer(side); f == c.undecided {
		if !f.decrypted && len(f.search.bytes) == headerSize && !c.streams[side].mayGoOnWithMessage() {
			f.doubtKeepalive()
		}
		f.settle()
	} else if f.hasCandidate() {
		f.search.overtaken = c.step
	}
}

// mayGoOnWithMessage reports whether what is held of the stream, if anything, can begin a message.
func (s *stream) mayGoOnWithMessage() bool {
	if p := s.following(); p != nil {
		return beginsMessage(p.payload[min(s.next-p.start, int64(len(p.payload))):])
	}
	return s.high == s.next
}
