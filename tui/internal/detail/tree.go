package detail

import (
	"cmp"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// A Tree is the fields of one message, some of them folded away.
type Tree struct {
	Fields []dissect.Field
	Names  *names.Names
	open   []bool
	routes map[int][]dissect.Subobject // by the offset of their object
	// remembered holds, by name, what the user left open in earlier messages.
	remembered map[string]bool
	allOpen    bool
}

// A TreeRow is one line of a Tree. A long field takes several.
type TreeRow struct {
	Field int
	Line  paint.Line
}

// Reset shows another message.
func (t *Tree) Reset(message *dissect.Message, fields []dissect.Field) {
	NameAddresses(fields, t.Names)
	t.Fields, t.routes = fields, map[int][]dissect.Subobject{}
	for _, object := range message.Objects {
		switch route := object.(type) {
		case *dissect.ERO:
			t.routes[route.Offset] = route.Subobjects
		case *dissect.RRO:
			t.routes[route.Offset] = route.Subobjects
		}
	}
	t.refold()
}

// NameAddresses puts each address's name beside it, as a field still shows what is on the wire.
func NameAddresses(fields []dissect.Field, names *names.Names) {
	for i := range fields {
		if f := &fields[i]; f.Kind == dissect.AddressField {
			f.Meaning = names.Of(f.Address)
		}
	}
}

func (t *Tree) refold() {
	t.open = t.open[:0]
	for i := range t.Fields {
		open, known := t.remembered[t.Fields[i].Name]
		t.open = append(t.open, open || !known && t.allOpen)
	}
}

// IsOpen reports whether a field's children show.
func (t *Tree) IsOpen(field int) bool { return t.HasChildren(field) && t.open[field] }

// HasChildren reports whether a field can be opened.
func (t *Tree) HasChildren(field int) bool {
	return field+1 < len(t.Fields) && t.Fields[field+1].Depth > t.Fields[field].Depth
}

// SetOpen opens or folds a field, here and in the messages shown later.
func (t *Tree) SetOpen(field int, open bool) {
	if t.remembered == nil {
		t.remembered = map[string]bool{}
	}
	t.open[field], t.remembered[t.Fields[field].Name] = open, open
}

// ToggleAll opens every field, or folds them all again.
func (t *Tree) ToggleAll() {
	t.allOpen, t.remembered = !t.allOpen, nil
	t.refold()
}

// Reveal opens a field and all above it, in this message only.
func (t *Tree) Reveal(field int) {
	for ; field >= 0; field = t.Parent(field) {
		t.open[field] = true
	}
}

// Parent returns the field that holds this one, or -1.
func (t *Tree) Parent(field int) int {
	parent := field - 1
	for parent >= 0 && t.Fields[parent].Depth >= t.Fields[field].Depth {
		parent--
	}
	return parent
}

// end returns the index after a field's last descendant.
func (t *Tree) end(field int) int {
	end := field + 1
	for end < len(t.Fields) && t.Fields[end].Depth > t.Fields[field].Depth {
		end++
	}
	return end
}

// Find returns the smallest field that holds a span. For an empty span, which
// stands for the whole message, that is the common header.
func (t *Tree) Find(span dissect.Span) int {
	found := -1
	for i := range t.Fields {
		f := &t.Fields[i]
		holds := span.Length > 0 && f.Offset <= span.Offset && span.End() <= f.End()
		if holds && (found < 0 || f.Length < t.Fields[found].Length) {
			found = i
		}
	}
	if found < 0 && span.Length > 1 { // it runs over several objects
		for i := range t.Fields {
			if f := &t.Fields[i]; f.Offset <= span.Offset && span.Offset < f.End() {
				return i
			}
		}
	}
	return max(found, 0)
}

// Rows lays out the fields that show. Each finding marks its field, or the
// folded one that hides it.
func (t *Tree) Rows(findings []*analyze.Finding, width int) []TreeRow {
	marks := map[int]analyze.Severity{}
	for _, finding := range findings {
		field := t.Find(finding.Span)
		marks[field] = worse(marks[field], finding.Severity)
	}
	var rows []TreeRow
	for i := 0; i < len(t.Fields); {
		next, symbol := i+1, "  "
		if t.IsOpen(i) {
			symbol = "▾ "
		} else if t.HasChildren(i) {
			next, symbol = t.end(i), "▸ "
		}
		var severity analyze.Severity
		for hidden := i; hidden < next; hidden++ {
			severity = worse(severity, marks[hidden])
		}
		margin := Mark(severity).Add(paint.Faint, " "+paint.Spaces(2*t.Fields[i].Depth)+symbol)
		lines := []paint.Line{margin.Join(t.folded(i, severity, width))}
		if next == i+1 {
			lines = margin.Join(fieldLine(&t.Fields[i], severity)).Wrap(width, margin.Width()+2)
		}
		for _, line := range lines {
			rows = append(rows, TreeRow{i, line})
		}
		i = next
	}
	return rows
}

func fieldLine(f *dissect.Field, severity analyze.Severity) paint.Line {
	text := strings.TrimLeft(string(dump.AppendFieldLine(nil, f)), " ")
	if f.Kind == dissect.AddressField && f.Meaning != "" {
		text += " (" + f.Meaning + ")"
	}
	rest, named := strings.CutPrefix(text, f.Name)
	switch {
	case severity != "":
		return paint.Text(Tone(severity)|paint.Bold, text)
	case !named:
		return paint.Text(paint.Plain, text)
	case f.Kind <= dissect.GroupField:
		return paint.Text(paint.Bold, f.Name).Add(paint.Faint, rest)
	case f.Kind == dissect.FlagField && f.Number == 0:
		return paint.Text(paint.Faint, text)
	default:
		return paint.Text(paint.Plain, f.Name+":").Add(paint.Accent, strings.TrimPrefix(rest, ":"))
	}
}

// folded returns a field's name with the gist of what it hides.
func (t *Tree) folded(field int, severity analyze.Severity, width int) paint.Line {
	f := &t.Fields[field]
	if !t.HasChildren(field) || f.Problem != "" {
		return fieldLine(f, severity)
	}
	line := paint.Text(Tone(severity)|paint.Bold, f.Name)
	if route, isRoute := t.routes[f.Offset]; isRoute && f.Kind == dissect.ObjectField {
		return line.Add(paint.Accent, "  "+cmp.Or(t.Names.In(words.Hops(route)), "empty"))
	}
	separator := "  "
	for _, names := range []bool{true, false} { // a name says the most, so it goes first
		for i, end := field+1, t.end(field); i < end && line.Width() < width; i++ {
			child := &t.Fields[i]
			if child.Kind == dissect.HeaderField {
				i = t.end(i) - 1
			} else if names == (child.Kind == dissect.TextField) {
				if part := gist(child); part != nil {
					line, separator = line.Add(paint.Faint, separator).Join(part), ", "
				}
			}
		}
	}
	return line
}

// gist returns what a field adds to the line of a folded parent, or nil.
func gist(f *dissect.Field) paint.Line {
	name, letter, _ := strings.Cut(strings.TrimSuffix(f.Name, ")"), " (")
	value := paint.Text(paint.Accent, string(f.AppendValue(nil)))
	switch {
	case f.Kind <= dissect.GroupField, f.Kind == dissect.NumberField && f.Number == 0 && f.Meaning == "":
		return nil
	case f.Kind == dissect.FlagField && f.Number == 0:
		return nil
	case f.Kind == dissect.FlagField && letter != "":
		return paint.Text(paint.Accent, letter)
	case f.Kind == dissect.FlagField:
		return paint.Text(paint.Accent, name)
	case f.Meaning != "":
		return paint.Text(paint.Accent, f.Meaning)
	case f.Kind == dissect.NumberField:
		return paint.Text(paint.Plain, name+" ").Join(value)
	default:
		return value
	}
}
