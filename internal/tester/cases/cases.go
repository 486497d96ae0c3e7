// Package cases holds what pcepdump test tries, in one file for each document.
package cases

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

type (
	test    = trial.Case
	ruleIDs = []analyze.RuleID
)

// The kinds of device.
const (
	pcc = analyze.PCC
	pce = analyze.PCE
)

// A document gives its name to its cases.
type document struct {
	name  string
	cases []*test
}

// All returns every case: the base protocol first, since a fault there explains later ones.
func All() (all []*trial.Case) {
	for _, d := range []document{
		rfc5440, rfc8231, rfc8281, rfc8697, rfc8745, rfc7470, rfc9752, recvSRLG, rfc8408, rfc8664, rfc8232, rfc8253,
		rfc8800, rfc9059, rfc8306, rfc8623, rfc9603, rfc9604, rfc9753, rfc9862, rfc9863, rfc9933, multipath,
	} {
		for _, c := range d.cases {
			named := *c
			named.Name = d.name + "/" + c.Name
			all = append(all, &named)
		}
	}
	return all
}

// For returns the cases for a kind of device.
func For(device analyze.Role, profile analyze.Profile) []*trial.Case {
	return slices.DeleteFunc(All(), func(c *trial.Case) bool {
		return c.Only != "" && c.Only != device || c.Profile != "" && c.Profile != profile
	})
}

// Match returns those of the cases that any pattern names. A pattern is a prefix or a glob,
// and one that names none is an error.
func Match(cases []*trial.Case, patterns []string) ([]*trial.Case, error) {
	for _, pattern := range patterns {
		if _, err := path.Match(pattern, ""); err != nil {
			return nil, fmt.Errorf("%q is not a valid glob; write it as in 'rfc8745/*protection*'", pattern)
		}
		if !slices.ContainsFunc(cases, func(c *trial.Case) bool { return matches(pattern, c) }) {
			return nil, fmt.Errorf("no case for this kind of device is named %q%s", pattern, suggestion(cases, pattern))
		}
	}
	return slices.DeleteFunc(slices.Clone(cases), func(c *trial.Case) bool {
		return !slices.ContainsFunc(patterns, func(pattern string) bool { return matches(pattern, c) })
	}), nil
}

// MatchNarrowly is Match, but a case's whole name does not also stand for those that begin with it.
func MatchNarrowly(cases []*trial.Case, patterns []string) (found []*trial.Case, err error) {
	for _, pattern := range patterns {
		matched, err := Match(cases, []string{pattern})
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(matched, func(c *trial.Case) bool { return strings.EqualFold(c.Name, pattern) }); i >= 0 {
			matched = matched[i : i+1]
		}
		found = append(found, matched...)
	}
	return found, nil
}

// matches lets * stand for slashes too.
func matches(pattern string, c *trial.Case) bool {
	flatten := strings.NewReplacer("/", "\x00").Replace
	pattern = strings.ToLower(pattern)
	matched, _ := path.Match(flatten(pattern), flatten(c.Name))
	return matched || pattern != "" && strings.HasPrefix(c.Name, pattern)
}

func suggestion(cases []*trial.Case, typed string) string {
	var names []string
	for _, c := range cases {
		if path.Base(c.Name) == typed {
			return "; did you mean " + c.Name + "?"
		}
		names = append(names, c.Name)
	}
	if near := readable.DidYouMean(typed, names); near != "" {
		return near
	}
	return "; --list shows them"
}
