package scorecard

import (
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// A group is the items that have a heading in common.
type group[T any] struct {
	Heading string
	Items   []T
}

// groupBy keeps the order in which the headings first come.
func groupBy[T any](items []T, heading func(T) string) (groups []group[T]) {
	for _, item := range items {
		name := heading(item)
		i := slices.IndexFunc(groups, func(g group[T]) bool { return g.Heading == name })
		if i < 0 {
			i, groups = len(groups), append(groups, group[T]{Heading: name})
		}
		groups[i].Items = append(groups[i].Items, item)
	}
	return groups
}

type outcomes = []*trial.Outcome

func byDocument(all outcomes) []group[*trial.Outcome] {
	return groupBy(all, func(o *trial.Outcome) string { return documentOf(o.Case) })
}

// byReason puts the reason that most cases have first.
func (r *Report) byReason(status trial.Status) []group[*trial.Outcome] {
	groups := groupBy(having(r.Result.Outcomes, status), func(o *trial.Outcome) string { return r.say(o.Reason) })
	slices.SortStableFunc(groups, func(a, b group[*trial.Outcome]) int { return len(b.Items) - len(a.Items) })
	return groups
}

func having(all outcomes, statuses ...trial.Status) outcomes {
	return slices.DeleteFunc(slices.Clone(all), func(o *trial.Outcome) bool { return !slices.Contains(statuses, o.Status) })
}

func caseNames(all outcomes) (names []string) {
	for _, o := range all {
		names = append(names, o.Case.Name)
	}
	return names
}

// documentOf returns the document of a case as the rules cite it. A case names a draft by its last words.
func documentOf(c *trial.Case) string {
	word, _, _ := strings.Cut(c.Name, "/")
	if number, found := strings.CutPrefix(word, "rfc"); found {
		return "RFC " + number
	}
	for _, rule := range analyze.Rules() {
		if strings.Contains(rule.Citation.Document, "-pce-"+word+"-") {
			return rule.Citation.Document
		}
	}
	return word
}

// shortName returns the name of a case within its document: "4.5/second-protection".
func shortName(c *trial.Case) string { return c.Name[strings.IndexByte(c.Name, '/')+1:] }

func citationOf(c *trial.Case) analyze.Citation {
	section, _, _ := strings.Cut(shortName(c), "/")
	return analyze.Citation{Document: documentOf(c), Section: section}
}
