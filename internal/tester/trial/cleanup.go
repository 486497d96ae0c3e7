package trial

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxNamed is how many LSPs a remark names.
const maxNamed = 8

// removeOurLSPs takes away what the tester made, as far as the session allows.
func (s *session) removeOurLSPs() {
	r := s.run
	if s.over || !s.accepted || !s.confirmed || s.deaf {
		return
	}
	if r.Device == analyze.PCE {
		for _, l := range s.lsps.all(isOurs) {
			s.send("", s.removal(l))
		}
		return
	}
	if !Instantiation.In(s.ours) || !s.lsps.synchronized {
		return
	}
	s.waitFor(r.window(), func() bool {
		return !slices.ContainsFunc(slices.Collect(maps.Values(s.lsps.creating)), func(p place) bool { return r.since(p.message.Time) < r.window() })
	})
	doomed := s.lsps.all(func(l *LSP) bool { return l.Ours && !l.stays })
	for _, l := range doomed {
		if !l.Delegated { // an orphan must be taken over first (RFC 8281 §6)
			s.awaitAnswer(s.send("", s.takeover(l)))
		}
		if s.lsps.byID[l.ID] == l {
			s.send("", s.removal(l))
		}
	}
	remaining := func() int {
		doomed = slices.DeleteFunc(doomed, func(l *LSP) bool { return s.lsps.byID[l.ID] != l })
		return len(doomed)
	}
	// A router may take one deletion at a time, so each has the whole window.
	for before := remaining(); before > 0 && s.waitFor(r.window(), func() bool { return remaining() < before }); {
		before = remaining()
	}
	for _, l := range doomed {
		l.stays = r.ctx.Err() == nil
	}
	r.left = s.lsps.all(isOurs)
	r.unswept = s.over || r.ctx.Err() != nil || !s.standard && len(r.left) > 0
}

func isOurs(l *LSP) bool { return l.Ours }

// finish removes the tester's LSPs, also after an interruption, and says which may be left.
func (r *run) finish() {
	cutShort := r.ctx.Err() != nil
	r.ctx, r.log = context.WithoutCancel(r.ctx), &log{}
	if s := r.session; s != nil {
		if cutShort && r.unswept {
			s.pause(r.usualWait()) // for the answer to what was last sent
		}
		for _, l := range s.lsps.byID {
			l.stays = false
		}
	}
	r.endSession()
	if r.unswept && r.gone == "" {
		_ = r.openUsual() // if it fails, unswept stays set
		r.endSession()
	}
	var names []string
	for _, l := range r.left {
		names = append(names, fmt.Sprintf("%q (PLSP-ID %d)", readable.Escape(l.Name), l.ID))
	}
	switch {
	case r.unswept:
		r.remark("The router could not be reached for the clean-up. Remove any LSP whose name begins with " + NamePrefix + ", or run the test again, which does so.")
	case len(names) > 0:
		r.remark("The router did not delete " + readable.List(names, maxNamed) + ". Remove them there.")
	}
}
