package history

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/story"
)

// A Story is what pcepdump why says of a router, or of one of its LSPs. The steps come
// from replaying the router's connections. The conclusion and the findings are those of
// the whole capture, so they agree with the other views even where messages have gone.
type Story struct {
	// Story is zero until the replay has first caught up.
	story.Story

	history *History
	past    *Replay // nil for now
	router  *analyze.Router
	lsp     *analyze.RouterLSP
	stale   bool

	// sessions leads from the History's sessions to the router's, which differ in the past.
	sessions map[*analyze.Session]*analyze.Session
	pages    unpacker
	analyzer *analyze.Analyzer
	recorder *story.Recorder
	started  map[int]bool // by connection
	// first, next and end number events.
	first, next, end int
}

// NewStory returns one of now or, given a Replay that is done, of its moment.
func (h *History) NewStory(past *Replay) *Story { return &Story{history: h, past: past} }

// Follow gives the latest state of the Story's subject: a router and, unless it is nil, an LSP.
func (s *Story) Follow(router *analyze.Router, lsp *analyze.RouterLSP) {
	if s.router == nil || len(router.Sessions) != len(s.router.Sessions) {
		s.analyzer = nil
	}
	s.router, s.lsp, s.stale, s.end = router, lsp, true, s.history.log.endEvent()
	if s.past != nil {
		s.end = s.past.end
	}
}

// Advance replays more events, and then puts them into words.
func (s *Story) Advance(deadline time.Time) bool {
	if !s.stale {
		return true
	}
	h := s.history
	if s.analyzer == nil || s.next < h.log.firstEvent() {
		s.restart()
	}
	for s.next < s.end {
		p, record := h.log.event(s.next)
		c := h.connections[int(record.connection)]
		isOwn := s.sessions[c.session] != nil
		if isOwn {
			event, _ := s.pages.unpack(p, record, c.Connection)
			if !s.started[c.ID] && s.next != c.firstEvent {
				startLate(s.analyzer, &event)
			}
			s.started[c.ID] = true
			s.analyzer.Handle(&event)
		}
		if s.next++; (isOwn || s.next%stride == 0) && time.Now().After(deadline) {
			return false
		}
	}
	s.Story, s.stale = s.recorder.TellOf(s.withUnlisted(), s.lsp, h.status.Stats.Files), false
	return true
}

func (s *Story) restart() {
	options := s.history.options
	options.MaxListed = 1 // findings are not read
	options.OnMessage = s.judged
	s.analyzer, s.recorder = analyze.New(options), story.NewRecorderOf(s.router, s.lsp)
	s.first = s.history.log.firstEvent()
	s.next, s.started, s.sessions = s.first, map[int]bool{}, map[*analyze.Session]*analyze.Session{}
	for _, session := range s.router.Sessions {
		s.sessions[s.past.At(session).Session] = session
	}
}

func (s *Story) judged(message *analyze.Judged) {
	again := *message
	again.ID = s.history.log.messageOf(s.next)
	s.recorder.ObserveAgain(&again, s.sessions[s.history.connections[message.Event.Conn.ID].session])
}

// withUnlisted returns the router, with the LSP's fault even if that is past the cap.
func (s *Story) withUnlisted() *analyze.Router {
	if s.lsp == nil {
		return s.router
	}
	f := s.history.UnlistedAbout(s.past.At(s.lsp.Session).Session, s.lsp.PLSPID)
	if f == nil || !s.history.Has(f.Message) || s.past != nil && f.Message > s.past.target {
		return s.router
	}
	f.LSPName = s.lsp.Name
	router := *s.router
	router.Findings = append([]*analyze.Finding{f}, router.Findings...)
	return &router
}

// Done reports whether the Story is up to date.
func (s *Story) Done() bool { return !s.stale }

// Percent says how far the replay has come.
func (s *Story) Percent() int { return 100 * (s.next - s.first) / max(s.end-s.first, 1) }

// Partial reports that the start of the capture had gone before it was replayed.
func (s *Story) Partial() bool { return s.first > 0 }

// MessageOf returns the message of a step, or else the last of its session before it, or 0.
func (s *Story) MessageOf(step story.Step) analyze.MessageID {
	h := s.history
	switch {
	case h.Has(step.Message) && h.Brief(step.Message).Frame == step.Frame:
		return step.Message
	case step.Session.ID() == 0:
		return 0
	}
	return h.Near(step.Frame, s.past.At(step.Session).Session)
}
