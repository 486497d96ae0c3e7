// Package table lists the routers, sessions, LSPs, groups and policies of a capture.
// Each table is one list of typed columns, which drives every format, the sorting and
// the filtering. A new column is a line in that list and in docs/tables.md.
package table

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A Capture is what the tables tell of.
type Capture struct {
	Result analyze.Result
	// Files names each input, indexed by Frame.File.
	Files []string
}

// A Table is one kind of row.
type Table struct {
	Name     string
	headings []heading
	// rows fills the wanted columns of a slice that it reuses.
	rows func(c *Capture, wanted []int) iter.Seq[[]cell]
}

func newTable[R any](name string, rows func(*Capture, func(*R) bool), columns []column[R]) *Table {
	t := &Table{Name: name}
	for _, c := range columns {
		t.headings = append(t.headings, c.heading)
	}
	t.rows = func(capture *Capture, wanted []int) iter.Seq[[]cell] {
		return func(yield func([]cell) bool) {
			cells := make([]cell, len(columns))
			rows(capture, func(row *R) bool {
				for _, i := range wanted {
					cells[i] = columns[i].read(row)
				}
				return yield(cells)
			})
		}
	}
	return t
}

func tables() []*Table {
	return []*Table{routerTable(), sessionTable(), lspTable(), groupTable(), policyTable()}
}

// Names returns the names of the tables.
func Names() (all []string) {
	for _, t := range tables() {
		all = append(all, t.Name)
	}
	return all
}

// Find returns the table of that name, in either case.
func Find(name string) (*Table, error) {
	if i := slices.Index(Names(), strings.ToLower(name)); i >= 0 {
		return tables()[i], nil
	}
	return nil, fmt.Errorf("%q is not a table%s\nThe tables are %s", name, readable.DidYouMean(name, Names()), strings.Join(Names(), ", "))
}

func (t *Table) columnNames() (all []string) {
	for _, h := range t.headings {
		all = append(all, h.name)
	}
	return all
}

// findColumn also takes a name as the text table or the flags would spell it, and the
// key under which JSON has the name of an address.
func (t *Table) findColumn(typed string) (int, error) {
	name, all := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(typed)), "-", "_"), t.columnNames()
	if i := slices.Index(all, name); i >= 0 {
		return i, nil
	}
	if i := slices.Index(all, strings.TrimSuffix(name, nameSuffix)); i >= 0 && (t.headings[i].kind == addressKind || t.headings[i].kind == placesKind) {
		return i, nil
	}
	return 0, fmt.Errorf("%q is not a column of %s%s\nThe columns are %s", typed, t.Name, readable.DidYouMean(name, all), strings.Join(all, ", "))
}
