package answers

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A PCErr is one entry of such a message, with what the ledger made of it.
type PCErr struct {
	*track.PCErr
	// Guessed says that it names no request, and was joined to the only open one.
	Guessed bool
	// spelledOut says that a finding has given its codes already.
	spelledOut bool
}

// isCollective reports that it lists several requests and several codes. Nothing says
// which code is for which (RFC 5440 §6.7), so no one request disproves any.
func (p *PCErr) isCollective() bool {
	return len(p.Codes) > 1 && len(p.SRPIDs)+len(p.RequestIDs) > 1
}

// Answered is a PCErr that goes to a fault which is owed one.
type Answered struct {
	track.Act
	Error    *PCErr
	Exchange *track.Exchange
	Owed     *Owed
	// Right says that it has a code which is right in some state that its sender may have been in.
	// It is Unsure if the capture lacks a report that may have made it so.
	Right track.Certainty
}

// A joining is the search for what one PCErr answers.
type joining struct {
	*ledger
	event *track.ErrorToJoin
	pcerr *PCErr
}

// join matches a PCErr by its IDs, or else by its codes.
func (l *ledger) join(event *track.ErrorToJoin) {
	j := joining{l, event, &PCErr{PCErr: event.Error, spelledOut: l.engine.Outcome().SpelledOut}}
	matched := false
	for x := range j.pcerr.Named {
		matched = true
		j.refuse(j.orNamelessNeighbour(x))
	}
	if !matched && !j.byCode() && !j.byElimination() {
		l.explain(nil, j.pcerr)
	}
}

// orNamelessNeighbour returns x, which the PCErr names, unless the code is owed to
// an entry of the same message that has no ID: the PCErr could name no other.
func (j joining) orNamelessNeighbour(x *track.Exchange) *track.Exchange {
	if len(OwedFor(x).Faults) > 0 {
		return x
	}
	before, after := x.Neighbours()
	for _, other := range [...]*track.Exchange{after, before} {
		if other != nil && other.ID() == 0 && slices.ContainsFunc(OwedFor(other).Codes(), j.pcerr.Says) {
			x.Doubt()
			return other
		}
	}
	return x
}

// byCode gives each code to an open fault that expects it.
func (j joining) byCode() (matched bool) {
	for _, code := range j.pcerr.Codes {
		if x := indexOf(j.event.Receiver).expecting(code, j.pcerr); x != nil {
			matched = true
			j.spareNeighbours(x)
			j.refuse(x)
		}
	}
	return matched
}

// spareNeighbours lets one PCErr do for every entry of a message that has the same fault.
func (j joining) spareNeighbours(x *track.Exchange) {
	for _, next := x.Neighbours(); next != nil && !next.Doubtful; _, next = next.Neighbours() {
		if Accepts(next, j.pcerr) {
			next.Doubt()
		}
	}
}

// byElimination finds what a PCErr answers when neither an ID nor its code says so.
func (j joining) byElimination() bool {
	index, sender := indexOf(j.event.Receiver), j.event.Sender
	if owed := index.unusable.first(); owed != nil {
		j.refuse(owed.x)
		return true
	}
	if j.pcerr.NamesRequest() {
		return false
	}
	if (EndsForExtension(j.pcerr.PCErr) || slices.ContainsFunc(j.pcerr.Codes, extendedBy(j.event.Receiver).codes().Cover)) && index.oldestUnheld() != nil {
		index.oldestUnheld().x.Doubt() // it may as well answer an entry that uses the extension
		j.event.MayRefuseAny()
		return false
	}
	if owed := index.oldestUnheld(); owed != nil && sender.Received(owed.x.Offset) && !j.isAboutSynchronization(owed.x) {
		if Accepts(owed.x, j.pcerr) {
			j.refuse(owed.x)
		} else {
			owed.held = j.pcerr
			j.event.MayRefuse(owed.x)
		}
		return true
	}
	x := j.event.Session.SoleRequest()
	if x == nil || x.From == sender || !sender.Received(x.Offset) {
		j.event.MayRefuseAny()
		return false
	}
	j.pcerr.Guessed = true
	x.Doubt()
	j.event.MayRefuse(x)
	j.explain(x, j.pcerr)
	return true
}

