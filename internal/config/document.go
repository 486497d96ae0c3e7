package config

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A document is a YAML syntax tree. Reading the tree, and not decoded values,
// keeps each line number, and keeps an LSP named 010 or no as it is written.
type document struct {
	root    ast.Node // nil if the file has only comments
	anchors anchors
	// own has the rules that the file has defined.
	own []*analyze.Rule
}

type anchors map[string]ast.Node

func (a anchors) Visit(node ast.Node) ast.Visitor {
	if anchor, ok := node.(*ast.AnchorNode); ok {
		a[anchor.Name.GetToken().Value] = anchor.Value
	}
	return a
}

// nesting matches brackets far deeper than any configuration's, which the parser is slow to refuse.
var nesting = regexp.MustCompile(`([\[{]\s*){32}`)

func parseDocument(data []byte) (*document, error) {
	lines := strings.Split(readable.DecodeFile(data), "\n")
	for number, line := range lines {
		line = tidy(line)
		lines[number] = line
		if problem := lineProblem(line); problem != "" {
			return nil, fmt.Errorf("line %d: %s", number+1, problem)
		}
	}
	file, err := parser.ParseBytes([]byte(strings.Join(lines, "\n")), 0)
	if failure, ok := errors.AsType[yaml.Error](err); ok && failure.GetToken() != nil {
		return nil, fmt.Errorf("line %d: this is not valid YAML: %s", failure.GetToken().Position.Line, failure.GetMessage())
	} else if err != nil {
		return nil, fmt.Errorf("which is not valid YAML: %w", err)
	}
	doc := &document{anchors: anchors{}}
	for _, each := range file.Docs {
		if _, directive := each.Body.(*ast.DirectiveNode); directive || each.Body == nil {
			continue
		}
		if doc.root != nil {
			return nil, errorAt(each.Body, "a second YAML document starts here; remove the --- and merge the two")
		}
		doc.root = each.Body
		ast.Walk(doc.anchors, doc.root)
	}
	return doc, nil
}

// tidy undoes what copying from a web page does to a line, and takes off the
// trailing tabs that the parser refuses.
func tidy(line string) string {
	if strings.HasPrefix(line, "```") {
		return ""
	}
	line = strings.Replace(strings.TrimRight(line, " \t\u00a0"), ":\u00a0", ": ", 1)
	content := strings.TrimLeft(line, "- \u00a0")
	return strings.ReplaceAll(line[:len(line)-len(content)], "\u00a0", " ") + content
}

// lineProblem finds what the parser would misread, or explain poorly.
func lineProblem(line string) string {
	content := strings.TrimLeft(line, " \t")
	switch {
	case content == "" || content[0] == '#':
		return ""
	case strings.ContainsRune(line, 0):
		return "this is not text; --config takes a YAML file"
	case !utf8.ValidString(line):
		return "this is not UTF-8 or UTF-16; save the file as UTF-8"
	case line[0] == '\t':
		return "YAML cannot be indented with tabs; use spaces"
	case leadingNegation.MatchString(line):
		return negationAsTag
	case nesting.MatchString(line):
		return "the brackets are nested too deeply"
	}
	return ""
}

func lineOf(node ast.Node) int { return node.GetToken().Position.Line }

func errorAt(node ast.Node, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", lineOf(node), fmt.Errorf(format, args...))
}

// resolve sees through anchors, aliases and tags. It returns nil for no value.
func (d *document) resolve(node ast.Node) ast.Node {
	const maxSteps = 8 // an alias may lead to itself
	for range maxSteps {
		switch n := node.(type) {
		case *ast.AnchorNode:
			node = n.Value
		case *ast.TagNode:
			node = n.Value
		case *ast.AliasNode:
			if target := d.anchors[n.Value.GetToken().Value]; target != nil {
				node = target
			}
		case *ast.NullNode:
			return nil
		}
	}
	return node
}

// An entry is a key and its value.
type entry struct {
	name       string // in lower case, with dashes
	key, value ast.Node
}

func (e entry) unknown(names []string) error {
	return errorAt(e.key, "unknown key %q%s\nThe keys here are %s", e.key.GetToken().Value, readable.DidYouMean(e.name, names), strings.Join(names, ", "))
}

// entries returns the entries of a mapping, then those that it merges in with <<.
func (d *document) entries(node ast.Node, what string) ([]entry, error) {
	const maxMerged = 16
	var entries []entry
	for i, mappings := 0, []ast.Node{node}; i < len(mappings); i++ {
		resolved := d.resolve(mappings[i])
		if resolved == nil {
			continue
		}
		mapping, ok := resolved.(ast.MapNode)
		if !ok || i > maxMerged {
			return nil, errorAt(mappings[i], "%s must be lines of KEY: VALUE, with a space after the colon", what)
		}
		for pair := mapping.MapRange(); pair.Next(); {
			name := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(pair.Key().GetToken().Value)), "_", "-")
			switch {
			case pair.Key().IsMergeKey():
				mappings = append(mappings, d.items(pair.Value())...)
			case !slices.ContainsFunc(entries, func(e entry) bool { return e.name == name }):
				entries = append(entries, entry{name, pair.Key(), pair.Value()})
			case i == 0:
				return nil, errorAt(pair.Key(), "%s is given twice; keep one", name)
			}
		}
	}
	return entries, nil
}

// items returns the items of a list. One value alone is a list too.
func (d *document) items(node ast.Node) []ast.Node {
	switch resolved := d.resolve(node).(type) {
	case nil:
		return nil
	case *ast.SequenceNode:
		return resolved.Values
	}
	return []ast.Node{node}
}

// scalar returns an entry's one value, as it is written.
func (d *document) scalar(e entry) (string, error) {
	var text string
	switch value := d.resolve(e.value).(type) {
	case nil:
	case *ast.LiteralNode:
		text = strings.TrimSpace(value.Value.Value)
	case *ast.AliasNode:
		return "", errorAt(e.value, "%s: YAML takes a leading * for an alias; put the value in quotes", e.name)
	case ast.ScalarNode:
		text = value.GetToken().Value
	default:
		return "", errorAt(e.key, "%s takes one value here, not a list or further keys", e.name)
	}
	if strings.TrimSpace(text) == "" {
		return "", errorAt(e.key, "%s has no value; give one, or remove the line", e.name)
	}
	return text, nil
}
