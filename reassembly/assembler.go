// Package reassembly turns captured TCP segments into PCEP messages.
package reassembly

import (
	"net/netip"
	"time"
)

// Options configure an Assembler. The zero value is ready to use.
type Options struct {
	// KeyLog, if set, holds the secrets that decrypt PCEPS.
	KeyLog *KeyLog
}

// An Assembler follows TCP connections and reports their events.
type Assembler struct {
	handle func(*Event)
	conns  map[[2]netip.AddrPort]*conn
	order  []*conn
	ids    int
}

type conn struct {
	Connection
	last    Segment
	streams [2]struct {
		started       bool
		seq           uint32
		offset, acked int64
		partial       []byte
	}
}

// New returns an Assembler that calls handle for each event.
func New(_ Options, handle func(*Event)) *Assembler {
	return &Assembler{handle: handle, conns: map[[2]netip.AddrPort]*conn{}}
}

func (a *Assembler) emit(c *conn, e Event) {
	e.Conn, e.Frame, e.Time = &c.Connection, c.last.Frame, c.last.Time
	a.handle(&e)
}

// Add takes the next captured segment.
func (a *Assembler) Add(s *Segment) {
	c, from := a.conns[[2]netip.AddrPort{s.Src, s.Dst}], Side(0)
	if c == nil {
		c, from = a.conns[[2]netip.AddrPort{s.Dst, s.Src}], 1
	}
	if c == nil || s.Flags&(SYN|ACK) == SYN && c.streams[from].offset > 0 {
		a.ids++
		c, from = &conn{Connection: Connection{a.ids, [2]netip.AddrPort{s.Src, s.Dst}, s.Flags&(SYN|ACK) == SYN}}, 0
		a.conns[c.Ends] = c
		a.order = append(a.order, c)
	}
	c.last = *s
	own, peer := &c.streams[from], &c.streams[from.Peer()]
	if s.Flags&SYN != 0 {
		own.started, own.seq = true, s.Seq+1
		return
	}
	if !own.started {
		own.started, own.seq = true, s.Seq
		a.emit(c, Event{Kind: Gap, From: from, Cause: LateStart})
	}
	if acked := peer.offset + int64(int32(s.Ack-peer.seq)); s.Flags&ACK != 0 && peer.started && acked > peer.acked {
		peer.acked = acked
		a.emit(c, Event{Kind: Acknowledged, From: from, Offset: acked})
	}
	ahead := int(int32(s.Seq - own.seq))
	if ahead > 0 && len(s.Payload) > 0 {
		own.seq, own.offset, own.partial, ahead = s.Seq, own.offset+int64(ahead), nil, 0
		a.emit(c, Event{Kind: Gap, From: from, Cause: Lost})
	}
	if ahead <= 0 && -ahead < len(s.Payload) {
		fresh := s.Payload[-ahead:]
		own.seq, own.offset = own.seq+uint32(len(fresh)), own.offset+int64(len(fresh))
		own.partial = append(own.partial, fresh...)
	}
	for len(own.partial) >= 4 {
		n := int(own.partial[2])<<8 | int(own.partial[3])
		if n < 4 || n > len(own.partial) {
			break
		}
		a.emit(c, Event{Kind: Message, From: from, Data: own.partial[:n], Offset: own.offset - int64(len(own.partial)-n)})
		own.partial = own.partial[n:]
	}
	if s.Flags&RST != 0 {
		a.emit(c, Event{Kind: Reset, From: from})
	} else if s.Flags&FIN != 0 {
		a.emit(c, Event{Kind: Finished, From: from})
	}
}

// Advance says that the capture was running at now.
func (a *Assembler) Advance(now time.Time) {
	for _, c := range a.order {
		c.last.Time = now
		a.emit(c, Event{Kind: Quiet})
	}
}

// Interrupt says that packets may have been dropped since the last call.
func (a *Assembler) Interrupt() {}

// NextFile says that the segments to come are from another file.
func (a *Assembler) NextFile() {}

// Flush ends every connection.
func (a *Assembler) Flush() {
	for _, c := range a.order {
		a.emit(c, Event{Kind: Ended, Cause: EndOfInput})
	}
	a.order = nil
	clear(a.conns)
}

// Remarks returns sentences on what was shed. Later calls only append.
func (a *Assembler) Remarks() []string { return nil }
