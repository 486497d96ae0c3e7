package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// tellLSP is given the LSP as it stands, or nil if it is gone.
func (t *teller) tellLSP(router *analyze.Router, h *lspHistory, l *analyze.RouterLSP) Story {
	story := Story{Kind: OfLSP, Router: router, Steps: t.timeline(router, h)}
	name := fmt.Sprintf("%s on router %s", title(h.ref.Name, h.ref.PLSPID), readable.Address(router.Address))
	switch {
	case l == nil:
		story.Headline = name + " " + t.gone(h) + "."
	case l.IsUp():
		story.Headline = name + " " + standing(l) + "."
	default:
		if story.Headline = name + " " + standing(l) + "."; l.DownSince.Message != 0 {
			story.Headline = fmt.Sprintf("%s %s, and has not been up since %s.", name, standing(l), t.when(l.DownSince))
		}
		story.Conclusion = append(story.Conclusion, readable.Sentence(t.cause(l)))
	}
	if l != nil && l.Failure == "" {
		story.Conclusion = slices.Concat(story.Conclusion, t.controlOf(h, l), describe(l))
	}
	story.Conclusion = slices.Concat(story.Conclusion, t.doubts(router, h.sessions), findingsLine(story.Steps))
	return story
}

func (t *teller) gone(h *lspHistory) string {
	switch {
	case h.removed.Message != 0 && h.state == nil && h.deleting:
		return "was deleted at the PCE's request " + t.at(h.removed)
	case h.removed.Message != 0 && h.state == nil:
		return "was removed by the router " + t.at(h.removed)
	case h.state != nil:
		return "is gone: a later synchronization was without it"
	}
	return "was asked for, and the capture holds no report of it"
}

// controlOf says which PCE has the LSP, and for how long it had none.
func (t *teller) controlOf(h *lspHistory, l *analyze.RouterLSP) (lines []string) {
	c := &h.control
	switch {
	case c.session == nil && !l.Delegated:
		return []string{"It is delegated to no PCE."}
	case c.session == nil:
		return []string{fmt.Sprintf("It is delegated to PCE %s.", readable.Address(pceOf(l.Session)))}
	case c.released.Message != 0:
		lines = append(lines, fmt.Sprintf("It is delegated to no PCE, since it left PCE %s %s.", readable.Address(pceOf(c.session)), t.at(c.released)))
	case isLost(c.session):
		lines = append(lines, fmt.Sprintf("It has had no PCE since its session with %s ended: %s.", readable.Address(pceOf(c.session)), t.ending(c.session.Info())))
	default:
		lines = append(lines, fmt.Sprintf("It is delegated to PCE %s.", readable.Address(pceOf(c.session))))
	}
	if c.outages > 0 {
		lines = append(lines, t.failOver(&c.longest, "It", c.outages))
	}
	return lines
}

func (t *teller) failOver(h *handover, who string, outages int) string {
	to := "it again"
	if pceOf(h.to) != pceOf(h.from) {
		to = "PCE " + readable.Address(pceOf(h.to))
	}
	text := fmt.Sprintf("%s had no PCE for %s, from the end of the session with %s %s until the router delegated to %s %s.",
		who, seconds(max(0, h.withoutPCE())), readable.Address(pceOf(h.from)), t.at(h.lost), to, t.at(h.at))
	if outages > 1 {
		text += fmt.Sprintf(" That was the longest of %d such times.", outages)
	}
	return text
}

func describe(l *analyze.RouterLSP) []string {
	parts := []string{fmt.Sprint("PLSP-ID ", l.PLSPID), l.SetupType.String()}
	if l.PCEInitiated {
		parts = append(parts, "PCE-initiated")
	}
	if l.Destination.IsValid() && candidateOf(l.Steering) == nil {
		parts = append(parts, "to "+l.Destination.String())
	}
	return append([]string{strings.Join(parts, ", ") + "; " + strings.Join(stateOf(l.Session, l.LSP).describe(), "; ") + "."}, describeLeaves(l.Leaves)...)
}

func describeLeaves(leaves []analyze.Leaf) []string {
	var notUp []string
	for _, leaf := range leaves {
		if !isUp(leaf.State) {
			notUp = append(notUp, leaf.Address.String())
		}
	}
	switch {
	case len(leaves) == 0:
		return nil
	case len(notUp) == 0:
		return []string{fmt.Sprintf("Leaves of the tree: %d, all up.", len(leaves))}
	}
	return []string{fmt.Sprintf("Leaves of the tree: %d. Not up: %s.", len(leaves), readable.List(notUp, maxListed))}
}

