package rfc8623

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trees"
	"github.com/pcepdump/pcepdump/dissect"
)

// isRSVP reports that the tree is not known to be of another setup type. The drafts
// for SR trees borrow the N flag, and have capabilities and objects of their own.
func isRSVP(e *track.TreeEntry) bool {
	return e.Setup == dissect.SetupRSVP && (e.StatesSetup || e.Known == nil || e.Known.Setup == dissect.SetupRSVP)
}

// describesLeaves reports that the entry must list leaves. A removal and the return of a
// delegation have nothing to say of them, though a receiver may go by the letter of §6.
func describesLeaves(v *judge.Verdict, e *track.TreeEntry) bool {
	if e.IsIdle() || e.Kind == track.UnclearRequest || !isRSVP(e) {
		v.Allow()
		return false
	}
	return true
}

var flagMissing = &judge.Rule{
	ID: "p2mp-flag-missing", Section: "5.6.3.1", Level: judge.Must, Severity: judge.Error,
	Allows:     judge.PCErr(6, 3).Or(10, 11).Or(19, 13).Or(24, 1),
	Summary:    "An instantiation lists leaves, and lacks the N flag",
	Meaning:    "The LSP object of a PCInitiate for a tree must have the N flag.",
	Why:        "The PCC takes the request for a point-to-point LSP, whose END-POINTS it cannot read.",
	UsualCause: "The LSP object is built by the code for point-to-point LSPs.",
	Judge: judge.On(func(v *judge.Verdict, r *track.CreationRequested) {
		if r.Endpoints != nil || !r.Has(dissect.ClassEndpoints) {
			return
		}
		if dissect.FindObject[*dissect.P2MPEndpoints](r.Objects) != nil && v.Breaks(!r.LSP.P2MP) {
			v.Blame(r.LSP.Span, "%s has P2MP END-POINTS, and the N flag of its LSP object is clear.", r.Title())
		}
	}),
}

var endpointsMissing = &judge.Rule{
	ID: "p2mp-leaves-missing", Section: "6.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 3),
	Repeat:  judge.OnceWhileWrong,
	Summary: "A P2MP report, update or instantiation without P2MP END-POINTS",
	Meaning: "Each report or request with the N flag, and each fragment of one, must list leaves (§6.1, §6.2, §6.5). " +
		"Removals, deletions and returned delegations are not judged, nor are other setup types than RSVP-TE.",
	Why:        "The receiver cannot tell to which leaves the routes belong.",
	UsualCause: "The leaves are left to be read from the ends of the routes.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		if describesLeaves(v, e) {
			trees.RequireLeaves(v, &e.PathEntry.Entry).OwedIfAnnounced(trees.Known)
		}
	}),
}

var s2lsMissing = &judge.Rule{
	ID: "p2mp-s2ls-missing", Section: "6.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 13),
	Repeat:     judge.OnceWhileWrong,
	Summary:    "A P2MP report without an S2LS object",
	Meaning:    "A report with the N flag must give the state of its leaves. Removals are not judged, nor are other setup types than RSVP-TE.",
	Why:        "The PCE cannot tell which leaves get traffic.",
	UsualCause: "Only the state in the LSP object is filled in.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		if e.Kind == track.Report && describesLeaves(v, e) && v.Breaks(!e.Has(dissect.ClassS2LS)) {
			v.Blame(e.LSP.Span, "%s has the P2MP flag and no S2LS object.", e.Title()).OwedIfAnnounced(trees.Known)
		}
	}),
}

var identifiersMissing = &judge.Rule{
	ID: "p2mp-identifiers-missing", Section: "7.1.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 14),
	Repeat:     judge.OnceWhileWrong,
	Summary:    "A P2MP report without P2MP-LSP-IDENTIFIERS",
	Meaning:    "Every report of an RSVP-TE tree must have the TLV. The LSP-IDENTIFIERS of a point-to-point LSP will not do.",
	Why:        "The PCE cannot tell the tree's paths apart, and must close the session.",
	UsualCause: "The TLV for point-to-point LSPs is sent in its place.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		switch missing := dissect.FindTLV[*dissect.P2MPLSPIdentifiers](e.LSP.TLVs) == nil; {
		case e.Kind != track.Report:
		case !isRSVP(e):
			v.Allow()
		case v.Breaks(missing) && v.Knows(!e.LSP.Remove || e.Alive): // a removal need not state its setup type
			v.Blame(e.LSP.Span, "%s has the P2MP flag and no P2MP-LSP-IDENTIFIERS TLV.", e.Title()).OwedIfAnnounced(trees.Known)
		}
	}),
}

var identifiersInInitiate = &judge.Rule{
	ID: "p2mp-identifiers-in-initiate", Section: "5.6.3.1", Level: judge.Should, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "P2MP-LSP-IDENTIFIERS in an instantiation",
	Meaning:    "The PCC chooses the identifiers, so the request should have none.",
	Why:        "The PCC must ignore them, so the tree may get others than the PCE expects.",
	UsualCause: "The LSP object of an update is reused.",
	Judge: judge.On(func(v *judge.Verdict, e *track.TreeEntry) {
		if ids := dissect.FindTLV[*dissect.P2MPLSPIdentifiers](e.LSP.TLVs); e.Kind == track.Instantiation && v.Breaks(ids != nil) {
			v.Blame(ids.Span, "%s has a P2MP-LSP-IDENTIFIERS TLV, which the PCC ignores.", e.Title())
		}
	}),
}

var unfinished = &judge.Rule{
	ID: "p2mp-fragment-missing", Section: "8", Level: judge.Must, Severity: judge.Error,
	Allows:  judge.PCErr(18, 2).Or(18, 3).Or(18, 4),
	Summary: "The last fragment of a report, update or instantiation never comes",
	Meaning: "An LSP object with the F flag must be followed, within the answer window (--answer-window), by another with its PLSP-ID or, in a request, its SRP-ID. " +
		"The RFC sets no time for the receiver's PCErr 18/2, 18/3 or 18/4, so that PCErr is allowed but not required.",
	Why:        "The receiver waits for the rest, and acts on none of it.",
	UsualCause: "The flag is set on the last fragment too, or each fragment gets an SRP-ID of its own.",
	Judge: judge.On(func(v *judge.Verdict, f *track.Fragment) {
		if t := f.Message.Type; t != dissect.MessagePCReq && t != dissect.MessagePCRep {
			trees.AwaitRest(v, f)
		}
	}),
}
