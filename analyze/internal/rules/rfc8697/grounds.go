package rfc8697

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var groupUnknown = judge.Code(26, 4)

var grounds = slices.Concat(
	answers.Rivalry(judge.Code(26, 6), false, func(asked, other *track.Statement) bool { return asked.Differs(other, track.Scheme) }),
	answers.Grounds(groupUnknown, notUnknown),
	answers.Claims(groupUnknown, answers.Claim{Founded: dissolved, Watch: watchGroup}),
	judge.On(noteDeparture),
	judge.On(noteGroupRefusal),
	judge.On(func(_ *judge.Verdict, r *track.PathRequested) {
		if len(r.Associations) > 0 {
			mentionsOf(r.Sender).doubtful = true
		}
	}),
	judge.On(func(_ *judge.Verdict, j *track.Joined) {
		if j.Key.Type != dissect.AssociationProtection && j.Group == nil {
			mentionsOf(j.Sender).configured = j.At
		}
	}),
)

// mentions is what a speaker has said that 26/4 could answer.
type mentions struct {
	// left is its latest departure, from the group key, and told a report of a member of that.
	left, told track.Mark
	key        track.GroupKey
	// configured is the latest first member of a group that may have to be configured.
	configured track.Mark
	// doubtful says that it has named a group which its peer need not know.
	doubtful bool
}

func mentionsOf(sp *track.Speaker) *mentions { return track.Note[mentions](&sp.Notes) }

func noteDeparture(_ *judge.Verdict, l *track.Left) {
	said := mentionsOf(l.Sender)
	said.left, said.key, said.told = l.At, l.Key, reportedMember(l.Table, l.Key)
	// A PCE that asked for the departure may have let go of the group already.
	said.doubtful = said.doubtful || said.told.Message == 0 || l.Kind == track.Report && l.SRPID() != 0
}

// reportedMember returns the report of a member that surely keeps the group in being, or the zero Mark.
func reportedMember(table *track.Table, key track.GroupKey) track.Mark {
	if group := table.Group(key); group != nil {
		for m := range group.Members {
			if !m.Proposed() && table.Holds(m) && !table.BeingDeleted(m.LSP) {
				return m.At
			}
		}
	}
	return track.Mark{}
}

func notUnknown(c *answers.Complaint) answers.Ground {
	if !c.AllSeen() || !c.Sender.SinceOpen {
		return answers.Ground{Unknown: true}
	}
	said, table, settings := *mentionsOf(c.Receiver), &c.Session.PCC().Table, c.Session.Network.Settings
	switch {
	case said.doubtful, said.left.Message == 0, c.At.Time.Since(said.left.Time) > settings.AnswerWindow,
		said.configured.Message != 0 && said.left.Time.Since(said.configured.Time) < settings.Grace:
		return answers.Ground{}
	case c.Sender.IsPCC() && (c.Exchange == nil || c.Exchange.Message != said.left.Message):
		return answers.Ground{}
	case !c.Sender.IsPCC() && c.Sender.HasSent(dissect.MessagePCErr):
		return answers.Ground{} // it may have refused the members
	}
	ground := answers.Ground{
		Disproof: "each group that an LSP left had been reported, and still had a member",
		Evidence: []judge.Evidence{{Place: judge.Place{Mark: said.left}, Label: "Departure"}, {Place: judge.Place{Mark: said.told}, Label: "Member"}},
	}
	if !c.Sender.IsPCC() {
		return ground
	}
	return answers.Ground{Again: func() answers.Ground {
		if member := reportedMember(table, said.key); member.Message == 0 || member.Message > said.left.Message {
			return answers.Ground{}
		}
		return ground
	}}
}

// dissolved explains 26/4 to a departure from a group that lost its last member meanwhile.
func dissolved(x *track.Exchange) answers.Reason {
	if said := mentionsOf(x.From); said.left.Message == x.Message && said.told.Message != 0 && x.From.Peer.Table.Group(said.key) == nil {
		return answers.Reason{Text: "The group lost its last member while the request was on its way."}
	}
	return answers.Reason{}
}

// watchGroup asks whether the PCC has since reported the group that a request would leave.
func watchGroup(x *track.Exchange) func() bool {
	if x.Kind != track.Update {
		return nil
	}
	key := mentionsOf(x.From).key
	return func() bool { return reportedMember(&x.From.Peer.Table, key).Message > x.Message }
}
