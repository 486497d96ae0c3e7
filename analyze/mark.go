package analyze

import (
	"math"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An instant is capture time in nanoseconds since 1970; 0 when a packet has none.
type instant int64

const never instant = math.MaxInt64

func instantOf(t time.Time) instant {
	if t.IsZero() {
		return 0
	}
	return instant(t.UnixNano())
}

func (t instant) add(d time.Duration) instant {
	if d > 0 && t > never-instant(d) {
		return never
	}
	return t + instant(d)
}

func (t instant) since(earlier instant) time.Duration { return time.Duration(t - earlier) }

// A mark is a Place in the small, pointer-free form that each LSP and member keeps.
type mark struct {
	frame   uint64 // the file, then frameBits bits of number
	time    instant
	message MessageID
}

const frameBits = 40

func markOf(event *reassembly.Event, message MessageID) mark {
	return mark{uint64(event.Frame.File)<<frameBits | uint64(event.Frame.Number), instantOf(event.Time), message}
}

func (m mark) number() int { return int(m.frame & (1<<frameBits - 1)) }

func (m mark) place(span dissect.Span) Place {
	place := Place{Frame: reassembly.Frame{File: int(m.frame >> frameBits), Number: m.number()}, Message: m.message, Span: span}
	if m.time != 0 {
		place.Time = time.Unix(0, int64(m.time)).UTC()
	}
	return place
}

// wholeMessage is the span of a finding that no one field is guilty of.
var wholeMessage dissect.Span
