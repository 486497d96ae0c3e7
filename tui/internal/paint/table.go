package paint

// roomy is the width from which a table has full titles and wider gaps.
const roomy = 120

// A Column describes one column of a Table.
type Column struct {
	Title string
	Short string // the title in a narrow table, if it differs
	Right bool   // aligned to the right, as numbers are
	// Share caps the width, in percent of the table's; 0 for no cap.
	Share int
	// From is the narrowest table that has room for the column.
	From int
}

// A Table lines up rows of cells. A column appears with its first content and
// only ever widens, so it stays still while rows scroll by.
type Table struct {
	Columns []Column
	// Arrow follows the title of the column with the index Sorted.
	Sorted int
	Arrow  string

	widths []int
	width  int
}

// Shows reports whether a column was in the last layout.
func (t *Table) Shows(column int) bool {
	return t.widths != nil && t.widths[column] > 0 && t.width >= t.Columns[column].From
}

// Layout returns the heading and the rows. The last column takes the width that is left.
func (t *Table) Layout(rows [][]Line, width int) (heading Line, lines []Line) {
	if t.widths == nil {
		t.widths = make([]int, len(t.Columns))
	}
	t.width = width
	titles := make([]Line, len(t.Columns))
	for i, column := range t.Columns {
		titles[i] = Text(Faint|Bold, column.Title)
		if width < roomy && column.Short != "" {
			titles[i] = Text(Faint|Bold, column.Short)
		}
		if i == t.Sorted && t.Arrow != "" {
			titles[i] = titles[i].Add(Plain, t.Arrow).Restyle(Accent | Bold)
		}
		for _, cells := range rows {
			if w := cells[i].Width(); w > 0 {
				t.widths[i] = max(t.widths[i], w)
			}
		}
	}
	for _, cells := range rows {
		lines = append(lines, t.join(cells, titles, width))
	}
	return t.join(titles, titles, width), lines
}

func (t *Table) join(cells, titles []Line, width int) Line {
	gap := " "
	if width >= roomy {
		gap = "  "
	}
	last := len(t.Columns) - 1
	for last > 0 && width < t.Columns[last].From {
		last--
	}
	var line Line
	for i, column := range t.Columns {
		w := max(t.widths[i], titles[i].Width())
		if column.Share > 0 {
			w = min(w, width*column.Share/100)
		}
		switch {
		case !t.Shows(i):
		case column.Right:
			line = line.Join(cells[i].FitRight(w)).Add(Plain, gap)
		case i == last:
			line = line.Join(cells[i])
		default:
			line = line.Join(cells[i].Fit(w)).Add(Plain, gap)
		}
	}
	return line
}
