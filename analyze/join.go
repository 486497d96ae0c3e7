package analyze

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trouble"
	"github.com/pcepdump/pcepdump/dissect"
)

// A knownLSP is one session's word on an LSP, or on a request for one.
type knownLSP struct {
	session *Session
	lsp     *track.LSP
	request *trouble.Request
	// heir is the session in which the word stands: this one, or a later one that continues it.
	heir *track.Session
	// others holds the LSP as the router's other sessions have it.
	others []*track.LSP
}

func (k *knownLSP) label() track.Label {
	if k.request != nil {
		return k.request.Label
	}
	label := k.lsp.Label()
	if k.session.tracked.PCC().SinceOpen {
		return label
	}
	// A session that the capture joined late may never name the LSP or its policy.
	for _, l := range k.others {
		label.Name = cmp.Or(label.Name, l.Name)
		if own := label.Steering.OrNone(); label.Steering == nil || !own.Candidate.Exists() && l.Steering.OrNone().Candidate.Exists() {
			label.Steering = l.Steering
		}
	}
	return label
}

func (k *knownLSP) last() track.Mark {
	if k.request != nil {
		return k.request.Cause.At
	}
	return k.lsp.Last
}

func (k *knownLSP) isDelegated() bool { return k.lsp != nil && k.lsp.Delegated }

// outage joins what the sessions know: only the PCE that sent an empty path knows of that.
func (k *knownLSP) outage() (joined trouble.Outage) {
	if track.IsUp(k.lsp.State) {
		return joined
	}
	joined = trouble.OutageOf(k.lsp)
	for _, l := range k.others {
		// One that was not told of the latest outage knows only an older one.
		other := trouble.OutageOf(l)
		if !track.IsUp(l.State) && l.Last.Time.Add(k.session.tracked.Network.Grace) >= joined.Since.Time {
			joined.Since, joined.Cause = cmp.Or(joined.Since, other.Since), cmp.Or(joined.Cause, other.Cause)
		}
	}
	if joined.Cause.Text == "" {
		joined.Cause = trouble.Apparent(k.lsp, k.isDelegated())
	}
	return joined
}

// outranks reports that its word counts for more than the other's on the same LSP.
func (k *knownLSP) outranks(other *knownLSP) bool {
	ours, theirs := k.heir, other.heir
	switch {
	case ours == theirs:
	case outlives(ours, theirs), outlives(theirs, ours):
		return outlives(ours, theirs)
	case k.isDelegated() != other.isDelegated():
		return k.isDelegated()
	}
	return k.last().Time > other.last().Time
}

// outlives reports that the router went on with one session after it had lost the other.
func outlives(s, other *track.Session) bool {
	lost := other.Over || describeSilence(other) != ""
	return (lost || other.Conn.Capture != s.Conn.Capture) && s.ID > other.ID && s.First.Time >= other.Last.Time ||
		lost && (!s.Over || s.Now.Since(other.Now) > s.Network.Grace) && s.Now > other.Last.Time
}

// An lspName joins an LSP across sessions: by its name, or without one by its PLSP-ID.
type lspName struct {
	name string
	id   dissect.PLSPID
}

// known yields one word on each LSP of the router, and on each failed request that
// neither an LSP nor a later request has outdated.
func (r *Router) known(yield func(knownLSP) bool) {
	requests := r.latestRequests()
	for k := range r.existing {
		if len(requests) > 0 && k.label().Name != "" {
			delete(requests, trouble.Wish{Name: k.label().Name})
		}
		if !yield(k) {
			return
		}
	}
	for _, k := range requests {
		if k.request.Outcome != trouble.Granted && !yield(k) {
			return
		}
	}
}

func (r *Router) existing(yield func(knownLSP) bool) {
	if len(r.Sessions) != 1 {
		slices.Values(r.joinLSPs())(yield)
		return
	}
	s := r.Sessions[0]
	for l := range s.table().LSPs {
		if !yield(knownLSP{session: s, lsp: l}) {
			return
		}
	}
}

