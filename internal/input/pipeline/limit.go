package pipeline

import (
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A messageLimit cuts the events off after a number of messages.
type messageLimit struct {
	left int
	open map[*reassembly.Connection]struct{} // have had an event, and are owed Ended
}

func newMessageLimit(messages int) *messageLimit {
	if messages <= 0 {
		return nil
	}
	return &messageLimit{left: messages, open: map[*reassembly.Connection]struct{}{}}
}

func (l *messageLimit) reached() bool { return l != nil && l.left == 0 }

// admit returns the event that the consumer is to see in place of e, or nil.
// Past the limit, it is as if the capture had stopped at the last message.
func (l *messageLimit) admit(e *reassembly.Event) *reassembly.Event {
	if l.left == 0 {
		if _, owed := l.open[e.Conn]; !owed || e.Kind != reassembly.Ended {
			return nil
		}
		ended := *e
		ended.Cause = reassembly.EndOfInput
		return &ended
	}
	l.open[e.Conn] = struct{}{}
	switch e.Kind {
	case reassembly.Message:
		l.left--
	case reassembly.Ended:
		delete(l.open, e.Conn)
	}
	return e
}

// A timeLimit measures capture time. A step back, as between unrelated files,
// counts for nothing.
type timeLimit struct {
	left   time.Duration
	latest time.Time
}

func newTimeLimit(d time.Duration) *timeLimit {
	if d <= 0 {
		return nil
	}
	return &timeLimit{left: d}
}

// admits reports that the time of a record is within the limit.
func (l *timeLimit) admits(now time.Time) bool {
	if l == nil || !now.After(l.latest) {
		return true
	}
	if l.latest.Unix() > 0 { // a packet with no timestamp is dated 1970
		l.left -= now.Sub(l.latest)
	}
	l.latest = now
	return l.left >= 0
}

// nextFile lets time start anew if the file's first record is older than the latest.
func (l *timeLimit) nextFile(first time.Time) {
	if l != nil && first.Before(l.latest) {
		l.latest = first
	}
}

func (in *Input) isPastLastFrame(frame reassembly.Frame) bool {
	return in.LastFrame > 0 && frame.Number > in.LastFrame && frame.File >= len(in.Files)-1
}
