// Package history judges a capture as it arrives, and keeps its events so that
// any message can be shown again and any moment replayed.
package history

import (
	"runtime"
	"slices"
	"sync"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/backstage"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	// eventsPerLock is enough to share among processors, and keeps the wait of a key for the lock to a few milliseconds.
	eventsPerLock = 4096
	// earlyMessages is how far into a session its roles can still change.
	earlyMessages = 16
)

// A History is a capture so far. Add, End and Freeze lock it themselves. For all
// else, and to read a Session or a Finding, the caller holds the lock.
type History struct {
	sync.Mutex

	options  analyze.Options
	policy   gate.Policy
	analyzer *analyze.Analyzer
	inside   backstage.Analyzer
	log      log

	connections map[int]*connection // by ID
	// ended lists the connections that have ended, in order, until their events have gone.
	ended    []*connection
	ties     ties
	inbox    inbox
	findings map[analyze.MessageID][]*analyze.Finding
	unlisted unlisted
	// amended lists the messages whose findings or roles changed after they were
	// judged, less the first amendedGone.
	amended     []analyze.MessageID
	amendedGone int

	freezer freezer
	status  Status
	stale   bool // status lacks the latest events
}

type connection struct {
	*reassembly.Connection
	firstEvent int
	endEvent   int // just past its Ended
	session    *analyze.Session
	role       analyze.Role // of side 0, at the latest message
	early      []analyze.MessageID
	// localEvents counts those outside the common lane.
	localEvents int
	tiedTo      *connection // see company
}

// Status is the state of the whole capture.
type Status struct {
	Result  analyze.Result
	Outcome gate.Outcome
	Stats   intake.Stats
	// Version grows with each change.
	Version int
	// Ended says that no more input will come, and Err why, if it failed.
	Ended bool
	Err   error
}

// New returns a History that lets its oldest events go past limit bytes.
func New(options analyze.Options, policy gate.Policy, limit int64) *History {
	h := &History{
		policy:      policy,
		log:         log{limit: limit},
		connections: map[int]*connection{},
		findings:    map[analyze.MessageID][]*analyze.Finding{},
		stale:       true,
	}
	h.freezer.thawed.L = &h.Mutex
	options.Streaming, options.OnMessage, options.OnFinding, options.OnUnlisted, options.NewObserver = false, nil, nil, nil, nil
	h.options = options
	h.inbox.listen(&options)
	h.analyzer = analyze.New(options)
	h.inside = backstage.Of(h.analyzer)
	return h
}

// Options returns the options that the capture is judged by.
func (h *History) Options() analyze.Options { return h.options }

// Add judges and keeps the next batch.
func (h *History) Add(batch *pipeline.Batch) {
	for events := range slices.Chunk(batch.Events, eventsPerLock) {
		h.addEvents(events)
		runtime.Gosched() // with few cores, a key would otherwise wait out this goroutine's turn
	}
	h.Lock()
	defer h.Unlock()
	h.status.Stats = batch.Stats
	h.changed()
}

func (h *History) addEvents(events []reassembly.Event) {
	h.Lock()
	defer h.Unlock()
	if !h.freezer.holdBack(events) {
		h.judge(events)
	}
}

// End records that the input is over.
func (h *History) End(stats intake.Stats, err error) {
	h.Lock()
	defer h.Unlock()
	h.freezer.wait()
	h.status.Stats, h.status.Ended, h.status.Err = stats, true, err
	h.changed()
}

func (h *History) changed() {
	h.status.Version++
	h.stale = true
}

// Version returns Status().Version, cheaply.
func (h *History) Version() int { return h.status.Version }

// Status returns the verdict so far and its grounds.
func (h *History) Status() Status {
	if h.stale {
		h.status.Result = h.analyzer.Result()
		h.status.Outcome = gate.Decide(h.status.Result, h.status.Stats, h.policy)
		h.stale = false
	}
	return h.status
}

// forgetEnded keeps a scan of the PCEP port from growing the history.
func (h *History) forgetEnded() {
	for len(h.ended) > 0 && h.ended[0].endEvent <= h.log.firstEvent() {
		delete(h.connections, h.ended[0].ID)
		h.ended[0], h.ended = nil, h.ended[1:]
	}
}

func (h *History) forgetAmended() {
	for len(h.amended) > 0 && h.amended[0] < h.First() {
		h.amended = h.amended[1:]
		h.amendedGone++
	}
}

// First returns the oldest message that is kept. Those before it have gone.
func (h *History) First() analyze.MessageID { return h.log.firstMessage() }

// Last returns the newest message. It is less than First if none is kept.
func (h *History) Last() analyze.MessageID { return h.log.endMessage() - 1 }

// Has reports whether a message is kept.
func (h *History) Has(id analyze.MessageID) bool { return h.First() <= id && id <= h.Last() }

// Findings returns the findings on a message, those settled later and those past the cap too.
func (h *History) Findings(id analyze.MessageID) []*analyze.Finding {
	return h.appendUnlisted(slices.Clip(h.findings[id]), id)
}
