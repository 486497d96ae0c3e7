package answers

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// A ledger serves one tracker. What it knows of a session is in that session's notes.
type ledger struct {
	bus          *track.Bus
	engine       *judge.Engine
	doctrine     *doctrine
	requestEnded track.Outlet[*RequestEnded]
}

// Keep has a ledger listen to a tracker, after its engine.
func Keep(t *track.Tracker) {
	l := track.Note[ledger](&t.Notes)
	l.bus, l.engine = &t.Bus, judge.EngineOf(t)
	l.doctrine = doctrineOf(l.engine.Rulebook())
	track.TopicOf[track.StatefulEntry](l.bus).Listen(reviewBeforeReport)
	track.TopicOf[track.OpenAccepted](l.bus).Listen(func(a *track.OpenAccepted) {
		if x := a.Session.AwaitedAt(a.At.Message); OwedFor(x).Surely() {
			t.Accept(x)
		}
	})
	track.TopicOf[track.Done](l.bus).Listen(l.enter)
	track.TopicOf[track.ErrorToJoin](l.bus).Listen(l.join)
	track.TopicOf[track.WaitEnded](l.bus).Listen(l.conclude)
}

// OwedEnded is the end of the wait for a PCErr that is owed.
type OwedEnded struct {
	*track.WaitEnded
	Owed *Owed
}

// RequestEnded is the end of the wait for the answer to a request that is owed no PCErr.
type RequestEnded struct{ *track.WaitEnded }

// maxUnowed is how many entries a session waits on before it stops adding those
// for which a PCErr is merely allowed. A peer that answers them keeps the number low.
const maxUnowed = 256

// enter records what the rules found about an entry.
func (l *ledger) enter(d *track.Done) {
	found, x := l.engine.Outcome(), d.Request
	for _, fault := range found.Faults {
		if liesInOptionalObject(d.Entry, fault) || liesInParametersOfTrigger(d, fault) {
			fault.MayBeIgnored()
		}
	}
	worthWaiting := len(found.Faults) > 0 || found.ExpectsError && d.Session.OtherWaits() < maxUnowed
	switch {
	case d.Unusable, x == nil && worthWaiting && !d.Session.Over:
		x = d.Await()
	case x != nil && x.ID() == 0 && len(found.Faults) == 0:
		x.Doubt() // nothing would tie an answer to it
	}
	var used procedureSet
	if d.Extended || x != nil && found.ExpectsError {
		used = proceduresOf(d.Entry)
	}
	if d.Extended {
		*track.Note[procedureSet](&d.Sender.Notes) |= used
	}
	if x != nil {
		x.Tested = found.Tested
	}
	if x != nil && (!found.Clean() || d.Unusable || d.Extended) {
		owed := track.Note[Owed](&x.Notes)
		owed.Outcome, owed.x, owed.procedures = found.Clone(), x, used
		l.doctrine.watch(owed)
		if found.ExpectsError {
			indexOf(x.From).add(owed)
		}
		if d.Unusable {
			indexOf(x.From).unusable.push(owed)
		}
	}
	l.engine.FinishEntry(&d.Act)
}

// reviewBeforeReport looks at a request's faults while the state is still as it was
// before its answer: a report that carries it out does not put it right.
func reviewBeforeReport(e *track.StatefulEntry) {
	if e.Answers != nil {
		OwedFor(e.Answers).review()
	}
}

// conclude publishes how a wait ended. A PCErr that was held for the exchange is
// its answer after all, unless a better one has come.
func (l *ledger) conclude(ended *track.WaitEnded) {
	x, owed := ended.Exchange, OwedFor(ended.Exchange)
	if ended.Outcome != track.CarriedOut {
		owed.review()
	}
	if held := owed.held; held != nil {
		owed.held = nil
		if ended.Outcome != track.Refused && ended.Outcome != track.Superseded && x.Intact() && held.CauseSeen && owed.Any() {
			l.answer(x, held)
			ended = &track.WaitEnded{Act: ended.Act, Exchange: x, Outcome: track.Refused, By: held.At}
		} else if l.explain(nil, held); ended.Outcome != track.Refused {
			x.Doubt()
		}
	}
	if silence := ended.Outcome == track.WindowPassed || ended.Outcome == track.SessionEnded; silence && l.doctrine.letsDrop(x) {
		return
	}
	if owed.Any() {
		track.Publish(l.bus, &OwedEnded{ended, owed})
	} else if x.Kind.IsRequest() {
		track.PublishFrom(&l.requestEnded, l.bus, RequestEnded{ended})
	}
}
