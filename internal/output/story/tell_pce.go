package story

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

func (t *teller) tellPCEs(routers []*analyze.Router) (stories []Story) {
	for _, address := range t.subject.addresses {
		if story := t.tellPCE(address, routers); len(story.Steps) > 0 {
			stories = append(stories, story)
		}
	}
	return stories
}

func (t *teller) tellPCE(address netip.Addr, routers []*analyze.Router) Story {
	story := Story{Kind: OfPCE}
	var connected int
	var troubles, lost []string
	for _, router := range routers {
		var last *analyze.Session
		for _, s := range router.Sessions {
			if pceOf(s) == address {
				last = s
				for _, step := range t.sessionSteps(s, false) {
					step.Text = fmt.Sprintf("Router %s: %s", readable.Address(router.Address), step.Text)
					story.Steps = append(story.Steps, step)
				}
			}
		}
		if last != nil && isLost(last) {
			lost = append(lost, fmt.Sprintf("Its last session with router %s ended: %s.", readable.Address(router.Address), t.ending(last.Info())))
		} else if last != nil {
			connected++
		}
		for _, f := range router.Findings {
			if f.Severity != analyze.Note && pceOf(f.Session) == address && (isOfConnection(f) || f.OffenderRole() == analyze.PCE) {
				if story.Steps = append(story.Steps, findingStep(f)); isOfConnection(f) {
					troubles = append(troubles, t.trouble(f))
				}
			}
		}
	}
	sortSteps(story.Steps)
	story.Headline = fmt.Sprintf("PCE %s has a session with %s.", address, readable.Count(connected, "router"))
	story.Conclusion = slices.Concat(firstFew(troubles), firstFew(lost), findingsLine(story.Steps))
	return story
}

func firstFew(lines []string) []string {
	if len(lines) <= maxListed {
		return lines
	}
	return append(lines[:maxListed:maxListed], fmt.Sprintf("And %d more like these; pcepdump show routers lists all.", len(lines)-maxListed))
}
