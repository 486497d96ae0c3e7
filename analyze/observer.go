package analyze

import "github.com/pcepdump/pcepdump/reassembly"

// An Observer follows the work of one processor, beside the Observers of the others.
// The events of a router come in order, though not always to the same Observer, and
// those of different routers in any order. Any of its functions may be nil.
type Observer struct {
	// OnMessage and OnFinding are as in Options, but Judged.Unlisted may be left out, and
	// the hops of an ERO or RRO must be read with its Hops method.
	OnMessage func(*Judged)
	OnFinding func(*Finding)
	// OnHandled follows the calls that an event caused. index is its place in the
	// argument of HandleAll, or 0 under Handle.
	OnHandled func(index int, event *reassembly.Event)
}

// newObserver returns all that a new worker calls.
func (o *Options) newObserver() (observer Observer) {
	if o.NewObserver != nil {
		observer = o.NewObserver()
	}
	observer.OnMessage, observer.OnFinding = both(o.OnMessage, observer.OnMessage), both(o.OnFinding, observer.OnFinding)
	return observer
}

// both joins two callbacks, of which either may be nil.
func both[T any](first, second func(T)) func(T) {
	switch {
	case first == nil:
		return second
	case second == nil:
		return first
	}
	return func(value T) {
		first(value)
		second(value)
	}
}

func (o *Observer) handled(index int, event *reassembly.Event) {
	if o.OnHandled != nil {
		o.OnHandled(index, event)
	}
}
