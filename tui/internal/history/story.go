package history

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/backstage"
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

	// sessions has the router's, by connection.
	sessions map[int]*analyze.Session
	room     workspace
	rerun    *rerun // nil to start afresh
	recorder *story.Recorder
	end      int // numbers events
}

// NewStory returns one of now or, given a Replay, of its moment.
func (h *History) NewStory(past *Replay) *Story { return &Story{history: h, past: past} }

// Follow gives the latest state of the Story's subject: a router and, unless it is nil, an LSP.
func (s *Story) Follow(router *analyze.Router, lsp *analyze.RouterLSP) {
	if s.router == nil || len(router.Sessions) != len(s.router.Sessions) {
		s.rerun = nil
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
	if s.rerun == nil || s.rerun.next < h.log.firstEvent() {
		s.restart()
	}
	if !s.rerun.advance(s.end, &s.room, deadline) {
		return false
	}
	s.Story, s.stale = s.recorder.TellOf(s.withUnlisted(), s.lsp, h.status.Stats.Files), false
	return true
}

func (s *Story) restart() {
	s.sessions, s.recorder = map[int]*analyze.Session{}, story.NewRecorderOf(s.router, s.lsp)
	var own []*connection
	for _, session := range s.router.Sessions {
		if c := s.history.connections[backstage.ConnectionOf(session)]; c != nil {
			s.sessions[c.ID], own = session, append(own, c)
		}
	}
	options := s.history.options
	options.MaxListed = 1 // findings are not read
	options.OnMessage = func(message *analyze.Judged) { s.recorder.ObserveAgain(message, s.sessions[message.Event.Conn.ID]) }
	s.rerun = s.history.newRerun(options, own)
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
func (s *Story) Percent() int { return s.rerun.percent(s.end) }

// Partial reports that the start of the capture had gone before it was replayed.
func (s *Story) Partial() bool { return s.rerun != nil && s.rerun.first > 0 }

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
