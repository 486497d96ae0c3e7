package live

import (
	"maps"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

const (
	// linkInterval is the time between looks at interfaces that are up. The clock
	// lags by as much, so it never passes the last look.
	linkInterval = transitMargin
	// maxWatchedLinks bounds the work of one look, under Any.
	maxWatchedLinks = 64
)

// A linkState is what the system says of an interface.
type linkState struct {
	exists bool
	up     bool // and has a carrier
	// changes counts the changes of carrier, which shows those between two looks.
	changes uint32
}

// An outageWatch finds the times when the capture's interfaces carried nothing.
type outageWatch struct {
	probe  func(index int) linkState
	links  map[int]*watchedLink
	looked time.Time
	down   bool // any link, at the last look
}

type watchedLink struct {
	linkState
	// vouched is when it was last seen up or, while it is down, last reported.
	vouched time.Time
}

// add watches an interface from now on. One that is down gives its outage when it ends.
func (w *outageWatch) add(index int) {
	if w.links[index] != nil || len(w.links) == maxWatchedLinks {
		return
	}
	if w.links == nil {
		w.links = map[int]*watchedLink{}
	}
	link := &watchedLink{vouched: time.Now(), linkState: w.probe(index)}
	w.links[index], w.down = link, w.down || !link.up
}

// due reports that it is time to look. While a link is down it always is, so that
// the end of the outage is told before the packets that follow it.
func (w *outageWatch) due(now time.Time) bool { return w.down || now.Sub(w.looked) >= linkInterval }

// look returns the blindness that has begun or ended since the last look, if
// any. bounced says that a link is known to have been down meanwhile, and final
// that the capture ends.
func (w *outageWatch) look(bounced, final bool) (blind capture.Span) {
	w.looked, w.down = time.Now(), false
	for _, index := range slices.Collect(maps.Keys(w.links)) {
		link, state := w.links[index], w.probe(index)
		now := time.Now()
		changed := state.up != link.up || state.up && (bounced || state.changes != link.changes)
		if changed || !state.up && (final || !state.exists) {
			if blind.Until = now.UTC(); blind.Since.IsZero() || link.vouched.Before(blind.Since) {
				blind.Since = link.vouched.UTC()
			}
		}
		if link.linkState = state; changed || state.up {
			link.vouched = w.looked
		}
		if state.exists {
			w.down = w.down || !state.up
		} else {
			delete(w.links, index)
		}
	}
	return blind
}

func outageRecord(link capture.LinkType, blind capture.Span) capture.Record {
	return capture.Record{Kind: capture.ClockRecord, Packet: capture.Packet{Link: link}, Blind: blind}
}
