package ruletest

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

// A Pair shows a rule from both sides: an exchange that breaks it, and one as
// like that as can be that does not.
type Pair struct {
	Rule            analyze.RuleID
	Fires, NearMiss Script
}

// A Scenario is an exchange that shows one claim, which is its name.
type Scenario struct {
	Name   string
	Script Script
}

// Rules tests the rules that cite a document, such as "RFC 8745". Each needs a
// pair, and both halves of a pair are held to the invariants.
func Rules(t *testing.T, document string, pairs ...Pair) {
	t.Run("EveryRuleHasAPair", func(t *testing.T) { checkCoverage(t, document, pairs) })
	var halves []Scenario
	for _, p := range pairs {
		rule := analyze.FindRule(p.Rule)
		if rule == nil || rule.Citation.Document != document {
			t.Errorf("%s has a pair, but is no rule of %s", p.Rule, document)
			continue
		}
		t.Run(string(p.Rule)+"/fires", func(t *testing.T) { checkFires(t, rule, p.Fires.Play()) })
		t.Run(string(p.Rule)+"/near miss", func(t *testing.T) { checkNearMiss(t, rule, p.NearMiss.Play()) })
		t.Run(string(p.Rule)+"/strict", func(t *testing.T) { checkStrict(t, rule, p.Fires.Play()) })
		halves = append(halves, Scenario{string(p.Rule) + " fires", p.Fires}, Scenario{string(p.Rule) + " near miss", p.NearMiss})
	}
	checkInvariants(t, halves)
}

// Scenarios checks that each scenario gives just the findings that it expects, and holds it to the invariants.
func Scenarios(t *testing.T, scenarios ...Scenario) {
	for _, s := range scenarios {
		t.Run(s.Name, func(t *testing.T) { s.Script.Play().verify(t) })
	}
	checkInvariants(t, scenarios)
}

func checkCoverage(t *testing.T, document string, pairs []Pair) {
	for _, rule := range analyze.Rules() {
		if rule.Citation.Document == document && !slices.ContainsFunc(pairs, func(p Pair) bool { return p.Rule == rule.ID }) {
			t.Errorf("%s (%v) needs an exchange that breaks it, and a near miss", rule.ID, rule.Citation)
		}
	}
}

func checkFires(t *testing.T, rule *analyze.Rule, x *Exchange) {
	if got := statusOf(x.verify(t), rule.ID); got != analyze.Failed {
		t.Errorf("the rule is %q, want failed", got)
	}
}

// Were the rule only silent, the exchange might be no near miss at all, and --require could never be met.
func checkNearMiss(t *testing.T, rule *analyze.Rule, x *Exchange) {
	got := statusOf(x.verify(t), rule.ID)
	onlyExplains := rule.Level == analyze.Advisory && rule.Severity == analyze.Note
	if got != analyze.Passed && (!onlyExplains || got != analyze.NotExercised) {
		t.Errorf("the rule is %q, want passed", got)
	}
}

// Strict changes how much a finding matters, never what is found by default.
func checkStrict(t *testing.T, rule *analyze.Rule, x *Exchange) {
	x.Options.Strict = true
	findings := Judge(x.Segments(), x.Options).Findings
	i := slices.IndexFunc(findings, func(f *analyze.Finding) bool { return f.Rule.ID == rule.ID })
	if i < 0 {
		t.Fatalf("%s does not fire under Strict", rule.ID)
	}
	want := findings[i].Rule.Severity
	if findings[i].Rule.Level == analyze.Must {
		want = analyze.Error
	}
	if findings[i].Severity != want {
		t.Errorf("want severity %s: %s", want, Describe(findings[i]))
	}
}