// isAboutSynchronization reports that the PCErr gives up a synchronization in which x has no part (RFC 8231 §5.6).
func (j joining) isAboutSynchronization(x *track.Exchange) bool {
	if sender := j.event.Sender; sender.IsPCC() {
		return j.pcerr.Says(judge.Code(20, 5)) && x.Kind != track.SyncTrigger && sender.Table.SyncPhase() != track.SyncDone
	}
	return j.pcerr.Says(judge.Code(20, 1)) && x.Kind == track.PathRequest && (x.From.HasSent(dissect.MessagePCRpt) || !x.From.SinceOpen)
}

// refusesMessage holds the codes that reject a whole message for one entry (RFC 9005 §5.1, RFC 9604 §5, RFC 9863 §2, RFC 9933 §5.2.1).
var refusesMessage = values(19, 31, 32, 34).Or(26, 12).Or(26, 13).Or(32, 0)

// refusesObject holds those that do so for a stateful one, where both Opens have the R flag (RFC 9753 §3.4),
// and for a path request with a CLASSTYPE object (RFC 5455 §3.3).
var refusesObject = judge.PCErr(3, 0).Or(4, 0)

// disownments holds the codes by which a side says that it takes no such stateful message.
var disownments = map[dissect.MessageType]judge.Codes{
	dissect.MessagePCRpt:      judge.PCErr(2, 0).Or(3, 0).Or(19, 5),
	dissect.MessagePCUpd:      judge.PCErr(2, 0).Or(3, 0).Or(19, 2),
	dissect.MessagePCInitiate: judge.PCErr(2, 0).Or(3, 0).Or(19, 2),
}

// DisownsMessage reports that the PCErr has one of them, and that its sender has not announced
// otherwise. It then reads none of the message's entries (RFC 5440 §6.9, RFC 8231 §5.4).
func DisownsMessage(x *track.Exchange, pcerr *PCErr) bool {
	takesIt := func(c *track.Capabilities) bool {
		return c.Stateful && (x.Type != dissect.MessagePCInitiate || c.Instantiation)
	}
	return slices.ContainsFunc(pcerr.Codes, disownments[x.Type].Cover) && pcerr.From.Announces(takesIt) != track.Yes
}

// spareMessage lets a PCErr do for all the other entries of the message.
func spareMessage(x *track.Exchange) {
	before, after := x.Neighbours()
	for ; before != nil && !before.Doubtful; before, _ = before.Neighbours() {
		before.Doubt()
	}
	for ; after != nil && !after.Doubtful; _, after = after.Neighbours() {
		after.Doubt()
	}
}

func (j joining) refuse(x *track.Exchange) {
	relaxed := x.From.Session.Agreed.Relax != track.No && x.Kind != track.PathRequest
	classed := x.Query != nil && x.Query.Has(dissect.ClassClassType)
	badBinding := len(x.Bindings) > 0 && j.pcerr.Says(judge.Code(10, 37)) // RFC 9604 §4.1, §5
	if badBinding || DisownsMessage(x, j.pcerr) || slices.ContainsFunc(j.pcerr.Codes, refusesMessage.Cover) || (relaxed || classed) && slices.ContainsFunc(j.pcerr.Codes, refusesObject.Cover) {
		spareMessage(x)
	}
	found := OwedFor(x)
	found.review()
	owed := x.Waiting() && (found.Any() || slices.ContainsFunc(j.pcerr.Codes, found.lapsed.Cover))
	j.event.Refuses(x)
	if owed {
		j.answer(x, j.pcerr)
	} else {
		j.explain(x, j.pcerr)
	}
}

// answer publishes a PCErr that goes to a fault which is owed one. A wrong code that
// a report could yet make right waits for the grace.
func (l *ledger) answer(x *track.Exchange, pcerr *PCErr) {
	owed := OwedFor(x)
	for _, fault := range owed.Faults {
		fault.AnsweredBy(pcerr.PCErr)
	}
	a := &Answered{track.ActBy(pcerr.From, pcerr.At, x.Label), pcerr, x, owed, track.Yes}
	if reason, mayFollow := l.doctrine.founding(x, pcerr); !Accepts(x, pcerr) && reason.Text == "" {
		if a.Right = track.No; mayFollow {
			afterGrace(pcerr, a.reconsider)
			return
		}
	}
	track.Publish(l.bus, a)
}

func (a *Answered) reconsider(l *ledger, shown bool) {
	if reason, _ := l.doctrine.founding(a.Exchange, a.Error); reason.Text != "" {
		a.Right = track.Yes
	} else if !shown {
		a.Right = track.Unsure
	}
	track.Publish(l.bus, a)
}
