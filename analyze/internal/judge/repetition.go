package judge

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Waiver marks findings as accepted.
type Waiver struct {
	Rule ID
	// Peer, if valid, and LSP, if not empty, confine it.
	Peer netip.Addr
	LSP  string
}

// NoWaiver stands in a Finding that none covers.
const NoWaiver = -1

func (v *Verdict) waiver() int {
	act := v.act
	return slices.IndexFunc(v.Waivers, func(w Waiver) bool {
		forPeer := !w.Peer.IsValid() || w.Peer == act.Sender.Address() || w.Peer == act.Receiver.Address()
		return w.Rule == v.rule.ID && forPeer && (w.LSP == "" || w.LSP == act.Label.Name)
	})
}

// listings holds a speaker's findings that may stand for one another. Waived ones
// never stand for others, which would hide those from the verdict.
type listings map[listingKey]*listing

type listingKey struct {
	rule   *Rule
	waiver int
	cause  string
}

type listing struct {
	listed int
	last   *Finding
	// named holds the Others of last.
	named map[track.Label]bool
}

// Cause keeps the next finding apart from those of the rule's other causes, such
// as other code points, which would otherwise stand for it.
func (v *Verdict) Cause(key string) *Verdict {
	v.cause = key
	return v
}

// maxListings bounds those of a speaker. Past it, new causes of a rule share one.
const maxListings = 1 << 10

func listingOf(offender *track.Speaker, key listingKey) *listing {
	all := track.Note[listings](&offender.Notes)
	if *all == nil {
		*all = listings{}
	}
	if (*all)[key] == nil && len(*all) >= maxListings {
		key.cause = ""
	}
	if (*all)[key] == nil {
		(*all)[key] = new(listing)
	}
	return (*all)[key]
}

// count counts an occurrence, and reports whether it is to have a finding of its own.
func (v *Verdict) count(key listingKey, at dissect.Span) bool {
	if v.tally.Failed++; v.listedForAnotherPCE() {
		return false
	}
	hasRoom := listingOf(v.act.Sender, key).hasRoom(v)
	if !hasRoom && v.NoteUnlisted && v.rule.Repeat != OncePerSide {
		v.engine.Unlisted = append(v.engine.Unlisted, Finding{
			Rule: v.rule, Severity: v.severity(), Offender: v.act.Sender, Place: Place{v.act.At, at}, Label: v.act.Label,
			Citation: v.rule.Citation(), Count: 1, Waiver: key.waiver,
		})
	}
	return hasRoom
}

func (v *Verdict) list(key listingKey, finding *Finding) {
	listingOf(v.act.Sender, key).add(finding)
	v.engine.Listed = append(v.engine.Listed, finding)
}

// limit returns how many findings a listing of the rule holds; 0 for all.
func (v *Verdict) limit() int {
	if v.rule.Repeat == OncePerSide {
		return 1
	}
	return v.MaxListed
}

// hasRoom reports whether another finding is to be listed. If not, it counts the
// occurrence in the last one that was.
func (l *listing) hasRoom(v *Verdict) bool {
	if limit := v.limit(); limit <= 0 || l.listed < limit {
		return true
	}
	// A note may be in every report of a fleet, and never fails a check.
	if l.last.Count++; v.NoteOthers && l.last.Severity != Note {
		l.noteOther(v.act.Label)
	}
	l.last.changed()
	return false
}

func (l *listing) noteOther(label track.Label) {
	label.Steering = nil
	if l.named[label] || label.ID == l.last.Label.ID && label.Name == l.last.Label.Name {
		return
	}
	if l.named == nil {
		l.named = map[track.Label]bool{}
	}
	l.named[label], l.last.Others = true, append(l.last.Others, label)
}

func (l *listing) add(finding *Finding) { l.listed, l.last = l.listed+1, finding }

// stillWrong holds the rules that an LSP has been blamed for and still breaks.
type stillWrong struct{ RuleSet }

// becomesWrong reports that the LSP, if there is one, was not breaking the rule already.
func becomesWrong(l *track.LSP, rule *Rule) bool {
	if l == nil {
		return true
	}
	wrong := track.Note[stillWrong](&l.Notes)
	was := wrong.Has(rule)
	wrong.add(rule)
	return !was
}

// RightAgain ends the lasting fault of the reported LSP, if it has one, where the rule does not apply.
func (v *Verdict) RightAgain() { v.heldIn = v.entry }

// putRight clears the rules that held in the report in hand and that no other part of it broke.
func (e *Engine) putRight(l *track.LSP) {
	if wrong := track.Noted[stillWrong](&l.Notes); wrong != nil {
		wrong.RuleSet = slices.DeleteFunc(wrong.RuleSet, func(rule *Rule) bool {
			return e.scoreOf(rule).heldIn == e.inHand.entry && !e.inHand.outcome.Excused.Has(rule)
		})
	}
}
