package track

import "github.com/pcepdump/pcepdump/dissect"

// An Exchange is a message, or one entry of it, that awaits an answer: a request,
// or anything else that a PCErr is likely to follow. Its memory is reused once it
// has ended, unless it has notes, proposed a member or met a PCErr.
type Exchange struct {
	list         *exchangeList // nil once it is forgotten
	older, newer *Exchange
	nextForLSP   *Exchange
	filed        bool // under its LSP
	Notes        Notes

	From *Speaker
	Position
	Span  dissect.Span
	Type  dissect.MessageType
	Kind  Kind
	Label Label
	Form  Form
	// Tested is for the listener of its Done to set.
	Tested Tested
	key    exchangeKey
	due    Instant
	// Stamp and vagueAnswers are the session's when it was sent.
	Stamp        Stamp
	vagueAnswers int

	// What a request asked for. Query is nil but for a path request.
	Setup        dissect.SetupType
	IntendsSetup bool
	Asked
	Query *Query
	*proposal
	// Returns says that it gives the delegation back, and keepsDelegation that it is an update with the D flag.
	Returns, keepsDelegation bool
	// fragment says that more of a P2MP request is to come under the same ID.
	fragment bool

	// Unusable says that its message was malformed or in the wrong direction.
	Unusable bool
	// Doubtful says that its answer may have come without our being able to tell.
	Doubtful bool
	// Ambiguous says that another request had the same ID.
	Ambiguous bool
	Refused   bool
	// maybeRefused says that a PCErr without an ID was joined to it, and
	// echoedElsewhere that a report of another LSP had its ID.
	maybeRefused, echoedElsewhere bool
}

// Tested has a bit for each PCErr code whose rules held for an entry. The tracker only keeps it.
type Tested struct{ low, high uint64 }

// MaxTested is how many codes it has room for.
const MaxTested = 128

// TestedBit returns the set of one code, by its number.
func TestedBit(i int) Tested {
	if i < MaxTested/2 {
		return Tested{low: 1 << i}
	}
	return Tested{high: 1 << (i - MaxTested/2)}
}

// Add adds the codes of another.
func (t *Tested) Add(other Tested) { t.low, t.high = t.low|other.low, t.high|other.high }

// Meets reports that the two have a code in common.
func (t Tested) Meets(other Tested) bool { return t.low&other.low|t.high&other.high != 0 }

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

func keyOf(from *Speaker, space idSpace, id uint32) exchangeKey {
	if id == 0 {
		return 0
	}
	return exchangeKey(from.Side)<<40 | exchangeKey(space)<<32 | exchangeKey(id)
}

// ID returns its SRP-ID or Request-ID, or 0.
func (x *Exchange) ID() uint32 { return uint32(x.key) }

// Title names the entry and its LSP.
func (x *Exchange) Title() Title {
	if x.Type == dissect.MessagePCRpt {
		return Title{Report, x.Label}
	}
	return Title{x.Kind, x.Label}
}

// Waiting reports that it has no answer, and that there is still time for one.
func (x *Exchange) Waiting() bool { return x.list == &x.From.Session.exchanges.waiting }

// Intact reports that neither direction has had a gap since it was sent.
func (x *Exchange) Intact() bool { return x.From.Session.NoGapSince(x.Stamp) }

// NeedsAnswer reports whether a PCC must echo its SRP-ID. A request for all LSPs
// may find none to report on.
func (x *Exchange) NeedsAnswer() bool {
	return x.Kind == Instantiation || x.Label.ID != 0 && x.Kind != ControlRequest && x.Kind != UnclearRequest
}

// Proposal returns what the request states of its LSP in a group that it would join or alter, or nil.
func (x *Exchange) Proposal(key GroupKey) *Statement {
	if m := x.proposedFor(key); m != nil {
		return &m.Statement
	}
	return nil
}

// Doubt notes that its answer may have come without our being able to tell.
func (x *Exchange) Doubt() { x.Doubtful = true }

// NoVagueAnswer reports that no answer has come since which names no request.
func (x *Exchange) NoVagueAnswer() bool {
	open := &x.From.Session.exchanges
	return x.vagueAnswers == open.vagueAnswers && (x.Kind != PathRequest || x.Message > open.vagueNotice)
}

// SurelyPending reports that neither a gap nor a PCErr without an ID may have refused it.
func (x *Exchange) SurelyPending() bool {
	return x.Intact() && !x.Doubtful && !x.maybeRefused && x.NoVagueAnswer()
}

// AnswerWouldShow reports that the receiver got the message, and that the capture
// would hold its answer.
func (x *Exchange) AnswerWouldShow() bool {
	return x.Intact() && !x.Doubtful && x.From.Peer.Received(x.Offset)
}

// SurelyUnanswered reports that the capture shows that it got no answer of any kind.
func (x *Exchange) SurelyUnanswered() bool {
	return x.AnswerWouldShow() && !x.echoedElsewhere && x.NoVagueAnswer()
}

// Neighbours returns the waiting entries of its message that stand next to it; either may be nil.
func (x *Exchange) Neighbours() (before, after *Exchange) {
	if x.older != nil && x.older.Message == x.Message {
		before = x.older
	}
	if x.newer != nil && x.newer.Message == x.Message {
		after = x.newer
	}
	return before, after
}

// maxSpareExchanges bounds the memory that a burst of requests leaves behind.
const maxSpareExchanges = 1024

func (t *Tracker) newExchange() *Exchange {
	last := len(t.spare) - 1
	if last < 0 {
		return new(Exchange)
	}
	x := t.spare[last]
	t.spare = t.spare[:last]
	return x
}

func (t *Tracker) recycle(x *Exchange) {
	mayBeKept := x.Notes != (Notes{}) || x.proposal != nil || x.Refused || x.maybeRefused
	if !mayBeKept && len(t.spare) < maxSpareExchanges {
		*x = Exchange{Asked: x.emptied()}
		t.spare = append(t.spare, x)
	}
}
