package dump

import (
	"io"
	"sync"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Options say what a Printer shows.
type Options struct {
	JSON bool
	// Tree and Hex add each message's fields and its bytes.
	Tree, Hex    bool
	FindingsOnly bool
	// Bare is for messages that come from no capture: they have no frame, time,
	// session or addresses.
	Bare bool
	// Match, if set, chooses the messages to show. It gets one at a time.
	Match func(*analyze.Judged) bool
	Style present.Style
}

func (o *Options) showsFields() bool { return (o.JSON || o.Tree) && !o.FindingsOnly }

// A Printer writes what an Analyzer reports. Each processor prints the messages that it
// has just decoded and judged, and a writer puts them back in order. It must be closed.
type Printer struct {
	Options
	writer  *writer
	scribes []*scribe
	files   []string

	turn        sync.Mutex // guards Match and the rest
	connections map[*reassembly.Connection]*connection
	matched     recentSet
}

// NewPrinter returns a Printer that writes to out.
func NewPrinter(out io.Writer, options Options) *Printer {
	return &Printer{Options: options, writer: startWriter(out), connections: map[*reassembly.Connection]*connection{}}
}

// Observe sets the options of the Analyzer that Print will be given.
func (p *Printer) Observe(options *analyze.Options) {
	options.RecordFields = p.showsFields()
	options.NewObserver = func() analyze.Observer {
		s := p.newScribe()
		return analyze.Observer{OnMessage: s.message, OnFinding: s.finding, OnHandled: s.handled}
	}
}

func (p *Printer) newScribe() *scribe {
	s := &scribe{Printer: p}
	p.scribes = append(p.scribes, s)
	return s
}

// SetFiles names the inputs, by Frame.File.
func (p *Printer) SetFiles(files []string) { p.files = files }

// Print has the analyzer judge the events, and starts writing what it finds.
func (p *Printer) Print(analyzer *analyze.Analyzer, events []reassembly.Event) {
	// A page takes this much of the wire, which keeps all processors busy and its text in their caches.
	const pageBytes = 128 << 10
	first, size := 0, 0
	for i := range events {
		if size += len(events[i].Data); size >= pageBytes || i == len(events)-1 {
			analyzer.HandleAll(events[first : i+1])
			p.turnPage()
			first, size = i+1, 0
		}
	}
}

// Message prints one message that has been judged elsewhere, with its Fields if they are shown.
func (p *Printer) Message(j *analyze.Judged) {
	if len(p.scribes) == 0 {
		p.newScribe()
	}
	s := p.scribes[0]
	s.message(j)
	if s.endPassage(0); len(s.buf) >= writeSize {
		p.turnPage()
	}
}

// turnPage gives the scribes' sheets to the writer, and them clean ones.
func (p *Printer) turnPage() {
	page := <-p.writer.free
	page.files, page.sheets = p.files, append(page.sheets, make([]sheet, len(p.scribes)-len(page.sheets))...)
	for i, s := range p.scribes {
		page.sheets[i], s.sheet = s.sheet, page.sheets[i].cleaned()
	}
	p.writer.full <- page
}

// Err returns the first failure to write so far.
func (p *Printer) Err() error { return p.writer.err() }

// Close waits until everything is written.
func (p *Printer) Close() error {
	p.turnPage()
	close(p.writer.full)
	<-p.writer.done
	return p.Err()
}

// A scribe prints what one processor judges.
type scribe struct {
	*Printer
	sheet
	printed int    // messages
	unnamed []byte // a summary before its addresses get their names
}

// message prints a message and its findings.
func (s *scribe) message(j *analyze.Judged) {
	if !s.showsMessage(j) {
		return
	}
	nameAddresses(j.Fields, s.Style.Names)
	switch {
	case s.FindingsOnly:
		for _, f := range j.Findings {
			s.printFinding(f)
		}
	case s.JSON:
		s.jsonMessage(j)
	default:
		s.textMessage(j)
	}
	s.printed++
}

// finding prints a finding that was settled later than its message.
func (s *scribe) finding(f *analyze.Finding) {
	if s.showsFinding(f) {
		s.printFinding(f)
	}
}

func (s *scribe) printFinding(f *analyze.Finding) {
	if s.JSON {
		s.buf = s.jsonFinding(s.buf.add(`{"finding":`), f).add("}\n")
	} else {
		s.textFinding(f, 0) // not indented, as it does not belong to the line above
	}
}

func (s *scribe) handled(index int, e *reassembly.Event) {
	s.event(e)
	s.endPassage(index)
}
