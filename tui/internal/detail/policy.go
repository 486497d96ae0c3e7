package detail

import (
	"cmp"
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// maxListsShown bounds the segment lists of one path.
const maxListsShown = 16

// A Policy is an SR Policy with its candidate paths.
type Policy struct {
	analyze.Policy
	// Shown has the most preferred paths, and any other that is active or at fault.
	Shown []Candidate
	Names *names.Names
}

// A Candidate is one path of a Policy.
type Candidate struct {
	analyze.LSP
	// Fault is the worst error or warning about the path, or nil.
	Fault *analyze.Finding
}

// ReadPolicy reads a policy of a session. worst returns nil for an LSP with no finding.
func ReadPolicy(session *analyze.Session, id analyze.PolicyID, worst func(dissect.PLSPID) *analyze.Finding, names *names.Names) Policy {
	policy, _ := session.Policy(id)
	p := Policy{Policy: policy, Names: names}
	p.PolicyID = id // also if it has just gone
	for _, path := range policy.Paths {
		fault := worst(path)
		if fault != nil && fault.Severity == analyze.Note {
			fault = nil
		}
		if len(p.Shown) < maxMembersShown/2 || len(p.Shown) < maxMembersShown && fault != nil || path == policy.Active {
			lsp, _ := session.LSP(path)
			p.Shown = append(p.Shown, Candidate{lsp, fault})
		}
	}
	return p
}

// Notable returns the path with the worst fault, or else the active one, or else the first.
func (p Policy) Notable() Candidate {
	var notable Candidate
	for i, c := range p.Shown {
		if i == 0 || c.Fault != nil && (notable.Fault == nil || words.Rank(c.Fault.Severity) > words.Rank(notable.Fault.Severity)) || notable.Fault == nil && c.PLSPID == p.Active {
			notable = c
		}
	}
	return notable
}

// Trouble returns the worst that stands out in the policy, or nothing.
func (p Policy) Trouble() (analyze.Severity, string) {
	switch c := p.Notable(); {
	case c.Fault != nil:
		return c.Fault.Severity, string(c.Fault.Rule.ID)
	case len(p.Shown) > 0 && c.Steering.Candidate.Dropping:
		return analyze.Warning, "drops its traffic"
	case p.Active == 0:
		return analyze.Warning, "no active path"
	}
	return "", ""
}

// Draw sets the policy out as a tree: its candidate paths, and under each its segment lists.
func (p Policy) Draw(width int) []paint.Line {
	root := paint.Text(paint.Plain, "head-end "+cmp.Or(p.Names.In(specified(p.HeadEnd)), "not named"))
	if len(p.BindingSIDs) > 0 {
		root = root.Add(paint.Plain, ", binding SID ").Add(paint.Bold, words.List(p.BindingSIDs))
	}
	lines := root.Wrap(width, 2)
	more := len(p.Paths) - len(p.Shown)
	for i, c := range p.Shown {
		lines = append(lines, hang(p.candidate(c, width-branchWidth), i == len(p.Shown)-1 && more == 0)...)
	}
	if more > 0 {
		lines = append(lines, hang([]paint.Line{paint.Text(paint.Faint, "and "+words.Count(more, "other path")+", which the LSPs view lists")}, true)...)
	}
	return lines
}

const branchWidth = 3

// hang makes lines a branch on a stem, which ends with the last branch.
func hang(lines []paint.Line, last bool) []paint.Line {
	fork, stem := "├─ ", "│  "
	if last {
		fork, stem = "└─ ", "   "
	}
	for i, line := range lines {
		lines[i], fork = paint.Text(paint.Faint, fork).Join(line), stem
	}
	return lines
}

func (p Policy) candidate(c Candidate, width int) []paint.Line {
	path, mark, state := c.Steering.Candidate, paint.Text(paint.Faint, "○ "), State(c.State)
	if c.PLSPID == p.Active {
		mark, state = paint.Text(paint.Good|paint.Bold, "● "), paint.Text(paint.Good|paint.Bold, present.ActivePhrase(p.Policy))
	}
	if path.Dropping {
		state = state.Add(paint.Warning|paint.Bold, ", drops its traffic")
	}
	heading := mark.Add(paint.Bold, fmt.Sprint("preference ", path.Preference, "  ")).Join(Plain(cmp.Or(c.Name, path.Name))).Add(paint.Plain, "  ").Join(state)
	facts := fmt.Sprintf("PLSP-ID %d, %s", c.PLSPID, words.Delegation(c.Delegated))
	if origin := words.Origin(path); origin != "" {
		facts = p.Names.In(origin) + ", " + facts
	}
	if own := words.List(c.Steering.BindingSIDs); own != "" && own != words.List(p.BindingSIDs) {
		facts += ", binding SID " + own
	}

	var notes []paint.Line
	if joined := heading.Add(paint.Faint, "  "+facts); joined.Width() <= width-2 {
		heading = joined
	} else {
		notes = paint.Text(paint.Faint, facts).Wrap(width-2, 0)
	}
	if f := c.Fault; f != nil {
		notes = append(notes, Mark(f.Severity).Add(Tone(f.Severity)|paint.Bold, " "+string(f.Rule.ID)))
	}
	rows := heading.Wrap(width-2, 0)
	lines := rows[:1:1]
	for _, note := range append(rows[1:], notes...) {
		lines = append(lines, paint.Text(paint.Faint, "│ ").Join(note))
	}
	return append(lines, p.segmentLists(present.SegmentLists(present.LatestPath(&c.LSP).Route()), width)...)
}

// segmentLists draws a branch for each list, with the segments in one column.
func (p Policy) segmentLists(lists []analyze.SegmentList, width int) (lines []paint.Line) {
	if len(lists) == 0 {
		return hang([]paint.Line{paint.Text(paint.Warning, "empty path")}, true)
	}
	shown, column := lists[:min(len(lists), maxListsShown)], 0
	for _, list := range shown {
		column = max(column, len(present.Use(list))+2)
	}
	for i, list := range shown {
		line := paint.Text(paint.Faint, present.Use(list)).Fit(column).Add(paint.Plain, p.Names.In(words.Segments(list)))
		lines = append(lines, hang(line.Wrap(width-branchWidth, column), i == len(lists)-1)...)
	}
	if more := len(lists) - len(shown); more > 0 {
		lines = append(lines, hang([]paint.Line{paint.Text(paint.Faint, "and "+words.Count(more, "other segment list"))}, true)...)
	}
	return lines
}
