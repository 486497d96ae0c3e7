package filter

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// An Error is a mistake in a filter.
type Error struct {
	Expression string
	// Column counts the characters of Expression before the mistake.
	Column  int
	Problem string
}

// Error returns several lines: the problem, the expression with a pointer to
// the mistake, and the names of the fields.
func (e *Error) Error() string {
	var b strings.Builder
	b.WriteString("bad filter: " + readable.Escape(e.Problem) + "\n")
	if e.Expression != "" {
		expression, column := e.Pointer()
		b.WriteString("  " + expression + "\n  " + strings.Repeat(" ", column) + "^\n")
	}
	line := "The fields are:"
	for _, name := range fieldNames() {
		if len(line)+len(name) >= 78 {
			b.WriteString(line + "\n")
			line = " "
		}
		line += " " + name
	}
	return b.String() + line
}

// Pointer returns the expression as one printable line, and the screen column
// of the mistake in it.
func (e *Error) Pointer() (expression string, column int) {
	characters := []rune(e.Expression)
	before := string(characters[:min(e.Column, len(characters))])
	return readable.Escape(e.Expression), uniseg.StringWidth(readable.Escape(before))
}

func errorAt(expression string, node ast.Node, problem string) *Error {
	return &Error{Expression: expression, Column: node.Location().From, Problem: problem}
}

// libraryError keeps the position and the words of an error from expr-lang.
func libraryError(expression string, err error) *Error {
	if located, ok := errors.AsType[*file.Error](err); ok {
		return &Error{Expression: expression, Column: located.From, Problem: located.Message}
	}
	problem, _, _ := strings.Cut(err.Error(), "\n")
	return &Error{Expression: expression, Problem: problem}
}

var (
	quoted       = regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'`)
	bareAddress  = regexp.MustCompile(`\d+\.\d+\.\d+\.\d+(/\d+)?|[[:xdigit:]]*:[[:xdigit:]]*:[[:xdigit:]:]*(/\d+)?`)
	numberInUnit = regexp.MustCompile(`\b\d+(\.\d+)?m?s\b`)
	strayToken   = regexp.MustCompile(`^unexpected token \w+\((".*")\)$`)
)

// syntaxError puts the common slips in plain words.
func syntaxError(expression string, err error) *Error {
	e := libraryError(expression, err)
	unquoted := quoted.ReplaceAllStringFunc(expression, func(s string) string { return strings.Repeat(" ", len(s)) })
	point := func(offset int) { e.Column = utf8.RuneCountInString(expression[:offset]) }
	token := strayToken.FindStringSubmatch(e.Problem)

	if at := strings.IndexAny(unquoted, `"'`); at >= 0 {
		point(at)
		e.Problem = "this quote is never closed"
	} else if at := strings.IndexAny(unquoted, "“”‘’"); at >= 0 {
		point(at)
		e.Problem = `this quote is curly; use "`
	} else if at := bareAddress.FindStringIndex(unquoted); at != nil {
		point(at[0])
		e.Problem = `an address needs quotes: "` + expression[at[0]:at[1]] + `"`
	} else if at := numberInUnit.FindStringIndex(unquoted); at != nil {
		point(at[0])
		e.Problem = "times are seconds without a unit, as in delay > 0.5"
	} else if strings.HasSuffix(e.Problem, "token EOF") {
		point(len(expression))
		e.Problem = "it ends too soon: a value or a closing bracket is missing"
	} else if token != nil {
		e.Problem = token[1] + " does not belong here; compare with ==, and join terms with && or ||"
	}
	return e
}
