package rfc8745

import (
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var splitDelegation = &judge.Rule{
	ID: "ppag-split-delegation", Section: "4.2", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "Only one of a working and a protection LSP is delegated",
	Meaning: "The two are expected to be delegated together. It is flagged once only one has been for the answer window (--answer-window), " +
		"as the PCE's fault if it returned one delegation, or if its request made the pair.",
	Why:        "Two controllers move the paths without knowing of each other, and may put them on one link.",
	UsualCause: "Delegation is configured on one of the two paths.",
	Judge: whenLasting(
		func(p pair) bool { return p.working.LSP.Delegated != p.protection.LSP.Delegated },
		causeOfSplit,
		func(v *judge.Verdict, p pair) *judge.Finding {
			delegated, other := p.working, p.protection
			if !delegated.LSP.Delegated {
				delegated, other = other, delegated
			}
			return v.Blame(judge.WholeMessage, "In path protection %s, the %s LSP (%s) is delegated to this PCE and the %s LSP (%s) is not.",
				delegated.Group.Key, delegated.Role(), delegated.Label(), other.Role(), other.Label())
		},
	),
}

var notDisjoint = &judge.Rule{
	ID: "ppag-not-disjoint", Section: "5", Level: judge.Advisory, Severity: judge.Warning,
	Summary: "A working and a protection LSP share a transit hop or an SRLG",
	Meaning: "The recorded routes are compared, or else the intended ones. A shared label or end point does not count. " +
		"It is flagged once it has lasted the answer window (--answer-window), since a reroute may pass through it. The PCE is at fault if it chose the shared hop.",
	Why:        "One failure takes down both paths.",
	UsualCause: "The paths were computed one at a time, with no disjoint association.",
	Judge: whenLasting(
		func(p pair) bool { return p.overlap().Any() },
		causeOfOverlap,
		func(v *judge.Verdict, p pair) *judge.Finding {
			var parts []string
			shared := p.overlap()
			if len(shared.Hops) > 0 {
				parts = append(parts, "hop "+phrase.List(shared.Hops, ", "))
			}
			if len(shared.SRLGs) > 0 {
				parts = append(parts, "SRLG "+phrase.List(shared.SRLGs, ", "))
			}
			return v.Blame(judge.WholeMessage, "In path protection %s, the working LSP (%s) and the protection LSP (%s) share %s.",
				p.working.Group.Key, p.working.Label(), p.protection.Label(), strings.Join(parts, " and "))
		},
	),
}

// A pair is a working and a protection LSP of one group.
type pair struct{ working, protection *track.Member }

func pairOf(a, b *track.Member) pair {
	if a.Protecting {
		return pair{b, a}
	}
	return pair{a, b}
}

func (p pair) stands(t *track.Table) bool {
	return t.Holds(p.working) && t.Holds(p.protection)
}

func (p pair) overlap() track.Overlap {
	first, second := p.working.LivePath(), p.protection.LivePath()
	if first == nil || second == nil {
		return track.Overlap{}
	}
	return first.Overlap(second)
}

// wrongPairs holds, for each rule, the pair of a group that was last found wrong.
// It stays after its finding, so that there is only one.
type wrongPairs map[*judge.Rule]*pair

// maxPartners is how many members of the other role a changed member is compared with.
const maxPartners = 64

// whenLasting returns the check of a state of a pair that is normal in passing. The PCE
// answers for it if its request was the cause, and the PCC if no PCE's can have been.
func whenLasting(isWrong func(pair) bool, causeOf func(c *track.MemberChanged, partner *track.Member) cause, blame func(*judge.Verdict, pair) *judge.Finding) judge.Checks {
	return judge.On(func(v *judge.Verdict, c *track.MemberChanged) {
		rule, table, group := v.Rule(), c.Table, c.Member.Group
		if known := track.Noted[wrongPairs](&group.Notes); known != nil {
			if p := (*known)[rule]; p != nil && p.stands(table) && isWrong(*p) {
				return
			}
			delete(*known, rule)
		}
		partner := firstWrongPartner(v, c.Member, isWrong)
		if partner == nil {
			return
		}
		if c.Confirms() {
			keepSteering(c.Reported)
		} else if x := c.AwaitedCreation(); x != nil {
			track.Note[steering](&c.Known.Notes).follow(x, c.Reported)
		}
		if why := causeOf(c, partner); why.steered != nil {
			v = v.About(c.Receiver, steeringOf(why.steered).request, why.steered.Label())
		} else if !v.Knows(why.byPCC && !c.EchoesUnseenRequest() && (c.Answers == nil || c.Confirms())) {
			return
		}
		known, p := track.Note[wrongPairs](&group.Notes), new(pairOf(c.Member, partner))
		if *known == nil {
			*known = wrongPairs{}
		}
		(*known)[rule] = p
		v.IfLasting(
			func() bool { return (*known)[rule] == p && p.stands(table) && isWrong(*p) },
			func(v *judge.Verdict) { blame(v, *p).Beside("Other member", partner.LSP.Last) },
		)
	})
}

func firstWrongPartner(v *judge.Verdict, m *track.Member, isWrong func(pair) bool) *track.Member {
	otherRole, compared := track.Protecting, 0
	if m.Protecting {
		otherRole = track.Working
	}
	for partner := range m.Group.With(otherRole) {
		if partner.Proposed() || !partner.Table().Holds(partner) {
			continue
		}
		if v.Breaks(isWrong(pairOf(m, partner))) {
			return partner
		}
		if compared++; compared == maxPartners {
			break
		}
	}
	return nil
}
