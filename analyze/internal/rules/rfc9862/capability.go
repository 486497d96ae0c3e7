package rfc9862

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var listsPolicies = (*track.Capabilities).ListsPolicies

func hasCapability(c *track.Capabilities) bool { return c.Policy != nil }

func isIncomplete(c *track.Capabilities) bool { return c.ListsPolicies() != hasCapability(c) }

var capabilityIncomplete = &judge.Rule{
	ID: "policy-capability-incomplete", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 44), Repeat: judge.OncePerSide,
	Summary:    "An Open has only one of the two parts that advertise SR Policies",
	Meaning:    "A speaker that supports SR Policies must both list association type 6 and send the SRPOLICY-CAPABILITY TLV.",
	Why:        "A peer that follows the RFC ends the session at the first SR Policy.",
	UsualCause: "The speaker was built on a draft that had no such TLV.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		c := o.Sender.Opening.Capabilities
		switch {
		case c == nil, !c.ListsPolicies() && !hasCapability(c), !v.Breaks(isIncomplete(c)):
		case hasCapability(c):
			v.Blame(c.Policy.Span, "The Open has the SRPOLICY-CAPABILITY TLV, and does not list association type 6 (SR Policy).")
		default:
			v.Blame(o.Open.Span, "The Open lists association type 6 (SR Policy), and has no SRPOLICY-CAPABILITY TLV.")
		}
	}),
}

var notAdvertised = &judge.Rule{
	ID: "policy-not-advertised", Section: "4", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 44).Or(26, 1), Repeat: judge.OncePerSide, Unless: judge.Echoed,
	Summary: "An SR Policy association is used, and an Open does not advertise it",
	Meaning: "Both Opens must list association type 6 and have the SRPOLICY-CAPABILITY TLV (§5.1). Routers built on the drafts omit them, " +
		"so PCErr 10/44 (Missing SRPOLICY-CAPABILITY TLV) is allowed but not required. A sender whose own Open has only one of the two is left to policy-capability-incomplete.",
	Why:        "The peer may ignore the policy, or end the session.",
	UsualCause: "One side predates the RFC, or has SR Policies turned off.",
	Judge: judge.On(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if !v.Refutes(a.Session.InBothOpens(func(c *track.Capabilities) bool { return c.ListsPolicies() && hasCapability(c) })) {
			return
		}
		without, lack := a.Lacking(listsPolicies), "does not list association type 6"
		switch own := a.Sender.Announces(isIncomplete); {
		case a.Receiver.Announces(listsPolicies) == track.No:
		case own != track.No:
			v.Excuse()
			return
		case a.Sender.Announces(listsPolicies) == track.Yes:
			without, lack = a.Receiver, "has no SRPOLICY-CAPABILITY TLV"
		}
		v.Blame(a.Object.Span, "An SR Policy association is sent, and the %s's Open %s.", without, lack).Beside("Open", without.Opening.Mark)
	}),
}

var associationMissing = &judge.Rule{
	ID: "policy-association-missing", Section: "4", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(6, 22), Repeat: judge.OncePerSide,
	Summary: "An SR path is created in no SR Policy",
	Meaning: "When both Opens list association type 6, whoever originates an SR or SRv6 path must give it an SR Policy association: " +
		"the PCE in its PCInitiate, the PCC in its first report. Routers built on the drafts do not, so PCErr 6/22 (Missing SR Policy Association) is allowed but not required.",
	Why:        "A peer that follows the RFC refuses the path.",
	UsualCause: "The router also has SR-TE tunnels that are not policies, or states the colour in a vendor's object.",
	Judge: judge.On(func(v *judge.Verdict, r *track.CreationRequested) {
		if track.IsPolicySetup(r.Setup) && lacksAssociation(v, r.StatefulEntry) {
			blameMissing(v, r.StatefulEntry)
		}
	}).And(judge.On(func(v *judge.Verdict, r *track.FirstReported) {
		switch {
		case r.LSP.Remove, !track.IsPolicySetup(r.ApparentSetup()), !lacksAssociation(v, r.StatefulEntry):
		case r.LSP.Create || r.Answers != nil || r.IsNew != track.Yes || initiatedElsewhere(r):
			v.Allow() // a PCE originated it, or an earlier report had the association
		default:
			blameMissing(v, r.StatefulEntry)
		}
	})),
}

