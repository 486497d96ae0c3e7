package filter

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/expr-lang/expr/ast"

	"github.com/pcepdump/pcepdump/analyze"
)

// A termChecker finds the fields of a term, and the mistakes that would let it
// compile and then silently match nothing.
type termChecker struct {
	source string
	own    []analyze.CustomRule
	fields []*Field
	err    *Error
}

// Visit sees each node after its children.
func (c *termChecker) Visit(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.IdentifierNode:
		if field := findField(n.Value); field == nil {
			c.fail(n, unknownField(n.Value))
		} else if !slices.Contains(c.fields, field) {
			c.fields = append(c.fields, field)
		}
	case *ast.MemberNode:
		if name, ok := n.Property.(*ast.StringNode); ok {
			c.fail(n, fmt.Sprintf("fields have no parts such as .%s", name.Value))
		}
	case *ast.BinaryNode:
		c.comparison(node, n)
	}
}

// fail records the first mistake.
func (c *termChecker) fail(node ast.Node, problem string) {
	if c.err == nil {
		c.err = errorAt(c.source, node, problem)
	}
}

func (c *termChecker) comparison(slot *ast.Node, n *ast.BinaryNode) {
	if negation, ok := n.Left.(*ast.UnaryNode); ok && isNot(negation) {
		c.fail(negation, fmt.Sprintf("put what is negated in parentheses: %s (%s %s %s)", negation.Operator, negation.Node, n.Operator, n.Right))
	}
	field, other := fieldOf(n.Left), n.Right
	if field == nil && n.Operator != "in" {
		field, other = fieldOf(n.Right), n.Left
	}
	if field == nil {
		return
	}
	switch n.Operator {
	case "==", "!=":
		c.literal(field, other)
	case "<", "<=", ">", ">=":
		if field.kind != number && field.kind != seconds {
			c.fail(n, fmt.Sprintf("%s is %s, which has no order; use == or in", field.Name, field.kind))
		}
		c.literal(field, other)
	case "contains", "startsWith", "endsWith", "matches":
		if field.kind != text && field.kind != address {
			c.fail(n, fmt.Sprintf("%s is %s, and %s needs text", field.Name, field.kind, n.Operator))
		}
	case "in":
		c.membership(slot, n, field)
	}
}

func (c *termChecker) membership(slot *ast.Node, n *ast.BinaryNode, field *Field) {
	switch set := n.Right.(type) {
	case *ast.ArrayNode:
		for _, element := range set.Nodes {
			c.literal(field, element)
		}
	case *ast.StringNode:
		if field.kind != address {
			c.fail(set, fmt.Sprintf("in needs a list, as in %s in [%s]", field.Name, set))
			return
		}
		prefix, err := netip.ParsePrefix(set.Value)
		if err != nil {
			c.fail(set, fmt.Sprintf(`%q is not a prefix such as "192.0.2.0/24"`, set.Value))
			return
		}
		ast.Patch(slot, &ast.CallNode{
			Callee:    &ast.IdentifierNode{Value: withinName},
			Arguments: []ast.Node{n.Left, &ast.ConstantNode{Value: prefix}},
		})
	}
}

// withinName cannot be typed, so only the rewriting of `in "prefix"` calls it.
const withinName = "in prefix"

func within(address string, prefix netip.Prefix) bool {
	parsed, err := netip.ParseAddr(address)
	return err == nil && prefix.Contains(parsed)
}

// literal checks a value that field is compared with, and gives it the spelling
// that the field has.
func (c *termChecker) literal(field *Field, node ast.Node) {
	fits := true
	switch n := node.(type) {
	case *ast.IdentifierNode:
		if findField(n.Value) == nil && c.err != nil && c.err.Column == n.Location().From && (field.kind == text || field.kind == address) {
			c.err.Problem = fmt.Sprintf("text needs quotes: %q", n.Value)
		}
	case *ast.IntegerNode:
		fits = field.kind == number || field.kind == seconds
	case *ast.FloatNode:
		fits = field.kind == seconds
	case *ast.BoolNode:
		fits = field.kind == flag
	case *ast.NilNode:
		c.fail(n, fmt.Sprintf("write %[1]s for the messages that have the field, and !%[1]s for the others", field.Name))
	case *ast.StringNode:
		fits = field.kind == text || field.kind == address
		if fits && field.spell != nil && !c.isOwnRule(field, n.Value) {
			spelling, err := field.spell(n.Value)
			if err != nil {
				c.fail(n, err.Error())
			}
			n.Value = spelling
		}
	}
	if !fits {
		c.fail(node, fmt.Sprintf("%s is %s, as in %s", field.Name, field.kind, field.Example))
	}
}

func (c *termChecker) isOwnRule(field *Field, value string) bool {
	return field.Name == "rule" && slices.ContainsFunc(c.own, func(own analyze.CustomRule) bool { return string(own.Rule.ID) == value })
}

func fieldOf(node ast.Node) *Field {
	if name, ok := node.(*ast.IdentifierNode); ok {
		return findField(name.Value)
	}
	return nil
}

func unknownField(name string) string {
	if guess := nearest(name, fieldNames()); guess != "" {
		return fmt.Sprintf("there is no field %q; did you mean %s?", name, guess)
	}
	return fmt.Sprintf("there is no field %q", name)
}

// nearest returns the choice that word is most likely a slip for, or "".
func nearest(word string, choices []string) string {
	word = strings.ToLower(word)
	best, limit := "", min(len(word)/3+2, 4)
	for _, choice := range choices {
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(choice)); distance < limit {
			best, limit = choice, distance
		}
	}
	if best != "" {
		return best
	}
	for _, choice := range choices {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(choice), word) {
			return choice
		}
	}
	return ""
}
