package analyze

import "github.com/pcepdump/pcepdump/dissect"

// A faultIndex finds the fault that a PCErr without an ID answers, in a time
// that does not grow with the number of open faults. Exchanges that are no longer
// waiting are dropped when they reach the front of a queue.
type faultIndex struct {
	// owed and excused queue the exchanges by the codes that answer them.
	owed, excused map[dissect.ErrorCode]*queue[*exchange]
	// unheld queues those that are owed a PCErr and hold no wrong one.
	unheld queue[*exchange]
	// tolerant queues those that any PCErr answers.
	tolerant queue[*exchange]
}

func (f *faultIndex) add(x *exchange) {
	if f.owed == nil {
		f.owed, f.excused = map[dissect.ErrorCode]*queue[*exchange]{}, map[dissect.ErrorCode]*queue[*exchange]{}
	}
	x.shared = true
	owed := x.owed()
	for i, c := range x.permitted() {
		byCode := f.excused
		if i < len(owed) {
			byCode = f.owed
		}
		if byCode[c] == nil {
			byCode[c] = new(queue[*exchange])
		}
		byCode[c].push(x)
	}
	if len(owed) > 0 {
		f.unheld.push(x)
	}
}

// expecting returns an exchange that the code answers: one about the LSP that the
// PCErr names, or else the oldest that has surely had no answer, and one that is
// owed it before one that is not.
func (f *faultIndex) expecting(sent dissect.ErrorCode, a *answer, s *Session) *exchange {
	const searched = 64
	for _, byCode := range []map[dissect.ErrorCode]*queue[*exchange]{f.owed, f.excused} {
		candidates := byCode[sent]
		if candidates == nil {
			candidates = byCode[code(sent.Type, 0)]
		}
		if candidates == nil || s.firstWaiting(candidates) == nil {
			continue
		}
		var best *exchange
		for _, x := range candidates.all()[:min(searched, candidates.len())] {
			switch {
			case x.list != &s.ledger.waiting || a.namesAnother(x):
			case a.lsp != 0 && x.label.id == a.lsp:
				return x
			case best == nil, !best.answerWouldShow() && x.answerWouldShow():
				best = x
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}

func (f *faultIndex) oldestUnheld(s *Session) *exchange {
	for {
		x := s.firstWaiting(&f.unheld)
		if x == nil || x.held == nil {
			return x
		}
		f.unheld.pop()
	}
}

// tidy lets go of the settled exchanges at the front of each queue.
func (f *faultIndex) tidy(s *Session) {
	s.firstWaiting(&f.unheld)
	s.firstWaiting(&f.tolerant)
	for _, candidates := range f.owed {
		s.firstWaiting(candidates)
	}
	for _, candidates := range f.excused {
		s.firstWaiting(candidates)
	}
}

func (s *Session) firstWaiting(q *queue[*exchange]) *exchange {
	for q.len() > 0 {
		if x := q.first(); x.list == &s.ledger.waiting {
			return x
		}
		q.pop()
	}
	return nil
}
