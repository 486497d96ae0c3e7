package rfc8697

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var unknown = &judge.Rule{
	ID: "association-unknown", Section: "6.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 4),
	Summary: "An LSP is removed from a dynamic group that is not there",
	Meaning: "A path protection group exists only while it has a member. " +
		"Groups of other types may be configured, or have members on other PCCs, so the capture cannot show that they do not exist.",
	Why:        "The two sides disagree on the groups, and the LSP stays in the one that was meant.",
	UsualCause: "The source or extended ID differs from the one that the group was made with.",
	Judge: judge.On(func(v *judge.Verdict, l *track.Left) {
		late := catchesUp(l)
		if l.Key.ID == track.AllGroups || !v.Breaks(!l.Table.KnowsGroup(l.Key)) {
			return
		}
		if v.Knows(l.Key.Type == dissect.AssociationProtection && l.GroupsKnown() && !l.MayRepeatDeparture() && !late && !followsRefusedJoin(l)) {
			v.Blame(l.Object.Span, "%s leaves path protection group %d of %s, which does not exist.", l.Label, l.Key.ID, l.Object.Source)
		}
	}).And(judge.On(func(_ *judge.Verdict, r *answers.Refusal) {
		if x := r.Exchange; x != nil {
			for _, key := range x.Groups() {
				track.Note[refusedJoins](&x.From.Notes).Set(key, r.At.Time)
			}
		}
	})),
}

// refusedJoins holds when a request that named each group was last refused.
type refusedJoins struct {
	judge.Memory[track.GroupKey, track.Instant]
}

// followsRefusedJoin reports that the PCE may not yet have read that the group it asked for was not made.
func followsRefusedJoin(l *track.Left) bool {
	refused, found := track.Note[refusedJoins](&l.Sender.Notes).Get(l.Key)
	return found && l.At.Time.Since(refused) < l.Session.Network.Grace
}

// askedDepartures holds the groups that the PCE has asked an LSP to leave, until a report has the R flag.
type askedDepartures []track.GroupKey

// maxAskedDepartures is how many are kept, the latest last.
const maxAskedDepartures = 16

func (asked *askedDepartures) add(key track.GroupKey) {
	asked.take(key)
	*asked = append((*asked)[max(0, len(*asked)-maxAskedDepartures+1):], key)
}

// take removes those that the key covers, and reports that there were any.
func (asked *askedDepartures) take(key track.GroupKey) bool {
	before := len(*asked)
	*asked = slices.DeleteFunc(*asked, key.Covers)
	return len(*asked) < before
}

// catchesUp notes a departure, and reports that the PCE may still have the LSP in the group:
// from the session before, or because the PCC confirmed a request without naming the group.
func catchesUp(l *track.Left) bool {
	if l.Known == nil {
		return false
	}
	if l.Kind != track.Report {
		asked := track.Note[askedDepartures](&l.Known.Notes)
		if l.Key.ID != track.AllGroups {
			asked.add(l.Key)
			return false
		}
		for m := range l.Known.ProtectionMemberships {
			if l.Key.Covers(m.Group.Key) {
				asked.add(m.Group.Key)
			}
		}
		return false
	}
	asked := track.Noted[askedDepartures](&l.Known.Notes)
	return asked != nil && asked.take(l.Key) || l.LSP.Sync
}

var idReserved = &judge.Rule{
	ID: "association-id-reserved", Section: "6.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 11).Or(26, 0), Repeat: judge.OncePerSide,
	Summary:    "An association ID of 0, or 0xffff without the R flag",
	Meaning:    "Both are reserved; 0xffff with the R flag means every group of that type and source. Private association types are not judged, and the rule for SR Policies is policy-association-id.",
	Why:        "A strict receiver treats the message as malformed.",
	UsualCause: "A counter that starts at 0.",
	Judge: judge.On(func(v *judge.Verdict, a *track.Associated) {
		if object := a.Object; object.Type.Assigned() && object.Type != dissect.AssociationSRPolicy && v.Breaks(object.ID == 0 || object.ID == track.AllGroups && !object.Remove) {
			v.Blame(object.Span, "The ASSOCIATION object has the reserved ID %#x.", object.ID)
		}
	}),
}

var protectionIgnored = &judge.Rule{
	ID: "ppag-ignored", Section: "6.3.1", Level: judge.Must, Severity: judge.Error,
	Summary: "An LSP is created without the path protection group that was asked for",
	Meaning: "An LSP's first report must have all its groups. A PCC that cannot put it in the group must refuse the PCInitiate, " +
		"with PCErr 26/1 (Association Type is not supported) if it does not support the type (§6.4).",
	Why:        "The PCE believes that the traffic is protected, and it is not.",
	UsualCause: "The PCC skips objects that it does not support.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Created) {
		for _, key := range r.Answers.Groups() {
			if key.Type == dissect.AssociationProtection && !r.LSP.Remove && v.Breaks(dropsGroup(r, key)) {
				blameIgnored(v, r, key)
				return
			}
		}
	}),
}

