package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// ActivePath returns the candidate path that a policy's traffic goes into, or 0.
func (p *PCC) ActivePath(policy PolicyID) dissect.PLSPID {
	if t := first(p.candidates(policy), func(t *tunnel) bool { return t.active }); t != nil {
		return t.PLSPID
	}
	return 0
}

// candidates returns a policy's paths, the best first (RFC 9256 §2.9).
func (p *PCC) candidates(policy PolicyID) []*tunnel {
	paths := slices.DeleteFunc(slices.Clone(p.tunnels), func(t *tunnel) bool { return t.Candidate.Policy != policy })
	slices.SortFunc(paths, func(t, u *tunnel) int {
		a, b := t.Candidate, u.Candidate
		return cmp.Or(cmp.Compare(b.Preference, a.Preference), cmp.Compare(b.Origin, a.Origin),
			a.Originator.Compare(b.Originator), cmp.Compare(b.Discriminator, a.Discriminator))
	})
	return paths
}

// announceAndSelect reports a change, and then what it does to the other paths of the LSP's policy.
func (p *PCC) announceAndSelect(t *tunnel, n news) {
	var affected []*tunnel
	if t.Candidate.Exists() {
		affected = p.selectPath(t)
		n.path = *t.Newest()
	}
	p.announce(t, n)
	for _, other := range affected {
		if other != t {
			p.announce(other, news{path: *other.Newest()})
		}
	}
}

// selectPath activates the best valid path of a changed LSP's policy, or else the
// best that drops (RFC 9862 §5.2.3). It returns the paths whose state that changes.
func (p *PCC) selectPath(changed *tunnel) (affected []*tunnel) {
	paths := p.candidates(changed.Candidate.Policy)
	former := cmp.Or(first(paths, func(t *tunnel) bool { return t.active }), when(changed.active, changed))
	best := cmp.Or(first(paths, func(t *tunnel) bool { return t.valid }), first(paths, func(t *tunnel) bool { return t.Candidate.DropsIfInvalid }))
	if former != nil && best != nil && former != best {
		p.note(ActivePathChanged, best.Name)
	}
	for _, t := range paths {
		t.active = t == best
		dropping, state := t.active && !t.valid, dissect.StateDown
		switch {
		case t.active && t.valid && p.style.marksActivePath:
			state = dissect.StateActive
		case t.valid || dropping:
			state = dissect.StateUp
		}
		if dropping != t.Candidate.Dropping {
			p.note(cmp.Or(when(dropping, StartedDropping), StoppedDropping), t.Name)
		}
		if dropping != t.Candidate.Dropping || state != t.Newest().State {
			t.Candidate.Dropping, t.Newest().State = dropping, state
			affected = append(affected, t)
		}
	}
	return affected
}

// noteCandidate tells of a path that has just been added.
func (p *PCC) noteCandidate(t *tunnel) {
	p.note(cmp.Or(when(t.Initiated, InitiatedCandidate), ConfiguredCandidate), t.Name)
	if slices.ContainsFunc(p.candidates(t.Candidate.Policy), func(other *tunnel) bool { return other.Initiated != t.Initiated }) {
		p.note(MixedOrigins, t.Name)
	}
}
