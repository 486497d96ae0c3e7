package ui

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// findingsThen returns the findings up to the moment that is shown.
func (a *App) findingsThen() []*analyze.Finding {
	findings := a.status.Result.Findings
	if a.past == nil || a.selected == 0 {
		return findings
	}
	moment := a.history.Brief(a.selected).Frame
	for len(findings) > 0 && history.CompareFrames(findings[len(findings)-1].Frame, moment) > 0 {
		findings = findings[:len(findings)-1]
	}
	return findings
}

type lspKey struct {
	session *analyze.Session
	id      dissect.PLSPID
}

type nameKey struct {
	session *analyze.Session
	name    string
}

// blame has the listed findings of an epoch by what they are about.
type blame struct {
	epoch     epoch
	bySession map[*analyze.Session]tally
	byLSP     map[lspKey]*analyze.Finding
	byName    map[nameKey]*analyze.Finding
}

func (a *App) blameThen() *blame {
	b := &a.blame
	if epoch := a.epochThen(); b.byLSP == nil || epoch != b.epoch {
		*b = blame{epoch, map[*analyze.Session]tally{}, map[lspKey]*analyze.Finding{}, map[nameKey]*analyze.Finding{}}
		for _, f := range a.findingsThen() {
			key, name := lspKey{f.Session, f.PLSPID}, nameKey{f.Session, f.LSPName}
			b.byName[name] = worseOf(b.byName[name], f)
			b.bySession[f.Session], b.byLSP[key] = b.bySession[f.Session].with(f), worseOf(b.byLSP[key], f)
		}
	}
	return b
}

// worstAbout returns the first of the worst findings about an LSP, listed or not, or nil.
func (a *App) worstAbout(session *analyze.Session, id dissect.PLSPID) *analyze.Finding {
	if id == 0 {
		return nil
	}
	unlisted := a.history.UnlistedAbout(session, id)
	if unlisted != nil && a.past != nil && unlisted.Message > a.selected {
		unlisted = nil
	}
	return worseOf(a.blameThen().byLSP[lspKey{session, id}], unlisted)
}

// worseOf takes nil too, and prefers the first.
func worseOf(first, second *analyze.Finding) *analyze.Finding {
	if first == nil || second != nil && words.Rank(second.Severity) > words.Rank(first.Severity) {
		return second
	}
	return first
}

// A tally counts findings by words.Rank.
type tally [4]int

func (t tally) with(f *analyze.Finding) tally {
	t[words.Rank(f.Severity)] += f.Count
	return t
}

// cells returns the mark of the worst, and the counts.
func (t tally) cells() (mark, counts paint.Line) {
	mark = detail.Mark("")
	for _, severity := range []analyze.Severity{analyze.Note, analyze.Warning, analyze.Error} {
		if count := t[words.Rank(severity)]; count > 0 {
			mark = detail.Mark(severity)
			counts = mark.Add(detail.Tone(severity), " "+words.Number(count)+" ").Join(counts)
		}
	}
	return mark, counts
}
