package ui

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

const helpTitle = "Keys"

// A page is text that covers the views until Esc.
type page struct {
	title string
	lines func(width int) []paint.Line
	// onClose, if set, undoes what the page did to the terminal.
	onClose func()
	pane    pane
}

func (p *page) draw(area paint.Area) {
	p.pane.showText(area, bold(p.title), true, p.lines(area.Width-2))
}

func (a *App) closePage() {
	if a.page != nil {
		a.page, a.afterKey = nil, a.page.onClose
	}
}

func (a *App) toggleHelp() {
	wasOpen := a.page != nil && a.page.title == helpTitle
	if a.closePage(); !wasOpen {
		a.page = &page{title: helpTitle, lines: helpLines}
	}
}

// helpLines lays the key table out, in two columns where they fit.
func helpLines(width int) []paint.Line {
	const twoColumns = 140
	if width < twoColumns {
		return helpSections(width, finding, sifting, moving, keeping)
	}
	half := width / 2
	return detail.SideBySide([][]paint.Line{helpSections(half-3, finding, sifting), helpSections(half, moving, keeping)}, half, half)
}

func helpSections(width int, sections ...string) []paint.Line {
	const keysWidth = 17
	var lines []paint.Line
	for i, section := range sections {
		if i > 0 {
			lines = append(lines, nil)
		}
		lines = append(lines, bold(section))
		for _, b := range bindings() {
			if b.section == section {
				keys := paint.Text(paint.Accent|paint.Bold, strings.Join(b.keys, " ")).Wrap(keysWidth-2, 0)
				lines = append(lines, detail.SideBySide([][]paint.Line{nil, keys, plain(b.help).Wrap(width-keysWidth-2, 0)}, 2, keysWidth, width)...)
			}
		}
	}
	return lines
}

func (a *App) showAbout() { a.page = &page{title: "About this capture", lines: a.aboutLines} }

func (a *App) aboutLines(width int) []paint.Line {
	s := detail.Sheet{Width: width, LabelWidth: 11}
	outcome, stats := &a.status.Outcome, &a.status.Stats
	s.Item("Verdict", a.verdict())
	for _, reason := range a.reasons() {
		s.Item("", plain(reason))
	}
	s.Item("Rules", plain(outcome.RulesPhrase()))
	for _, remark := range a.remarks() {
		s.Item("Remark", plain(remark))
	}
	if a.status.Err != nil {
		s.Item("Failure", plain(a.status.Err.Error()))
	}
	s.Gap()
	s.Item("Read", plain(fmt.Sprintf("%s, %s, %s; %s dropped, %s", words.Count(stats.Packets, "packet"), words.Count(a.status.Result.Messages, "message"),
		words.Count(len(a.status.Result.Sessions), "session"), words.Number(stats.Dropped), words.Count(stats.Gaps, "gap"))))
	s.Item("Interface", plain(a.input.Interface))
	for i, file := range a.input.Files {
		s.Item(fmt.Sprintf("File %d", i+1), plain(file.Name))
	}
	s.Item("pcepdump", plain(a.saver.Version))
	return s.Lines
}
