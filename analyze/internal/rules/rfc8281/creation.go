package rfc8281

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var notNegotiated = &judge.Rule{
	ID: "initiate-not-negotiated", Section: "4.1", Level: judge.Must, Severity: judge.Error,
	Allows: judge.PCErr(19, 0).Or(24, 0), Repeat: judge.OncePerSide,
	Summary:    "A PCInitiate without the I flag in both Opens",
	Meaning:    "Both sides must announce LSP instantiation before it is used. No PCErr is defined.",
	Why:        "The PCC has not agreed to let the PCE create LSPs.",
	UsualCause: "PCE-initiated LSPs are not turned on in the router.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Requested) {
		if r.Message.Type == dissect.MessagePCInitiate && r.Kind.ChangesLSP() && v.Refutes(r.Session.Agreed.Instantiation) {
			without := r.Lacking(func(c *track.Capabilities) bool { return c.Instantiation })
			v.Blame(judge.WholeMessage, "A PCInitiate was sent, and the %s's Open lacks the I flag.", without).Beside("Open", without.Opening.Mark)
		}
	}),
}

var nameMissing = &judge.Rule{
	ID: "initiate-name-missing", Section: "5.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 8),
	Summary:    "An instantiation without SYMBOLIC-PATH-NAME",
	Meaning:    "The LSP object of an instantiation must have a name that is not empty. Under --profile draft the answer is PCErr 6/14.",
	Why:        "The name is what ties the new LSP to the request.",
	UsualCause: "The name is put in the SRP or an association, or left for the PCC to choose.",
	Judge: judge.On(func(v *judge.Verdict, r *track.CreationRequested) {
		if r.LSP.Fragmented || r.Continues || !v.Breaks(!r.HasName()) {
			return
		}
		owed := v.Rule().Owes
		if v.Draft {
			owed = judge.Codes{draftNameMissing}
		}
		if r.Name != nil {
			// The TLV is there, so "missing" is one right answer and not the only one.
			v.BlameOwing(append(judge.PCErr(10, 11).Or(24, 1), owed...), r.Name.Span, "The instantiation has an empty SYMBOLIC-PATH-NAME.")
		} else {
			v.BlameOwing(owed, r.LSP.Span, "The instantiation has no SYMBOLIC-PATH-NAME.")
		}
	}),
}

var nameInUse = &judge.Rule{
	ID: "initiate-name-in-use", Section: "5.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(23, 1),
	Summary:    "An instantiation with the name of an existing LSP",
	Meaning:    "The name must be free on the PCC. That of an orphaned LSP (PCE-initiated, and delegated to no PCE) may be used, and that of an LSP which the PCE has asked to delete.",
	Why:        "A PCC that accepts it has two LSPs that the PCE cannot tell apart.",
	UsualCause: "The PCE creates its LSPs again after a restart, or retries a request that had succeeded.",
	Judge: judge.On(func(v *judge.Verdict, r *track.CreationRequested) {
		if !r.HasName() || r.Label.ID != 0 {
			return
		}
		switch other := r.Table.Named(r.Label.Name); {
		case other == nil && r.Session.Creating(r.Label.Name) != nil, other != nil && (isOrphan(r.Requested, other) || r.Table.BeingDeleted(other) || removedElsewhere(r.Session, other)):
			v.Excuse()
		case other == nil:
			if v.Knows(r.Table.Complete()) {
				v.Pass()
			}
		case v.Sure(knewNameTaken(r.Requested, other)):
			elsewhere := restOnOtherPCE(v, r.Requested, other)
			v.Blame(r.Name.Span, "The instantiation asks for the name %s, which PLSP-ID %d already has.", r.Label, other.ID).Beside("Other LSP", other.Last).With(elsewhere...)
		}
	}),
}

