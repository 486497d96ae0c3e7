// Package trouble keeps what a capture shows of why an LSP is not up, and of the LSPs
// that were asked for and never came to be. It blames nobody, and keeps no history:
// only the latest cause of what is still wrong.
package trouble

import (
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// A Cause is something in the capture that explains a state.
type Cause struct {
	At track.Mark
	// Text is a clause: "the PCE sent an empty path". It is empty if there is no cause.
	Text string
}

// Keep listens to the facts of one tracker.
func Keep(bus *track.Bus) {
	k := new(keeper)
	track.TopicOf[track.Reported](bus).Listen(noteReport)
	track.TopicOf[track.Removed](bus).Listen(noteRemoval)
	track.TopicOf[track.Replied](bus).Listen(noteReply)
	track.TopicOf[track.ErrorSent](bus).Listen(func(e *track.ErrorSent) { k.latest = e.Error })
	track.TopicOf[track.Answered](bus).Listen(k.noteRefusal)
	track.TopicOf[track.WaitEnded](bus).Listen(noteSilence)
	track.TopicOf[track.ConnectionEnded](bus).Listen(noteEnd)
}

// A keeper holds the PCErr in hand, whose requests are named after it.
type keeper struct {
	latest *track.PCErr
}
