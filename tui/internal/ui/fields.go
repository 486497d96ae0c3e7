package ui

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// fieldPanes are the field tree and the bytes of the selected message.
type fieldPanes struct {
	rows, bytes pane

	reader  *history.Reader // its own, as the tree points into it
	message analyze.MessageID
	data    []byte
	tree    detail.Tree
	hex     detail.Hex

	field int // the selected one
	part  int // which of its rows has the cursor
	// moved and jumped ask the next draw to scroll the bytes, and the tree too.
	moved, jumped bool

	laidOut []detail.TreeRow // nil after a change
	layout  treeLayout
}

// treeLayout is what else the rows of the tree depend on.
type treeLayout struct{ width, findings int }

func newFieldPanes(reader *history.Reader, names *names.Names) *fieldPanes {
	f := &fieldPanes{reader: reader, tree: detail.Tree{Names: names}}
	f.rows.choose = func(row int) {
		if row < len(f.laidOut) {
			f.field, f.moved = f.laidOut[row].Field, true
			f.part = row - f.firstRow()
		}
	}
	return f
}

// load shows a message, opened at the field of its first finding.
func (f *fieldPanes) load(id analyze.MessageID) {
	if id == f.message || id == 0 {
		return
	}
	message, fields := f.reader.ReadFields(id)
	f.message, f.data = id, message.Message.Raw
	f.tree.Reset(message.Message, fields)
	f.selectField(0)
	f.rows.top = 0
	if len(message.Findings) > 0 {
		f.reveal(message.Findings[0].Span)
	}
}

func (f *fieldPanes) selectField(field int) {
	f.field, f.part, f.moved, f.laidOut = field, 0, true, nil
}

func (f *fieldPanes) jumpTo(field int) {
	f.tree.Reveal(field)
	f.selectField(field)
	f.jumped = true
}

func (f *fieldPanes) reveal(span dissect.Span) {
	if span.Length > 0 {
		f.jumpTo(f.tree.Find(span))
	}
}

func (f *fieldPanes) revealText(needle string) {
	for i := range f.tree.Fields {
		if fieldContains(&f.tree.Fields[i], needle) {
			f.jumpTo(i)
			return
		}
	}
}

func (f *fieldPanes) clickByte(row, column int) {
	if offset := f.hex.Offset(row, column); offset < len(f.data) {
		f.reveal(dissect.Span{Offset: offset, Length: 1})
	}
}

func (f *fieldPanes) toggle() {
	if f.tree.HasChildren(f.field) {
		f.tree.SetOpen(f.field, !f.tree.IsOpen(f.field))
		f.selectField(f.field)
	}
}

func (f *fieldPanes) toggleAll() {
	f.tree.ToggleAll()
	for f.field > 0 && !f.tree.IsOpen(0) && f.tree.Parent(f.field) >= 0 {
		f.field = f.tree.Parent(f.field)
	}
	f.selectField(f.field)
}

// step opens a field and then enters it; backwards, it folds and then leaves.
func (f *fieldPanes) step(step int) {
	switch {
	case f.tree.HasChildren(f.field) && f.tree.IsOpen(f.field) == (step < 0):
		f.toggle()
	case step < 0 && f.tree.Parent(f.field) >= 0:
		f.selectField(f.tree.Parent(f.field))
	case step > 0 && f.tree.HasChildren(f.field):
		f.selectField(f.field + 1)
	}
}

func (f *fieldPanes) firstRow() int {
	return slices.IndexFunc(f.laidOut, func(row detail.TreeRow) bool { return row.Field == f.field })
}

// draw takes the view's focus: 1 for the tree and 2 for the bytes.
func (f *fieldPanes) draw(area paint.Area, findings []*analyze.Finding, focus int, needle string) {
	const narrowestTree = 36
	if area.Height == 0 || len(f.tree.Fields) == 0 {
		return
	}
	f.hex = detail.HexFor(area.Width)
	left, right := area.SplitLeft(area.Width - f.hex.Width() - 2)
	if left.Width < narrowestTree && focus == 2 {
		left, right = area.SplitLeft(0)
	} else if left.Width < narrowestTree {
		left, right = area.SplitLeft(area.Width)
	}
	f.drawTree(left, findings, focus == 1, needle)
	f.drawBytes(right, findings, focus == 2)
}

func (f *fieldPanes) drawTree(area paint.Area, findings []*analyze.Finding, focused bool, needle string) {
	if layout := (treeLayout{area.Width, len(findings)}); f.laidOut == nil || layout != f.layout {
		f.laidOut, f.layout = f.tree.Rows(findings, area.Width-2), layout
	}
	f.rows.place(len(f.laidOut), f.firstRow()+f.part)
	if f.jumped {
		// Show the object that the field is in, if that leaves room for what it holds.
		f.rows.top, f.jumped = f.rows.cursor-max(area.Height/4, 1), false
		for row := f.rows.cursor; row >= max(f.rows.cursor-area.Height*2/3, 0); row-- {
			if field := f.laidOut[row].Field; f.tree.Fields[field].Depth == 0 && (row == 0 || f.laidOut[row-1].Field != field) {
				f.rows.top = min(f.rows.top, row)
				break
			}
		}
	}
	var lines []paint.Line
	for row, end := f.rows.window(area); row < end; row++ {
		lines = append(lines, f.laidOut[row].Line)
	}
	f.rows.show(lines, focused, needle)
}

func (f *fieldPanes) drawBytes(area paint.Area, findings []*analyze.Finding, focused bool) {
	edge, area := area.SplitLeft(1)
	tone := paint.Faint
	if focused {
		tone = paint.Accent | paint.Bold | paint.Reverse
	}
	edge.PutAll(slices.Repeat([]paint.Line{paint.Text(tone, "│")}, edge.Height))

	span := f.tree.Fields[f.field].Span
	f.bytes.rows = f.hex.Rows(f.data)
	if f.moved {
		first, last := span.Offset/f.hex.PerRow, (span.End()-1)/f.hex.PerRow
		if first < f.bytes.top || last >= f.bytes.top+area.Height {
			f.bytes.top = first - max(area.Height-(last-first+1), 0)/2
		}
		f.moved = false
	}
	var lines []paint.Line
	for row, end := f.bytes.window(area); row < end; row++ {
		lines = append(lines, f.hex.Row(f.data, row, span, findings))
	}
	f.bytes.show(lines, focused, "")
}
