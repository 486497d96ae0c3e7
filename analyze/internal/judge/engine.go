package judge

import (
	"reflect"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Options are what the user chooses about judging.
type Options struct {
	track.Settings
	// Draft takes procedures and error codes from the early drafts.
	Draft bool
	// Strict makes every broken MUST an error.
	Strict bool
	// MaxWorking is the N of 1:N protection, and SRLGFlag the mask of the RP flag
	// that asks for SRLGs. Each is 0 if unknown.
	MaxWorking int
	SRLGFlag   uint32

	Severities map[ID]Severity
	Waivers    []Waiver
	// MaxListed is how many findings of a rule are listed for a side of a session; 0 for all.
	MaxListed int
	// NoteUnlisted fills Engine.Unlisted.
	NoteUnlisted bool
	// NoteOthers fills Finding.Others.
	NoteOthers bool
	// Custom holds the rules from Rulebook.Custom, in order.
	Custom []*Rule
}

// UnknownRPFlags returns the flags of an RP object that neither the registry nor the user has named.
func (o *Options) UnknownRPFlags(rp *dissect.RP) uint32 {
	const unassigned = 0xfffe0000 // bits 0 to 14
	return rp.Flags & unassigned &^ o.SRLGFlag
}

// A Tally is how one rule has fared.
type Tally struct {
	Checked, Failed, Unknown int
}

// A score is a rule's Tally beside all else that a pass touches, which keeps a pass short.
type score struct {
	rule  *Rule
	tally Tally
	owes  track.Tested
	// heldIn is the number of the last entry in which the rule held.
	heldIn int
}

// An Engine judges the facts of one Tracker.
type Engine struct {
	// Faults counts those found, listed or not.
	Faults int
	// Listed collects the new findings, for the caller to take.
	Listed []*Finding
	// Unlisted does so for the faults past MaxListed, which are not put into words.
	Unlisted []Finding

	book    *Rulebook
	bus     *track.Bus
	entry   *track.StatefulEntry
	options *Options
	scores  []score
	// observers is the score of the checks that belong to no rule.
	observers score
	// inHand gathers what is found about the entry being read. Every other fact is
	// judged alone, by aside. No check publishes a fact, so these two are enough.
	inHand, aside Verdict
	latest        *Verdict
}

// NewEngine has the rules listen to the tracker.
func NewEngine(book *Rulebook, options *Options, t *track.Tracker) *Engine {
	e := track.Note[Engine](&t.Notes)
	*e = Engine{book: book, bus: &t.Bus, entry: t.EntryInHand(), options: options, scores: make([]score, 0, len(book.Rules)+len(options.Custom))}
	for _, rules := range [...][]*Rule{book.Rules, options.Custom} {
		for _, rule := range rules {
			e.scores = append(e.scores, score{rule: rule, owes: rule.owes})
		}
	}
	e.inHand, e.aside = Verdict{Options: options, engine: e, entry: 1}, Verdict{Options: options, engine: e}
	t.Bus.OnEachTopic(func(topic any) {
		if d := book.dockets[reflect.TypeOf(topic)]; d != nil {
			d.open(e, topic)
		}
	})
	t.Standing = e.takeStanding
	return e
}

// EngineOf returns the one that judges for a tracker.
func EngineOf(t *track.Tracker) *Engine { return track.Noted[Engine](&t.Notes) }

func (e *Engine) scoreOf(rule *Rule) *score {
	if rule == nil {
		return &e.observers
	}
	return &e.scores[rule.index]
}

// Tally returns how a rule has fared so far.
func (e *Engine) Tally(rule *Rule) Tally {
	tally := e.scoreOf(rule).tally
	facts := 0
	for _, published := range rule.among {
		facts += published(e.bus)
	}
	tally.Checked = max(tally.Checked, facts)
	return tally
}

func (e *Engine) verdictOn(act *track.Act) *Verdict {
	v := &e.inHand
	if !act.InHand() {
		v = &e.aside
		v.outcome.reset()
	}
	v.act, e.latest = act, v
	return v
}

// Rulebook returns the rules that it judges by.
func (e *Engine) Rulebook() *Rulebook { return e.book }

// Blamed reports that the fact which was judged last drew an error or a warning.
func (e *Engine) Blamed() bool { return e.latest.outcome.Blamed }

// Outcome returns what has been found about the entry in hand so far.
func (e *Engine) Outcome() *Outcome { return &e.inHand.outcome }

// FinishEntry ends the judging of the entry in hand.
func (e *Engine) FinishEntry(act *track.Act) {
	o := &e.inHand.outcome
	if l := act.ReportedLSP(); l != nil {
		e.putRight(l)
	}
	e.inHand.entry++
	if len(o.Excused)+len(o.Undecided) > 0 {
		past := track.Note[record](&act.Sender.Notes)
		past.doubted.addAll(o.Excused)
		past.doubted.addAll(o.Undecided)
	}
	o.reset()
}

func (e *Engine) takeStanding() track.Standing {
	standing := e.inHand.standing
	e.inHand.standing = track.Standing{}
	return standing
}
