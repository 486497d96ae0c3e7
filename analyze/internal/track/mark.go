package track

import (
	"math"
	"strconv"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// An Instant is capture time in nanoseconds since 1970; 0 when a packet has none.
type Instant int64

const never Instant = math.MaxInt64

func instantOf(t time.Time) Instant {
	if t.IsZero() {
		return 0
	}
	return Instant(t.UnixNano())
}

// Add returns t+d, and does not overflow.
func (t Instant) Add(d time.Duration) Instant {
	if d > 0 && t > never-Instant(d) {
		return never
	}
	return t + Instant(d)
}

// Since returns the time from earlier to t.
func (t Instant) Since(earlier Instant) time.Duration { return time.Duration(t - earlier) }

// UTC returns t as a time, the zero one for 0.
func (t Instant) UTC() time.Time {
	if t == 0 {
		return time.Time{}
	}
	return time.Unix(0, int64(t)).UTC()
}

// A MessageID numbers the messages of a capture from 1.
type MessageID int

// A Mark is a message or a packet of the capture, in a small form without pointers.
type Mark struct {
	frame uint64 // lineBit, the file, then frameBits bits of number
	Time  Instant
	// Message is 0 for a packet that completes none, such as a FIN.
	Message MessageID
}

const (
	frameBits = 40
	lineBit   = 1 << 63
)

func markOf(event *reassembly.Event, message MessageID) Mark {
	frame := uint64(event.Frame.File)<<frameBits | uint64(event.Frame.Number)
	if event.Frame.IsLine {
		frame |= lineBit
	}
	return Mark{frame, instantOf(event.Time), message}
}

// Frame returns the packet; its number is 0 for the zero Mark.
func (m Mark) Frame() reassembly.Frame {
	return reassembly.Frame{File: int(m.frame &^ lineBit >> frameBits), Number: int(m.frame & (1<<frameBits - 1)), IsLine: m.frame&lineBit != 0}
}

// Where returns "frame 18", or in a log "line 18".
func (m Mark) Where() string { return m.Frame().Noun() + " " + strconv.Itoa(m.Frame().Number) }

// A Position is a message and where it ends in its TCP stream.
type Position struct {
	Mark
	Offset int64
}
