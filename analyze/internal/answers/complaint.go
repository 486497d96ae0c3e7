package answers

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Refusal is a PCErr that goes to no fault which is owed one. A rule that blames
// its sender for it has the last word.
type Refusal struct {
	track.Act
	Error *PCErr
	// Exchange is what it answers, or nil if that is not known.
	Exchange *track.Exchange
	// unknown says that the capture lacks too much to weigh one of its codes.
	unknown bool
}

// A Complaint is one code of a Refusal, for which its document gives the Ground.
type Complaint struct {
	*Refusal
	Code   dissect.ErrorCode
	ground Ground
}

// A Ground is what the capture shows about a complaint. The zero one is nothing against it.
type Ground struct {
	// Disproof is a clause that says why it is untrue: "the PCC has delegated it".
	Disproof string
	// LSP is what "it" is in that clause, if anything.
	LSP      track.Label
	Evidence []judge.Evidence
	// Unknown says that the capture lacks too much to tell.
	Unknown bool
	// Again, if set, is asked once the grace has passed: the sender may know of a
	// change before it reports it.
	Again func() Ground
}

func (g *Ground) saysAnything() bool { return g.Disproof != "" || g.Unknown || g.Again != nil }

// Grounds returns an observer that weighs the complaints of one code, or with value
// 0 of one Error-Type. Of several observers, the first that has anything to say counts.
func Grounds(code dissect.ErrorCode, weigh func(*Complaint) Ground) judge.Checks {
	return judge.On(func(_ *judge.Verdict, c *Complaint) {
		if (judge.Codes{code}).Cover(c.Code) && !c.ground.saysAnything() {
			c.ground = weigh(c)
		}
	})
}

// Weighed is a Complaint with its final Ground.
type Weighed struct {
	track.Act
	*Complaint
	Ground
}

// Origin is that of its own Act.
func (w *Weighed) Origin() *track.Act { return &w.Act }

// Unblamed is a Refusal for which nobody has been blamed.
type Unblamed struct {
	*Refusal
	// Reason is the change, or the other session, that accounts for it, if any.
	Reason Reason
	book   *judge.Rulebook
}

// Judging is how far the rules of a code could judge the message that it answers.
type Judging uint8

// The degrees, from the least.
const (
	NoRule     Judging = iota // none calls for the code
	NoMessage                 // what it answers is not known
	NotApplied                // none of them is about such a message
	Undecided                 // one lacked evidence, or did not hold
	AllHeld
)

// Judging returns the least of those of its codes.
func (u *Unblamed) Judging() Judging {
	least, x, found := AllHeld, u.Exchange, OwedFor(u.Exchange)
	for _, code := range u.Error.Codes {
		switch {
		case !u.book.CallsFor(code):
			least = NoRule
		case x == nil:
			least = min(least, NoMessage)
		case u.unknown, found.Undecided.CallFor(code), found.Excused.CallFor(code), found.procedures.mayFound(code), x.Ambiguous, x.Unusable:
			least = min(least, Undecided)
		case !u.book.Includes(x.Tested, code):
			least = min(least, NotApplied)
		}
	}
	return least
}

// explain publishes a PCErr that goes to no fault which is owed one.
func (l *ledger) explain(x *track.Exchange, pcerr *PCErr) {
	r := &Refusal{track.ActBy(pcerr.From, pcerr.At, track.Label{}), pcerr, x, false}
	if x != nil {
		r.Label = x.Label
	}
	reason, mayFollow := l.doctrine.founding(x, pcerr)
	if reason.Text != "" {
		l.leave(r, reason)
		return
	}
	if track.Publish(l.bus, r); l.engine.Blamed() {
		return
	}
	if x != nil && (x.Unusable || OwedFor(x).ExpectsError && Accepts(x, pcerr) || pcerr.isCollective()) {
		r.unknown = pcerr.isCollective()
		l.leave(r, Reason{})
		return
	}
	complaints := make([]*Complaint, len(pcerr.Codes))
	for i, code := range pcerr.Codes {
		complaints[i] = &Complaint{Refusal: r, Code: code}
		track.Publish(l.bus, complaints[i])
		mayFollow = mayFollow || complaints[i].ground.Again != nil
	}
	if mayFollow {
		afterGrace(pcerr, func(l *ledger, shown bool) {
			for _, c := range complaints {
				c.reconsider(shown)
			}
			l.weigh(r, complaints)
		})
	} else {
		l.weigh(r, complaints)
	}
}

// weigh has the last word on the complaints of a Refusal.
func (l *ledger) weigh(r *Refusal, complaints []*Complaint) {
	reason, _ := l.doctrine.founding(r.Exchange, r.Error)
	if reason.Text != "" || !slices.ContainsFunc(complaints, l.disproved) {
		l.leave(r, reason)
	}
}

func (c *Complaint) reconsider(shown bool) {
	if again := c.ground.Again; again != nil && shown {
		c.ground = again()
	} else if again != nil {
		c.ground = Ground{Unknown: true}
	}
}

func (l *ledger) disproved(c *Complaint) bool {
	if c.ground.LSP != (track.Label{}) {
		c.Label = c.ground.LSP
	}
	c.unknown = c.unknown || c.ground.Unknown
	track.Publish(l.bus, &Weighed{c.Act, c, c.ground})
	return c.ground.Disproof != ""
}

func (l *ledger) leave(r *Refusal, reason Reason) {
	if !r.Error.spelledOut || r.Exchange != nil {
		track.Publish(l.bus, &Unblamed{r, reason, l.engine.Rulebook()})
	}
}
