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
	condition
	root   ast.Node
	fields []*Field
	own    []analyze.CustomRule
}

type condition struct {
	holds predicate
	// applies reports that the message has the fields without which the condition cannot hold.
	applies predicate
}

type predicate func(*analyze.Judged) bool

// Compile checks an expression and prepares it. A blank one selects every
// message. It may name the user's own rules. The error, if any, is an *Error.
func Compile(expression string, own ...analyze.CustomRule) (*Filter, error) {
	f := &Filter{source: expression, own: own}
	if strings.TrimSpace(expression) == "" {
		f.condition = condition{always, always}
		return f, nil
	}
	if len(expression) > maxLength {
		return nil, &Error{Problem: "it is longer than 16 KiB; use a range, as in plsp_id in 1..500"}
	}
	tree, err := parser.Parse(expression)
	if err != nil {
		return nil, syntaxError(expression, err)
	}
	f.root = tree.Node
	if f.condition, err = f.compileLogic(tree.Node, tree.Source); err != nil {
		return nil, err
	}
	return f, nil
}

// Match reports whether the filter selects the message. So does a nil Filter.
func (f *Filter) Match(message *analyze.Judged) bool { return f == nil || f.holds(message) }

// String returns the expression.
func (f *Filter) String() string { return f.source }

// compileLogic compiles the operators that join terms, and the terms below them.
func (f *Filter) compileLogic(node ast.Node, source file.Source) (condition, error) {
	switch node := node.(type) {
	case *ast.UnaryNode:
		if isNot(node) {
			inner, err := f.compileLogic(node.Node, source)
			return condition{func(m *analyze.Judged) bool { return !inner.holds(m) }, always}, err
		}
	case *ast.BinaryNode:
		join := both
		if node.Operator == "||" || node.Operator == "or" {
			join = either
		} else if node.Operator != "&&" && node.Operator != "and" {
			break
		}
		left, err := f.compileLogic(node.Left, source)
		if err != nil {
			return condition{}, err
		}
		right, err := f.compileLogic(node.Right, source)
		return condition{join(left.holds, right.holds), join(left.applies, right.applies)}, err
	}
	t, err := compileTerm(node, source, f.own)
	if err != nil {
		return condition{}, err
	}
	f.fields = append(f.fields, t.fields...)
	if t.program == nil {
		return condition{t.present, t.present}, nil
	}
	return condition{t.holds, t.present}, nil
}

func both(left, right predicate) predicate {
	return func(m *analyze.Judged) bool { return left(m) && right(m) }
}

func either(left, right predicate) predicate {
	return func(m *analyze.Judged) bool { return left(m) || right(m) }
}

func isNot(node *ast.UnaryNode) bool { return node.Operator == "!" || node.Operator == "not" }
