package answers

import (
	"iter"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Claim is what a code says about its sender's state, which may change while the
// message that it answers is on its way or in a queue. Either function may be nil.
type Claim struct {
	// Founded returns what shows that it may have been true at some time since x was
	// sent, on any session of the router. The code is then a right answer.
	Founded func(x *track.Exchange) Reason
	// Watch is called when the code becomes owed for x. It returns the question
	// whether the fault may have gone since, or nil if it cannot go.
	Watch func(x *track.Exchange) (gone func() bool)
}

// A Reason explains a PCErr. The zero one is none.
type Reason struct {
	// Text is a sentence.
	Text string
	// At is the message that shows it, and Label says what that message is.
	Label string
	At    track.Mark
}

// doctrine is what the documents have declared to the ledger.
type doctrine struct {
	claims  map[dissect.ErrorCode][]Claim
	mayDrop []func(*track.Exchange) bool
}

func declare(add func(*doctrine)) judge.Checks {
	return judge.Checks{func(book *judge.Rulebook, _ *judge.Rule) { add(track.Note[doctrine](&book.Notes)) }}
}

func doctrineOf(book *judge.Rulebook) *doctrine { return track.Noted[doctrine](&book.Notes) }

// Claims returns an observer that declares what a code claims.
func Claims(code dissect.ErrorCode, claim Claim) judge.Checks {
	return declare(func(d *doctrine) {
		if d.claims == nil {
			d.claims = map[dissect.ErrorCode][]Claim{}
		}
		d.claims[code] = append(d.claims[code], claim)
	})
}

// MayDrop returns an observer that declares which requests need no answer at all.
// It is asked when the wait ends in silence, and by MayBeDropped.
func MayDrop(request func(*track.Exchange) bool) judge.Checks {
	return declare(func(d *doctrine) { d.mayDrop = append(d.mayDrop, request) })
}

func (d *doctrine) letsDrop(x *track.Exchange) bool {
	return slices.ContainsFunc(d.mayDrop, func(mayDrop func(*track.Exchange) bool) bool { return mayDrop(x) })
}

// MayBeDropped reports that the receiver of a pending request is by now free to ignore it.
func MayBeDropped(v *judge.Verdict, x *track.Exchange) bool {
	return doctrineOf(v.Rulebook()).letsDrop(x)
}

// founding returns why the PCErr may be true of x, which may be nil. Without a
// reason, mayFollow says that a report could yet give one.
func (d *doctrine) founding(x *track.Exchange, pcerr *PCErr) (reason Reason, mayFollow bool) {
	if x == nil || !x.Kind.ChangesLSP() {
		return Reason{}, false
	}
	for _, code := range pcerr.Codes {
		for _, claim := range d.claims[code] {
			if claim.Founded == nil {
				continue
			}
			if reason = claim.Founded(x); reason.Text != "" {
				return reason, false
			}
			mayFollow = true
		}
	}
	return Reason{}, mayFollow
}

// A watch is a fault that may go away before its receiver reads the message.
type watch struct {
	fault *judge.Finding
	gone  func() bool
}

func (d *doctrine) watch(o *Owed) {
	for _, fault := range o.Faults {
		for _, code := range fault.Expected {
			for _, claim := range d.claims[code] {
				if claim.Watch == nil {
					continue
				}
				if gone := claim.Watch(o.x); gone != nil {
					o.watches = append(o.watches, watch{fault, gone})
				}
			}
		}
	}
}

// review lets the faults lapse that may have gone. Their codes stay right answers.
func (o *Owed) review() {
	for _, w := range o.watches {
		if w.fault.Owed() != track.No && w.gone() {
			w.fault.OwedIf(func() track.Certainty { return track.No })
			o.lapsed = append(o.lapsed, w.fault.Expected...)
		}
	}
}

// afterGrace has the ledger go on once the sender of a PCErr has had time to report
// a change that it knew of already. shown says that neither a gap nor its peer's
// closing hid that report. A capture that ends sooner, like a text, is judged as it stands.
func afterGrace(sent *PCErr, resume func(l *ledger, shown bool)) {
	s, stamp := sent.From.Session, sent.From.Session.Stamp()
	s.SetAlarm(s.Now.Add(s.Network.Grace), func(t *track.Tracker, cutShort bool) {
		cutOff := cutShort && (s.Over && s.Ending.By != sent.From || s.Conn.Transcript == 0 && !s.UnhinderedSince(sent.At.Time))
		resume(track.Noted[ledger](&t.Notes), !cutOff && sent.From.NoGapSince(stamp) && othersShown(s, sent.At.Time))
	})
}

// othersShown reports that the router's other sessions have lost nothing that may bear on a PCErr of that time.
func othersShown(s *track.Session, sent track.Instant) bool {
	blind := func(sp *track.Speaker) bool {
		return !sp.SinceOpen && (!sp.Heard || sp.FromStart() || sent.Since(sp.LastGap) <= s.Network.AnswerWindow)
	}
	return s.Router == nil || !slices.ContainsFunc(s.Router.Sessions, func(other *track.Session) bool {
		return other != s && !other.Over && (blind(other.PCC()) || blind(other.PCC().Peer))
	})
}

// Tables yields what the receiver of a request has reported in each of its
// sessions, in the request's own first.
func Tables(x *track.Exchange) iter.Seq2[*track.Table, *track.Session] {
	return func(yield func(*track.Table, *track.Session) bool) {
		own := x.From.Session
		if !yield(&x.From.Peer.Table, own) || own.Router == nil || x.From.IsPCC() {
			return
		}
		for _, s := range own.Router.Sessions {
			if s != own && !yield(&s.PCC().Table, s) {
				return
			}
		}
	}
}
