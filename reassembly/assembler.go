package reassembly

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/pceps"
)

// Options configure an Assembler. The zero value is ready to use.
type Options struct {
	// KeyLog, if set, holds the secrets that decrypt PCEPS.
	KeyLog *KeyLog
}

// An Assembler follows TCP connections and reports their events. It is not safe
// for concurrent use, and its handler must not call it.
type Assembler struct {
	handle func(*Event)
	event  Event
	keys   *pceps.Keys
	limits limits
	ports  []uint16

	table
	// waiting holds the connections that have something to time out, oldest first.
	waiting   []*conn
	heldBytes int
	// parkedBytes wait behind holes that are Undelivered.
	parkedBytes int
	blind       blindness // the latest

	now, lastSweep, lastPurge instant
	unswept                   int // segments since lastSweep
	// file counts the calls of NextFile, and newFile says that no segment has come since.
	file    int
	newFile bool
	// capture is the Capture of new connections, and captures the highest so far.
	capture, captures int
	remarks           []string
}

// New returns an Assembler that calls handle with each event, from within the
// method that brings it about.
func New(options Options, handle func(*Event)) *Assembler {
	a := &Assembler{handle: handle, limits: defaultLimits(), table: newTable()}
	if options.KeyLog != nil {
		a.keys = &options.KeyLog.keys
	}
	return a
}

// Add takes the next segment of the capture. Choosing the ports is left to the caller.
func (a *Assembler) Add(s *Segment) {
	now := instantOf(s.Time)
	if a.newFile || a.now.since(now) > lateWait {
		a.noteBreak(now)
	}
	a.now = now
	a.route(s)
	if a.heldBytes > a.limits.heldInAll {
		a.shedHeld()
	}
	// A clock that jumps to and fro must not cost a sweep for every packet.
	a.unswept++
	if elapsed := a.now.since(a.lastSweep); elapsed >= pause || elapsed <= -pause && a.unswept > len(a.all) {
		a.sweep(fileKeyWait)
	}
}

// noteBreak takes the first time of a new file, or one that has gone far back.
func (a *Assembler) noteBreak(now instant) {
	// Nothing shows that a file without times follows on from another.
	elapsed, untimed := now.since(a.now), now == 0 || a.now == 0
	if a.newFile && (elapsed < -reorderWait || untimed) {
		a.Flush()
	}
	if a.ids > 0 && (elapsed < 0 || elapsed > reorderWait || untimed) {
		a.nextCapture()
	}
	a.newFile = false
}

func (a *Assembler) nextCapture() {
	a.captures++
	a.capture = a.captures
}

// Advance says that the capture was running at now and has delivered every
// earlier packet. It gives up the holes that are too old, and reports Quiet for
// each connection that has nothing held back. Call it about once a second on a
// live capture.
func (a *Assembler) Advance(now time.Time) {
	if a.newFile {
		a.noteBreak(instantOf(now))
	}
	a.now = instantOf(now)
	a.sweep(liveKeyWait)
	for _, c := range a.all {
		c.quietUntil(now)
	}
}

// Interrupt says that packets may have been dropped. A connection then gets no
// Quiet until its own packets show what, if anything, it lost. Where the time of
// the loss is known, call Blind instead.
func (a *Assembler) Interrupt() {
	for _, c := range a.all {
		c.interrupted = true
	}
}

// NextFile says that the segments to come are from another file. A connection
// carries over only if its times and sequence numbers both follow on.
// Otherwise it ends with EndOfInput, at a time from its own file.
func (a *Assembler) NextFile() {
	a.file++
	a.newFile, a.blind = true, blindness{}
}

// Flush says that the input has ended. It gives up every hole, delivers what was
// held back and ends every connection. The Assembler may then be used again.
func (a *Assembler) Flush() {
	for _, c := range a.all {
		c.end(EndOfInput)
	}
	ids := a.ids
	a.table, a.waiting = newTable(), nil
	a.ids, a.blind = ids, blindness{}
}

// Remarks returns a sentence for each limit that has been passed, with its
// remedy. Later calls only append to the list.
func (a *Assembler) Remarks() []string { return slices.Clip(a.remarks) }

func (a *Assembler) remark(text string) {
	if !slices.Contains(a.remarks, text) {
		a.remarks = append(a.remarks, text)
	}
}

// watch has c visited by sweep until it has nothing left to time out.
func (a *Assembler) watch(c *conn) {
	if !c.watched {
		c.watched = true
		a.waiting = append(a.waiting, c)
	}
}

// sweep times out what has waited long enough.
func (a *Assembler) sweep(keyWait time.Duration) {
	a.lastSweep, a.unswept = a.now, 0
	for _, c := range a.waiting {
		c.expire(keyWait)
	}
	a.unwatchSettled()
	if a.now.since(a.lastPurge).Abs() >= remnantLife {
		a.lastPurge = a.now
		a.purgeIdle()
	}
}

func (a *Assembler) unwatchSettled() {
	a.waiting = slices.DeleteFunc(a.waiting, func(c *conn) bool {
		c.watched = c.hasTimer()
		return !c.watched
	})
}

// shedHeld releases the connections that have waited longest, and makes enough
// room that it is not needed again at once.
func (a *Assembler) shedHeld() {
	for _, c := range a.waiting {
		if a.heldBytes <= a.limits.heldInAll/4*3 {
			break
		}
		c.releaseAll(Shed)
	}
	a.unwatchSettled()
}
