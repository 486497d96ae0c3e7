package rfc9862

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var identifierMismatch = judge.PCErr(26, 20)

// onAssociation checks each SR Policy association but one that leaves all groups, which names no policy.
func onAssociation(check func(*judge.Verdict, *track.PolicyAssociated)) judge.Checks {
	return judge.On(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if !a.Leaves || a.Key.ID != track.AllGroups {
			check(v, a)
		}
	})
}

var associationID = &judge.Rule{
	ID: "policy-association-id", Section: "4.4", Level: judge.Must, Severity: judge.Error, Owes: identifierMismatch,
	Allows: judge.PCErr(10, 11), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SR Policy association has an ID other than 1",
	Meaning:    "The ID is always 1: head-end, colour and end point tell policies apart. A receiver that lists the association type in its Open must send the PCErr.",
	Why:        "Two speakers take the paths of one policy for two groups.",
	UsualCause: "IDs are allocated as for other association types.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if v.Breaks(a.Object.ID != 1) {
			v.Blame(a.Object.Span, "%s has an SR Policy association with ID %d, which must be 1.", a.Title(), a.Object.ID).OwedIfAnnounced(listsPolicies)
		}
	}),
}

var identifierInvalid = &judge.Rule{
	ID: "policy-id-invalid", Section: "4.4", Level: judge.Must, Severity: judge.Error, Owes: identifierMismatch.Or(6, 21),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary: "An SR Policy association gives no colour and end point",
	Meaning: "It must have an Extended Association ID TLV of 8 or 20 bytes. A receiver that lists the association type in its Open must send PCErr 26/20 (SR Policy Identifiers Mismatch), " +
		"or 6/21 (Missing SR Policy Mandatory TLV) if the TLV is absent (§4.5).",
	Why:        "The receiver cannot tell which policy the path belongs to.",
	UsualCause: "The sender follows an early draft, which had a TLV of its own for them.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		switch tlv := dissect.FindTLV[*dissect.ExtendedAssociationID](a.Object.TLVs); {
		case !v.Breaks(tlv == nil || !tlv.Endpoint.IsValid()):
		case tlv == nil:
			v.Blame(a.Object.Span, "%s has an SR Policy association without the Extended Association ID TLV, which gives its colour and end point.", a.Title()).
				OwedIfAnnounced(listsPolicies)
		default:
			v.BlameOwing(identifierMismatch, tlv.Span, "%s has an SR Policy association whose extended ID is %d bytes long. A colour and an end point take 8 or 20.",
				a.Title(), len(tlv.ID)).OwedIfAnnounced(listsPolicies)
		}
	}),
}

var colorZero = &judge.Rule{
	ID: "policy-colour-zero", Section: "4.4", Level: judge.Must, Severity: judge.Error, Owes: identifierMismatch,
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SR Policy has colour 0",
	Meaning:    "The colour of a policy is never 0, though that of a COLOR TLV may be. A receiver that lists the association type in its Open must send the PCErr.",
	Why:        "No route can be steered into the policy.",
	UsualCause: "No colour was configured.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if tlv := dissect.FindTLV[*dissect.ExtendedAssociationID](a.Object.TLVs); tlv != nil && tlv.Endpoint.IsValid() && v.Breaks(tlv.Color == 0) {
			v.Blame(tlv.Span, "%s names an SR Policy to %s with colour 0.", a.Title(), tlv.Endpoint).OwedIfAnnounced(listsPolicies)
		}
	}),
}

var pathIDMissing = &judge.Rule{
	ID: "policy-path-id-missing", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 21),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary: "An SR Policy association does not identify its candidate path",
	Meaning: "It must have the SRPOLICY-CPATH-ID TLV. One that leaves the policy is not judged. " +
		"A receiver that lists the association type in its Open must send the PCErr.",
	Why:        "The receiver cannot tell the policy's paths apart, or break a tie in their preference.",
	UsualCause: "The TLV is sent only when the path is created.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if a.Leaves {
			v.Allow()
		} else if v.Breaks(dissect.FindTLV[*dissect.CandidatePathID](a.Object.TLVs) == nil) {
			v.Blame(a.Object.Span, "%s has an SR Policy association without the SRPOLICY-CPATH-ID TLV.", a.Title()).OwedIfAnnounced(listsPolicies)
		}
	}),
}

var several = &judge.Rule{
	ID: "policy-several", Section: "4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 7),
	Allows: identifierMismatch, Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "One LSP is put in two SR Policies",
	Meaning:    "A candidate path belongs to one policy, so a report or request may join only one. A receiver that lists the association type in its Open must send the PCErr.",
	Why:        "The two sides may steer different traffic into the path.",
	UsualCause: "One LSP is shared by the policies that have the same segment list.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if first, second := joinedPolicies(a.PathEntry, a.Association); first == a.Association && v.Breaks(second != nil) {
			v.Blame(second.Object.Span, "%s joins two SR Policies: %s, and %s.", a.Title(),
				spelled(track.CandidateOf(first.Object).Policy), spelled(track.CandidateOf(second.Object).Policy)).OwedIfAnnounced(listsPolicies)
		}
	}),
}

// joinedPolicies returns the entry's first association that joins a policy. Only if
// that is the one given, or none is given, does it look for one that joins another.
func joinedPolicies(e *track.PathEntry, given *track.Association) (first, second *track.Association) {
	groups := e.Groups()
	for i := range groups {
		switch a := &groups[i]; {
		case a.Key.Type != dissect.AssociationSRPolicy || a.Leaves:
		case first == nil && given != nil && a != given:
			return a, nil
		case first == nil:
			first = a
		case a.Key != first.Key && namesOtherPolicy(first, a):
			return first, a
		}
	}
	return first, nil
}

func namesOtherPolicy(first, second *track.Association) bool {
	a, b := track.CandidateOf(first.Object), track.CandidateOf(second.Object)
	return a.Exists() && b.Exists() && a.Policy != b.Policy
}

// spelled gives "colour 100 to 192.0.2.9 from 192.0.2.1".
func spelled(key track.PolicyKey) string {
	if key.HeadEnd == (track.Address{}) {
		return key.String()
	}
	return fmt.Sprintf("%s from %s", key, key.HeadEnd)
}
