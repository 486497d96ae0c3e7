package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A format with limited room shows what matters most, and says what it left out.

// weight orders findings by how much they matter, from 1.
func (r *Report) weight(f *analyze.Finding) int {
	weight := 1
	switch f.Severity {
	case analyze.Error:
		weight = 3
	case analyze.Warning:
		weight = 2
	}
	if standing := r.Outcome.Standing(f); standing == gate.Failing {
		weight += 6
	} else if standing == gate.Tolerated && f.Severity != analyze.Note {
		weight += 3
	}
	return weight
}

// notable returns at most limit of the findings, the weightiest first and then
// by frame. Every rule gets one place before any gets a second.
func (r *Report) notable(all []*analyze.Finding, limit int) []*analyze.Finding {
	type candidate struct {
		finding            *analyze.Finding
		index, weight, nth int
	}
	type kind struct {
		rule   *analyze.Rule
		weight int
	}
	seen := map[kind]int{}
	candidates := make([]candidate, len(all))
	for i, f := range all {
		k := kind{f.Rule, r.weight(f)}
		candidates[i] = candidate{f, i, k.weight, seen[k]}
		seen[k]++
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(min(a.nth, 1)-min(b.nth, 1), b.weight-a.weight, a.nth-b.nth)
	})
	candidates = candidates[:min(limit, len(candidates))]
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(b.weight-a.weight, a.index-b.index) })
	findings := make([]*analyze.Finding, len(candidates))
	for i, c := range candidates {
		findings[i] = c.finding
	}
	return findings
}

// atMost returns all the findings if they are within the limit, and otherwise the notable ones.
func (r *Report) atMost(limit int, findings []*analyze.Finding) []*analyze.Finding {
	if len(findings) <= limit {
		return findings
	}
	return r.notable(findings, limit)
}

// notableSessions returns at most limit sessions in order of start, preferring
// those with the weightiest findings.
func (r *Report) notableSessions(limit int) []*analyze.Session {
	if len(r.Result.Sessions) <= limit {
		return r.Result.Sessions
	}
	weights := map[*analyze.Session]int{}
	for _, f := range r.Result.Findings {
		weights[f.Session] = max(weights[f.Session], r.weight(f))
	}
	sessions := slices.Clone(r.Result.Sessions)
	slices.SortStableFunc(sessions, func(a, b *analyze.Session) int { return weights[b] - weights[a] })
	sessions = sessions[:limit]
	slices.SortFunc(sessions, func(a, b *analyze.Session) int { return a.ID() - b.ID() })
	return sessions
}

// omittedSessionsPhrase sums up the sessions that are not shown and names the flag that lists them, or returns "".
func (r *Report) omittedSessionsPhrase(shown []*analyze.Session, flag string) string {
	omitted := len(r.Result.Sessions) - len(shown)
	if omitted == 0 {
		return ""
	}
	return fmt.Sprintf("And %s, %d of them incomplete; %s lists all.",
		readable.Count(omitted, "more session"), countIncomplete(r.Result.Sessions)-countIncomplete(shown), flag)
}

func countIncomplete(sessions []*analyze.Session) int {
	count := 0
	for _, session := range sessions {
		if !session.Info().Complete {
			count++
		}
	}
	return count
}

// findingsByRule groups the findings, each group in order of frame.
func (r *Report) findingsByRule() map[*analyze.Rule][]*analyze.Finding {
	byRule := map[*analyze.Rule][]*analyze.Finding{}
	for _, f := range r.Result.Findings {
		byRule[f.Rule] = append(byRule[f.Rule], f)
	}
	return byRule
}

// A document is the rules of one RFC or draft.
type document struct {
	name  string
	rules []analyze.RuleResult
}

func (r *Report) documents() []document {
	var documents []document
	for _, result := range r.Result.Rules {
		name := result.Rule.Citation.Document
		i := slices.IndexFunc(documents, func(d document) bool { return d.name == name })
		if i < 0 {
			i, documents = len(documents), append(documents, document{name: name})
		}
		documents[i].rules = append(documents[i].rules, result)
	}
	return documents
}

// unmet reports whether the rule was required, and not decided.
func (r *Report) unmet(rule *analyze.Rule) bool {
	return slices.ContainsFunc(r.Outcome.Unmet, func(result analyze.RuleResult) bool { return result.Rule == rule })
}

func occurrences(findings []*analyze.Finding) int {
	sum := 0
	for _, f := range findings {
		sum += f.Count
	}
	return sum
}
