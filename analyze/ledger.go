package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An exchange is a message, or one entry of it, that awaits an answer: a
// request, or a fault for which a PCErr is owed or likely.
type exchange struct {
	list         *exchangeList // nil once it is forgotten
	older, newer *exchange
	nextForLSP   *exchange
	filed        bool // in ledger.byLSP

	from *speaker
	sent
	span        dissect.Span
	messageType dissect.MessageType
	key         exchangeKey
	due         instant
	// epochs and vagueErrors are the session's when it was sent.
	epochs      [2]epoch
	vagueErrors int

	kind         entryKind
	label        lspLabel
	setup        dissect.SetupType
	intendsSetup bool
	// keepsDelegation is the D flag of an update.
	keepsDelegation bool
	// returns says that it is an update without the D flag.
	returns    bool
	attributes askedAttributes
	// route is the ERO that was asked for.
	route []byte
	proposal
	path *pathQuery

	verdicts
	// tolerant says that any PCErr is a right answer.
	tolerant bool
	// doubtful says that its answer may have come without our being able to tell.
	doubtful bool
	// ambiguous says that another request had the same ID.
	ambiguous bool
	// echoedElsewhere says that a report of another LSP had its ID.
	echoedElsewhere bool
	refused         bool
	// held is a PCErr that is its wrong answer unless a right one follows.
	held *answer
	// shared says that something else points to it, so it is not to be reused.
	shared bool
}

// An exchangeKey is the ID by which an answer names an exchange; 0 for none.
type exchangeKey uint64

// An idSpace is one of the sets of IDs that a side sends.
type idSpace uint8

const (
	srpRequest idSpace = iota + 1 // SRP-IDs of its updates and initiations
	srpEcho                       // SRP-IDs in its reports
	rpRequest                     // Request-IDs of its requests
	rpEcho                        // Request-IDs in its replies
)

func keyOf(from *speaker, space idSpace, id uint32) exchangeKey {
	if id == 0 {
		return 0
	}
	return exchangeKey(from.side)<<40 | exchangeKey(space)<<32 | exchangeKey(id)
}

func (k exchangeKey) id() uint32 { return uint32(k) }

// An exchangeList is in the order of sending.
type exchangeList struct {
	first, last *exchange
	length      int
}

func (l *exchangeList) push(x *exchange) {
	x.list, x.older, x.newer = l, l.last, nil
	if l.last != nil {
		l.last.newer = x
	} else {
		l.first = x
	}
	l.last = x
	l.length++
}

