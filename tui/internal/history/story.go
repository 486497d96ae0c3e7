package history

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Subject is a session, or one LSP of it.
type Subject struct {
	Session *analyze.Session
	// LSP is zero for the whole session. One that was refused has only a name.
	// It has no Steering, so that subjects can be compared.
	LSP analyze.LSPRef
}

// About returns a test for the messages about a subject.
func (h *History) About(subject Subject) func(analyze.MessageID) bool {
	reader := h.NewReader()
	concerns := func(lsp analyze.LSPRef) bool {
		if lsp.PLSPID != 0 && subject.LSP.PLSPID != 0 {
			return lsp.PLSPID == subject.LSP.PLSPID
		}
		// A PCInitiate names its LSP before there is a PLSP-ID.
		return lsp.Name != "" && lsp.Name == subject.LSP.Name
	}
	return func(id analyze.MessageID) bool {
		return h.Brief(id).Session == subject.Session &&
			(subject.LSP == analyze.LSPRef{} || slices.ContainsFunc(reader.ReadLinks(id).LSPs, concerns))
	}
}

// A Story is the messages about one LSP, with what each report changed. The
// changes are the analyzer's own: it is given those reports alone.
type Story struct {
	*Selection
	lsp      dissect.PLSPID
	reader   *Reader
	analyzer *analyze.Analyzer
	session  *analyze.Session // the analyzer's, from its first message
	told     analyze.MessageID
	state    *lspState // nil while the LSP does not exist
	changes  []change
}

type change struct {
	id   analyze.MessageID
	text string
}

// NewStory starts the Story of a subject that is an LSP.
func (h *History) NewStory(subject Subject) *Story {
	s := &Story{Selection: h.Select(h.About(subject)), lsp: subject.LSP.PLSPID, reader: h.NewReader()}
	options := h.options
	options.MaxListed = 1 // findings are not read
	options.OnMessage = func(message *analyze.Judged) { s.session = message.Session }
	s.analyzer = analyze.New(options)
	return s
}

// Advance finds more messages, and works out their changes.
func (s *Story) Advance(deadline time.Time) bool {
	for len(s.changes) > 0 && s.changes[0].id < s.history.First() {
		s.changes = s.changes[1:]
	}
	return s.tell(deadline) && s.Selection.Advance(deadline) && s.tell(deadline)
}

// tell works through the messages found so far, and reports whether it finished.
func (s *Story) tell(deadline time.Time) bool {
	for index, _ := s.Index(s.told + 1); index < s.Len(); index++ {
		s.told = s.At(index)
		if s.history.Brief(s.told).Type == dissect.MessagePCRpt {
			s.apply(s.told)
		}
		if index%stride == stride-1 && time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func (s *Story) apply(report analyze.MessageID) {
	event := s.reader.ReadLinks(report).Event
	if s.session == nil {
		startLate(s.analyzer, event)
	}
	s.analyzer.Handle(event)
	before := s.state
	s.state = stateOf(s.session, s.lsp)
	if text := describeChange(before, s.state); text != "" {
		s.changes = append(s.changes, change{report, text})
	}
}

// Change says what a report changed, or "" if nothing. It is not known until
// the Story has come that far.
func (s *Story) Change(report analyze.MessageID) (text string, known bool) {
	if at, found := slices.BinarySearchFunc(s.changes, report, func(c change, id analyze.MessageID) int { return int(c.id - id) }); found {
		return s.changes[at].text, true
	}
	return "", report <= s.told
}
