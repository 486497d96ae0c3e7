package ui

import (
	"errors"
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"
	"github.com/rivo/tview"

	"github.com/pcepdump/pcepdump/internal/output/filter"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// A prompt takes one line of text in place of the footer.
type prompt struct {
	label string
	// guide stands above the line.
	guide []paint.Line
	// accept acts on the text. If it fails, the prompt stays and shows why.
	accept func(text string) error
	// complete, if set, is Tab.
	complete func(text string) string

	field   *tview.InputField
	problem error
	area    paint.Area // of the field
}

func (a *App) ask(p *prompt, text string) {
	p.field = tview.NewInputField().SetFieldStyle(tcell.StyleDefault)
	p.field.SetBackgroundColor(tcell.ColorDefault)
	p.field.Focus(func(tview.Primitive) {})
	p.field.SetText(text)
	a.prompt = p
}

func (p *prompt) onKey(a *App, event *tcell.EventKey) {
	switch text := p.field.GetText(); event.Key() {
	case tcell.KeyEscape:
		a.prompt = nil
	case tcell.KeyEnter:
		if p.problem = p.accept(text); p.problem == nil && a.prompt == p {
			a.prompt = nil
		}
	case tcell.KeyTab:
		if p.complete != nil {
			p.field.SetText(p.complete(text))
		}
	default:
		p.field.InputHandler()(event, func(tview.Primitive) {})
		if p.field.GetText() != text {
			p.problem = nil
		}
	}
}

func (p *prompt) paste(text string) {
	text = strings.NewReplacer("\n", " ", "\t", " ").Replace(strings.TrimRight(text, "\n"))
	p.field.PasteHandler()(text, func(tview.Primitive) {})
	p.problem = nil
}

// draw returns the area above the prompt.
func (p *prompt) draw(area paint.Area) paint.Area {
	label := paint.Text(paint.Accent|paint.Bold, " "+p.label+" ")
	var lines []paint.Line
	for _, paragraph := range p.guide {
		lines = append(lines, plain(" ").Join(paragraph).Wrap(area.Width-1, 1)...)
	}
	lines = append(lines, p.describeProblem(label.Width(), area.Width)...)
	lines = lines[max(len(lines)-(area.Height-4), 0):]
	lines = slices.Concat([]paint.Line{faint(paint.Repeat("─", area.Width))}, lines, []paint.Line{label})

	area, own := area.SplitBottom(len(lines))
	own.PutAll(lines)
	_, last := own.SplitBottom(1)
	_, p.area = last.SplitLeft(label.Width())
	return area
}

// describeProblem points down at the mistake, or names its place if the text has scrolled.
func (p *prompt) describeProblem(margin, width int) []paint.Line {
	if p.problem == nil {
		return nil
	}
	red := func(text string) paint.Line { return plain(text).Restyle(paint.Error | paint.Bold) }
	mistake, located := errors.AsType[*filter.Error](p.problem)
	if !located {
		return red(" ✗ "+p.problem.Error()).Wrap(width, 3)
	}
	lines := red(" ✗ "+mistake.Problem).Wrap(width, 3)
	expression, column := mistake.Pointer()
	if margin+len(expression) < width-1 {
		return append(lines, red(paint.Spaces(margin+column)+"↓"))
	}
	rest := []rune(mistake.Expression)
	return append(lines, red("   at: "+string(rest[min(mistake.Column, len(rest)):])))
}

func (p *prompt) showField(screen tcell.Screen) {
	if p.area.Width > 0 {
		p.field.SetRect(p.area.X, p.area.Y, p.area.Width, 1)
		p.field.Draw(screen)
	}
}