func (l *exchangeList) remove(x *exchange) {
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

// maxOverdue is how many requests a session remembers past the answer window,
// so that a late answer is still joined to its request.
const maxOverdue = 4096

// A ledger is the answers that the two sides of a session owe each other.
type ledger struct {
	waiting, overdue exchangeList
	byKey            map[exchangeKey]*exchange
	byLSP            map[lspKey]lspRequests
	// creating holds the pending instantiations by name.
	creating map[string]*exchange
	// lostCreation says that an instantiation went unanswered and was forgotten.
	lostCreation bool
	// faults indexes each side's faults, for a PCErr that names no request.
	faults [2]faultIndex
	// vagueErrors counts the PCErrs that might have answered any open request.
	vagueErrors  int
	openRequests int
	// recent remembers answered requests, which a further PCErr may name.
	recent     [16]answeredRequest
	recentNext int
}

type lspKey struct {
	requester uint32
	id        dissect.PLSPID
}

// lspRequests chains the requests for one LSP through nextForLSP, oldest first.
type lspRequests struct{ first, last *exchange }

type answeredRequest struct {
	key exchangeKey
	at  mark
}

func (l *ledger) size() int { return l.waiting.length + l.overdue.length }

func (x *exchange) lspKey() lspKey { return lspKey{uint32(x.from.side), x.label.id} }

func (x *exchange) isRequest() bool { return x.kind >= entryUpdate }

// intact reports that neither direction has had a gap since the exchange began.
func (x *exchange) intact() bool {
	speakers := &x.from.session.speakers
	return x.epochs == [2]epoch{speakers[0].epoch, speakers[1].epoch}
}

// surelyPending reports that neither a gap nor a PCErr without an ID may have refused it.
func (x *exchange) surelyPending() bool {
	return x.intact() && !x.doubtful && x.held == nil && x.vagueErrors == x.from.session.ledger.vagueErrors
}

// answerWouldShow reports that the receiver got the message, and that the
// capture would hold its answer.
func (x *exchange) answerWouldShow() bool {
	return x.intact() && !x.doubtful && x.from.peer.received(x.offset)
}

// stands reports whether a fault still obliges the receiver.
func (x *exchange) stands(c cause) bool {
	if announced := x.from.peer.announced(); c.needs != nil && announced != nil && !c.needs(announced) {
		return false
	}
	return c.rival == nil || !c.rival.refused
}

// owed returns the codes of which one must be sent.
func (x *exchange) owed() []dissect.ErrorCode {
	var owed []dissect.ErrorCode
	for _, cause := range x.causes {
		if !x.stands(cause) {
			continue
		}
		for _, c := range cause.finding.Expected {
			if !slices.Contains(owed, c) {
				owed = append(owed, c)
			}
		}
	}
	return owed
}

// await opens an exchange for the subject, with what the rules found about it.
func (c *check) await(key exchangeKey, kind entryKind, span dissect.Span) *exchange {
	s := c.session
	x := s.lane.newExchange()
	x.from, x.sent, x.span, x.messageType = c.sender, sent{c.at, c.offset}, span, c.message.Type
	x.key, x.kind, x.label = key, kind, c.label
	x.due = s.now.add(c.options.AnswerWindow)
	x.epochs, x.vagueErrors = [2]epoch{s.speakers[0].epoch, s.speakers[1].epoch}, s.ledger.vagueErrors
	x.verdicts = c.verdicts
	c.closeVerdicts()
	if len(c.message.Faults) > 0 {
		x.tolerant, x.doubtful = true, true
	}

	l := &s.ledger
	l.waiting.push(x)
	s.watchUntil(x.due)
	if x.isRequest() {
		l.openRequests++
	}
	if key != 0 {
		if l.byKey == nil {
			l.byKey = map[exchangeKey]*exchange{}
		}
		l.byKey[key] = x
	}
	if x.expectsError {
		l.faults[c.sender.side].add(x)
	}
	return x
}

// maxUnowedFaults is how many faults a session waits on before it stops adding
// those for which a PCErr is merely allowed. A peer that answers them keeps the number low.
const maxUnowedFaults = 256

// awaitError opens an exchange for a subject that is no request, if a PCErr is
// owed or likely.
func (c *check) awaitError(key exchangeKey) {
	l := &c.session.ledger
	worthWaiting := len(c.causes) > 0 || c.expectsError && l.waiting.length-l.openRequests < maxUnowedFaults
	if worthWaiting && !c.session.over {
		c.await(key, entryOther, wholeMessage)
	} else {
		c.closeVerdicts()
	}
}

// awaitAnyError opens an exchange for a message that its receiver may refuse in any words.
func (c *check) awaitAnyError() {
	x := c.await(0, entryOther, wholeMessage)
	x.tolerant, x.doubtful, x.shared = true, true, true
	c.session.ledger.faults[c.sender.side].tolerant.push(x)
}

// closeVerdicts ends the judging of a subject.
func (c *check) closeVerdicts() {
	if !c.excused.empty() || !c.undecided.empty() {
		c.sender.doubted.addAll(&c.excused)
		c.sender.doubted.addAll(&c.undecided)
	}
	c.sender.claims.addAll(c.claims)
	c.verdicts = verdicts{}
}

// fileUnderLSP lets an answer to a later request for the same LSP settle x.
func (l *ledger) fileUnderLSP(x *exchange) {
	if l.byLSP == nil {
		l.byLSP = map[lspKey]lspRequests{}
	}
	chain := l.byLSP[x.lspKey()]
	if chain.last != nil {
		chain.last.nextForLSP = x
	} else {
		chain.first = x
	}
	chain.last, x.filed = x, true
	l.byLSP[x.lspKey()] = chain
}

func (l *ledger) unfile(x *exchange) {
	chain := l.byLSP[x.lspKey()]
	var before *exchange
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
		delete(l.byLSP, x.lspKey())
	} else {
		l.byLSP[x.lspKey()] = chain
	}
}

// stopWaiting takes x off its list. What it proposed no longer counts.
func (s *Session) stopWaiting(x *exchange) {
	if x.list == &s.ledger.waiting && x.isRequest() {
		s.ledger.openRequests--
	}
	x.list.remove(x)
	x.withdraw()
}

// forget takes x out of the ledger. It must not be used afterwards.
func (s *Session) forget(x *exchange) {
	l := &s.ledger
	s.stopWaiting(x)
	if l.byKey[x.key] == x {
		delete(l.byKey, x.key)
	}
	if x.kind == entryInstantiate && l.creating[x.label.name] == x {
		delete(l.creating, x.label.name)
	}
	if x.filed {
		l.unfile(x)
	}
	if x.shared {
		l.faults[x.from.side].tidy(s)
	} else {
		s.lane.recycle(x)
	}
}

// maxSpareExchanges bounds the memory that a burst of requests leaves behind.
const maxSpareExchanges = 1024

func (l *lane) newExchange() *exchange {
	last := len(l.spareExchanges) - 1
	if last < 0 {
		return new(exchange)
	}
	x := l.spareExchanges[last]
	l.spareExchanges = l.spareExchanges[:last]
	return x
}

func (l *lane) recycle(x *exchange) {
	if len(l.spareExchanges) < maxSpareExchanges {
		*x = exchange{route: x.route[:0]}
		l.spareExchanges = append(l.spareExchanges, x)
	}
}
