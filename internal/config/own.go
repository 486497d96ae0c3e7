package config

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// An OwnRule is one that the user wrote. The caller compiles When, a display filter that stands on Line.
type OwnRule struct {
	Rule *analyze.Rule
	When string
	Line int
}

// ownCitation stands where other rules cite their RFC.
var ownCitation = analyze.Citation{Document: "Own rule"}

const negationAsTag = "when: YAML takes a leading ! for a tag; put the filter in single quotes"

// leadingNegation finds that mistake where the parser would only call the line invalid.
var leadingNegation = regexp.MustCompile(`^[\s-]*when:\s+!`)

var ruleID = regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)

func (d *document) ownRules(node ast.Node) ([]OwnRule, error) {
	var rules []OwnRule
	for _, item := range d.items(node) {
		own, err := d.ownRule(item)
		if err != nil {
			return nil, err
		}
		rules, d.own = append(rules, own), append(d.own, own.Rule)
	}
	return rules, nil
}

func (d *document) ownRule(node ast.Node) (OwnRule, error) {
	rule := &analyze.Rule{Citation: ownCitation, Level: analyze.Advisory, Severity: analyze.Error}
	own := OwnRule{Rule: rule}
	entries, err := d.entries(node, "a rule, with its id and when,")
	if err != nil {
		return own, err
	}
	keys := []string{"id", "when", "severity", "message"}
	for _, e := range entries {
		if !slices.Contains(keys, e.name) {
			return own, e.unknown(keys)
		}
		// Taking the tag off, as elsewhere, would silently drop a negated term.
		if is[*ast.TagNode](e.value) && e.name == "when" {
			return own, errorAt(e.key, "%s", negationAsTag)
		}
		text, err := d.scalar(e)
		if err != nil {
			return own, err
		}
		switch e.name {
		case "id":
			rule.ID, err = d.newRuleID(e, text)
		case "when":
			own.When, own.Line = text, lineOf(e.key)
		case "severity":
			rule.Severity, err = parseSeverity(e, text)
		case "message":
			rule.Summary = oneLine(text)
		}
		if err != nil {
			return own, err
		}
	}
	switch {
	case rule.ID == "":
		return own, errorAt(node, "the rule has no id; add one, such as id: no-pcerr")
	case own.When == "":
		return own, errorAt(node, "the rule %s has no when; add a display filter that selects the messages which break it", rule.ID)
	}
	rule.Meaning = "No message may match this filter: " + oneLine(own.When)
	rule.Summary = cmp.Or(rule.Summary, "A message matches "+oneLine(own.When))
	return own, nil
}

func (d *document) newRuleID(e entry, text string) (analyze.RuleID, error) {
	id := analyze.RuleID(text)
	switch {
	case !ruleID.MatchString(text):
		return "", errorAt(e.value, "%q is not a rule ID; use lower-case letters and digits joined by dashes, as in no-pcerr", text)
	case analyze.FindRule(id) != nil:
		return "", errorAt(e.value, "pcepdump has a rule %s already; choose another id, such as our-%[1]s", id)
	case slices.ContainsFunc(d.own, func(rule *analyze.Rule) bool { return rule.ID == id }):
		return "", errorAt(e.value, "two rules have the id %s; give each its own", id)
	}
	return id, nil
}

// oneLine makes a YAML block safe to print wherever a rule's own words are.
func oneLine(text string) string { return readable.Printable(strings.Join(strings.Fields(text), " ")) }

func is[T ast.Node](node ast.Node) bool {
	_, ok := node.(T)
	return ok
}
