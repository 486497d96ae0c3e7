package dump

import (
	"cmp"
	"slices"
	"time"
)

// A page is what the scribes have printed for a run of events.
type page struct {
	sheets []sheet
	files  []string
}

// A sheet is one scribe's part of a page.
type sheet struct {
	buf      text
	passages []passage
	open     passage
}

// A passage is what one event printed.
type passage struct {
	event, sheet int // indexes
	start, end   int
	// dated says that a line with the event's time starts at line.
	dated      bool
	line, file int
	when       time.Time
}

// date notes that a line of the given time starts here.
func (s *sheet) date(file int, when time.Time) {
	if p := &s.open; !p.dated {
		p.dated, p.line, p.file, p.when = true, len(s.buf), file, when
	}
}

func (s *sheet) endPassage(event int) {
	if end := len(s.buf); end > s.open.start {
		s.open.event, s.open.end = event, end
		s.passages, s.open = append(s.passages, s.open), passage{start: end}
	}
	// Append would grow by a quarter at a time, and leave four times the size as garbage.
	if size := len(s.buf); size > cap(s.buf)/8*7 {
		s.buf = slices.Grow(s.buf, size)
	}
}

func (s *sheet) cleaned() sheet { return sheet{buf: s.buf[:0], passages: s.passages[:0]} }

// inOrder appends the passages of all sheets, by event.
func (p *page) inOrder(passages []*passage) []*passage {
	for i, s := range p.sheets {
		for k := range s.passages {
			s.passages[k].sheet = i
			passages = append(passages, &s.passages[k])
		}
	}
	slices.SortFunc(passages, func(a, b *passage) int { return cmp.Or(a.event-b.event, a.start-b.start) })
	return passages
}
