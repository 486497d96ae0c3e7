package filter

import (
	"slices"
	"sync"

	"github.com/expr-lang/expr/ast"

	"github.com/pcepdump/pcepdump/analyze"
)

// CompileRule returns a rule that is broken by whatever the expression selects.
func CompileRule(rule *analyze.Rule, when string) (analyze.CustomRule, error) {
	f, err := Compile(when)
	if err != nil {
		return analyze.CustomRule{}, err
	}
	// The UI has several analyzers, which share their rules.
	var turn sync.Mutex
	judge := func(message *analyze.Judged) analyze.Status {
		turn.Lock()
		defer turn.Unlock()
		switch {
		case f.holds(message):
			return analyze.Failed
		case f.applies(message):
			return analyze.Passed
		}
		return analyze.NotExercised
	}
	// A field that stands alone forbids itself, so a message without it keeps the rule.
	if is[*ast.IdentifierNode](f.root) {
		f.applies = always
	}
	eachEntry := slices.ContainsFunc(f.fields, func(field *Field) bool { return !slices.Contains(ofWholeMessage, field.Name) })
	return analyze.CustomRule{Rule: rule, Judge: judge, EachEntry: eachEntry}, nil
}

// ofWholeMessage lists the fields that are the same for all entries of a message.
var ofWholeMessage = []string{"frame", "session", "from", "src", "dst", "host", "type", "type_code", "length", "malformed"}

func always(*analyze.Judged) bool { return true }
