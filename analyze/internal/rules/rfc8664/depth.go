package rfc8664

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// maxSIDs returns the PCC's limit on the SIDs of a path; 0 for none.
func maxSIDs(pcc *track.Capabilities) int {
	if pcc.SR == nil || pcc.SR.UnlimitedDepth {
		return 0
	}
	return int(pcc.SR.MSD)
}

var depthInvalid = &judge.Rule{
	ID: "sr-msd-invalid", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Summary:    "A PCC's SID depth and X flag contradict each other",
	Meaning:    "Without the X flag the depth must be above 0, or the PCE answers PCErr 10/21 (MSD must be nonzero). With the flag it must be 0.",
	Why:        "A strict PCE closes the session; another has to guess the limit.",
	UsualCause: "Depth 0 is sent for \"no limit\", as the drafts had it.",
	Judge: judge.On(func(v *judge.Verdict, o *track.RoleKnown) {
		sr := o.Capabilities.SR
		if sr == nil || o.Capabilities.EarlySR || !o.Sender.IsPCC() {
			return
		}
		// Who connected is too little to go on, unless the peer has objected.
		if v.Knows(o.Session.RoleProof >= track.ByRequests || o.Receiver.LastError != 0 && o.Session.RolesShown()) && v.Breaks(sr.UnlimitedDepth == (sr.MSD != 0)) {
			v.Blame(sr.Span, "The PCC announces %s; exactly one of depth and X must be set.", describe(sr))
		}
	}),
}

// depthIsZero weighs 10/21, which is for an Open with neither a depth nor the X flag (§5.1).
func depthIsZero(c *answers.Complaint) answers.Ground {
	open := c.Receiver.Announced()
	if open == nil || !c.AllSeen() || !c.Receiver.FromStart() || !c.Sender.FromStart() {
		return answers.Ground{Unknown: true}
	}
	// After a negotiation it may be about an earlier Open, or a counter-proposal.
	negotiated := c.Sender.HasSent(dissect.MessagePCErr) || c.Receiver.HasSent(dissect.MessagePCErr)
	if negotiated || open.SR == nil || open.EarlySR || open.SRv6 != nil || open.SR.UnlimitedDepth == (open.SR.MSD != 0) {
		return answers.Ground{}
	}
	return answers.Ground{
		Disproof: "the Open announces " + describe(open.SR),
		Evidence: []judge.Evidence{{Place: judge.Place{Mark: c.Receiver.Opening.Mark}, Label: "Open"}},
	}
}

var metricExceedsDepth = &judge.Rule{
	ID: "sr-metric-exceeds-msd", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 9),
	Summary:    "A request for a greater SID depth than the PCC announced",
	Meaning:    "A METRIC of type 11 may lower the depth of the session's Open, and not raise it.",
	Why:        "The PCE must refuse the request.",
	UsualCause: "A policy's limit is configured above the platform's.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if r.Setup == dissect.SetupSRv6 {
			v.Allow() // the Open's depth is that of an MPLS label stack (§4.1.2), though a PCE may go by the letter
			return
		}
		pcc := r.Sender.Announced()
		for i, metric := range r.Attributes.Metrics {
			if metric.Type == dissect.MetricSIDDepth && v.Knows(pcc != nil) && maxSIDs(pcc) != 0 && v.Breaks(metric.Value > float32(maxSIDs(pcc))) {
				owed := v.Rule().Owes
				if !metric.Process || slices.ContainsFunc(r.Attributes.Metrics[:i], func(m *dissect.Metric) bool { return m.Type == metric.Type && m.Bound == metric.Bound }) {
					owed = nil // the PCE may ignore an optional METRIC, and must a repeated one (RFC 5440 §7.2, §7.8)
				}
				v.BlameOwing(owed, metric.Span, "The path request allows %g SIDs, and the PCC's Open only %d.", metric.Value, maxSIDs(pcc)).
					Beside("Open", r.Sender.Opening.Mark).OwedIf(r.Receiver.ReadsSRHops)
				return
			}
		}
	}),
}

var metricNotBound = &judge.Rule{
	ID: "sr-metric-not-bound", Section: "4.5", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A request's SID depth METRIC lacks the B flag",
	Meaning:    "Only a PCC that announced no limit, with the X flag, may ask for the least depth without a bound.",
	Why:        "The PCE ignores the value, and may return a deeper path.",
	UsualCause: "The depth is configured as an objective where a limit is meant.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		pcc := r.Sender.Announced()
		for _, metric := range r.Attributes.Metrics {
			if metric.Type == dissect.MetricSIDDepth && v.Knows(pcc != nil) && pcc.SR != nil && v.Breaks(!metric.Bound && !pcc.SR.UnlimitedDepth) {
				v.Blame(metric.Span, "The SID depth METRIC lacks the B flag, and the PCC's Open lacks the X flag.").Beside("Open", r.Sender.Opening.Mark)
				return
			}
		}
	}),
}

var depthExceeded = &judge.Rule{
	ID: "sr-msd-exceeded", Section: "5.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 3),
	Unless:     judge.Idle | judge.Echoed,
	Summary:    "A path with more SIDs than the PCC can push",
	Meaning:    "An ERO from the PCE may have at most as many SR hops as the maximum SID depth in the PCC's Open. A reverse path is exempt.",
	Why:        "The router cannot forward on the path.",
	UsualCause: "The PCE takes the depth from the IGP or from a default.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SegmentRouted) {
		pcc := r.Receiver.Announced()
		if !r.IsToBeSetUp() || !v.Knows(pcc != nil) || maxSIDs(pcc) == 0 {
			return
		}
		if count := track.CountSIDs(r.Hops); v.Breaks(count > maxSIDs(pcc)) {
			v.Blame(r.Span, "The path has %d SIDs, and the PCC's maximum SID depth is %d.", count, maxSIDs(pcc)).Beside("Open", r.Receiver.Opening.Mark)
		}
	}),
}
