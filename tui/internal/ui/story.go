package ui

import (
	"fmt"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// A storyPane has a row for the headline, for each line of the conclusion and for each step.
type storyPane struct {
	pane
	app   *App
	story *history.Story // nil while there is no subject
	of    storyKey
	// edition is that of the table that the subject was last taken from.
	edition int
}

// A routerID tells a router from the others, in any epoch.
type routerID struct {
	address   netip.Addr
	speakerID string
}

func idOf(router *analyze.Router) routerID { return routerID{router.Address, router.SpeakerID} }

type storyKey struct {
	moment moment
	router routerID
	lsp    analyze.LSPRef
}

func newStoryPane(a *App) storyPane { return storyPane{app: a, pane: pane{choose: func(int) {}}} }

// follow keeps to a router or, unless it is nil, to an LSP of it.
func (p *storyPane) follow(router *analyze.Router, lsp *analyze.RouterLSP, edition int) {
	a := p.app
	key := storyKey{moment: a.epochThen().moment, router: idOf(router)}
	if lsp != nil {
		key.lsp = refTo(lsp.LSP)
	}
	if p.story == nil || key != p.of {
		p.story, p.of, p.edition, p.cursor, p.top = a.history.NewStory(a.past), key, -1, 0, 0
	}
	if a.past != nil {
		edition = 0 // a later one only adds other routers
	}
	if edition != p.edition && (p.story.Done() || a.status.Ended) {
		p.story.Follow(router, lsp)
		p.edition = edition
	}
	rows := 0
	if p.story.Headline != "" {
		rows = p.firstStep() + len(p.story.Steps)
	}
	p.place(rows, p.cursor)
}

// Advance makes the pane a history.Task.
func (p *storyPane) Advance(deadline time.Time) bool {
	return p.story == nil || p.story.Advance(deadline)
}

func (p *storyPane) firstStep() int { return 1 + len(p.story.Conclusion) }

// open is Enter in the view, whose last pane this is.
func (p *storyPane) open() {
	switch a := p.app; {
	case a.focused() != &p.pane:
		a.focus = len(a.view.panes()) - 1
	case p.cursor < p.firstStep():
		p.moveTo(p.firstStep())
	default:
		p.openStep(p.story.Steps[p.cursor-p.firstStep()])
	}
}

func (p *storyPane) openStep(step story.Step) {
	a, id := p.app, p.story.MessageOf(step)
	switch {
	case step.Finding != nil && id == 0:
		a.drill(a.findings, history.Subject{})
		a.findings.pick(step.Finding)
	case step.Finding != nil && a.past == nil:
		a.showFinding(step.Finding)
	case a.showMessage(id, dissect.Span{}) && step.Message == 0:
		a.tell("Frame %d is not a PCEP message. This is the last one before it.", step.Frame.Number)
	}
}

func (p *storyPane) openHint() string {
	switch {
	case p.app.focused() != &p.pane:
		return "history"
	case p.story == nil || p.cursor < p.firstStep():
		return "steps"
	}
	return "go to it"
}

func (p *storyPane) draw(area paint.Area) {
	a, s := p.app, p.story
	title := bold("History")
	if p.rows > 0 {
		title = title.Join(faint("  " + words.Count(len(s.Steps), "step")))
	} else {
		title = title.Add(paint.Accent, fmt.Sprintf("  %d%% replayed", s.Percent()))
	}
	if s.Partial() {
		title = title.Add(paint.Warning, ", from the messages that are left")
	}
	frameWidth, timeWidth := 0, 0
	if len(s.Steps) > 0 {
		last := s.Steps[len(s.Steps)-1]
		frameWidth, timeWidth = len(words.Frame(last.Frame, a.files())), a.timeOf(last.Time, area.Width).Width()
	}
	focused := a.focused() == &p.pane
	p.showWrapped(drawRule(area, title, focused), focused, func(row int) []paint.Line {
		switch {
		case row == 0:
			return a.named(s.Headline).Restyle(paint.Bold).Wrap(area.Width-2, 0)
		case row < p.firstStep():
			return a.named(s.Conclusion[row-1]).Wrap(area.Width-2, 2)
		}
		step := s.Steps[row-p.firstStep()]
		mark, text := detail.Mark(""), a.named(step.Text)
		if f := step.Finding; f != nil {
			mark, text = detail.Mark(f.Severity), text.Restyle(detail.Tone(f.Severity))
		}
		frame := plain(words.Frame(step.Frame, a.files()))
		margin := mark.Join(frame.FitRight(max(frameWidth, frame.Width())+1)).Join(a.timeOf(step.Time, area.Width).FitRight(timeWidth+2)).Add(paint.Plain, "  ")
		return margin.Join(text).Wrap(area.Width-2, margin.Width())
	})
	if more := p.rows - 1 - p.rowAt(max(p.area.Height-1, 0)); more > 0 {
		area.PutRight(0, faint(fmt.Sprintf(" ↓ %d more ─", more)))
	}
}
