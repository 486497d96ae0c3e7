package capture

import (
	"fmt"
	"math"
	"math/bits"
	"time"
)

// The options of any block, and of packet, interface description and statistics blocks.
const (
	optionComment = 1

	optionDropCount = 4

	optionResolution = 9
	optionTimeOffset = 14

	optionReceived       = 4
	optionInterfaceDrops = 5
	optionAccepted       = 6
	optionSystemDrops    = 7
	optionDelivered      = 8
)

// maxSeconds keeps a wild timestamp within what time.Duration and RFC 3339 can hold.
const maxSeconds = 1 << 33

// maxClockLag tells a stale statistics block, or one written in the wrong unit,
// from one that was overtaken by a few packets.
const maxClockLag = time.Minute

// maxClockedInterfaces bounds the work of one statistics block.
const maxClockedInterfaces = 1024

type pcapngInterface struct {
	link       LinkType
	snapLength uint32
	resolution uint8 // a negative power of 10 or, with the top bit, of 2
	offset     int64 // seconds

	packets      uint64
	dropped      uint64
	watchedUntil time.Time
	latest       time.Time // of its latest packet
}

func (p *pcapng) describeInterface(body []byte) error {
	if len(body) < 8 {
		return errShortBlock
	}
	if len(p.interfaces) == maxInterfaces {
		return fmt.Errorf("a section passes the limit of %d interfaces", maxInterfaces)
	}
	described := pcapngInterface{link: LinkType(p.order.uint16(body)), snapLength: p.order.uint32(body[4:]), resolution: 6}
	for code, value := range p.options(body[8:]) {
		switch {
		case code == optionResolution && len(value) == 1:
			described.resolution = value[0]
		case code == optionTimeOffset && len(value) == 8:
			described.offset = min(max(int64(p.order.uint64(value)), -maxSeconds), maxSeconds)
		}
	}
	p.interfaces = append(p.interfaces, described)
	return nil
}

// time converts a timestamp of this interface, exactly to the nanosecond.
func (i *pcapngInterface) time(ticks uint64) time.Time {
	var seconds, nanos uint64
	switch exponent := uint(i.resolution & 0x7f); {
	case i.resolution == 6:
		seconds, nanos = ticks/1e6, ticks%1e6*1e3
	case i.resolution&0x80 != 0:
		seconds = ticks >> exponent
		high, low := bits.Mul64(ticks-seconds<<exponent, 1e9)
		if exponent < 64 {
			nanos = high<<(64-exponent) | low>>exponent
		} else {
			nanos = high >> (exponent - 64)
		}
	case exponent < 9:
		perSecond := uint64(math.Pow10(int(exponent)))
		seconds, nanos = ticks/perSecond, ticks%perSecond*(1e9/perSecond)
	default:
		for ; exponent > 9; exponent-- {
			ticks /= 10
		}
		seconds, nanos = ticks/1e9, ticks%1e9
	}
	return time.Unix(min(max(int64(min(seconds, maxSeconds))+i.offset, 0), maxSeconds), int64(nanos)).UTC()
}

// statistics makes a ClockRecord of a statistics block that brings news: more
// drops, an outage, or a later time up to which every interface in use was watched.
func (p *pcapng) statistics(r *Record, body []byte) bool {
	if len(body) < 12 || p.order.uint32(body) >= uint32(len(p.interfaces)) {
		return false
	}
	from := &p.interfaces[p.order.uint32(body)]
	delivered, dropped := p.counters(body[12:])
	*r = Record{Kind: ClockRecord}
	at, whole := from.time(p.timestamp(body[4:])), delivered <= from.packets
	if dropped > from.dropped {
		r.Dropped, from.dropped = dropCount(dropped-from.dropped), dropped
		if r.Blind = (Span{from.watchedUntil, p.latest}); whole && at.After(p.latest) {
			r.Blind.Until = at
		}
	}
	for code, value := range p.options(body[12:]) {
		if code != optionComment {
			continue
		}
		if span, ok := parseBlindComment(string(value)); ok {
			r.Blind = span
		}
	}
	// An excerpt may keep the statistics of the whole capture. Its silence
	// proves nothing, since the answers may be in the part that was left out.
	if whole && at.Unix() > 0 && len(p.inUse) <= maxClockedInterfaces {
		from.watchedUntil = at
		if until := p.allWatchedUntil(from.watchedUntil); until.After(p.clock) && p.latest.Sub(until) < maxClockLag {
			r.Time, p.clock = until, until
		}
	}
	return !r.Blind.IsZero() || !r.Time.IsZero()
}

// droppedBefore returns a packet's epb_dropcount, or 0.
func (p *pcapng) droppedBefore(options []byte) uint64 {
	for code, value := range p.options(options) {
		if code == optionDropCount && len(value) == 8 && p.order.uint64(value) != math.MaxUint64 {
			return p.order.uint64(value)
		}
	}
	return 0
}

func (p *pcapng) allWatchedUntil(until time.Time) time.Time {
	for _, id := range p.inUse {
		if watched := p.interfaces[id].watchedUntil; watched.Before(until) {
			until = watched
		}
	}
	return until
}

// counters returns how many packets the capture took and lost, or 0 if it does not say.
func (p *pcapng) counters(options []byte) (delivered, dropped uint64) {
	var count [optionDelivered + 1]uint64
	for code, value := range p.options(options) {
		if int(code) < len(count) && len(value) == 8 && p.order.uint64(value) != math.MaxUint64 {
			count[code] = p.order.uint64(value)
		}
	}
	dropped = count[optionInterfaceDrops] + count[optionSystemDrops]
	if count[optionDelivered] > 0 {
		return count[optionDelivered], dropped
	}
	taken := count[optionAccepted]
	if taken == 0 {
		taken = count[optionReceived]
	}
	return taken - min(taken, dropped), dropped
}

func dropCount(n uint64) int { return int(min(n, math.MaxInt32)) }
