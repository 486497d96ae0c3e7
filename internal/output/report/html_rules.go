package report

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// A pageDocument is one RFC of the matrix.
type pageDocument struct {
	Name, Subject string
	Rules         []pageRule
	Sections      []pageSection
}

type pageSection struct {
	Number, URL string
	Rules       []pageRule
}

type pageRule struct {
	analyze.RuleResult
	StatusText string
	// Severity is that of the rule's weightiest finding, and Findings sums their counts.
	Severity analyze.Severity
	Findings int
	Unmet    bool
}

func (r *Report) pageDocuments() []pageDocument {
	byRule := r.findingsByRule()
	return convert(r.documents(), func(d document) pageDocument {
		page := pageDocument{Name: d.name, Subject: present.Subject(d.name)}
		for _, result := range d.rules {
			rule := pageRule{RuleResult: result, StatusText: statusPhrase(result.Status), Unmet: r.unmet(result.Rule)}
			if findings := byRule[result.Rule]; len(findings) > 0 {
				rule.Findings = occurrences(findings)
				rule.Severity = slices.MaxFunc(findings, func(a, b *analyze.Finding) int { return r.weight(a) - r.weight(b) }).Severity
			}
			page.add(rule)
		}
		return page
	})
}

func (d *pageDocument) add(rule pageRule) {
	citation := rule.Rule.Citation
	i := slices.IndexFunc(d.Sections, func(s pageSection) bool { return s.Number == citation.Section })
	if i < 0 {
		i, d.Sections = len(d.Sections), append(d.Sections, pageSection{Number: citation.Section, URL: present.CitationURL(citation)})
	}
	d.Rules, d.Sections[i].Rules = append(d.Rules, rule), append(d.Sections[i].Rules, rule)
}

// brokenRules returns the rules that have findings, the most frequent first.
func brokenRules(documents []pageDocument) (broken []pageRule) {
	for _, document := range documents {
		for _, rule := range document.Rules {
			if rule.Findings > 0 {
				broken = append(broken, rule)
			}
		}
	}
	slices.SortStableFunc(broken, func(a, b pageRule) int { return b.Findings - a.Findings })
	return broken
}
