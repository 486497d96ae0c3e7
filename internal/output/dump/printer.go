package dump

import (
	"io"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

// flushSize is how much output may gather between calls of Flush.
const flushSize = 64 << 10

// Options say what a Printer shows.
type Options struct {
	JSON bool
	// Tree and Hex add each message's fields and its bytes.
	Tree, Hex    bool
	FindingsOnly bool
	// Bare is for messages that come from no capture: they have no frame, time,
	// session or addresses.
	Bare bool
	// Match, if set, chooses the messages to show.
	Match func(*analyze.Judged) bool
	Style present.Style
}

// A Printer writes what an Analyzer reports. It must be closed.
type Printer struct {
	Options
	page
	writer *writer

	files       []string
	connections map[*reassembly.Connection]*connection
	latest      moment // of the previous line
	printed     int    // messages
	matched     recentSet
	unnamed     []byte // a summary before its addresses get their names
}

// NewPrinter returns a Printer that writes to out.
func NewPrinter(out io.Writer, options Options) *Printer {
	p := &Printer{Options: options, connections: map[*reassembly.Connection]*connection{}}
	fill := p.textTree
	if options.JSON {
		fill = text.jsonObjects
	}
	p.writer = startWriter(out, func(t text, fields []dissect.Field) text {
		nameAddresses(fields, options.Style.Names)
		return fill(t, fields)
	})
	return p
}

// SetFiles names the inputs, by Frame.File.
func (p *Printer) SetFiles(files []string) { p.files = files }

// Message prints a message and its findings.
func (p *Printer) Message(j *analyze.Judged) {
	if p.Match != nil {
		matches := p.Match(j)
		if p.matched.set(j.ID, matches); !matches {
			return
		}
	}
	switch {
	case p.FindingsOnly:
		for _, f := range j.Findings {
			p.printFinding(f)
		}
	case p.JSON:
		p.jsonMessage(j)
	default:
		p.textMessage(j)
	}
	p.printed++
	p.flushIfFull()
}

// Finding prints a finding that was settled later than its message. Under a
// filter it shows if that message did, or if the filter chooses it by itself.
func (p *Printer) Finding(f *analyze.Finding) {
	if p.Match == nil || p.matched.has(f.Message) || p.Match(standIn(f)) {
		p.printFinding(f)
		p.flushIfFull()
	}
}

func (p *Printer) printFinding(f *analyze.Finding) {
	if p.JSON {
		p.buf = p.jsonFinding(p.buf.add(`{"finding":`), f).add("}\n")
	} else {
		p.textFinding(f, 0) // not indented, as it does not belong to the line above
	}
}

// standIn returns an empty message from the offender that has only the finding.
func standIn(f *analyze.Finding) *analyze.Judged {
	conn := &reassembly.Connection{}
	for side := range reassembly.Side(2) {
		conn.Ends[side] = f.Session.Address(side)
	}
	j := &analyze.Judged{
		ID: f.Message, Session: f.Session, Message: &dissect.Message{}, Findings: []*analyze.Finding{f},
		Event: &reassembly.Event{Kind: reassembly.Message, Conn: conn, From: f.Offender, Frame: f.Frame, Time: f.Time},
	}
	if f.PLSPID != 0 || f.LSPName != "" || f.Steering != nil {
		j.LSPs = []analyze.LSPRef{{PLSPID: f.PLSPID, Name: f.LSPName, Steering: f.Steering}}
	}
	return j
}

func (p *Printer) flushIfFull() {
	if len(p.buf)+len(p.messages) >= flushSize {
		_ = p.Flush() // the next Flush returns the error
	}
}

// Flush starts writing what has been printed, and returns any earlier failure to write.
func (p *Printer) Flush() error {
	if len(p.buf) > 0 {
		p.writer.full <- p.page
		p.page = <-p.writer.free
	}
	return p.writer.err()
}

// Close waits until everything is written.
func (p *Printer) Close() error {
	p.writer.full <- p.page
	close(p.writer.full)
	<-p.writer.done
	return p.writer.err()
}

// A recentSet remembers a fact about each of the last million messages.
type recentSet struct {
	bits   [1 << 14]uint64
	latest analyze.MessageID
}

func (s *recentSet) set(id analyze.MessageID, member bool) {
	word := &s.bits[int(id/64)%len(s.bits)]
	if *word &^= 1 << (id % 64); member {
		*word |= 1 << (id % 64)
	}
	s.latest = id
}

func (s *recentSet) has(id analyze.MessageID) bool {
	return id > 0 && int(s.latest-id) < 64*len(s.bits) && s.bits[int(id/64)%len(s.bits)]&(1<<(id%64)) != 0
}
