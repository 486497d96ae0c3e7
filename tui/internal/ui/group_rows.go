package ui

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// A groupRow is what the Groups view lists and draws.
type groupRow interface {
	title() paint.Line
	// cells fills the columns from Group to LSPs, less Trouble.
	cells() []paint.Line
	// notable is the LSP that other views open on.
	notable() analyze.LSPRef
	Trouble() (analyze.Severity, string)
	Draw(width int) []paint.Line
}

type associationRow struct{ detail.Group }

func (g associationRow) title() paint.Line {
	title := bold(fmt.Sprintf("Group %d", g.ID)).Add(paint.Plain, fmt.Sprintf("  %s, source %s", g.Type, g.Names.Show(g.Source)))
	if g.GlobalSource != "" {
		title = title.Add(paint.Plain, fmt.Sprintf(", global source %x", g.GlobalSource))
	}
	if policy, named := present.PolicyOfGroup(g.GroupID); named {
		title = title.Add(paint.Plain, ", "+g.Names.In(policy.String()))
	} else if g.ExtendedID != "" {
		title = title.Add(paint.Plain, fmt.Sprintf(", extended ID %x", g.ExtendedID))
	}
	return title
}

func (g associationRow) cells() []paint.Line {
	var names []string
	for _, member := range g.Shown {
		names = append(names, words.LSPName(refTo(member.LSP)))
	}
	return []paint.Line{number(g.ID), plain(g.Names.Show(g.Source)), plain(g.Kind()), plain(g.Census()), plain(strings.Join(names, ", "))}
}

// notable is the member at fault, or else the first.
func (g associationRow) notable() (lsp analyze.LSPRef) {
	for i, member := range g.Shown {
		if i == 0 || member.Breaks != nil {
			lsp = refTo(member.LSP)
		}
	}
	return lsp
}

type policyRow struct{ detail.Policy }

func (p policyRow) title() paint.Line {
	return paint.Text(paint.Bold, present.PolicyTitle(p.Name)).Add(paint.Plain, "  "+p.Names.In(p.String()))
}

func (p policyRow) cells() []paint.Line {
	var names []string
	for _, path := range p.Shown {
		names = append(names, words.LSPName(refTo(path.LSP)))
	}
	var headEnd paint.Line
	if p.HeadEnd.IsValid() {
		headEnd = plain(p.Names.Show(p.HeadEnd))
	}
	return []paint.Line{plain("policy"), headEnd, plain(p.Names.In(p.String())), plain(words.Count(len(p.Paths), "candidate path")), plain(strings.Join(names, ", "))}
}

func (p policyRow) notable() analyze.LSPRef { return refTo(p.Notable().LSP) }