func initiatedElsewhere(r *track.FirstReported) bool {
	return r.HandedOver() || slices.ContainsFunc(r.Session.Router.Sessions, func(s *track.Session) bool { return s.Creating(r.Label.Name) != nil })
}

func lacksAssociation(v *judge.Verdict, e *track.StatefulEntry) bool {
	listed := e.Session.InBothOpens(listsPolicies)
	return listed != track.No && !e.Extended && v.Breaks(!e.HasPolicyAssociation()) && v.Sure(listed)
}

func blameMissing(v *judge.Verdict, e *track.StatefulEntry) {
	v.Blame(e.LSP.Span, "%s is for an SR path and has no SR Policy association, though both Opens list that type.", e.Title())
}

var tlvUnsupported = &judge.Rule{
	ID: "policy-tlv-unsupported", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "A priority, explicit null or invalidation TLV goes to a peer that does not handle it",
	Meaning: "Each may be sent only to a peer whose SRPOLICY-CAPABILITY has its flag: P, E or I. " +
		"It is not judged when neither Open has that TLV.",
	Why:        "The peer ignores the TLV, so the setting has no effect.",
	UsualCause: "The peer's flags are not read.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		for _, tlv := range s.LSP.TLVs {
			flag, handled := handling(tlv, s.Receiver.Announced())
			if flag == "" || !v.Knows(s.Receiver.Announced() != nil) {
				continue
			}
			if bound := hasCapability(s.Receiver.Announced()) || s.Sender.Announces(hasCapability) == track.Yes; bound && v.Breaks(!handled) {
				v.Cause(flag).Blame(tlv.Header().Span, "%s has the %s TLV, and the %s's Open does not set the %s flag of SRPOLICY-CAPABILITY.",
					s.Title(), tlv.Header().TLVType, s.Receiver, flag).Beside("Open", s.Receiver.Opening.Mark)
			}
		}
	}),
}

// handling returns the flag that a TLV needs, if any, and whether an Open, which may be nil, sets it.
func handling(tlv dissect.TLV, c *track.Capabilities) (flag string, set bool) {
	announced := c != nil && hasCapability(c)
	switch tlv.(type) {
	case *dissect.ComputationPriority:
		return "P", announced && c.Policy.ComputationPriority
	case *dissect.ExplicitNullPolicy:
		return "E", announced && c.Policy.ExplicitNull
	case *dissect.Invalidation:
		return "I", announced && c.Policy.Invalidation
	}
	return "", false
}

var requestUnsupported = &judge.Rule{
	ID: "policy-request-unsupported", Section: "5.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "An SR path is requested from a PCE that takes no such requests",
	Meaning: "A PCReq for an SR or SRv6 path may go only to a PCE whose SRPOLICY-CAPABILITY has the L flag. " +
		"A PCC whose own Open lacks that TLV follows RFC 8664 alone, and is not judged.",
	Why:        "The PCE need not answer, and the path stays down.",
	UsualCause: "The PCC asks before it delegates, as it must for RSVP-TE.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		if !track.IsPolicySetup(r.Setup) {
			return
		}
		stateless := r.Receiver.Announces(func(c *track.Capabilities) bool { return hasCapability(c) && c.Policy.Stateless })
		if bound := r.Sender.Announces(hasCapability); bound != track.No && v.Refutes(stateless) && v.Sure(bound) {
			v.Blame(r.Start(), "An SR path is requested, and the PCE's Open does not set the L flag of SRPOLICY-CAPABILITY.").Beside("Open", r.Receiver.Opening.Mark)
		}
	}),
}
