package reassembly

import (
	"fmt"
	"time"
)

// An instant is a capture time in nanoseconds, which is cheaper to compare than a time.Time.
type instant int64

func instantOf(t time.Time) instant { return instant(t.UnixNano()) }

func (t instant) time() time.Time { return time.Unix(0, int64(t)).UTC() }

func (t instant) since(earlier instant) time.Duration { return time.Duration(t - earlier) }

// Spans of capture time.
const (
	// tick is the least time that is noticeable.
	tick = 100 * time.Millisecond
	// synRepeat is a little less than TCP waits to repeat a SYN (RFC 6298 §2.1).
	synRepeat = 750 * time.Millisecond
	// pause is the silence after which a sender is taken to be between messages.
	pause = time.Second
	// reorderWait is how far a capture may put packets out of order.
	reorderWait = 2 * time.Second
	// lateWait is how far one tap or mirror port may lag behind another.
	lateWait = 10 * time.Second
	// retransmitWait is how long bytes that the peer lacks too are waited for.
	retransmitWait = time.Minute
	// liveKeyWait is how long a running capture waits for TLS secrets.
	liveKeyWait = 5 * time.Second
	// fileKeyWait is longer because a file's secrets may follow its packets.
	fileKeyWait = 10 * time.Minute
	// remnantLife is twice TCP's maximum segment lifetime (RFC 9293 §3.4.2).
	remnantLife = 4 * time.Minute
	// idleLife is how long a connection without packets is remembered.
	idleLife = 24 * time.Hour
)

// Distances in a stream.
const (
	// maxJump is how far from its stream a segment may lie and still belong to it.
	maxJump = 16 << 20
	// nearby is the largest window that TCP has without scaling.
	nearby = 64 << 10
	// openingSize is more than the messages that set up a session take.
	openingSize = 512
)

// limits bound the memory of an Assembler.
type limits struct {
	connections       int
	halfOpen          int
	remnants          int
	heldPerConnection int
	heldInAll         int
}

func defaultLimits() limits {
	return limits{connections: 100_000, halfOpen: 8192, remnants: 4096, heldPerConnection: 16 << 20, heldInAll: 64 << 20}
}

// heldOverhead is what a held packet costs besides its payload.
const heldOverhead = 160

func (l limits) connectionsRemark() string {
	return fmt.Sprintf("More than %d connections were open at once, so the longest idle were dropped "+
		"and are judged only in part. Narrow the capture to fewer hosts.", l.connections)
}

func siblingsRemark() string {
	return fmt.Sprintf("More than %d VLANs or tunnels had a connection on the same addresses and ports, "+
		"so the oldest were dropped and are judged only in part. Split the capture.", maxSiblings)
}

func (l limits) heldRemark(what string) string {
	return fmt.Sprintf("More than %d MiB of one connection, or %d MiB in all, was waiting for %s",
		l.heldPerConnection>>20, l.heldInAll>>20, what)
}

func (l limits) holeRemark() string {
	return l.heldRemark("missing TCP segments, so they were treated as a gap. " +
		"Capture nearer to one of the peers, or sort the packets by time.")
}

func (l limits) keysRemark() string {
	return l.heldRemark("TLS secrets, so it was left encrypted. Give the key log before the packets.")
}
