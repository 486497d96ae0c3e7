package rfc9059

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// awaited holds the single-sided groups whose first member waits for its partner, each for an answer window.
type awaited map[track.GroupKey]*firstMember

type firstMember struct{ direction track.Direction }

var partnerMissing = &judge.Rule{
	ID: "bidir-partner-missing", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Summary: "A single-sided bidirectional group has only one LSP",
	Meaning: "The PCE must initiate both LSPs, and the router that originates them must report both (§5.2). The second must come within the answer window (--answer-window). " +
		"The far end reports only one, so a router is judged only if it is the group's source or reports a reverse LSP that leads to it, and only while that LSP is up.",
	Why:        "The PCE knows, and can route, only one direction.",
	UsualCause: "The reverse LSP is left to RSVP-TE, or the type is meant to be double-sided.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		if j.Key.Type != dissect.AssociationSingleSided || j.Setup != dissect.SetupRSVP {
			return
		}
		waiting := track.Note[awaited](&j.Table.Notes)
		if first := (*waiting)[j.Key]; first != nil && first.direction != j.Direction() {
			delete(*waiting, j.Key)
			v.Pass()
		} else if j.Group == nil && owesBoth(j) {
			waiting.await(v, j)
		}
	}).And(judge.On(func(_ *judge.Verdict, s *track.Steered) {
		// An LSP that fails needs no partner.
		if waiting := track.Noted[awaited](&s.Table.Notes); waiting != nil && s.Fails() {
			for _, a := range s.Groups() {
				delete(*waiting, a.Key)
			}
		}
	})),
}

func owesBoth(j *track.JoinedBidirectional) bool {
	originates := j.Direction() == track.Reverse && !isFarEnd(j) || j.Key.Source == j.Source && j.States(track.Source)
	// One that is only signalled or synchronized again makes no new group: its partner may have left (§5.1, §5.2).
	return j.Kind == track.Instantiation || j.Kind == track.Report && originates && !j.LSP.Create && j.SRPID() == 0 && !j.Known.Resignalled() && !j.OutlivedSession()
}

func (waiting *awaited) await(v *judge.Verdict, j *track.JoinedBidirectional) {
	if *waiting == nil {
		*waiting = awaited{}
	}
	first, key, table, at, span := &firstMember{j.Direction()}, j.Key, j.Table, j.At, j.Where(track.Scheme)
	label, sender, pcc, did := j.Label, j.Sender, j.Table.PCC(), "initiated"
	if j.Kind == track.Report {
		did = "reported"
	}
	(*waiting)[key] = first
	v.IfLasting(func() bool {
		if (*waiting)[key] != first {
			return false
		}
		delete(*waiting, key)
		m := soleMember(table.Group(key))
		return m != nil && (sender != pcc || track.IsUp(m.LSP.State))
	}, func(v *judge.Verdict) {
		// A PCErr may have refused the partner, or made its sender give up.
		if v.Knows(table.Complete() && pcc.Peer.SinceOpen && max(pcc.LastError, pcc.Peer.LastError) < at.Message) &&
			v.Knows(sender != pcc || !mayBeDelegatedElsewhere(pcc.Session, label.Name)) {
			v.Blame(span, "The %s %s %s as the %s LSP of %s %s, and no LSP for the other direction within %s.", sender, did, label, first.direction, key.Type, key, phrase.Seconds(v.AnswerWindow))
		}
	})
}

// mayBeDelegatedElsewhere reports that another PCE may have put the LSP in its group, as it may one LSP at a time (§5.1).
func mayBeDelegatedElsewhere(s *track.Session, name string) bool {
	for other := range s.Beside {
		table := &other.PCC().Table
		if l := table.Named(name); l != nil && l.Delegated || l == nil && !table.Whole() {
			return true
		}
	}
	return false
}

// soleMember returns the only member of a group, if that is reported and sound; or nil.
func soleMember(g *track.Group) (sole *track.Member) {
	if g == nil {
		return nil
	}
	for m := range g.Members {
		if sole != nil || m.Proposed() || !m.Table().Holds(m) || m.Table().BeingDeleted(m.LSP) {
			return nil
		}
		sole = m
	}
	return sole
}

var splitDelegation = &judge.Rule{
	ID: "bidir-split-delegation", Section: "5.2", Level: judge.Should, Severity: judge.Warning,
	Summary: "Only one LSP of a single-sided bidirectional group is delegated",
	Meaning: "The router that originates the two should delegate them together. " +
		"It is flagged if, an answer window (--answer-window) after the pair was reported, one is delegated and the other has never been.",
	Why:        "The PCE and the router each move one direction, without knowing of the other.",
	UsualCause: "Delegation is implemented for the forward LSP alone.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedBidirectional) {
		if j.Key.Type != dissect.AssociationSingleSided || j.Kind != track.Report || j.WasMember() || j.OutlivedSession() || isFarEnd(j) || v.OwesError() {
			return
		}
		others := localPartners(v, j)
		if len(others) != 1 || others[0].Proposed() || sameDirection(&j.Statement, &others[0].Statement) || !v.Breaks(others[0].LSP.Delegated != j.LSP.Delegate) {
			return
		}
		partner, key, table := others[0], j.Key, j.Table
		delegated, kept := j.Known, partner.LSP
		if !j.LSP.Delegate {
			delegated, kept = kept, delegated
		}
		v.IfLasting(func() bool {
			paired := table.Holds(partner) && partner.Group.Reported == 2 && table.Alive(delegated) && table.Alive(kept)
			neverDelegated := !kept.Delegated && kept.DelegationChanged <= kept.FirstSeen && !kept.Resignalled()
			return paired && delegated.Delegated && neverDelegated && !kept.Created && !delegated.Created
		}, func(v *judge.Verdict) {
			if v.Knows(table.Whole()) {
				v.Blame(judge.WholeMessage, "In %s %s, %s is delegated to this PCE and %s is not.", key.Type, key, delegated.Label(), kept.Label()).Beside("Other member", partner.At)
			}
		})
	}),
}
