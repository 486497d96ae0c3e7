package rfc8745

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// groupType returns the protection type that limits the joining member's group, or
// 0 if none is known. introduced says that the joining member is the first to state it.
func groupType(v *judge.Verdict, j *track.Joined) (t dissect.ProtectionType, introduced bool) {
	switch other := members.Other(v, j, track.Scheme); {
	case other == nil:
		return j.ProtectionType(), true
	case j.Differs(&other.Statement, track.Scheme):
		v.Excuse() // under either type the receiver may see a surplus
		return 0, false
	default:
		return other.ProtectionType(), false
	}
}

func isOnePlusOne(t dissect.ProtectionType) bool {
	return t == dissect.ProtectionOnePlusOne || t == dissect.ProtectionOnePlusOneBidirectional
}

// A limit is how many LSPs may have a role in a kind of group.
type limit struct {
	role  track.Trait
	most  int
	group string
	hint  string
}

// exceeded reports whether the joining member takes its group past the limit, and
// blames the sender if that is its doing.
func (l limit) exceeded(v *judge.Verdict, j *track.Joined) bool {
	room := l.most
	if j.States(l.role) {
		room--
	}
	var others []*track.Member
	if j.Count(l.role) > room {
		others = members.Others(v, j, l.role, room+1)
	}
	if len(others) <= room {
		if v.Knows(j.GroupsKnown()) {
			v.Pass()
		}
		return false
	}
	if members.Clashes(v, j, others...) {
		// A pending request is the one to name, since the fault falls if it is refused.
		other := others[max(0, slices.IndexFunc(others, (*track.Member).Proposed))]
		members.Blame(v, j, other, l.role, "%s %s.", j.Label, l.describe(j, other)).Adding(l.hint)
	}
	return true
}

func (l limit) describe(j *track.Joined, other *track.Member) string {
	switch {
	case !j.States(l.role):
		return fmt.Sprintf("makes %s a %s group, which has more than %d %s LSP already", j.Key, l.group, l.most, l.role)
	case l.most == 1:
		return fmt.Sprintf("is a second %s LSP in %s %s, beside %s", l.role, l.group, j.Key, members.Name(j, other))
	}
	return fmt.Sprintf("is %s LSP number %d in %s %s, where N is %d", l.role, l.most+1, l.group, j.Key, l.most)
}

var onePlusOneOverflow = &judge.Rule{
	ID: "ppag-1plus1-overflow", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 10),
	Summary: "A second working or protection LSP in a 1+1 group",
	Meaning: "Under protection type 0x08 or 0x10 a group has at most one LSP in each role. " +
		"The two paths of a make-before-break share a PLSP-ID, and count as one LSP. A member without the protection TLV is working.",
	Why:        "1+1 bridges the traffic onto exactly two paths. With a third, the two ends disagree on which they are.",
	UsualCause: "A replacement LSP joins before the old one has left, or the P flag is missing on the protection LSP.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedProtection) {
		t, introduced := groupType(v, j.Joined)
		if !isOnePlusOne(t) {
			if t != dissect.ProtectionOneToN {
				limitsOf(j.Table).unknown = true
			}
			return
		}
		// Members that state no type are working, so the first to state it may find too many.
		if !(limit{role: j.Role(), most: 1, group: "1+1"}).exceeded(v, j.Joined) && introduced && j.Protecting {
			limit{role: track.Working, most: 1, group: "1+1"}.exceeded(v, j.Joined)
		}
	}),
}

var oneToNOverflow = &judge.Rule{
	ID: "ppag-1ton-overflow", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 10),
	Summary: "Too many LSPs in a 1:N group",
	Meaning: "Under protection type 0x04 a group has one protection LSP and at most N working LSPs. N is not on the wire: give it with --max-working. " +
		"Under --profile draft the roles are the other way round.",
	Why:        "The group promises protection that it cannot give.",
	UsualCause: "The sender follows the drafts, in which 1:N meant one working LSP and N protection LSPs.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedProtection) {
		if t, _ := groupType(v, j.Joined); t != dissect.ProtectionOneToN {
			return
		}
		single := track.Protecting
		if v.Draft {
			single = track.Working
		}
		switch role := j.Role(); {
		case role == single:
			hint := phrase.DraftHint(!v.Draft && j.Count(track.Working) <= 1, "The drafts allowed one working and N protection LSPs")
			limit{role, 1, "1:N", hint}.exceeded(v, j.Joined)
		case v.MaxWorking > 0:
			limit{role, v.MaxWorking, "1:N", ""}.exceeded(v, j.Joined)
		case v.Knows(members.Other(v, j.Joined, role) == nil && j.GroupsKnown()):
			v.Pass()
		}
	}),
}
