package gate

import (
	"fmt"
	"path"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/pcepdump/pcepdump/analyze"
)

// MatchRules returns the rules, the user's own too, whose IDs match a glob such as "ppag-*".
// To match none is an error, which suggests what may have been meant.
func MatchRules(glob string, own ...*analyze.Rule) ([]*analyze.Rule, error) {
	return ruleList(append(analyze.Rules(), own...)).match(glob)
}

type ruleList []*analyze.Rule

func (all ruleList) match(glob string) ([]*analyze.Rule, error) {
	pattern := strings.ToLower(strings.TrimSpace(glob))
	if _, err := path.Match(pattern, ""); err != nil {
		return nil, fmt.Errorf("%q is neither a rule ID nor a glob such as \"ppag-*\": %w", glob, err)
	}
	if rules := all.matching(pattern); len(rules) > 0 {
		return rules, nil
	}
	const remedy = "`pcepdump rules` lists them"
	if suggestion := all.suggest(pattern); suggestion != "" {
		return nil, fmt.Errorf("no rule matches %q: did you mean %q? %s", glob, suggestion, remedy)
	}
	return nil, fmt.Errorf("no rule matches %q: %s", glob, remedy)
}

func (all ruleList) matching(pattern string) []*analyze.Rule {
	var rules []*analyze.Rule
	for _, rule := range all {
		if matched, _ := path.Match(pattern, string(rule.ID)); matched {
			rules = append(rules, rule)
		}
	}
	return rules
}

// suggest returns a rule ID or a glob that is near the pattern, or "".
func (all ruleList) suggest(pattern string) string {
	if pattern == "" {
		return ""
	}
	anyWords := strings.NewReplacer("-", "*", "_", "*", " ", "*").Replace(pattern)
	for _, wider := range []string{pattern + "-*", pattern + "*", "*" + pattern + "*", "*" + anyWords + "*"} {
		if rules := all.matching(wider); len(rules) == 1 {
			return string(rules[0].ID)
		} else if len(rules) > 1 {
			return wider
		}
	}
	nearest, least := "", len(pattern)/2+1
	for _, rule := range all {
		family, _, _ := strings.Cut(string(rule.ID), "-")
		for _, candidate := range []string{string(rule.ID), family + "-*"} {
			if distance := levenshtein.ComputeDistance(pattern, candidate); distance < least {
				nearest, least = candidate, distance
			}
		}
	}
	return nearest
}
