package ui

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/filter"
	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// compileFilter returns nil for a blank expression.
func compileFilter(expression string, options analyze.Options) (*filter.Filter, error) {
	if strings.TrimSpace(expression) == "" {
		return nil, nil
	}
	return filter.Compile(expression, options.CustomRules...)
}

// A sieve says which messages are listed.
type sieve struct {
	// One of these may be set: an expression, or the words that narrow any table.
	filter         *filter.Filter
	words          *narrowing
	hideKeepalives bool
}

// text returns what the user typed.
func (s sieve) text() string {
	if s.filter != nil {
		return s.filter.String()
	}
	return s.words.String()
}

// setFilter takes an expression or, if the text does not look like one, words.
func (a *App) setFilter(text string) (err error) {
	s := sieve{hideKeepalives: a.sieve.hideKeepalives}
	if s.filter, err = compileFilter(text, a.history.Options()); err != nil && !looksLikeExpression(text) {
		s.words, err = a.messages.parseNarrowing(text)
	}
	if err == nil {
		a.setSieve(s)
	}
	return err
}

var operator = regexp.MustCompile(`==|&&|\|\||[<>()"]| (!=|=|in|and|or|contains|startsWith|endsWith|matches) `)

func looksLikeExpression(text string) bool { return operator.MatchString(text + " ") }

func (a *App) toggleKeepalives() {
	s := a.sieve
	s.hideKeepalives = !s.hideKeepalives
	a.setSieve(s)
}

func (a *App) setSieve(s sieve) {
	if s.text() != "" {
		a.lastFilter = s.text()
	}
	a.sieve, a.shown = s, a.history.Select(a.sieveTest(s))
	a.flow.listed = nil
}

// sieveTest returns nil for a sieve that passes everything.
func (a *App) sieveTest(s sieve) func(analyze.MessageID) bool {
	if s == (sieve{}) {
		return nil
	}
	reader, width := a.history.NewReader(), a.messages.width
	return func(id analyze.MessageID) bool {
		// A Keepalive with a finding is what the user came for.
		if s.hideKeepalives && a.history.Brief(id).Type == dissect.MessageKeepalive && len(a.history.Findings(id)) == 0 {
			return false
		}
		if s.words != nil {
			return s.words.admits(a.messages.cellsOf(id, width))
		}
		return s.filter == nil || s.filter.Match(reader.Read(id))
	}
}

func (a *App) askFilter() {
	var names []string
	for _, field := range filter.Fields() {
		names = append(names, field.Name)
	}
	a.ask(&prompt{
		label: "Filter:",
		guide: []paint.Line{
			bold("Fields  ").Join(faint(strings.Join(names, " "))),
			bold("Like    ").Add(paint.Plain, `type == "PCErr"   plsp_id == 3 && from == "pce"   name contains "gold"`),
			bold("Or      ").Add(paint.Plain, narrowingExamples),
			faint(promptKeys),
		},
		complete: func(text string) string { return completeWord(text, names) },
		accept:   a.setFilter,
	}, a.lastFilter)
}

// completeWord extends the last word of a text as far as the choices agree.
func completeWord(text string, choices []string) string {
	head := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz_")
	word, common := text[len(head):], ""
	for _, choice := range choices {
		if !strings.HasPrefix(choice, word) || word == "" {
			continue
		}
		if common == "" {
			common = choice
		}
		for !strings.HasPrefix(choice, common) {
			common = common[:len(common)-1]
		}
	}
	return text + strings.TrimPrefix(common, word)
}

func (a *App) askFrame() {
	a.ask(&prompt{label: "Go to frame:", accept: func(text string) error {
		frame, err := a.parseFrame(strings.TrimSpace(text))
		if err != nil {
			return err
		}
		id := max(a.history.Near(frame, nil), a.history.First())
		frame.IsLine = a.history.Has(id) && a.history.Brief(id).Frame.IsLine
		for a.history.Has(id-1) && a.history.Brief(id-1).Frame == frame {
			id--
		}
		if a.showMessage(id, dissect.Span{}) && a.history.Brief(id).Frame != frame {
			a.tell("No message ends in %s. This is the nearest.", words.Place(frame, nil))
		}
		return nil
	}}, "")
}

// parseFrame reads "20", in the selected message's file, or "2:20".
func (a *App) parseFrame(text string) (frame reassembly.Frame, err error) {
	if a.selected != 0 {
		frame.File = a.history.Brief(a.selected).Frame.File
	}
	if file, rest, found := strings.Cut(text, ":"); found {
		frame.File, err = strconv.Atoi(file)
		frame.File, text = frame.File-1, rest
	}
	if err == nil {
		frame.Number, err = strconv.Atoi(text)
	}
	if err != nil || frame.Number < 1 || frame.File < 0 {
		return frame, errors.New("type a frame number such as 20, or 2:20 for the second of several files")
	}
	return frame, nil
}
