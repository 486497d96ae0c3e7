package story

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Tell returns a story for each thing that the subject names, those in trouble first.
// If it names none, the error has the nearest names.
func (r *Recorder) Tell(result analyze.Result, files []string) ([]Story, error) {
	t, routers := teller{r, files}, result.Routers()
	var troubled, sound []Story
	for _, router := range routers {
		for _, told := range t.tellAbout(router) {
			if told.troubled {
				troubled = append(troubled, told.Story)
			} else {
				sound = append(sound, told.Story)
			}
		}
	}
	stories := slices.Concat(troubled, sound, t.tellPCEs(routers))
	if len(stories) == 0 {
		stories = t.tellDestinations(routers)
	}
	if len(stories) == 0 {
		return nil, r.notFound(routers)
	}
	return stories, nil
}

type rankedStory struct {
	Story
	troubled bool
}

func (t *teller) tellAbout(router *analyze.Router) (stories []rankedStory) {
	histories := t.historiesOf(router)
	if t.subject.isAddress(router.Address) || t.subject.isName(router.SpeakerID) ||
		slices.ContainsFunc(router.Sessions, func(s *analyze.Session) bool { return t.subject.isAddress(s.Address(pccSide(s)).Addr()) }) {
		return []rankedStory{{Story: t.tellRouter(router, histories)}}
	}
	if !slices.ContainsFunc(histories, func(h *routerHistory) bool { return len(h.order) > 0 }) {
		return nil
	}
	now := map[lspKey]*analyze.RouterLSP{}
	for l := range router.LSPs() {
		now[keyOf(l.Name, l.PLSPID)] = &l
	}
	var paths []*lspHistory
	for _, history := range histories {
		for _, h := range history.order {
			if l := now[keyOf(h.ref.Name, h.ref.PLSPID)]; t.subject.isPolicy(h.steering) {
				paths = append(paths, h)
			} else {
				stories = append(stories, rankedStory{t.tellLSP(router, h, l), l == nil || !l.IsUp()})
			}
		}
	}
	return append(t.tellPolicies(router, paths, now), stories...)
}

// tellDestinations takes an address that is no router's or PCE's for the tail end of LSPs.
func (t *teller) tellDestinations(routers []*analyze.Router) (stories []Story) {
	for _, router := range routers {
		if len(t.subject.addresses) == 0 {
			break
		}
		story := Story{Kind: OfRouter, Router: router}
		for l := range router.LSPs() {
			if t.subject.isAddress(l.Destination) {
				story.Conclusion = append(story.Conclusion, t.oneLine(&l))
			}
		}
		if story.Headline = fmt.Sprintf("%s is the tail end of these LSPs of router %s.", t.subject.addresses[0], readable.Address(router.Address)); len(story.Conclusion) > 0 {
			stories = append(stories, story)
		}
	}
	return stories
}

func (r *Recorder) notFound(routers []*analyze.Router) error {
	const offered, longest = 5, 255
	if len(routers) == 0 {
		return errors.New("the capture has no PCEP session, and no attempt at one; pcepdump check says what it holds")
	}
	type candidate struct {
		name     string
		distance int
	}
	var nearest []candidate
	word := strings.ToLower(r.subject.word[:min(len(r.subject.word), longest)])
	offer := func(name, shown string) {
		if name == "" || len(name) > longest || slices.ContainsFunc(nearest, func(c candidate) bool { return c.name == shown }) {
			return
		}
		distance := levenshtein.ComputeDistance(word, strings.ToLower(name))
		if strings.Contains(strings.ToLower(name), word) {
			distance = 1
		}
		nearest = append(nearest, candidate{shown, distance})
		slices.SortStableFunc(nearest, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
		nearest = nearest[:min(len(nearest), offered)]
	}
	for _, router := range routers {
		if len(r.subject.addresses) > 0 {
			offer(router.Address.String(), router.Address.String())
			continue
		}
		for l := range router.LSPs() {
			offer(l.Name, strconv.Quote(l.Name))
			if c := candidateOf(l.Steering); c != nil {
				offer(c.PolicyName, strconv.Quote(c.PolicyName))
				offer(fmt.Sprint("color:", c.Policy.Color), fmt.Sprint("color:", c.Policy.Color))
			}
		}
	}
	text := fmt.Sprintf("no LSP, policy, router or PCE in the capture is %q", r.subject.word)
	if len(nearest) == 0 {
		return errors.New(text + ", and no LSP has a name there; see pcepdump show lsps, and ask for one as in plsp-id:7")
	}
	var shown []string
	for _, c := range nearest {
		shown = append(shown, c.name)
	}
	return fmt.Errorf("%s; the nearest %s %s. pcepdump show lsps lists all", text, isOrAre(len(shown)), readable.List(shown, offered))
}

func isOrAre(count int) string {
	if count == 1 {
		return "is"
	}
	return "are"
}
