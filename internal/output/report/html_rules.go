package report

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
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

// subjects says what a document is about, for readers who do not know it by number.
var subjects = map[string]string{
	"RFC 5440":                     "Base protocol",
	"RFC 5521":                     "Route exclusions",
	"RFC 7470":                     "Vendor information",
	"RFC 8231":                     "Stateful PCE",
	"RFC 8232":                     "State synchronization",
	"RFC 8253":                     "PCEP over TLS",
	"RFC 8281":                     "PCE-initiated LSPs",
	"RFC 8408":                     "Path setup types",
	"RFC 8664":                     "Segment routing",
	"RFC 8697":                     "Associations",
	"RFC 8745":                     "Path protection",
	"RFC 8800":                     "Disjoint paths",
	"RFC 9293":                     "TCP connections",
	"RFC 9603":                     "SRv6",
	"RFC 9604":                     "Binding SIDs",
	"RFC 9752":                     "Stateful vendor information",
	"RFC 9753":                     "Optional objects",
	"RFC 9862":                     "SR Policies",
	"RFC 9863":                     "Colour",
	"RFC 9933":                     "SR algorithms",
	"Own rule":                     "From the configuration",
	"draft-ietf-pce-multipath-14":  "Multipath",
	"draft-dhody-pce-recv-srlg-04": "SRLGs in replies",
}

func (r *Report) pageDocuments() []pageDocument {
	byRule := r.findingsByRule()
	return convert(r.documents(), func(d document) pageDocument {
		page := pageDocument{Name: d.name, Subject: subjects[d.name]}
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
		i, d.Sections = len(d.Sections), append(d.Sections, pageSection{Number: citation.Section, URL: citationURL(citation)})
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
