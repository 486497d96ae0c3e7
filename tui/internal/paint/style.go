// Package paint composes a screen from styled text, and then shows it.
//
// Text is never parsed for markup, so a name from the wire cannot restyle
// anything. Composing touches no terminal, so it can be done under a lock.
package paint

import (
	"strings"
	"unicode/utf8"

	"github.com/gdamore/tcell/v2"
)

// A Style is one tone and any attributes, joined with |.
type Style uint16

// The tones. None sets a background, so the terminal's own shows through.
const (
	Plain Style = iota
	Faint
	Accent
	Good
	Error
	Warning
	Note
	PCC
	PCE

	toneMask Style = 0xff
)

// The attributes, which show also without colour.
const (
	Bold Style = 0x100 << iota
	Reverse
	Underline
)

// colours gives each tone a mid-tone that reads on both light and dark
// backgrounds, and a stand-in for terminals of 8 or 16 colours.
var colours = [...]struct{ rich, basic tcell.Color }{
	Faint:   {tcell.Color244, tcell.ColorDefault},
	Accent:  {tcell.Color32, tcell.ColorTeal},
	Good:    {tcell.Color34, tcell.ColorGreen},
	Error:   {tcell.Color167, tcell.ColorMaroon},
	Warning: {tcell.Color172, tcell.ColorOlive},
	Note:    {tcell.Color32, tcell.ColorTeal},
	PCC:     {tcell.Color30, tcell.ColorTeal},
	PCE:     {tcell.Color134, tcell.ColorPurple},
}

// On returns the style for a terminal with this many colours.
func (s Style) On(terminalColours int) tcell.Style {
	style := tcell.StyleDefault.Bold(s&Bold != 0).Reverse(s&Reverse != 0).Underline(s&Underline != 0)
	tone := s & toneMask
	switch {
	case terminalColours >= 256:
		return style.Foreground(colours[tone].rich)
	case tone == Faint:
		return style.Dim(true)
	case terminalColours >= 8:
		return style.Foreground(colours[tone].basic)
	default:
		// Given a colour here, tcell would show a dark one as reverse video.
		return style
	}
}

// inASCII replaces each symbol of the UI, for a locale that is not UTF-8. tcell's
// own fallback is the line-drawing set, which few terminals have arrows or § in.
func inASCII(r rune) rune {
	const symbols, standIns = "✗▲•→←↑↓▶◀▸▾›…§─│┌┐└┘├┤●○µ", `X!*><^v><>v>~S-|++++++*ou`
	if r >= utf8.RuneSelf {
		if before, _, found := strings.Cut(symbols, string(r)); found {
			return rune(standIns[utf8.RuneCountInString(before)])
		}
	}
	return r
}
