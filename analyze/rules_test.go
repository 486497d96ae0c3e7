package analyze_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

// A pair shows a rule from both sides: an exchange that breaks it, and one as
// like that as can be that does not.
type pair struct {
	rule            analyze.RuleID
	fires, nearMiss script
}

// A scenario is an exchange that shows one claim, which is its name.
type scenario struct {
	name   string
	script script
}

func pairs() []pair {
	return slices.Concat(
		sessionPairs(), openPairs(), requestPairs(), replyPairs(), answerPairs(),
		statefulPairs(), statefulFieldPairs(), syncPairs(), tlsPairs(), initiatePairs(), setupTypePairs(),
		associationPairs(), disjointPairs(), protectionPairs(), segmentRoutingPairs(), vendorPairs(),
		openingPairs(), constraintPairs(), formPairs(), resyncPairs(), setupTypeUsePairs(), groupAdvicePairs(),
	)
}

func scenarios() []scenario {
	return slices.Concat(
		sessionScenarios(), requestScenarios(), statefulScenarios(), initiateScenarios(),
		associationScenarios(), protectionScenarios(), membershipScenarios(), segmentRoutingScenarios(), vendorScenarios(),
		evidenceScenarios(), matchingScenarios(), missingAnswerScenarios(), crossingScenarios(), proposalScenarios(),
		echoScenarios(), doubtScenarios(),
		oneCauseScenarios(), roleScenarios(), cornerScenarios(), fieldScenarios(), optionScenarios(), wordingScenarios(),
		openingScenarios(), constraintScenarios(), disjointPathScenarios(),
	)
}

// everyScript returns the scenarios and both halves of each pair.
func everyScript() []scenario {
	all := scenarios()
	for _, p := range pairs() {
		all = append(all, scenario{string(p.rule) + " fires", p.fires}, scenario{string(p.rule) + " near miss", p.nearMiss})
	}
	return all
}

func TestRules(t *testing.T) {
	for _, p := range pairs() {
		t.Run(string(p.rule)+"/fires", func(t *testing.T) {
			if got := statusOf(p.fires.play().verify(t), p.rule); got != analyze.Failed {
				t.Errorf("the rule is %q, want failed", got)
			}
		})
		// Were it only silent, the exchange might be no near miss at all, and --require could never be met.
		t.Run(string(p.rule)+"/near miss", func(t *testing.T) {
			got := statusOf(p.nearMiss.play().verify(t), p.rule)
			onlyExplains := analyze.FindRule(p.rule).Level == analyze.Advisory && analyze.FindRule(p.rule).Severity == analyze.Note
			if got != analyze.Passed && (!onlyExplains || got != analyze.NotExercised) {
				t.Errorf("the rule is %q, want passed", got)
			}
		})
	}
}

func TestScenarios(t *testing.T) {
	for _, s := range scenarios() {
		t.Run(s.name, func(t *testing.T) { s.script.play().verify(t) })
	}
}

func TestEveryRuleHasAPair(t *testing.T) {
	all := pairs()
	for _, rule := range analyze.Rules() {
		if !slices.ContainsFunc(all, func(p pair) bool { return p.rule == rule.ID }) {
			t.Errorf("%s (%v) needs an exchange that breaks it, and a near miss", rule.ID, rule.Citation)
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
