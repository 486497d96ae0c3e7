package detail

import (
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
)

// Arrow returns one rung of a ladder that has the PCC on its left.
func Arrow(from analyze.Role, kind, text paint.Line, width int) paint.Line {
	const frame = len("|<- ") + len(" ->|")
	tone := RoleTone(from)
	label := kind
	if text.Width() > 0 {
		label = label.Add(paint.Plain, " ").Join(text)
	}
	label = label.Cut(width - frame)
	shaft := paint.Repeat("─", width-frame-label.Width())
	start, end := "── ", " "+shaft+"─▶"
	switch from {
	case analyze.PCE:
		start, end = "◀─ ", " "+shaft+"──"
	case analyze.UnknownRole:
		start, end = "?─ ", " "+shaft+"─?"
	}
	return paint.Text(paint.Faint, "│").Add(tone, start).Join(label).Add(tone, end).Add(paint.Faint, "│")
}

// An Exchange is a request and one of its answers.
type Exchange struct {
	Request, Answer analyze.MessageID
}

// Joins returns, for each row of a ladder, the brackets that join requests to
// their answers. Each is lanes+1 wide. Past so many at once, an exchange has none.
func Joins(rows []analyze.MessageID, exchanges []Exchange, lanes int) []paint.Line {
	answers := map[analyze.MessageID][]analyze.MessageID{}
	for _, exchange := range exchanges {
		answers[exchange.Request] = append(answers[exchange.Request], exchange.Answer)
	}
	grid := make([][]rune, len(rows))
	for i := range grid {
		grid[i] = []rune(paint.Spaces(lanes + 1))
	}
	busyUntil := make([]analyze.MessageID, lanes)
	for _, request := range slices.Sorted(maps.Keys(answers)) {
		lane := slices.IndexFunc(busyUntil, func(id analyze.MessageID) bool { return id < request })
		if lane < 0 {
			continue
		}
		last := slices.Max(answers[request])
		busyUntil[lane] = last
		for i, id := range rows {
			switch cells := grid[i]; {
			case id == request:
				branch(cells, lane+1, '─', '┐')
			case id == last:
				branch(cells, lane+1, '◀', '┘')
			case slices.Contains(answers[request], id):
				branch(cells, lane+1, '◀', '┤')
			case request < id && id < last:
				cells[lane+1] = '│'
			}
		}
	}
	lines := make([]paint.Line, len(rows))
	for i, cells := range grid {
		lines[i] = paint.Text(paint.Accent, string(cells))
	}
	return lines
}

// branch draws from the ladder to a lane, behind the lanes on its way.
func branch(cells []rune, column int, head, corner rune) {
	for i := range column {
		if cells[i] == ' ' {
			cells[i] = '─'
		}
	}
	if cells[0] != '◀' {
		cells[0] = head
	}
	cells[column] = corner
}
