package analyze

import (
	"cmp"
	"iter"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trouble"
	"github.com/pcepdump/pcepdump/dissect"
)

// A RouterLSP is an LSP as its router was last known to have it, however many sessions
// told of it; or one that was asked for and never came to be.
type RouterLSP struct {
	// LSP is as in Session. With a Failure it has no Paths, and its State means nothing.
	LSP
	// Session is the one in which it is delegated, or else the one that told of it last.
	Session *Session
	Failure Failure
	// Source and Destination are invalid where no message gave them.
	Source, Destination netip.Addr
	// Last is its latest report, or the end of the request that failed.
	Last Place
	// DownSince is the report with which it stopped being up. It is zero while it is up, and if it never was.
	DownSince Place
	// Reason is a clause that says why it is not up, such as "the PCE sent an empty path",
	// and ReasonAt where the capture shows that. Both are zero if the capture holds no cause.
	Reason   string
	ReasonAt Place
}

// IsUp reports that it exists, and is up or active.
func (l *RouterLSP) IsUp() bool { return l.Failure == "" && track.IsUp(l.State) }

// Failure is why an LSP that was asked for does not exist. It is empty for one that does.
type Failure string

// The failures.
const (
	Refused    Failure = "refused"
	NoPath     Failure = "no-path"
	Unanswered Failure = "unanswered"
)

var failures = [...]Failure{trouble.Refused: Refused, trouble.NoPath: NoPath, trouble.Unanswered: Unanswered}

// LSPs yields the router's LSPs by name and PLSP-ID. An Analyzer that is Streaming knows no reasons or failures.
func (r *Router) LSPs() iter.Seq[RouterLSP] {
	return func(yield func(RouterLSP) bool) {
		known := slices.SortedFunc(r.known, func(a, b knownLSP) int {
			x, y := a.label(), b.label()
			return cmp.Or(cmp.Compare(x.Name, y.Name), cmp.Compare(x.ID, y.ID), cmp.Compare(a.last().Message, b.last().Message))
		})
		for _, k := range known {
			if !yield(k.view()) {
				return
			}
		}
	}
}

// Health counts the LSPs of a router by how they stand.
type Health struct {
	// Up counts those that are active too, and Pending those that are going up or down.
	Up, Pending, Down           int
	Refused, NoPath, Unanswered int
	Delegated                   int
	// Unlisted counts the failed requests that a session had no room to keep.
	Unlisted int
}

// Health counts what LSPs yields, in far less time.
func (r *Router) Health() (h Health) {
	failed := [...]*int{trouble.Refused: &h.Refused, trouble.NoPath: &h.NoPath, trouble.Unanswered: &h.Unanswered}
	for k := range r.known {
		switch {
		case k.request != nil:
			*failed[k.request.Outcome]++
		case track.IsUp(k.lsp.State):
			h.Up++
		case k.lsp.State == dissect.StateGoingUp, k.lsp.State == dissect.StateGoingDown:
			h.Pending++
		default:
			h.Down++
		}
		if k.isDelegated() {
			h.Delegated++
		}
	}
	for _, s := range r.Sessions {
		h.Unlisted += trouble.RequestsOf(s.table()).Unlisted
	}
	return h
}

func (k *knownLSP) view() RouterLSP {
	view := RouterLSP{Session: k.session, Last: placeOf(k.last(), dissect.Span{})}
	var outage trouble.Outage
	if r := k.request; r != nil {
		view.LSP = LSP{PLSPID: r.Label.ID, Name: r.Label.Name, PCEInitiated: r.Initiated, SetupType: r.Setup, Steering: steeringOf(r.Label.Steering)}
		view.Failure, view.Source, view.Destination, outage.Cause = failures[r.Outcome], r.Source, r.Destination, r.Cause
	} else {
		view.LSP, _ = k.session.LSP(k.lsp.ID)
		if label := k.label(); label != k.lsp.Label() {
			view.Name, view.Steering = label.Name, steeringOf(label.Steering)
		}
		if p := k.lsp.LatestPath(); p != nil {
			view.Source, view.Destination = p.Source.Addr(), p.Destination.Addr()
		}
		outage = k.outage()
	}
	view.Delegated, view.DownSince = k.isDelegated(), placeOf(outage.Since, dissect.Span{})
	if outage.Cause.Text != "" {
		view.Reason, view.ReasonAt = outage.Cause.Text, placeOf(outage.Cause.At, dissect.Span{})
	}
	if s := view.Steering; s != nil && s.Candidate != nil && !view.Destination.IsValid() {
		view.Destination = s.Candidate.Policy.Endpoint
	}
	return view
}
