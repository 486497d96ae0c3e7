package capture

import "time"

const (
	// maxDisorder is how far out of order the time of a packet may well be.
	maxDisorder = 2 * time.Second
	// maxLoneStep is how far the first or last packet may well be from its only neighbour.
	maxLoneStep = 30 * 24 * time.Hour
)

// mendTime gives a packet the time of a neighbour if its own is far from that of
// both. One changed byte would otherwise run out every timer, or split a session.
func (f *File) mendTime(r *Record) {
	before, at := f.latest, r.Time
	if !before.IsZero() && at.Unix()-before.Unix() < 2 && before.Unix()-at.Unix() < 2 {
		f.latest = at
		return
	}
	after, known := f.container.followingTime()
	isLast := !known && f.in.isExhausted()
	switch {
	case before.IsZero():
		// A packet with no timestamp is dated 1970, which is no damage.
		r.TimeMended = known && at.Unix() > 0 && (at.Sub(after) > maxDisorder || after.Sub(at) > maxLoneStep)
	case isLast:
		r.TimeMended, after = at.Sub(before).Abs() > maxLoneStep, before
	case known && before.Sub(after) < maxDisorder:
		r.TimeMended = max(at.Sub(after), before.Sub(at)) > max(maxDisorder, 4*min(after.Sub(before), maxLoneStep))
	}
	if r.TimeMended {
		// A message is soon followed by its acknowledgement, so the later neighbour is the closer.
		r.Time = after
	}
	f.latest = r.Time
}

func (f *framer) followingTime() (time.Time, bool) {
	b := f.in.buffered()
	if len(b) < f.headerBytes || isPcap(b) || f.broken != nil {
		return time.Time{}, false
	}
	return f.time(f.parse(b)).UTC(), true
}

// followingTime knows none among several interfaces, as each may have a clock of its own.
func (p *pcapng) followingTime() (time.Time, bool) {
	b := p.in.buffered()
	if len(b) < packetTimeEnd || len(p.inUse) != 1 || p.order.uint32(b) != blockEnhancedPacket || p.order.uint32(b[8:]) != uint32(p.inUse[0]) {
		return time.Time{}, false
	}
	return p.interfaces[p.inUse[0]].time(p.timestamp(b[12:])), true
}