// knewNameTaken allows for the redelegation of an orphan, until which its name was free (§5.3, §6).
func knewNameTaken(r *track.Requested, l *track.LSP) track.Certainty {
	if l.Created && l.Delegated {
		return r.SenderKnewItHolds(l)
	}
	return r.SenderKnewOf(l)
}

// removedElsewhere reports that another PCE has been told of the LSP's removal, and this one not yet.
func removedElsewhere(s *track.Session, l *track.LSP) bool {
	for other := range s.Beside {
		if table := &other.PCC().Table; table.Named(l.Name) == nil && table.RemovedSince(l.Name, l.Last.Time) {
			return true
		}
	}
	return false
}

var plspIDNonzero = &judge.Rule{
	ID: "initiate-plsp-id-nonzero", Section: "5.3", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 8),
	Summary: "An instantiation with a PLSP-ID",
	Meaning: "The PCC assigns the PLSP-ID, so the request must have 0. A request with nothing but SRP and LSP may take over an orphaned LSP; " +
		"if the LSP is not orphaned, the codes of a refused deletion are correct too (§6).",
	Why:        "The PCC must refuse the request.",
	UsualCause: "A PCInitiate is used to change an LSP, or a deletion lacks the SRP's R flag.",
	Judge: judge.On(func(v *judge.Verdict, r *track.CreationRequested) {
		if !r.LSP.Fragmented && v.Breaks(r.LSP.PLSPID != 0) {
			v.Blame(r.LSP.Span, "The instantiation has PLSP-ID %d; 0 is required.", r.LSP.PLSPID)
		}
	}).And(judge.On(func(v *judge.Verdict, r *track.Reclaimed) {
		if reason := whyNoOrphan(v, r); reason != "" {
			elsewhere := restOnOtherPCE(v, r.Requested, r.Known)
			v.BlameOwing(judge.PCErr(19, 8).Or(19, 1).Or(19, 3).Or(19, 9), r.LSP.Span, "The PCInitiate would take over %s, which is not an orphaned LSP: %s.", r.Label, reason).
				With(elsewhere...)
		}
	})),
}

// whyNoOrphan says why the LSP cannot be reclaimed, if the capture proves it or may yet.
func whyNoOrphan(v *judge.Verdict, r *track.Reclaimed) string {
	switch exists := r.Exists(); {
	case !v.Sure(exists):
	case exists == track.No:
		v.Given(answers.StaysAway(v, r.Requested))
		return "it is not on the PCC"
	case !r.Known.Created:
		if v.Sure(r.SenderKnewWhich()) {
			return "it is not PCE-initiated"
		}
	case !v.Breaks(!isOrphan(r.Requested, r.Known)):
	case r.Known.Orphan():
		return "it is delegated to another PCE"
	case v.Sure(r.SenderKnewItHolds(r.Known)):
		return "it is delegated to this PCE"
	}
	return ""
}

// isOrphan reports that no PCE is known to control a PCE-initiated LSP (§6).
func isOrphan(r *track.Requested, l *track.LSP) bool {
	if !l.Orphan() || l.Delegated {
		return l.Orphan()
	}
	other, _ := r.Table.HeldElsewhere(l, r.At.Time)
	return other == nil
}

// restOnOtherPCE makes the next finding wait for proof that another PCE controls the
// LSP, if that is why it is no orphan, and returns the evidence.
func restOnOtherPCE(v *judge.Verdict, r *track.Requested, l *track.LSP) []judge.Evidence {
	if !r.Table.Alive(l) || !l.Orphan() {
		return nil
	}
	other, there := r.Table.HeldElsewhere(l, r.At.Time)
	since := there.DelegationChanged
	v.Given(v.Witnessed(v.Grace, judge.Witness{PCC: other.PCC(), Shows: func() bool { return other.Controlled(there) && there.DelegationChanged == since }}))
	return []judge.Evidence{{Place: judge.Place{Mark: there.Last}, Label: "Other session", Text: "It is delegated to another PCE, and so is not orphaned."}}
}