// maxJoined is how many of a router's latest sessions that have reports are joined.
const maxJoined = 16

func (r *Router) joinLSPs() (known []knownLSP) {
	var sessions []*Session
	heirs := map[*Session]*track.Session{}
	for i, s := range slices.Backward(r.Sessions) {
		heirs[s] = s.tracked
		for _, later := range r.Sessions[i+1 : min(len(r.Sessions), i+maxJoined)] {
			if later.tracked.Continues(s.tracked) {
				heirs[s] = heirs[later]
				break
			}
		}
		if s.table().Reporting && len(sessions) < maxJoined {
			sessions = append(sessions, s)
		}
	}
	at := map[lspName]int{}
	add := func(word knownLSP, name lspName) {
		if i, found := at[name]; found {
			known[i].join(word)
		} else {
			at[name], known = len(known), append(known, word)
		}
	}
	var nameless []knownLSP
	for _, s := range sessions {
		for l := range s.table().LSPs {
			word, name := knownLSP{session: s, lsp: l, heir: heirs[s]}, lspName{name: l.Name}
			if l.Name == "" {
				nameless = append(nameless, word)
				continue
			}
			if i, taken := at[name]; taken && known[i].session == s {
				name.id = l.ID
			}
			add(word, name)
		}
	}
	for _, word := range nameless {
		add(word, nameOf(word, sessions))
	}
	return slices.DeleteFunc(known, func(k knownLSP) bool { return slices.ContainsFunc(sessions, k.isGoneFrom) })
}

// nameOf takes the name of an LSP from another session, if that has one with its PLSP-ID and its ends.
func nameOf(word knownLSP, sessions []*Session) lspName {
	ours := word.lsp.LatestPath()
	for _, s := range sessions {
		if l := s.table().PeekLSP(word.lsp.ID); l != nil && l.Name != "" && ours != nil && l.LatestPath() != nil && l.LatestPath().Tunnel == ours.Tunnel {
			return lspName{name: l.Name}
		}
	}
	return lspName{id: word.lsp.ID}
}

func (k *knownLSP) join(word knownLSP) {
	if word.outranks(k) {
		k.session, k.heir, k.lsp, word.lsp = word.session, word.heir, word.lsp, k.lsp
	}
	k.others = append(k.others, word.lsp)
}

// isGoneFrom reports that a session shows the router to have removed the LSP since this word.
func (k *knownLSP) isGoneFrom(s *Session) bool {
	t, l := s.table(), k.lsp
	if s == k.session || slices.ContainsFunc(k.others, func(other *track.LSP) bool { return t.PeekLSP(other.ID) == other }) {
		return false
	}
	// The sessions are told of one change in any order. After a gap, the removal of an old path can look like that of the LSP.
	removed := trouble.RemovedAt(t, k.label().Name)
	if removed != 0 && !k.reportedAfter(removed.Add(s.tracked.Network.Grace)) && (removed > l.Last.Time || outlives(s.tracked, k.heir)) {
		return true
	}
	// A PCC may tell a second PCE late. A table that is complete with no synchronization was inherited.
	hadTime := t.Sync.Skippable || t.Sync.End.Time > l.Last.Time || s.tracked.Now.Since(l.Last.Time) > s.tracked.Network.AnswerWindow
	return t.Complete() && hadTime && outlives(s.tracked, k.heir)
}

func (k *knownLSP) reportedAfter(then track.Instant) bool {
	return k.lsp.Last.Time > then || slices.ContainsFunc(k.others, func(l *track.LSP) bool { return l.Last.Time > then })
}

// latestRequests returns the last one for each wish, of all the router's sessions.
func (r *Router) latestRequests() map[trouble.Wish]knownLSP {
	latest := map[trouble.Wish]knownLSP{}
	for _, s := range r.Sessions {
		for wish, request := range trouble.RequestsOf(s.table()).ByWish {
			if earlier, found := latest[wish]; !found || earlier.last().Message < request.Cause.At.Message {
				latest[wish] = knownLSP{session: s, request: &request}
			}
		}
	}
	return latest
}
