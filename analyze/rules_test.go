package analyze_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

func scenarios() []Scenario {
	return slices.Concat(optionScenarios(), wordingScenarios(), fieldScenarios())
}

func TestScenarios(t *testing.T) {
	Scenarios(t, scenarios()...)
}

// A document's own tests see to it that each of its rules has a pair, so each document needs them.
func TestEveryDocumentHasItsTests(t *testing.T) {
	paths, err := filepath.Glob("internal/rules/*/*_test.go")
	if err != nil {
		t.Fatal(err)
	}
	call := regexp.MustCompile(`(?m)^\t(?:ruletest\.)?Rules\(t, "([^"]+)"`)
	tested := map[string]bool{}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range call.FindAllSubmatch(source, -1) {
			tested[string(match[1])] = true
		}
	}
	for _, rule := range analyze.Rules() {
		if document := rule.Citation.Document; !tested[document] {
			t.Errorf("%s cites %s, but no test under internal/rules calls Rules(t, %q, ...)", rule.ID, document, document)
		}
	}
}

func TestEveryRuleIsExplained(t *testing.T) {
	for _, rule := range analyze.Rules() {
		if analyze.FindRule(rule.ID) != rule {
			t.Errorf("FindRule(%q) is another rule", rule.ID)
		}
		texts := []string{rule.Summary, rule.Meaning, rule.Why, rule.UsualCause, rule.Citation.Document, rule.Citation.Section, string(rule.Level), string(rule.Severity)}
		if slices.Contains(texts, "") || strings.Contains(rule.Summary, "\n") {
			t.Errorf("%s is not fully explained: %+v", rule.ID, *rule)
		}
	}
	if analyze.FindRule("no-such-rule") != nil {
		t.Error("FindRule found a rule that does not exist")
	}
}
