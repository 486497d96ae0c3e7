package ui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// A narrowing admits the rows that pass all its terms. A nil one admits every row.
type narrowing struct {
	text  string
	terms []term
}

// A term is a word that some cell contains, or that one column's cell is. Commas part the values that it may be.
type term struct {
	word    string // in lower case
	column  int    // or anyColumn
	negated bool
}

const anyColumn = -1

// columnNames returns what a term calls each column.
func (g *grid) columnNames() []string {
	names := make([]string, len(g.Columns))
	for i, column := range g.Columns {
		title, _, _ := strings.Cut(column.Title, ",")
		names[i] = strings.NewReplacer(" ", "_", "-", "_").Replace(paint.Fold(title))
	}
	return names
}

func (g *grid) titledColumns() []string {
	return slices.DeleteFunc(g.columnNames(), func(name string) bool { return name == "" })
}

// parseNarrowing reads terms such as: gold !spare state=down. It returns nil for a blank text.
func (g *grid) parseNarrowing(text string) (*narrowing, error) {
	n := &narrowing{text: strings.TrimSpace(text)}
	for word := range strings.FieldsSeq(paint.Fold(text)) {
		if strings.Trim(word, "!=<>&|") == "" {
			return nil, fmt.Errorf("%q stands alone; write words with no operator between them, as in: gold !spare state=down", word)
		}
		if i := strings.IndexAny(word, "<>~"); i > 0 && slices.Contains(g.columnNames(), strings.TrimSuffix(word[:i], "!")) {
			return nil, fmt.Errorf("%q: only = and != compare here; sort with S, or use pcepdump show --where", word)
		}
		t := term{column: anyColumn}
		t.word, t.negated = strings.CutPrefix(word, "!")
		if name, value, found := strings.Cut(t.word, "="); found && name != "" {
			name, differs := strings.CutSuffix(name, "!")
			t = term{strings.TrimPrefix(value, "="), slices.Index(g.columnNames(), name), t.negated != differs}
			if t.column < 0 {
				return nil, fmt.Errorf("there is no column %q%s", name, readable.DidYouMean(name, g.titledColumns()))
			}
		}
		t.word = strings.Trim(t.word, `"`)
		n.terms = append(n.terms, t)
	}
	if n.terms == nil {
		return nil, nil
	}
	return n, nil
}

func (n *narrowing) admits(cells []paint.Line) bool {
	return n == nil || !slices.ContainsFunc(n.terms, func(t term) bool {
		if t.column == anyColumn {
			return anyContains(cells, t.word) == t.negated
		}
		cell := strings.ReplaceAll(paint.Fold(cells[t.column].String()), " ", "_")
		return (cell == t.word || slices.Contains(strings.Split(t.word, ","), cell)) == t.negated
	})
}

func (n *narrowing) String() string {
	if n == nil {
		return ""
	}
	return n.text
}

const (
	narrowingExamples = "gold   !spare   router=192.0.2.1"
	promptKeys        = "Enter applies, Tab completes, Ctrl-U empties, Esc cancels."
)

// askNarrowing is f, which stays in the view.
func (a *App) askNarrowing() {
	if a.listsMessages() {
		a.askFilter()
		return
	}
	g := a.view.tabular()
	a.ask(&prompt{
		label: "Filter:",
		guide: []paint.Line{
			bold("Columns ").Join(faint(strings.Join(g.titledColumns(), " "))),
			bold("Like    ").Add(paint.Plain, narrowingExamples),
			faint(promptKeys),
		},
		complete: func(text string) string { return completeWord(text, g.titledColumns()) },
		accept: func(text string) error {
			n, err := g.parseNarrowing(text)
			if err == nil {
				g.narrowing, a.focus = n, 0
			}
			return err
		},
	}, g.narrowing.String())
}
