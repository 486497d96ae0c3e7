// Package filter is the display filter of dump and the terminal UI.
//
// A filter is an expr-lang expression. Its &&, || and ! join terms, and a term
// is true if any value that its field has in the message makes it so. To add a
// field, give it a row in fields.go and one in docs/filter.md.
package filter

import (
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/pcepdump/pcepdump/analyze"
)

// maxLength is the longest expression that Compile accepts, in bytes.
const maxLength = 16 << 10

// A Filter selects messages. It is not safe for concurrent use.
type Filter struct {
	source string
	holds  predicate
}

type predicate func(*analyze.Judged) bool

// Compile checks an expression and prepares it. A blank one selects every
// message. The error, if any, is an *Error.
func Compile(expression string) (*Filter, error) {
	f := &Filter{source: expression}
	if strings.TrimSpace(expression) == "" {
		f.holds = func(*analyze.Judged) bool { return true }
		return f, nil
	}
	if len(expression) > maxLength {
		return nil, &Error{Problem: "it is longer than 16 KiB; use a range, as in plsp_id in 1..500"}
	}
	tree, err := parser.Parse(expression)
	if err != nil {
		return nil, syntaxError(expression, err)
	}
	if f.holds, err = compileLogic(tree.Node, tree.Source); err != nil {
		return nil, err
	}
	return f, nil
}

// Match reports whether the filter selects the message. So does a nil Filter.
func (f *Filter) Match(message *analyze.Judged) bool { return f == nil || f.holds(message) }

// String returns the expression.
func (f *Filter) String() string { return f.source }

// compileLogic compiles the operators that join terms, and the terms below them.
func compileLogic(node ast.Node, source file.Source) (predicate, error) {
	switch node := node.(type) {
	case *ast.UnaryNode:
		if isNot(node) {
			inner, err := compileLogic(node.Node, source)
			return func(m *analyze.Judged) bool { return !inner(m) }, err
		}
	case *ast.BinaryNode:
		and := node.Operator == "&&" || node.Operator == "and"
		if !and && node.Operator != "||" && node.Operator != "or" {
			break
		}
		left, err := compileLogic(node.Left, source)
		if err != nil {
			return nil, err
		}
		right, err := compileLogic(node.Right, source)
		if and {
			return func(m *analyze.Judged) bool { return left(m) && right(m) }, err
		}
		return func(m *analyze.Judged) bool { return left(m) || right(m) }, err
	}
	return compileTerm(node, source)
}

func isNot(node *ast.UnaryNode) bool { return node.Operator == "!" || node.Operator == "not" }
