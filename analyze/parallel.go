package analyze

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/reassembly"
)

// minShared is the fewest events that are worth waking another processor for.
const minShared = 256

// A dealer holds events back by router, so that each router's stay in order while
// different routers' are judged at once.
type dealer struct {
	hands  []hand
	events int
}

// A hand is the events of one router, or of all those that share groups.
type hand struct {
	place  *handPlace
	events []dealtEvent
}

// A handPlace is a router's note of its hand: its index plus one, or 0 for none.
type handPlace int

type dealtEvent struct {
	session *track.Session
	event   *reassembly.Event
	id      track.MessageID
	index   int
}

func (d *dealer) deal(e dealtEvent) {
	place := track.Note[handPlace](e.session.Company())
	if *place == 0 {
		// Growing into spare capacity reuses the memory of an earlier hand.
		d.hands = slices.Grow(d.hands, 1)[:len(d.hands)+1]
		*place = handPlace(len(d.hands))
	}
	h := &d.hands[*place-1]
	h.place, h.events = place, append(h.events, e)
	d.events++
}

func (h *hand) play(w *worker) {
	for run := range slices.Chunk(h.events, decodedAhead) {
		for i, e := range run {
			w.decoded[i].decode(e.event, w.options)
		}
		for i, e := range run {
			w.handle(e.session, e.event, e.id, &w.decoded[i])
			w.observer.handled(e.index, e.event)
		}
	}
	clear(h.events)
	*h.place, h.events = 0, h.events[:0]
}

// HandleAll gives the result of Handle on each event in turn. Unless there is a
// callback, whose calls must come in order, it judges different routers on
// several processors at once.
func (a *Analyzer) HandleAll(events []reassembly.Event) {
	inTurn := a.options.OnMessage != nil || a.options.OnFinding != nil || a.options.OnUnlisted != nil || len(a.options.CustomRules) > 0 || !a.hasRoomFor(events)
	for i := range events {
		event := &events[i]
		if s := a.network.Find(event.Conn.ID); !inTurn && s != nil && s.Local(event) {
			a.dealt.deal(dealtEvent{s, event, a.number(event), i})
			continue
		}
		a.playHands()
		a.handleAlone(i, event)
	}
	a.playHands()
}

// hasRoomFor reports that the events cannot bring the live state to its limit,
// which spans all routers.
func (a *Analyzer) hasRoomFor(events []reassembly.Event) bool {
	const smallestEntry = 4 // bytes on the wire for each LSP, member or request
	most := a.liveState()
	for i := range events {
		most += len(events[i].Data) / smallestEntry * 2
	}
	return a.options.MaxLiveState <= 0 || most <= a.options.MaxLiveState
}

// playHands handles the events that were dealt.
func (a *Analyzer) playHands() {
	hands := a.dealt.hands
	if a.dealt.events >= minShared && len(hands) > 1 {
		a.playAtOnce(hands)
	} else {
		for i := range hands {
			hands[i].play(a.workers[0])
		}
	}
	a.dealt = dealer{hands: hands[:0]}
}

func (a *Analyzer) playAtOnce(hands []hand) {
	processors := min(runtime.GOMAXPROCS(0), len(hands))
	for len(a.workers) < processors {
		a.workers = append(a.workers, newWorker(a))
	}
	// Each processor starts on its own share of the routers, so that a router's state mostly stays in one cache.
	slices.SortFunc(hands, func(a, b hand) int { return cmp.Compare(a.events[0].session.ID, b.events[0].session.ID) })
	taken := make([]atomic.Bool, len(hands))
	var played sync.WaitGroup
	played.Add(len(hands))
	// A goroutine that starts late finds nothing left, and is not waited for.
	work := func(w *worker, first int) {
		for step := range hands {
			if i := (first + step) % len(hands); !taken[i].Swap(true) {
				hands[i].play(w)
				played.Done()
			}
		}
	}
	for i := 1; i < processors; i++ {
		go work(a.workers[i], i*len(hands)/processors)
	}
	work(a.workers[0], 0)
	played.Wait()
}
