package capture

import (
	"bytes"
	"net/netip"
	"slices"
	"time"

	"github.com/google/gopacket/layers"
)

// A fragment is one piece of an IPv4 or IPv6 datagram.
type fragment struct {
	src, dst netip.Addr
	id       uint32
	protocol layers.IPProtocol
	offset   int
	more     bool
	data     []byte
	missing  int // bytes after data that the snap length cut off
}

type datagramKey struct {
	src, dst netip.Addr
	id       uint32
	protocol layers.IPProtocol // for IPv4 only (RFC 8200 §4.5)
}

// A piece is a fragment that a datagram holds, from offset to end.
type piece struct {
	offset, end int
	data        []byte
}

// A datagram collects fragments. It outlives its completion, so that a mirror's
// copy of the final fragment cannot start a stale datagram and spoil a later one.
type datagram struct {
	key      datagramKey
	started  time.Time
	protocol layers.IPProtocol
	length   int     // 0 until the last fragment is seen
	pieces   []piece // by offset
	latest   int     // the offset of the piece that came last
	carriers packetStore
	done     bool
	payload  []byte // once done; shorter than length if a fragment was cut
}

// A defragmenter joins fragments in a ring of datagrams, the newest of which
// takes the place of the oldest.
type defragmenter struct {
	ring    [maxDatagrams]*datagram
	next    int
	index   map[datagramKey]*datagram
	remarks *remarker
}

// add returns the datagram that f completes, or nil.
func (d *defragmenter) add(f *fragment, now time.Time, carriers []Packet) *datagram {
	key := datagramKey{src: f.src, dst: f.dst, id: f.id}
	if f.src.Is4() {
		key.protocol = f.protocol
	}
	p := piece{f.offset, f.offset + len(f.data) + f.missing, f.data}
	g := d.index[key]
	switch {
	case g == nil || g.expired(now) || g.contradicts(p, f.more) || g.done && p.offset != g.latest:
		g = d.start(key, now)
	case g.done || g.repeats(p, f.more):
		return nil
	}
	// The bytes are kept twice: as a piece, and in the packet that carried it.
	if len(g.carriers.packets)+len(carriers) > maxFragments ||
		len(g.carriers.bytes)+len(p.data)+totalBytes(carriers) > 2*maxDatagramBytes {
		d.remarks.once(remarkFragments)
		return nil
	}
	g.carriers.add(carriers)
	p.data = g.carriers.keep(p.data)
	at := len(g.pieces)
	for at > 0 && g.pieces[at-1].offset > p.offset {
		at--
	}
	g.pieces, g.latest = slices.Insert(g.pieces, at, p), p.offset
	if f.offset == 0 {
		g.protocol = f.protocol
	}
	if !f.more {
		g.length = p.end
	}
	if !g.covered() {
		return nil
	}
	g.join()
	return g
}

func (d *defragmenter) start(key datagramKey, now time.Time) *datagram {
	if d.index == nil {
		d.index = map[datagramKey]*datagram{}
	}
	g := d.ring[d.next]
	if g == nil {
		g = new(datagram)
		d.ring[d.next] = g
	} else if d.index[g.key] == g {
		delete(d.index, g.key)
		if !g.done && !g.expired(now) {
			d.remarks.once(remarkFragments)
		}
	}
	d.next = (d.next + 1) % len(d.ring)
	g.key, g.started, g.length, g.pieces, g.done = key, now, 0, g.pieces[:0], false
	g.carriers.reset()
	d.index[key] = g
	return g
}

func (g *datagram) expired(now time.Time) bool { return now.Sub(g.started).Abs() > fragmentLifetime }

// contradicts reports that p belongs to another datagram with the same identifier.
func (g *datagram) contradicts(p piece, more bool) bool {
	if g.length != 0 && (p.end > g.length || !more && p.end != g.length) {
		return true
	}
	for _, q := range g.pieces {
		from, to := max(p.offset, q.offset), min(p.offset+len(p.data), q.offset+len(q.data))
		if !more && q.end > p.end ||
			from < to && !bytes.Equal(p.data[from-p.offset:to-p.offset], q.data[from-q.offset:to-q.offset]) {
			return true
		}
	}
	return false
}

func (g *datagram) repeats(p piece, more bool) bool {
	return (more || g.length != 0) &&
		slices.ContainsFunc(g.pieces, func(q piece) bool { return q.offset <= p.offset && p.end <= q.end })
}

func (g *datagram) covered() bool {
	if g.length == 0 {
		return false
	}
	end := 0
	for _, p := range g.pieces {
		if p.offset > end {
			return false
		}
		end = max(end, p.end)
	}
	return true
}

// join builds the payload, as far as the first byte that was not captured.
func (g *datagram) join() {
	g.done, g.payload = true, g.payload[:0]
	for _, p := range g.pieces {
		if overlap := len(g.payload) - p.offset; overlap >= 0 && overlap < len(p.data) {
			g.payload = append(g.payload, p.data[overlap:]...)
		}
	}
}
