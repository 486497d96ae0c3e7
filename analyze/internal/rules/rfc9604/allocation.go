package rfc9604

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func hasCentralControl(c *track.Capabilities) bool {
	const setupPCECC dissect.SetupType = 2 // RFC 9050
	return slices.Contains(c.SetupTypes, setupPCECC)
}

// inUse reports that the entry takes effect, and that the Opens do not rule the flag out.
func inUse(s *track.AllocatedByPCE) bool {
	return !s.IsIdle() && s.Session.InBothOpens(hasCentralControl) != track.No
}

func emptyTLV(s *track.AllocatedByPCE) *dissect.PathBinding {
	for tlv := range s.BindingTLVs {
		if tlv.Empty && !s.Withdraws(tlv) {
			return tlv
		}
	}
	return nil
}

var allocationNotNegotiated = &judge.Rule{
	ID: "binding-allocation-not-negotiated", Section: "8", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 16), Repeat: judge.OncePerSide, Unless: judge.Echoed,
	Summary:    "The PCE is to allocate a binding, in a session without central control",
	Meaning:    "The LSP object may have the P flag beside a TE-PATH-BINDING TLV only if both Opens list setup type 2, PCECC.",
	Why:        "A receiver that knows the flag answers PCErr 19/16 (PCECC capability not advertised) and closes the session.",
	UsualCause: "The flag is set whenever the PCE names the value. A request for one of the PCC's own labels has it clear.",
	Judge: judge.On(func(v *judge.Verdict, s *track.AllocatedByPCE) {
		if v.Refutes(s.Session.InBothOpens(hasCentralControl)) {
			without := s.Lacking(hasCentralControl)
			v.Blame(s.LSP.Span, "%s has the P flag, and the %s's Open does not list PCECC.", s.Title(), without).Beside("Open", without.Opening.Mark)
		}
	}),
}

var allocationUndelegated = &judge.Rule{
	ID: "binding-allocation-undelegated", Section: "8", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OnceWhileWrong,
	Summary:    "A PCC asks a PCE for a binding, and does not delegate the LSP to it",
	Meaning:    "The report that asks must have the D flag beside the P flag and the empty TLV.",
	Why:        "This PCE cannot send the update that would give the value.",
	UsualCause: "The report is a copy of one to the PCE that holds the delegation.",
	Judge: judge.On(func(v *judge.Verdict, s *track.AllocatedByPCE) {
		if s.Kind == track.Report && inUse(s) && emptyTLV(s) != nil && s.SRPID() == 0 && v.Breaks(!s.LSP.Delegate) {
			v.Blame(s.LSP.Span, "%s asks the PCE to allocate a binding, with the D flag clear.", s.Title())
		}
	}),
}

var allocationEmpty = &judge.Rule{
	ID: "binding-allocation-empty", Section: "8", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(32, 1).Or(32, 3), Repeat: judge.OncePerSide,
	Summary:    "A PCE says that it has allocated a binding, and gives no value",
	Meaning:    "The P flag goes with a value. An empty TLV, which leaves the choice to the PCC, needs it clear.",
	Why:        "Each side may wait for the other to allocate.",
	UsualCause: "The flags of the report are copied into the update.",
	Judge: judge.On(func(v *judge.Verdict, s *track.AllocatedByPCE) {
		if s.Kind == track.Report || !inUse(s) {
			return
		}
		if tlv := emptyTLV(s); v.Breaks(tlv != nil) {
			v.Blame(tlv.Span, "%s has the P flag and an empty TE-PATH-BINDING TLV.", s.Title())
		}
	}),
}

var allocationUnanswered = &judge.Rule{
	ID: "binding-allocation-unanswered", Section: "8", Level: judge.Must, Severity: judge.Warning,
	Allows:  judge.PCErr(32, 3),
	Summary: "A PCC asks for a binding, and the PCE neither allocates one nor refuses",
	Meaning: "A report with the P and D flags and an empty TLV needs an update with a value, or PCErr 32/3 (Unable to allocate a new binding label/SID), within the answer window (--answer-window). " +
		"Only a PCE that has sent the TLV is judged.",
	Why:        "The LSP stays without a binding, and no message says why.",
	UsualCause: "No label range is configured for the router on the PCE.",
	Judge: judge.On(func(v *judge.Verdict, s *track.AllocatedByPCE) {
		if s.Kind != track.Report || s.Known == nil || !inUse(s) || !s.LSP.Delegate || emptyTLV(s) == nil {
			return
		}
		v.Allow()
		h := track.Note[history](&s.Known.Notes)
		// A report may cross the answer to an earlier one.
		if h.asking || h.request != 0 || !v.Knows(s.Session.InBothOpens(hasCentralControl) == track.Yes && s.Session.Agreed.Update == track.Yes) {
			return
		}
		h.asking = true
		l, table, pce, report, span := s.Known, s.Table, s.Receiver, s.Position(), emptyTLV(s).Span
		held := len(s.Label.Steering.OrNone().Bindings)
		v.At(s.Session.Now.Add(v.AnswerWindow), func(v *judge.Verdict) {
			stillAsks := table.Controlled(l) && l.DelegationChanged <= report.Message && len(l.Steering.OrNone().Bindings) == held
			synchronized := table.SyncPhase() == track.SyncDone && pce.Session.Now.Since(table.Sync.End.Time) > v.AnswerWindow/2
			if v.Breaks(h.request == 0 && pce.LastError < report.Message) && stillAsks &&
				v.Knows(synchronized && knowsTLV(pce) == track.Yes && pce.SinceOpen && pce.Received(report.Offset)) {
				v.About(pce, report.Mark, l.Label()).Blame(span, "%s asks for a binding, and the PCE neither allocated one nor refused within %s.", l.Label(), phrase.Seconds(v.AnswerWindow))
			}
		})
	}),
}