var ignored = &judge.Rule{
	ID: "association-ignored", Section: "6.3.1", Level: judge.Must, Severity: judge.Warning,
	Summary:    "An LSP is created without the association that was asked for",
	Meaning:    "An LSP's first report must have all its groups, or the PCC must refuse the PCInitiate. For path protection the rule is ppag-ignored.",
	Why:        "The PCE believes in a group that the PCC does not have.",
	UsualCause: "The PCC skips objects that it does not support.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Created) {
		for _, key := range r.Answers.Groups() {
			if key.Type != dissect.AssociationProtection && !r.LSP.Remove && !r.Fails() && v.Breaks(dropsGroup(r, key) && !mayRename(r, key.Type)) {
				blameIgnored(v, r, key)
				return
			}
		}
	}),
}

// dropsGroup reports that the LSP is not in a group that the PCE required.
func dropsGroup(r *track.Created, key track.GroupKey) bool {
	return !r.Joins(key) && !r.Answers.MayIgnore(key)
}

// mayRename reports that the report has a group of the type that was not asked for, which may stand for one that was.
func mayRename(r *track.Created, t dissect.AssociationType) bool {
	const mostCompared = 64
	asked := r.Answers.Groups()
	return slices.ContainsFunc(r.Groups(), func(a track.Association) bool {
		return a.Key.Type == t && (len(asked) > mostCompared || !slices.Contains(asked, a.Key))
	})
}

// groupRefusals are the codes by which a speaker turns down an ASSOCIATION object (§6.4).
var groupRefusals = judge.PCErr(26, 0).Or(3, 0).Or(4, 0)

// A groupRefusal is the latest PCErr of a speaker that has one of them.
type groupRefusal struct{ message track.MessageID }

func noteGroupRefusal(_ *judge.Verdict, e *track.ErrorSent) {
	if slices.ContainsFunc(e.Error.Codes, groupRefusals.Cover) {
		track.Note[groupRefusal](&e.Sender.Notes).message = e.At.Message
	}
}

func blameIgnored(v *judge.Verdict, r *track.Created, key track.GroupKey) {
	// A PCC may create the LSP, and then say that it cannot join the group (§6.4).
	refusal, at := track.Note[groupRefusal](&r.Sender.Notes), r.At.Message
	v.Given(v.NotFollowedBy(func() bool { return refusal.message > at }))
	v.Blame(r.LSP.Span, "%s was initiated in %s %s, and its first report lacks that association. The PCC must report the group or refuse the request.",
		r.Label, key.Type, key).Beside("Request", r.Answers.Mark)
}

var repeated = &judge.Rule{
	ID: "association-repeated", Section: "6.3.1", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, StrictOnly: true,
	Summary: "A later report repeats a path protection association that has not changed",
	Meaning: "After an LSP's first report, only associations that change should be sent. " +
		"Nearly every PCC repeats them, so this is judged only under --strict.",
	Why:        "It does no harm, but a PCE that relies on the repetition fails with a PCC that follows the RFC.",
	UsualCause: "Every report is built from the LSP's whole state.",
	Judge: judge.On(func(v *judge.Verdict, r *track.ReportedInGroups) {
		if !r.Alive || r.LSP.Sync || r.Answers != nil {
			return
		}
		for _, a := range r.Groups() {
			// Other types have information that the tracker does not keep, and which may be what changed.
			if a.Key.Type == dissect.AssociationProtection && v.Breaks(r.IsOfOnlyPath() && r.Restates(a)) {
				v.Blame(a.Object.Span, "%s repeats its association with group %d, which has not changed.", r.Title(), a.Key.ID)
			}
		}
	}),
}

var removeInRequest = &judge.Rule{
	ID: "association-remove-in-request", Section: "6.3.2", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "The R flag on an ASSOCIATION object in a PCReq",
	Meaning:    "The flag must be clear in a path request.",
	Why:        "The PCE ignores it, and computes the path as a member of the group.",
	UsualCause: "The object of a report is reused.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		for _, object := range r.Associations {
			if v.Breaks(object.Remove) {
				v.Blame(object.Span, "An ASSOCIATION object of a path request has the R flag.")
			}
		}
	}),
}

var unknownInRequest = &judge.Rule{
	ID: "association-unknown-in-request", Section: "6.4", Level: judge.Advisory, Severity: judge.Note,
	Allows: judge.PCErr(26, 4), Repeat: judge.OncePerSide,
	Summary: "A path request names a path protection group that has no reported member",
	Meaning: "A PCE must answer PCErr 26/4 (Association unknown) to a request for a group that it does not know. " +
		"It may have learnt of the group in another way, so no PCErr is required.",
	Why:        "A strict PCE refuses the request, and another has no member to keep the path away from.",
	UsualCause: "The PCC asks for both paths before it reports either.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		for _, a := range r.Groups() {
			if a.Key.Type == dissect.AssociationProtection && v.Breaks(!r.Table.KnowsGroup(a.Key)) && v.Knows(r.Table.Complete()) {
				v.Blame(a.Object.Span, "The path request is for path protection group %d of %s, of which no member has been reported.", a.Key.ID, a.Object.Source)
				return
			}
		}
	}),
}
