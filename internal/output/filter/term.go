package filter

import (
	"reflect"
	"slices"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/checker"
	"github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/optimizer"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// maxTermFields bounds the combinations of values that one term can try.
const maxTermFields = 2

// environment binds names to values in the untyped form that expr-lang takes.
type environment = map[string]any

// A term is one comparison, run once for each value of its fields.
type term struct {
	fields  []*Field
	values  []values // those of each field, reused
	env     environment
	program *vm.Program // nil for a field that stands alone
	machine vm.VM
}

func compileTerm(node ast.Node, source file.Source, own []analyze.CustomRule) (*term, error) {
	check := &termChecker{source: source.String(), own: own}
	ast.Walk(&node, check)
	switch {
	case check.err != nil:
		return nil, check.err
	case len(check.fields) == 0 && !is[*ast.BoolNode](node):
		return nil, errorAt(check.source, node, `this names no field; write a comparison such as name contains "gold"`)
	case len(check.fields) > maxTermFields:
		return nil, errorAt(check.source, node, "a term may use two fields at most; join several terms with &&")
	}
	t := &term{fields: check.fields, values: make([]values, len(check.fields)), env: environment{withinName: within}}
	if is[*ast.IdentifierNode](node) && t.fields[0].kind != flag {
		return t, nil
	}
	for _, field := range t.fields {
		t.env[field.Name] = field.kind.zero()
	}

	config := conf.New(t.env)
	tree := &parser.Tree{Node: node, Source: source}
	result, err := checker.Check(tree, config)
	if err != nil {
		return nil, libraryError(check.source, err)
	}
	if result.Kind() != reflect.Bool {
		return nil, errorAt(check.source, node, "this is a value, not a condition; compare it with something")
	}
	if err := optimizer.Optimize(&tree.Node, config); err != nil {
		return nil, libraryError(check.source, err)
	}
	if t.program, err = compiler.Compile(tree, config); err != nil {
		return nil, libraryError(check.source, err)
	}
	return t, nil
}

// present reports that the message has the term's fields, which is the meaning of one that stands alone.
func (t *term) present(message *analyze.Judged) bool {
	for i := range t.fields {
		if len(t.read(i, scope{Judged: message, objects: message.Message.Objects})) == 0 {
			return false
		}
	}
	return true
}

func (t *term) holds(message *analyze.Judged) bool {
	if len(t.fields) > 1 {
		// Two fields are compared within a report, never across reports.
		if entries := entriesOf(message.Message); len(entries) > 1 {
			return slices.ContainsFunc(entries, func(objects []dissect.Object) bool {
				return t.holdsIn(scope{Judged: message, objects: objects, partial: true}, 0)
			})
		}
	}
	return t.holdsIn(scope{Judged: message, objects: message.Message.Objects}, 0)
}

// holdsIn tries each value of the field at index and of those after it.
func (t *term) holdsIn(s scope, index int) bool {
	if index == len(t.fields) {
		// A term that cannot be computed, such as one that divides by 0, does not hold.
		result, err := t.machine.Run(t.program, t.env)
		return err == nil && result == true
	}
	for _, value := range t.read(index, s) {
		t.env[t.fields[index].Name] = value
		if t.holdsIn(s, index+1) {
			return true
		}
	}
	return false
}

func (t *term) read(index int, s scope) values {
	t.values[index] = t.values[index][:0]
	t.fields[index].read(s, &t.values[index])
	return t.values[index]
}

// entriesOf returns the objects of each report, request, reply or error.
func entriesOf(m *dissect.Message) [][]dissect.Object {
	var entries [][]dissect.Object
	for _, entry := range slices.Concat(m.Reports, m.Updates, m.Initiations) {
		entries = append(entries, entry.Objects)
	}
	for _, entry := range m.Requests {
		entries = append(entries, entry.Objects)
	}
	for _, entry := range m.Replies {
		entries = append(entries, entry.Objects)
	}
	for _, entry := range m.Errors {
		entries = append(entries, entry.Objects)
	}
	return entries
}

func is[T ast.Node](node ast.Node) bool {
	_, ok := node.(T)
	return ok
}
