package answers

import (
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

// Grounds returns an observer that weighs the complaints of one code.
func Grounds(code dissect.ErrorCode, weigh func(*Complaint) Ground) judge.Checks {
	return judge.On(func(_ *judge.Verdict, c *Complaint) {
		if c.Code == code {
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
	// Late says that it was weighed again after the grace.
	Late bool
}

// explain publishes a PCErr that goes to no fault which is owed one.
func (l *ledger) explain(x *track.Exchange, pcerr *PCErr) {
	r := &Refusal{track.ActBy(pcerr.From, pcerr.At, track.Label{}), pcerr, x}
	if x != nil {
		r.Label = x.Label
	}
	if track.Publish(l.bus, r); l.engine.Blamed() {
		return
	}
	if expected := x != nil && (x.Unusable || OwedFor(x).ExpectsError && Accepts(x, pcerr)); !expected {
		for _, code := range pcerr.Codes {
			c := &Complaint{Refusal: r, Code: code}
			if track.Publish(l.bus, c); c.ground.Again != nil {
				c.weighAgain()
				return
			}
			if l.disproved(c) {
				return
			}
		}
	}
	l.leave(r, false)
}

func (c *Complaint) weighAgain() {
	s := c.Session
	s.SetAlarm(s.Now.Add(s.Network.Grace), func(t *track.Tracker, _ bool) {
		l := track.Noted[ledger](&t.Notes)
		if c.ground = c.ground.Again(); !l.disproved(c) {
			l.leave(c.Refusal, true)
		}
	})
}

func (l *ledger) disproved(c *Complaint) bool {
	if c.ground.LSP != (track.Label{}) {
		c.Label = c.ground.LSP
	}
	track.Publish(l.bus, &Weighed{c.Act, c, c.ground})
	return c.ground.Disproof != ""
}

func (l *ledger) leave(r *Refusal, late bool) {
	if !r.Error.spelledOut || r.Exchange != nil && !late {
		track.Publish(l.bus, &Unblamed{r, late})
	}
}
