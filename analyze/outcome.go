package analyze

// An outcome is how the wait for an answer ended.
type outcome uint8

const (
	answeredByError outcome = iota + 1
	actedOn                 // a report or reply carried the request out
	declined                // the PCE cancelled the path request
	windowPassed
	sessionEnded // by the side that owed the answer
	cancelled    // by the side that asked
	superseded   // by the answer to a later request for the LSP
	cutShort     // the capture ended, or the side that waited closed first
)

// conclude judges the receiver of x, now that the wait is over. An exchange that
// is overdue has been judged already.
func (s *Session) conclude(x *exchange, how outcome, at mark) {
	if x.list != &s.ledger.waiting {
		return
	}
	if held := x.held; held != nil {
		x.held = nil
		if how != answeredByError && how != superseded && x.intact() && held.sure && len(x.owed()) > 0 {
			s.judgeAnswer(x, held)
			how = answeredByError
		} else {
			s.explain(held, nil)
			x.doubtful = x.doubtful || how != answeredByError
		}
	}
	c := s.checkAt(x.from.peer, x.mark)
	c.exchange, c.outcome, c.outcomeAt, c.label = x, how, at, x.label
	c.run(onOutcome)
}

func (s *Session) expireExchanges() {
	l := &s.ledger
	for l.waiting.first != nil && s.passed(l.waiting.first.due) {
		x := l.waiting.first
		how := windowPassed
		if s.over {
			how = cutShort
		}
		s.conclude(x, how, mark{})
		s.shelve(x)
	}
}

// restartWaits gives the receiver its whole answer window for the messages between
// two offsets, which have only now reached it.
func (s *Session) restartWaits(from *speaker, after, upTo int64) {
	for x := s.ledger.waiting.last; x != nil && (x.from != from || x.offset > after); x = x.older {
		if x.from == from && x.offset <= upTo {
			x.due = s.now.add(s.options.AnswerWindow)
		}
	}
}

// shelve keeps a request whose wait is over, in case its answer still comes.
func (s *Session) shelve(x *exchange) {
	l := &s.ledger
	if !x.isRequest() {
		s.forget(x)
		return
	}
	s.stopWaiting(x)
	l.overdue.push(x)
	if x.shared {
		l.faults[x.from.side].tidy(s)
	}
	if l.overdue.length > maxOverdue {
		l.lostCreation = l.lostCreation || l.overdue.first.kind == entryInstantiate
		s.forget(l.overdue.first)
	}
}

// settle ends x with the answer in hand. An answer also acknowledges the earlier
// requests for the same LSP (RFC 8231 §6.2).
func (c *check) settle(x *exchange, how outcome) {
	s, l := c.session, &c.session.ledger
	if x.isRequest() {
		for x.filed && l.size() > 1 && l.byLSP[x.lspKey()].first != x {
			earlier := l.byLSP[x.lspKey()].first
			s.conclude(earlier, superseded, c.at)
			s.forget(earlier)
		}
		l.recent[l.recentNext] = answeredRequest{x.key, x.mark}
		l.recentNext = (l.recentNext + 1) % len(l.recent)
	}
	c.joinTo(x)
	s.conclude(x, how, c.at)
	s.forget(x)
}

// joinTo records that the message answers x.
func (c *check) joinTo(x *exchange) {
	delay := max(0, c.at.time.since(x.time))
	times := &c.sender.answers
	times.Count++
	times.Total += delay
	times.Longest = max(times.Longest, delay)
	if c.options.OnMessage != nil {
		judged := &c.session.lane.judged
		judged.Answers = append(judged.Answers, Answer{To: x.place(x.span), Type: x.messageType, Delay: delay})
		if c.entry == nil && x.label != (lspLabel{}) {
			c.mention(x.label)
		}
	}
}

// mention records that the message is about an LSP.
func (c *check) mention(label lspLabel) {
	if c.options.OnMessage != nil {
		judged := &c.session.lane.judged
		judged.LSPs = append(judged.LSPs, LSPRef{label.id, label.name})
	}
}
