package track

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// An Outcome is how the wait for an answer ended.
type Outcome uint8

// The outcomes.
const (
	Refused    Outcome = iota + 1 // by a PCErr
	CarriedOut                    // a report or reply has its ID
	Declined                      // the PCE cancelled the path request
	WindowPassed
	SessionEnded // by the side that was to answer
	Cancelled    // by the side that asked
	Superseded   // by the answer to a later request for the LSP
	CutShort     // the capture ended, the side that waited closed first, or the other was hindered
)

// IsAnswer reports that the other side answered.
func (o Outcome) IsAnswer() bool { return o == Refused || o == CarriedOut || o == Declined }

// WaitEnded is the end of the wait for an answer. Its sender is the side that was
// to answer, and it stands at the message that waited.
type WaitEnded struct {
	Act
	Exchange *Exchange
	Outcome  Outcome
	// By is the message or packet that ended it, if one did.
	By Mark
}

// Answered says that the message in hand answers an earlier one, in time or not.
type Answered struct {
	*Sent
	To    *Exchange
	Delay time.Duration
}

// maxOverdue is how many requests a session remembers past the answer window.
const maxOverdue = 4096

// await begins the wait for an answer to the entry in hand.
func (t *Tracker) await(x *Exchange, key exchangeKey, kind Kind, span dissect.Span) {
	e := &t.entry
	s := e.Session
	x.From, x.Position, x.Span, x.Type = e.Sender, e.Position(), span, e.Message.Type
	x.key, x.Kind, x.Label, x.Form = key, kind, e.Label, e.form
	x.due, x.Stamp, x.vagueAnswers = s.Now.Add(s.Network.AnswerWindow), s.Stamp(), s.exchanges.vagueAnswers
	if len(e.Message.Faults) > 0 {
		x.Unusable, x.Doubtful = true, true
	}
	s.exchanges.add(x)
	s.wakeAt(x.due)
}

// settle ends x with the answer in hand. An answer also acknowledges the earlier
// requests for the same LSP (RFC 8231 §5.8.3).
func (t *Tracker) settle(x *Exchange, outcome Outcome) {
	open, at := &x.From.Session.exchanges, t.entry.At
	if x.Kind.IsRequest() {
		for x.filed && open.size() > 1 && open.byLSP[x.lspKey()].first != x {
			earlier := open.byLSP[x.lspKey()].first
			t.endWait(earlier, Superseded, at)
			t.forget(earlier)
		}
		open.recent[open.recentNext] = answeredRequest{x.key, x.Mark}
		open.recentNext = (open.recentNext + 1) % len(open.recent)
	}
	t.noteAnswer(x)
	t.endWait(x, outcome, at)
	t.forget(x)
}

func (t *Tracker) noteAnswer(x *Exchange) {
	m := &t.entry.Sent
	delay := max(0, m.At.Time.Since(x.Time))
	if times := &m.Sender.Answers; m.Session.Timed() {
		times.Count++
		times.Total += delay
		times.Longest = max(times.Longest, delay)
	}
	PublishFrom(&t.outlets.answered, &t.Bus, Answered{m, x, delay})
}

// endWait publishes the outcome, unless x is overdue and so has had one.
func (t *Tracker) endWait(x *Exchange, outcome Outcome, by Mark) {
	if x.Waiting() {
		PublishFrom(&t.outlets.waitEnded, &t.Bus, WaitEnded{ActBy(x.From.Peer, x.Mark, x.Label), x, outcome, by})
	}
}

// forget lets go of x, which must not be used afterwards.
func (t *Tracker) forget(x *Exchange) {
	x.From.Session.exchanges.remove(x)
	t.recycle(x)
}

// shelve keeps a request whose wait is over, in case its answer still comes.
func (t *Tracker) shelve(x *Exchange) {
	if !x.Kind.IsRequest() {
		t.forget(x)
		return
	}
	open := &x.From.Session.exchanges
	open.unlist(x)
	open.overdue.push(x)
	if open.overdue.length > maxOverdue {
		open.lostCreation = open.lostCreation || open.overdue.first.Kind == Instantiation
		t.forget(open.overdue.first)
	}
}

func (t *Tracker) expireExchanges(s *Session) {
	outcome := WindowPassed
	if s.Over {
		outcome = CutShort
	}
	for waiting := &s.exchanges.waiting; waiting.first != nil && s.ranOut(waiting.first.due, s.Network.AnswerWindow); {
		x := waiting.first
		t.endWait(x, outcome, Mark{})
		t.shelve(x)
	}
}

// restartWaits gives the receiver its whole answer window for the messages between
// two offsets, which have only now reached it.
func (s *Session) restartWaits(from *Speaker, after, upTo int64) {
	for x := s.exchanges.waiting.last; x != nil && (x.From != from || x.Offset > after); x = x.older {
		if x.From == from && x.Offset <= upTo {
			x.due = s.Now.Add(s.Network.AnswerWindow)
		}
	}
}

// endWaits ends every wait, because the side by ended the session or, if it is
// nil, because the capture has no more of it.
func (t *Tracker) endWaits(s *Session, by *Speaker, at Mark) {
	open := &s.exchanges
	if s.CreatingAny() {
		s.PCC().Table.leftCreation = true
	}
	for open.overdue.first != nil {
		t.forget(open.overdue.first)
	}
	for open.waiting.first != nil {
		x, outcome := open.waiting.first, CutShort
		if by == x.From.Peer && s.UnhinderedSince(max(x.Time, s.Now.Add(-s.Network.AnswerWindow))) {
			outcome = SessionEnded
		}
		t.endWait(x, outcome, at)
		t.forget(x)
	}
}
