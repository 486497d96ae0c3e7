package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An answer is one entry of a PCErr.
type answer struct {
	from  *speaker
	at    mark
	span  dissect.Span
	codes []dissect.ErrorCode
	// srpIDs and requestIDs are the requests that it names, and lsp the LSP.
	srpIDs, requestIDs                 []uint32
	lsp                                dissect.PLSPID
	echoesVendor, echoesOptionalVendor bool
	// sure says that it cannot be the answer to a message that the capture lacks.
	sure bool
	// guessed says that it names no request, and was joined to the only open one.
	guessed bool
	// told says that a finding has spelled it out already.
	told bool
}

func (a *answer) namesRequest() bool { return len(a.srpIDs)+len(a.requestIDs) > 0 }

func (a *answer) has(c dissect.ErrorCode) bool { return slices.Contains(a.codes, c) }

func (c *check) readAnswer(entry *dissect.ErrorEntry) *answer {
	a := &answer{from: c.sender, at: c.at, span: entry.Errors[0].Span, sure: c.receiver.recentlyWhole()}
	for _, object := range entry.Errors {
		a.codes = append(a.codes, object.Code)
	}
	for _, srp := range entry.SRPs {
		if srp.ID != 0 {
			a.srpIDs = append(a.srpIDs, srp.ID)
		}
	}
	for _, rp := range entry.RPs {
		if rp.RequestID != 0 {
			a.requestIDs = append(a.requestIDs, rp.RequestID)
		}
	}
	if entry.LSP != nil {
		a.lsp = entry.LSP.PLSPID
	}
	a.echoesVendor = entry.Has(dissect.ClassVendorInformation)
	// With the P flag, RFC 7470 §2 requires the refusal.
	vendor := dissect.FindObject[*dissect.VendorInformation](entry.Objects)
	a.echoesOptionalVendor = vendor != nil && !vendor.Process
	return a
}

// keys returns the keys of the exchanges that it may name.
func (a *answer) keys() []exchangeKey {
	var keys []exchangeKey
	for _, id := range a.srpIDs {
		keys = append(keys, keyOf(a.from.peer, srpRequest, id), keyOf(a.from.peer, srpEcho, id))
	}
	for _, id := range a.requestIDs {
		keys = append(keys, keyOf(a.from.peer, rpRequest, id), keyOf(a.from.peer, rpEcho, id))
	}
	return keys
}

func (c *check) receiveError(entry *dissect.ErrorEntry) {
	s := c.session
	s.openAnswered(c.receiver)
	c.sender.lastError = c.at.message
	if c.damaged(&entry.Entry) || len(entry.Errors) == 0 {
		// It may be the right answer to anything.
		c.sender.loseTrack()
		return
	}
	a := c.readAnswer(entry)
	c.answer = a
	c.run(onError)
	a.told = c.excused.has(errorCodeUnassigned) || c.excused.has(startTLSWrongAnswer)

	matched := false
	for _, key := range a.keys() {
		if x := s.ledger.byKey[key]; x != nil {
			matched = true
			c.refuse(x.orNamelessSibling(a), a)
		}
	}
	if !matched && !c.matchByCode(a) {
		s.explain(a, nil)
	}
}

// orNamelessSibling returns x, which the PCErr names, unless the code is owed to
// an entry of the same message that has no ID: the PCErr could name no other.
func (x *exchange) orNamelessSibling(a *answer) *exchange {
	if len(x.causes) > 0 {
		return x
	}
	for _, other := range [...]*exchange{x.newer, x.older} {
		if other != nil && other.message == x.message && other.key == 0 && slices.ContainsFunc(other.owed(), a.has) {
			x.doubtful = true
			return other
		}
	}
	return x
}

// namesAnother reports that the PCErr is about some other request than x.
func (a *answer) namesAnother(x *exchange) bool {
	return a.namesRequest() && x.isRequest() && x.key != 0
}

