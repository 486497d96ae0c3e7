package explain

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// A JSONRule marshals as a rule in full. Its keys are those of a finding, where they overlap.
type JSONRule struct {
	Rule           analyze.RuleID   `json:"rule"`
	Severity       analyze.Severity `json:"severity"`
	Level          analyze.Level    `json:"level"`
	Reference      string           `json:"reference"`
	Summary        string           `json:"summary"`
	Meaning        string           `json:"meaning"`
	Why            string           `json:"why"`
	UsualCause     string           `json:"usual_cause"`
	ExpectedErrors []codeName       `json:"expected_errors"`
}

type codeName struct {
	Type  uint8  `json:"type"`
	Value uint8  `json:"value"`
	Name  string `json:"name"`
}

// A JSONCode marshals as a PCErr code in full.
type JSONCode struct {
	codeName
	TypeName  string           `json:"type_name"`
	Reference string           `json:"reference"`
	Rules     []analyze.RuleID `json:"rules"`
}

// RuleJSON returns a rule in its JSON form.
func RuleJSON(rule *analyze.Rule) JSONRule {
	codes := []codeName{}
	for _, code := range rule.Errors {
		codes = append(codes, codeName{code.Type, code.Value, code.Name()})
	}
	return JSONRule{rule.ID, rule.Severity, rule.Level, rule.Citation.String(), rule.Summary, rule.Meaning, rule.Why, rule.UsualCause, codes}
}

// CodeJSON returns a PCErr code in its JSON form.
func CodeJSON(code dissect.ErrorCode) JSONCode {
	ids := []analyze.RuleID{}
	for _, rule := range callers(code) {
		ids = append(ids, rule.ID)
	}
	return JSONCode{codeName{code.Type, code.Value, code.Name()}, code.TypeName(), code.Reference(), ids}
}
