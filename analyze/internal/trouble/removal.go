package trouble

import "github.com/pcepdump/pcepdump/analyze/internal/track"

// removals is noted on the table of a session that may know better than another of
// its router, which still has an LSP that is gone.
type removals map[string]track.Instant

// maxRemovals bounds them. Past it, a removed LSP may stay in its router's list.
const maxRemovals = 1 << 16

func noteEnd(e *track.ConnectionEnded) {
	if router := e.Session.Router; router != nil {
		for _, s := range router.Sessions {
			if s != e.Session {
				track.Note[removals](&s.PCC().Table.Notes)
			}
		}
	}
}

func noteRemoval(r *track.Removed) {
	noteFailedCreation(r)
	if r.Label.Name == "" || r.Table.Whole() && len(r.Session.Router.Sessions) == 1 && track.Noted[removals](&r.Table.Notes) == nil {
		return
	}
	names := track.Note[removals](&r.Table.Notes)
	if *names == nil {
		*names = removals{}
	}
	if len(*names) < maxRemovals {
		(*names)[r.Label.Name] = r.At.Time
	}
}

// RemovedAt returns when a report last removed an LSP of the name, or one of its paths; or 0.
// It is kept only where the router may have had another session.
func RemovedAt(t *track.Table, name string) track.Instant {
	if names := track.Noted[removals](&t.Notes); names != nil {
		return (*names)[name]
	}
	return 0
}
