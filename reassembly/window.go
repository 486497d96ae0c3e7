package reassembly

const (
	// noWindow stands for the window of a packet that gives none.
	noWindow = -1
	// fullSegment is the payload of a TCP segment on plain Ethernet.
	fullSegment = 1460
)

// A window is what one side has offered to receive.
type window struct {
	// offered is the WindowScale of its SYN, if described.
	offered   uint16
	described bool
	// scale multiplies its Window fields, and is 0 if the handshake does not show it.
	scale  int32
	widest int32
	shut   Cause

	// filledAt is the offset at which data last used the window up, and filled when.
	filledAt int64
	filled   instant
}

func (w *window) noteSYN(s *Segment) {
	if s.HasWindow {
		w.offered, w.described, w.widest = min(s.WindowScale, 1<<14), true, int32(s.Window)
	}
}

// agreeScale scales the windows only if both SYNs offer it (RFC 7323 §2.2).
func agreeScale(a, b *window) {
	switch {
	case a.described && a.offered == 0, b.described && b.offered == 0:
		a.scale, b.scale = 1, 1
	case a.described && b.described:
		a.scale, b.scale = int32(a.offered), int32(b.offered)
	}
}

// staysOpen is the quick test that spares most packets watchWindow.
func (w *window) staysOpen(field int32) bool {
	size := field * w.scale
	w.widest = max(w.widest, size)
	return w.shut == 0 && (size >= fullSegment || field == noWindow)
}

// watchWindow reports a change in the window that p offers. advanced says that
// p acknowledged new bytes.
func (c *conn) watchWindow(p *packet, advanced bool) {
	own, peer := &c.streams[p.from], &c.streams[p.from^1]
	if stale := p.ack < peer.peerReported || p.end < own.next-1; stale || p.window == noWindow || c.reset {
		return
	}
	w, shut := &own.window, Cause(0)
	switch size := p.window * w.scale; {
	case p.window == 0:
		shut = ZeroWindow
	case w.scale != 0 && size < min(fullSegment, w.widest/2):
		shut = SmallWindow
	}
	if shut != 0 && advanced {
		w.filledAt, w.filled = p.ack, p.instant
	}
	// Without new data a window does not shrink, so that is a late copy.
	shrinks := !advanced && shut != 0 && w.shut != ZeroWindow
	if shut == w.shut || shut != 0 && peer.finished || shrinks && p.ack == w.filledAt && p.instant.since(w.filled) < lateWait {
		return
	}
	kind := WindowShut
	if w.shut = shut; shut == 0 {
		kind = WindowOpened
		peer.progress.since = p.instant // what was refused meanwhile was not lost
	}
	c.settleUndecided()
	c.a.handle(c.newEvent(kind, p.from, shut, &p.moment))
}
