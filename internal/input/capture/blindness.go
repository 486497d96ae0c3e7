package capture

import (
	"strings"
	"time"
)

// A Span is a stretch of capture time. A zero Since means that its start is not known.
type Span struct{ Since, Until time.Time }

// IsZero reports that there is no span.
func (s Span) IsZero() bool { return s.Until.IsZero() }

// pcapng has no field for when a capture was blind, so a comment on a statistics
// block says it. Saved files hold these words, which therefore never change.
const (
	blindPrefix  = "pcepdump: blind from "
	blindUnknown = "the start"
	blindUntil   = " until "
)

// Comment returns the text by which a statistics block keeps a span of blindness.
func (s Span) Comment() string {
	since := blindUnknown
	if !s.Since.IsZero() {
		since = s.Since.UTC().Format(time.RFC3339Nano)
	}
	return blindPrefix + since + blindUntil + s.Until.UTC().Format(time.RFC3339Nano)
}

// parseBlindComment is the reverse of Comment.
func parseBlindComment(comment string) (span Span, ok bool) {
	times, ok := strings.CutPrefix(comment, blindPrefix)
	if !ok {
		return Span{}, false
	}
	since, until, _ := strings.Cut(times, blindUntil)
	if span.Until, ok = parseCommentTime(until); ok && since != blindUnknown {
		span.Since, ok = parseCommentTime(since)
	}
	return span, ok
}

func parseCommentTime(text string) (time.Time, bool) {
	t, err := time.Parse(time.RFC3339Nano, text)
	return t.UTC(), err == nil && t.Unix() >= 0 && t.Unix() <= maxSeconds
}
