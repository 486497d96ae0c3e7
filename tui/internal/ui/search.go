package ui

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// A search goes round the list of a view, a slice at a time.
type search struct {
	from, step, tried int
}

func (a *App) askSearch() {
	a.ask(&prompt{label: "Search:", accept: func(text string) error {
		if a.needle = paint.Fold(text); text != "" {
			a.startSearch(1)
		}
		return nil
	}}, "")
}

func (a *App) startSearch(step int) {
	a.search, a.following = &search{from: a.view.panes()[0].cursor, step: step}, false
}

// continueSearch reports whether the search is over. It waits at the end of a
// list that is not yet complete.
func (a *App) continueSearch(deadline time.Time, complete bool) bool {
	s, list := a.search, a.view.panes()[0]
	for ; s.tried < list.rows; s.tried++ {
		row := s.from + s.step*(s.tried+1)
		if time.Now().After(deadline) || row >= list.rows && !complete {
			return false
		}
		if row = (row%list.rows + list.rows) % list.rows; a.view.contains(row, a.needle) {
			a.search = nil
			list.moveTo(row)
			if a.view.locate(); a.view == a.messages {
				a.messages.fields.revealText(a.needle)
			}
			return true
		}
	}
	if complete {
		a.tell("Nothing in %s has %q.", a.view.title(), a.needle)
		a.search, a.needle = nil, ""
	}
	return complete
}

func anyContains(lines []paint.Line, needle string) bool {
	return slices.ContainsFunc(lines, func(line paint.Line) bool { return strings.Contains(paint.Fold(line.String()), needle) })
}

// messageContains looks in a message's row, its findings and its fields.
func (a *App) messageContains(id analyze.MessageID, needle string) bool {
	message, fields := a.reader.ReadFields(id)
	detail.NameAddresses(fields, a.names)
	text := a.scratch[:0]
	text = append(text, message.Message.Type.String()...)
	text = summary.Append(append(text, ' '), message.Message, message.LSPs)
	if a.names != nil {
		text = append(text, "\n"+a.summary(message)...)
	}
	text = append(append(text, '\n'), a.address(message.Session, sideOf(message.Session, analyze.PCC))...)
	for _, lsp := range message.LSPs {
		text = append(append(text, '\n'), lsp.Name...)
	}
	for _, f := range message.Findings {
		text = append(append(append(append(text, '\n'), f.Rule.ID...), '\n'), f.Text...)
	}
	for i := range fields {
		text = dump.AppendFieldLine(append(text, '\n'), &fields[i])
		if fields[i].Kind == dissect.AddressField {
			text = append(append(text, ' '), fields[i].Meaning...)
		}
	}
	a.scratch = text
	return bytes.Contains(paint.FoldBytes(text), []byte(needle))
}

func fieldContains(field *dissect.Field, needle string) bool {
	return bytes.Contains(paint.FoldBytes(append(append(dump.AppendFieldLine(nil, field), ' '), field.Meaning...)), []byte(needle))
}
