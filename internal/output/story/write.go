package story

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// The text is kept short by these, unless all of it is asked for.
const (
	maxStories = 5
	firstSteps = 5
	lastSteps  = 25
)

// A Page is stories, and how to write them.
type Page struct {
	Stories []Story
	Files   []string
	Style   present.Style
	// Full leaves no story or step out of the text.
	Full bool
}

// WriteText writes for people.
func (p *Page) WriteText(w io.Writer) error {
	out, names := bufio.NewWriter(w), p.Style.Names
	for i, story := range p.Stories {
		if i >= maxStories && !p.Full {
			p.writeRest(out, p.Stories[i:])
			break
		}
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintln(out, p.Style.Paint(present.Bold, names.In(story.Headline)))
		for _, line := range story.Conclusion {
			fmt.Fprint(out, p.Style.Paragraph(names.In(line)))
		}
		p.writeSteps(out, story.Steps)
	}
	return out.Flush()
}

func (p *Page) writeRest(out *bufio.Writer, rest []Story) {
	fmt.Fprintf(out, "\nAnd %d more; choose a router with --host, or see all with --full:\n", len(rest))
	for _, story := range rest[:min(len(rest), maxListed)] {
		fmt.Fprint(out, p.Style.Paragraph(p.Style.Names.In(story.Headline)))
	}
}

func (p *Page) writeSteps(out *bufio.Writer, steps []Step) {
	if len(steps) == 0 {
		return
	}
	width := len("Frame")
	for _, step := range steps {
		width = max(width, len(fmt.Sprint(step.Frame.Number)))
	}
	fmt.Fprintf(out, "\n  %*s  Time (UTC)\n", width, present.Heading(steps[0].Frame))
	file, omitted := -1, len(steps)-firstSteps-lastSteps
	for i, step := range steps {
		if omitted > 1 && !p.Full && i >= firstSteps && i < firstSteps+omitted {
			if i == firstSteps {
				fmt.Fprintf(out, "  … %d more steps; --full shows them\n", omitted)
			}
			continue
		}
		if len(p.Files) > 1 && step.Frame.File != file {
			file = step.Frame.File
			fmt.Fprintf(out, "  In %s:\n", readable.Escape(present.FileName(step.Frame, p.Files)))
		}
		p.writeStep(out, fmt.Sprintf("  %*d  %s", width, step.Frame.Number, present.Clock(step.Time)), step.Text)
	}
}

func (p *Page) writeStep(out *bufio.Writer, prefix, text string) {
	const narrowest = 30
	style := p.Style
	if style.Width > 0 {
		style.Width = max(narrowest, style.Width-len(prefix))
	}
	for line := range strings.Lines(style.Paragraph(p.Style.Names.In(text))) {
		fmt.Fprint(out, prefix, line)
		prefix = strings.Repeat(" ", len(prefix))
	}
}

type jsonStory struct {
	Kind       Kind               `json:"kind"`
	Router     string             `json:"router,omitempty"`
	RouterName string             `json:"router_name,omitempty"`
	Headline   present.JSONText   `json:"headline"`
	Conclusion []present.JSONText `json:"conclusion"`
	Timeline   []jsonStep         `json:"timeline"`
}

type jsonStep struct {
	File    present.JSONText `json:"file,omitempty"`
	Frame   int              `json:"frame"`
	Line    int              `json:"line,omitempty"`
	Time    string           `json:"time,omitempty"`
	Session int              `json:"session,omitempty"`
	Text    present.JSONText `json:"text"`
	Rule    analyze.RuleID   `json:"rule,omitempty"`
}

// WriteJSON writes one line for each story, with every step.
func (p *Page) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	for _, story := range p.Stories {
		line := jsonStory{Kind: story.Kind, Headline: present.JSONText(story.Headline), Conclusion: []present.JSONText{}, Timeline: []jsonStep{}}
		if router := story.Router; router != nil && router.Address.IsValid() {
			line.Router, line.RouterName = router.Address.String(), p.Style.Names.Of(router.Address)
		}
		for _, text := range story.Conclusion {
			line.Conclusion = append(line.Conclusion, present.JSONText(text))
		}
		for _, step := range story.Steps {
			shown := jsonStep{present.JSONText(present.FileName(step.Frame, p.Files)), step.Frame.Number, present.Line(step.Frame), present.Timestamp(step.Time), step.Session.ID(), present.JSONText(step.Text), ""}
			if step.Finding != nil {
				shown.Rule = step.Finding.Rule.ID
			}
			line.Timeline = append(line.Timeline, shown)
		}
		if err := encoder.Encode(line); err != nil {
			return err
		}
	}
	return nil
}
