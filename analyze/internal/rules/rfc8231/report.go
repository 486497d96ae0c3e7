package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var identifiersMissing = &judge.Rule{
	ID: "lsp-identifiers-missing", Section: "7.3.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 11),
	Repeat:     judge.OnceWhileWrong,
	Summary:    "The report of an RSVP-TE LSP without LSP-IDENTIFIERS",
	Meaning:    "Every report of an LSP that is signalled with RSVP-TE must have the TLV. Other setup types may leave it out.",
	Why:        "The PCE cannot tell the LSP's paths apart, and must close the session.",
	UsualCause: "The TLV is left out while the LSP is down, or an SR report lacks its setup type.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		switch isRSVP := r.IsRSVP(); {
		case r.Extended, r.Identifiers == nil && r.CannotFindLSP():
		case isRSVP == track.No:
			if !r.StatesSetup && r.Identifiers == nil {
				v.Excuse() // the PCE is right to take it for RSVP-TE
			}
		case v.Sure(isRSVP) && v.Breaks(r.Identifiers == nil):
			v.Blame(r.LSP.Span, "%s, an RSVP-TE LSP, has no LSP-IDENTIFIERS TLV.", r.Title())
		}
	}),
}

var tunnelIDChanged = &judge.Rule{
	ID: "tunnel-id-changed", Section: "7.3.1", Level: judge.Advisory, Severity: judge.Note,
	Summary:    "An LSP is reported with another Tunnel ID",
	Meaning:    "The Tunnel ID stays the same for the life of a tunnel; only the LSP ID changes when it is re-signalled.",
	Why:        "RSVP-TE shares no bandwidth between the old path and the new.",
	UsualCause: "LSP ID and Tunnel ID are written in each other's place.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		ids := r.Identifiers
		if !r.Alive || ids == nil || ids.TunnelID == 0 || len(r.Known.Paths) == 0 {
			return
		}
		if before := r.Known.LatestPath().TunnelID; before != 0 && v.Breaks(before != ids.TunnelID) {
			v.Blame(ids.Span, "%s has Tunnel ID %d, and had %d.", r.Label, ids.TunnelID, before).Beside("Earlier report", r.Known.Last)
		}
	}),
}

var rroMissing = &judge.Rule{
	ID: "report-rro-missing", Section: "6.1", Level: judge.Should, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "An RSVP-TE LSP that is up is reported without an RRO",
	Meaning:    "The report of a path that is up or active should show the route that it took.",
	Why:        "The PCE must assume that the LSP follows its ERO.",
	UsualCause: "Route recording is turned off.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if r.LSP.Remove || !track.IsUp(r.LSP.State) || r.Extended || r.RRO == nil && r.IsRSVP() == track.No {
			return
		}
		if v.Breaks(r.RRO == nil && !r.Has(dissect.ClassRRO)) {
			v.Blame(r.LSP.Span, "%s is %s, and its report has no RRO.", r.Label, r.LSP.State)
		}
	}),
}

var errorCodeMissing = &judge.Rule{
	ID: "lsp-error-code-missing", Section: "7.3.3", Level: judge.Should, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "An LSP goes down, and its report does not say why",
	Meaning: "The report should have an LSP-ERROR-CODE TLV, even if it has an RSVP-ERROR-SPEC (§7.3.4). " +
		"An LSP that is shut down, removed or answering a request is judged only if its report has an RSVP-ERROR-SPEC.",
	Why:        "The PCE cannot tell whether another path would help.",
	UsualCause: "The TLV is not implemented.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if r.LSP.State != dissect.StateDown || r.LSP.Remove {
			return
		}
		failed := r.Alive && track.IsUp(r.Known.State) && r.IsOfOnlyPath() && r.LSP.Administrative && r.SRPID() == 0
		if !failed && dissect.FindTLV[*dissect.RSVPErrorSpec](r.LSP.TLVs) == nil {
			return
		}
		if v.Breaks(dissect.FindTLV[*dissect.LSPErrorCode](r.LSP.TLVs) == nil) {
			v.Blame(r.LSP.Span, "%s has gone down, and its report has no LSP-ERROR-CODE TLV.", r.Label)
		}
	}),
}

var pathDiffers = &judge.Rule{
	ID: "report-path-differs", Section: "6.2", Level: judge.Advisory, Severity: judge.Note,
	Summary: "A request is confirmed with a different path",
	Meaning: "The ERO of the report that answers a request is compared with the request's. A request with loose hops, or none, is not, nor a report with an LSP-ERROR-CODE. " +
		"A SID list that stays different is flagged as request-not-carried-out.",
	Why:        "The PCE may believe that traffic runs where it does not.",
	UsualCause: "The PCC could not set the path up and kept its old one, or answered before it had moved.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Confirmed) {
		x := r.Answers
		if !r.HasPath() || len(x.Route) == 0 || r.LSP.Remove || r.LSP.P2MP || r.Fails() || awaitsOtherPath(r.Known) {
			return
		}
		if change, isComparable := comparePaths(x.Route, r.Reported); isComparable && v.Breaks(change != "") {
			v.Blame(r.ERO.Span, "%s", change).Beside("Request", x.Mark)
		}
	}),
}
