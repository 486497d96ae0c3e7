package track

import "github.com/pcepdump/pcepdump/dissect"

// exchanges holds what the two sides of a session await from each other.
type exchanges struct {
	// overdue holds requests past the answer window, so that a late answer is still joined to its own.
	waiting, overdue exchangeList
	openRequests     int

	byKey map[exchangeKey]*Exchange
	byLSP map[lspKey]lspRequests
	// creating holds the pending instantiations by name.
	creating map[string]*Exchange
	// lostCreation says that an instantiation went unanswered and was forgotten.
	lostCreation bool
	// vagueAnswers counts the answers that might have been to any open request.
	vagueAnswers int
	// vagueNotice is the latest notification that might have cancelled any open path request.
	vagueNotice MessageID
	// recent remembers answered requests, which a further PCErr may name.
	recent     [16]answeredRequest
	recentNext int
}

type lspKey struct {
	requester uint32
	id        dissect.PLSPID
}

// lspRequests chains the requests for one LSP through nextForLSP, oldest first.
type lspRequests struct{ first, last *Exchange }

type answeredRequest struct {
	key exchangeKey
	at  Mark
}

func (x *Exchange) lspKey() lspKey { return lspKey{uint32(x.From.Side), x.Label.ID} }

func (open *exchanges) size() int { return open.waiting.length + open.overdue.length }

func (open *exchanges) find(key exchangeKey) *Exchange {
	if key == 0 {
		return nil
	}
	return open.byKey[key]
}

// OpenRequests counts the requests that await an answer.
func (s *Session) OpenRequests() int { return s.exchanges.openRequests }

// OtherWaits counts the exchanges that await an answer and are no requests.
func (s *Session) OtherWaits() int { return s.exchanges.waiting.length - s.exchanges.openRequests }

// SoleRequest returns the only exchange that awaits an answer, if that is a request.
func (s *Session) SoleRequest() *Exchange {
	if waiting := &s.exchanges.waiting; waiting.length == 1 && waiting.first.Kind.IsRequest() {
		return waiting.first
	}
	return nil
}

// Creating returns the unanswered instantiation that asks for a name, or nil.
func (s *Session) Creating(name string) *Exchange { return s.exchanges.creating[name] }

// CreatingAny reports that an instantiation is unanswered.
func (s *Session) CreatingAny() bool { return len(s.exchanges.creating) > 0 }

// MayHaveLostRefusal reports that a gap may hold the answer to an instantiation.
func (s *Session) MayHaveLostRefusal() bool {
	if pcc := s.PCC(); pcc.Gaps > 0 {
		for _, x := range s.exchanges.creating {
			if !pcc.NoGapSince(x.Stamp) {
				return true
			}
		}
	}
	return false
}

// ForgotCreation reports that an instantiation stayed unanswered for too long to keep.
func (s *Session) ForgotCreation() bool { return s.exchanges.lostCreation }

// OldestRequestFor returns its oldest unanswered request for an LSP, or nil.
func (sp *Speaker) OldestRequestFor(id dissect.PLSPID) *Exchange {
	return sp.Session.exchanges.byLSP[lspKey{uint32(sp.Side), id}].first
}

// maxRequestsSearched keeps a flood of requests for one LSP from taking quadratic time.
const maxRequestsSearched = 64

// FindRequestFor returns the oldest of its unanswered requests for an LSP that matches, or nil.
func (sp *Speaker) FindRequestFor(id dissect.PLSPID, matches func(*Exchange) bool) *Exchange {
	for x, left := sp.OldestRequestFor(id), maxRequestsSearched; x != nil && left > 0; x, left = x.nextForLSP, left-1 {
		if matches(x) {
			return x
		}
	}
	return nil
}

// RequestWithSRPID returns its unanswered request with the ID, or nil.
func (sp *Speaker) RequestWithSRPID(id uint32) *Exchange {
	return sp.Session.exchanges.find(keyOf(sp, srpRequest, id))
}

// AwaitedAt returns the waiting exchange of a message that has no entries, or nil.
func (s *Session) AwaitedAt(message MessageID) *Exchange {
	for x := s.exchanges.waiting.first; x != nil && x.Message <= message; x = x.newer {
		if x.Message == message {
			return x
		}
	}
	return nil
}

// Accept ends the wait for a PCErr to an Open, which the message in hand accepts.
func (t *Tracker) Accept(open *Exchange) {
	t.endWait(open, CarriedOut, t.entry.At)
	t.forget(open)
}

func (open *exchanges) add(x *Exchange) {
	open.waiting.push(x)
	if x.Kind.IsRequest() {
		open.openRequests++
	}
	if x.key != 0 {
		if open.byKey == nil {
			open.byKey = map[exchangeKey]*Exchange{}
		}
		open.byKey[x.key] = x
	}
}

// unlist takes x off its list. What it proposed no longer counts.
func (open *exchanges) unlist(x *Exchange) {
	if x.list == &open.waiting && x.Kind.IsRequest() {
		open.openRequests--
	}
	x.list.remove(x)
	x.withdraw()
}

func (open *exchanges) remove(x *Exchange) {
	open.unlist(x)
	if open.find(x.key) == x {
		delete(open.byKey, x.key)
	}
	if x.Kind == Instantiation && open.creating[x.Label.Name] == x {
		delete(open.creating, x.Label.Name)
	}
	if x.filed {
		open.unfile(x)
	}
}

func (open *exchanges) fileUnderName(x *Exchange) {
	if open.creating == nil {
		open.creating = map[string]*Exchange{}
	}
	open.creating[x.Label.Name] = x
}

// fileUnderLSP lets an answer to a later request for the same LSP settle x.
func (open *exchanges) fileUnderLSP(x *Exchange) {
	if open.byLSP == nil {
		open.byLSP = map[lspKey]lspRequests{}
	}
	chain := open.byLSP[x.lspKey()]
	if chain.last != nil {
		chain.last.nextForLSP = x
	} else {
		chain.first = x
	}
	chain.last, x.filed = x, true
	open.byLSP[x.lspKey()] = chain
}

func (open *exchanges) unfile(x *Exchange) {
	chain := open.byLSP[x.lspKey()]
	var before *Exchange
	for at := chain.first; at != x; at = at.nextForLSP {
		before = at
	}
	if before != nil {
		before.nextForLSP = x.nextForLSP
	} else {
		chain.first = x.nextForLSP
	}
	if chain.last == x {
		chain.last = before
	}
	if chain.first == nil {
		delete(open.byLSP, x.lspKey())
	} else {
		open.byLSP[x.lspKey()] = chain
	}
}

// An exchangeList is in the order of sending.
type exchangeList struct {
	first, last *Exchange
	length      int
}

func (l *exchangeList) push(x *Exchange) {
	x.list, x.older, x.newer = l, l.last, nil
	if l.last != nil {
		l.last.newer = x
	} else {
		l.first = x
	}
	l.last = x
	l.length++
}

func (l *exchangeList) remove(x *Exchange) {
	if x.older != nil {
		x.older.newer = x.newer
	} else {
		l.first = x.newer
	}
	if x.newer != nil {
		x.newer.older = x.older
	} else {
		l.last = x.older
	}
	x.list, x.older, x.newer = nil, nil, nil
	l.length--
}