// matchByCode finds what a PCErr answers when no ID says so.
func (c *check) matchByCode(a *answer) bool {
	s := c.session
	faults := &s.ledger.faults[c.receiver.side]
	matched := false
	for _, errorCode := range a.codes {
		if x := faults.expecting(errorCode, a, s); x != nil {
			matched = true
			c.spareSiblings(x, a)
			c.refuse(x, a)
		}
	}
	if matched {
		return true
	}
	if x := s.firstWaiting(&faults.tolerant); x != nil {
		c.refuse(x, a)
		return true
	}
	if a.namesRequest() {
		return false
	}
	if x := faults.oldestUnheld(s); x != nil && c.sender.received(x.offset) {
		if x.accepts(a) {
			c.refuse(x, a)
		} else {
			x.held = a
			c.joinTo(x)
		}
		return true
	}
	return c.matchSoleRequest(a)
}

// spareSiblings lets one PCErr do for every entry of a message that has the same fault.
func (c *check) spareSiblings(x *exchange, a *answer) {
	for other := x.newer; other != nil && other.message == x.message && !other.doubtful; other = other.newer {
		other.doubtful = other.accepts(a)
	}
}

func (c *check) matchSoleRequest(a *answer) bool {
	l := &c.session.ledger
	x := l.waiting.first
	if l.waiting.length != 1 || !x.isRequest() || x.from != c.receiver || !c.sender.received(x.offset) {
		l.vagueErrors++
		return false
	}
	// The PCErr may as well be about something else, so the request stays open.
	a.guessed, x.doubtful = true, true
	c.joinTo(x)
	c.session.explain(a, x)
	return true
}

// refuse settles x with a PCErr.
func (c *check) refuse(x *exchange, a *answer) {
	s := c.session
	x.refused = true
	if x.kind == entryDelete {
		x.from.peer.asPCC.keep(x)
	}
	if len(x.owed()) > 0 && x.list == &s.ledger.waiting {
		s.judgeAnswer(x, a)
	} else {
		s.explain(a, x)
	}
	c.settle(x, answeredByError)
}

// judgeAnswer judges a PCErr that goes to a fault which is owed one.
func (s *Session) judgeAnswer(x *exchange, a *answer) {
	for _, cause := range x.causes {
		cause.finding.Observed = a.codes
		cause.finding.because("Answer", a.at, "")
	}
	c := s.checkAt(a.from, a.at)
	c.exchange, c.answer, c.label = x, a, x.label
	c.run(onAnswer)
}

// explain judges any other PCErr. x is what it answers, if that is known.
func (s *Session) explain(a *answer, x *exchange) {
	c := s.checkAt(a.from, a.at)
	c.exchange, c.answer = x, a
	if x != nil {
		c.label = x.label
	}
	c.run(onOtherError)
}

// refusesFeature reports whether a code turns down a feature as a whole, which is
// a right answer to any fault in its use.
func refusesFeature(c dissect.ErrorCode) bool {
	return c.Type == 2 || c.Type == 3 || c.Type == 4 || c == code(19, 6) || c == code(26, 1) || c == code(26, 11)
}

// sameCode compares a code that was sent with one that is required. The value
// means nothing in an Error-Type that has none.
func sameCode(sent, required dissect.ErrorCode) bool {
	return sent.Type == required.Type && (sent.Value == required.Value || required.Value == 0)
}

// permitted returns every code that answers a fault of x, owed or not.
func (x *exchange) permitted() []dissect.ErrorCode {
	permitted := x.owed()
	for _, rule := range x.from.session.lane.rules {
		if x.excused.has(rule) {
			permitted = append(permitted, rule.allows...)
		} else if !x.undecided.has(rule) {
			continue
		}
		// A rule that named the code for this case has ruled out its others.
		named := slices.ContainsFunc(x.causes, func(c cause) bool { return c.finding.Rule == rule && x.stands(c) })
		if !named {
			permitted = append(permitted, rule.Errors...)
		}
	}
	return permitted
}

func (x *exchange) accepts(sent *answer) bool {
	permitted := x.permitted()
	return x.tolerant || slices.ContainsFunc(sent.codes, func(c dissect.ErrorCode) bool {
		return refusesFeature(c) || slices.ContainsFunc(permitted, func(p dissect.ErrorCode) bool { return sameCode(c, p) })
	})
}
