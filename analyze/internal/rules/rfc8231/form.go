package rfc8231

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var srpMissing = &judge.Rule{
	ID: "srp-missing", Section: "6.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 10),
	Summary:    "An update or initiation request without an SRP object",
	Meaning:    "Each request of a PCUpd or PCInitiate must have its own SRP object.",
	Why:        "No report or error can be matched to the request.",
	UsualCause: "Several requests in one message share one SRP.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		if e.Kind.IsRequest() && v.Breaks(e.SRP == nil && !e.Has(dissect.ClassSRP)) {
			v.Blame(e.Start(), "%s has no SRP object.", e.Title())
		}
	}),
}

var lspMissing = &judge.Rule{
	ID: "lsp-missing", Section: "6.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 8),
	Summary:    "A report or request without an LSP object",
	Meaning:    "Each report or request in a PCRpt, PCUpd or PCInitiate must have an LSP object.",
	Why:        "The receiver cannot tell which LSP is meant.",
	UsualCause: "A report or request was cut short when the message was assembled.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		if v.Breaks(e.LSP == nil && !e.Has(dissect.ClassLSP)) {
			v.Blame(e.Start(), "A report or request in the %s has no LSP object.", e.Message.Type)
		}
	}),
}

var eroMissing = &judge.Rule{
	ID: "ero-missing", Section: "6.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 9),
	Repeat:     judge.OnceWhileWrong,
	Summary:    "A report, update or instantiation without an ERO",
	Meaning:    "Each must have an ERO, which may be empty. Deletions need none, and the end-of-sync marker has a rule of its own.",
	Why:        "The receiver must refuse the report or request.",
	UsualCause: "The object is left out when there are no hops.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		needsPath := e.Kind == track.Report || e.Kind == track.Update || e.Kind == track.Instantiation
		if needsPath && !e.Extended && v.Breaks(e.ERO == nil && !e.Has(dissect.ClassERO)) {
			v.Blame(e.Start(), "%s has no ERO.", e.Title())
		}
	}),
}

var objectFlags = &judge.Rule{
	ID: "stateful-object-flags", Section: "7", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "The P or I flag is set on an SRP or LSP object",
	Meaning:    "Both flags must be clear on these objects, unless both Opens have the R flag of RFC 9753. It cannot be decided if the capture lacks the Opens.",
	Why:        "Receivers ignore them, and nearly every implementation sets P.",
	UsualCause: "An encoder that marks every mandatory object.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		var flagged *dissect.ObjectHeader
		if e.SRP != nil && (e.SRP.Process || e.SRP.Ignore) {
			flagged = &e.SRP.ObjectHeader
		} else if e.LSP != nil && (e.LSP.Process || e.LSP.Ignore) {
			flagged = &e.LSP.ObjectHeader
		}
		if relax := e.Session.Agreed.Relax; relax != track.Yes && v.Breaks(flagged != nil) && v.Sure(relax) {
			v.Blame(flagged.Span, "The P or I flag is set on the %s object of a %s.", flagged.Class, e.Message.Type)
		}
	}),
}

var plspIDReserved = &judge.Rule{
	ID: "plsp-id-reserved", Section: "7.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OnceWhileWrong,
	Summary:    "An LSP is reported under a reserved PLSP-ID",
	Meaning:    "0 and 0xFFFFF are reserved. A report with 0 is the end-of-sync marker, unless it answers an instantiation.",
	Why:        "The PCE cannot address the LSP.",
	UsualCause: "A failed instantiation is answered with a report where a PCErr is due.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		const highest = 0xfffff
		if e.Kind == track.Report && e.LSP != nil && v.Breaks(e.LSP.PLSPID == 0 || e.LSP.PLSPID == highest) {
			v.Blame(e.LSP.Span, "%s has the reserved PLSP-ID %#x.", e.Title(), uint32(e.LSP.PLSPID))
		}
	}),
}

var stateReserved = &judge.Rule{
	ID: "lsp-state-reserved", Section: "7.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OnceWhileWrong,
	Summary:    "An operational state of 5, 6 or 7",
	Meaning:    "The O field has five values, from down to going-up.",
	Why:        "The PCE cannot tell whether the LSP carries traffic.",
	UsualCause: "The field is treated as three flags.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if v.Breaks(r.LSP.State > dissect.StateGoingUp) {
			v.Blame(r.LSP.Span, "%s has the reserved operational state %d.", r.Title(), uint8(r.LSP.State))
		}
	}),
}

var updateFlags = &judge.Rule{
	ID: "update-flags", Section: "7.3", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "The R flag or the O field is set in an update",
	Meaning:    "They have a meaning only in reports, and a PCE must clear them in a PCUpd.",
	Why:        "PCCs ignore them.",
	UsualCause: "The LSP object of the last report is sent back as it is.",
	Judge: judge.On(func(v *judge.Verdict, u *track.UpdateRequested) {
		if u.LSP.Remove {
			v.Blame(u.LSP.Span, "%s has the LSP's R flag, which must be clear.", u.Title())
		} else if v.Breaks(u.LSP.State != dissect.StateDown) {
			v.Blame(u.LSP.Span, "%s has operational state %d, which must be 0.", u.Title(), uint8(u.LSP.State))
		}
	}),
}

var attributeForm = &judge.Rule{
	ID: "report-attribute-form", Section: "6.1", Level: judge.Should, Severity: judge.Note,
	Repeat: judge.OncePerSide, StrictOnly: true,
	Summary: "A report's BANDWIDTH or METRIC is not marked as actual or intended",
	Meaning: "Before the RRO, BANDWIDTH should be of type 2 and METRIC have the C flag. After it, BANDWIDTH should be of type 1 and " +
		"a METRIC that is not a bound have the value 0. Few PCCs keep to this, so it is judged only under --strict.",
	Why:        "A PCE may take what the LSP has for what its operator wants.",
	UsualCause: "One encoder writes both lists.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		const requested, existing = 1, 2
		if r.RRO == nil {
			return // without it the two lists cannot be told apart
		}
		actual, intended := &r.Actual, &r.Intended
		uncomputed := slices.IndexFunc(actual.Metrics, func(m *dissect.Metric) bool { return !m.Computed })
		valued := slices.IndexFunc(intended.Metrics, func(m *dissect.Metric) bool { return !m.Bound && m.Value != 0 })
		switch {
		case actual.Bandwidth != nil && v.Breaks(actual.Bandwidth.ObjectType == requested):
			v.Blame(actual.Bandwidth.Span, "The actual bandwidth of %s is in an object of type 1; type 2 is expected.", r.Label)
		case intended.Bandwidth != nil && v.Breaks(intended.Bandwidth.ObjectType == existing):
			v.Blame(intended.Bandwidth.Span, "The intended bandwidth of %s is in an object of type 2; type 1 is expected.", r.Label)
		case len(actual.Metrics) > 0 && v.Breaks(uncomputed >= 0):
			v.Blame(actual.Metrics[uncomputed].Span, "An actual METRIC of %s lacks the C flag.", r.Label)
		case len(intended.Metrics) > 0 && v.Breaks(valued >= 0):
			v.Blame(intended.Metrics[valued].Span, "An intended METRIC of %s is not a bound, and its value is not 0.", r.Label)
		}
	}),
}