// oneLine is an LSP in the story of something else.
func (t *teller) oneLine(l *analyze.RouterLSP) string {
	switch name := title(l.Name, l.PLSPID); {
	case l.IsUp():
		return name + " " + standing(l) + "."
	case l.Failure == "":
		return name + " " + standing(l) + ": " + t.cause(l) + "."
	case l.Name == "" && l.PLSPID == 0:
		return readable.Sentence(t.cause(l))
	default:
		return name + " does not exist: " + t.cause(l) + "."
	}
}

// timeline puts the steps of some LSPs among those of their sessions, and their findings.
func (t *teller) timeline(router *analyze.Router, lsps ...*lspHistory) (steps []Step) {
	var sessions []*analyze.Session
	for _, h := range lsps {
		for _, step := range h.steps {
			if len(lsps) > 1 {
				step.nameLSP()
			}
			steps = append(steps, step)
		}
		sessions = append(sessions, h.sessions...)
	}
	for _, s := range router.Sessions {
		if slices.Contains(sessions, s) {
			steps = append(t.sessionSteps(s, false), steps...)
		}
	}
	for _, f := range router.Findings {
		isOwn := slices.ContainsFunc(lsps, func(h *lspHistory) bool { return keyOf(f.LSPName, f.PLSPID) == keyOf(h.ref.Name, h.ref.PLSPID) })
		if f.Severity != analyze.Note && (isOwn || isOfConnection(f)) {
			steps = append(steps, findingStep(f))
		}
	}
	sortSteps(steps)
	return steps
}

func (t *teller) tellPolicies(router *analyze.Router, paths []*lspHistory, now map[lspKey]*analyze.RouterLSP) (stories []rankedStory) {
	for len(paths) > 0 {
		id := paths[0].steering.Candidate.Policy
		inOther := func(h *lspHistory) bool { return h.steering.Candidate.Policy != id }
		stories = append(stories, t.tellPolicy(router, slices.DeleteFunc(slices.Clone(paths), inOther), now))
		paths = slices.DeleteFunc(paths, func(h *lspHistory) bool { return !inOther(h) })
	}
	return stories
}

func (t *teller) tellPolicy(router *analyze.Router, paths []*lspHistory, now map[lspKey]*analyze.RouterLSP) rankedStory {
	slices.SortStableFunc(paths, func(a, b *lspHistory) int {
		return cmp.Compare(b.steering.Candidate.Preference, a.steering.Candidate.Preference)
	})
	story, first := Story{Kind: OfPolicy, Router: router, Steps: t.timeline(router, paths...)}, paths[0].steering.Candidate
	state, troubled := "has no candidate path", true
	var carrier *analyze.RouterLSP
	var sessions []*analyze.Session
	for _, h := range paths {
		l := now[keyOf(h.ref.Name, h.ref.PLSPID)]
		line := title(h.ref.Name, h.ref.PLSPID) + " " + t.gone(h) + "."
		if l != nil {
			line = t.oneLine(l)
			if l.Failure == "" && carrier == nil {
				state = "is down: no candidate path is up"
			}
			if l.IsUp() && (carrier == nil || l.State == dissect.StateActive && carrier.State != dissect.StateActive) {
				carrier, state, troubled = l, "is up, on the candidate path "+title(l.Name, l.PLSPID), false
			}
		}
		story.Conclusion, sessions = append(story.Conclusion, fmt.Sprintf("Preference %d: %s", h.steering.Candidate.Preference, line)), append(sessions, h.sessions...)
	}
	if c := carrier; c != nil && candidateOf(c.Steering) != nil && c.Steering.Candidate.Dropping {
		state, troubled = "is invalid, and drops its traffic", true
	}
	name := "The policy of " + first.Policy.String()
	if first.PolicyName != "" {
		name = fmt.Sprintf("Policy %q (%s)", first.PolicyName, first.Policy)
	}
	story.Headline = fmt.Sprintf("%s on router %s %s.", name, readable.Address(router.Address), state)
	story.Conclusion = slices.Concat(story.Conclusion, t.doubts(router, sessions), findingsLine(story.Steps))
	return rankedStory{story, troubled}
}
