package story

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxListed is how many LSPs, sessions or routers a conclusion names.
const maxListed = 10

func (t *teller) tellRouter(router *analyze.Router, histories []*routerHistory) Story {
	story := Story{Kind: OfRouter, Router: router}
	story.Headline = fmt.Sprintf("Router %s %s.", readable.Address(router.Address), routerStanding(router))
	for _, f := range router.Findings {
		if f.Severity != analyze.Note {
			story.Steps = append(story.Steps, findingStep(f))
			if isOfConnection(f) && len(story.Conclusion) < maxListed {
				story.Conclusion = append(story.Conclusion, t.trouble(f))
			}
		}
	}
	story.Conclusion = slices.Concat(t.failOvers(histories), story.Conclusion, t.sessionLines(router), t.lspLines(router), findingsLine(story.Steps))
	var steps []Step
	for _, history := range histories {
		for _, h := range history.order {
			steps = append(steps, slices.DeleteFunc(slices.Clone(h.steps), func(step Step) bool { return step.gist == "" })...)
		}
		steps = append(steps, history.unnamed...)
	}
	sortSteps(steps)
	story.Steps = append(fold(steps), story.Steps...)
	for _, s := range slices.Backward(router.Sessions) {
		story.Steps = append(t.sessionSteps(s, true), story.Steps...)
	}
	sortSteps(story.Steps)
	return story
}

func routerStanding(router *analyze.Router) string {
	var pces []string
	cameUp := false
	for _, s := range router.Sessions {
		info := s.Info()
		if cameUp = cameUp || info.State != analyze.Opening && info.PCC.Messages > 1 && info.PCE.Messages > 1 || info.LSPs > 0; !isLost(s) && info.State != analyze.Opening {
			pces = append(pces, readable.Address(pceOf(s)))
		}
	}
	switch {
	case len(pces) > 0:
		return "has a session with " + readable.Plural(len(pces), "PCE") + " " + readable.List(pces, maxListed) + healthClause(router.Health())
	case cameUp:
		return "has no session any more" + healthClause(router.Health())
	}
	return "cannot connect: no session of it came up"
}

func healthClause(h analyze.Health) string {
	var parts []string
	for _, part := range [...]struct {
		count int
		word  string
	}{{h.Up, "up"}, {h.Pending, "going-up or going-down"}, {h.Down, "down"}, {h.Refused, "refused"}, {h.NoPath, "without a path"}, {h.Unanswered, "unanswered"}} {
		if part.count > 0 {
			parts = append(parts, fmt.Sprint(part.count, " ", part.word))
		}
	}
	if len(parts) == 0 {
		return ", and no LSP"
	}
	return ". Its LSPs, as last reported: " + strings.Join(parts, ", ")
}

// sessionLines tells how the last session with each PCE stands, unless all is well with it.
func (t *teller) sessionLines(router *analyze.Router) (lines []string) {
	var told []netip.Addr
	for _, s := range slices.Backward(router.Sessions) {
		if slices.Contains(told, pceOf(s)) || len(told) == maxListed {
			continue
		}
		told = append(told, pceOf(s))
		switch info := s.Info(); {
		case isLost(s):
			lines = append(lines, fmt.Sprintf("Its last session with PCE %s ended: %s.", readable.Address(pceOf(s)), t.ending(info)))
			if info.Complete && info.LSPs > 0 && info.Synchronized.Message == 0 && !info.PCC.Capabilities.DBVersion {
				lines = append(lines, "That session never finished its synchronization, so the router may have more LSPs.")
			}
		case info.State != analyze.Up:
			lines = append(lines, fmt.Sprintf("Its session with PCE %s was still %s at the end.", readable.Address(pceOf(s)), info.State))
		case !info.Complete:
			lines = append(lines, fmt.Sprintf("It may have more LSPs: in session %d, %s.", s.ID(), info.Blind))
		}
	}
	return lines
}

// lspLines gives the cause for each LSP that is not up, those that have one first.
func (t *teller) lspLines(router *analyze.Router) (lines []string) {
	var unexplained []string
	more := 0
	for l := range router.LSPs() {
		switch {
		case l.IsUp():
		case l.Reason == "":
			unexplained = append(unexplained, title(l.Name, l.PLSPID))
		case len(lines) < maxListed:
			lines = append(lines, t.oneLine(&l))
		default:
			more++
		}
	}
	if more > 0 {
		lines = append(lines, fmt.Sprintf("And %d more with a cause; pcepdump show lsps lists all.", more))
	}
	if len(unexplained) > 0 {
		lines = append(lines, fmt.Sprintf("The capture holds no cause why %s %s not up.", readable.List(unexplained, 3), isOrAre(len(unexplained))))
	}
	return lines
}

// failOvers tells of the LSPs that lost their PCE with a session: those that still have none, and the longest wait of the others.
func (t *teller) failOvers(histories []*routerHistory) (lines []string) {
	var longest *handover
	var stranded, waited []string
	outages := 0
	for _, history := range histories {
		for _, h := range history.order {
			c, name := &h.control, title(h.ref.Name, h.ref.PLSPID)
			if h.state != nil && c.session != nil && c.released.Message == 0 && isLost(c.session) {
				stranded = append(stranded, name)
			}
			switch outages = max(outages, c.outages); {
			case c.outages == 0:
			case longest == nil || c.longest.withoutPCE() > longest.withoutPCE()+time.Second:
				longest, waited = &c.longest, []string{name}
			case c.longest.from == longest.from && c.longest.withoutPCE() > longest.withoutPCE()-time.Second:
				waited = append(waited, name)
			}
		}
	}
	if len(stranded) > 0 {
		lines = append(lines, fmt.Sprintf("Since a session ended, no PCE has controlled %s.", readable.List(stranded, 3)))
	}
	if longest != nil {
		lines = append(lines, t.failOver(longest, readable.List(waited, 3), outages))
	}
	return lines
}

// fold makes one step of those with the same gist that follow each other closely.
func fold(steps []Step) (folded []Step) {
	const fewest, within = 3, 2 * time.Second
	for len(steps) > 0 {
		first, run := steps[0], 1
		for run < len(steps) && steps[run].gist == first.gist && steps[run].Time.Sub(steps[run-1].Time) <= within {
			run++
		}
		switch {
		case run < fewest && first.lsp != "":
			first.nameLSP()
			run = 1
		case run < fewest:
			run = 1
		case first.lsp == "":
			first.Text = fmt.Sprint(run, " ", first.gist)
		default:
			first.Text = fmt.Sprintf("%s, %s and %d more %s", first.lsp, steps[1].lsp, run-2, first.gist)
		}
		folded, steps = append(folded, first), steps[run:]
	}
	return folded
}
