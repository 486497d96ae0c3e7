// Package page holds what the HTML reports share: their look, and the ladder.
package page

import (
	_ "embed" // for the style and the ladder
	"html/template"
)

var (
	//go:embed page.css
	style string
	//go:embed ladder.html
	ladderTemplate string
)

// Style returns the style sheet.
func Style() template.CSS { return template.CSS(style) }

// Parse reads a page's template, which may call "ladder" with a Ladder.
func Parse(text string) (*template.Template, error) {
	return template.New("page").Parse(text + ladderTemplate)
}

// A Ladder is an exchange between two ends. All its text is safe to print.
type Ladder struct {
	// OfLines says that its frames are lines of a log.
	OfLines     bool
	Left, Right End
	Rungs       []Rung
}

// An End is the head of a lifeline.
type End struct{ Role, Name string }

// A Side is one of the two ends.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// A Rung is a message, something else that happened, or a run of messages left out.
type Rung struct {
	Frame  int
	Offset string
	// From is empty unless the rung is a message.
	From          Side
	Label, Detail string
	// Tag says what the rung is to the finding, and Own that it is the finding's place.
	Tag string
	Own bool
}
