package rfc9862

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func hasMandatoryTLVs(c *answers.Complaint) answers.Ground {
	// The label of an update also holds what was only reported.
	if x := c.Named(); x != nil && x.Kind == track.Instantiation && x.Label.ID == 0 {
		if path := x.Label.Steering.StatedCandidate(); path != nil && path.ID != (track.CandidateID{}) {
			return answers.Ground{Disproof: "its SR Policy association has both the Extended Association ID and the SRPOLICY-CPATH-ID TLV"}
		}
	}
	return answers.Ground{}
}

func hasAssociation(c *answers.Complaint) answers.Ground {
	isPolicy := func(key track.GroupKey) bool { return key.Type == dissect.AssociationSRPolicy }
	if x := c.Named(); x != nil && slices.ContainsFunc(x.Groups(), isPolicy) {
		return answers.Ground{Disproof: fmt.Sprintf("the %s has an SR Policy association", x.Type)}
	}
	return answers.Ground{}
}

func exchangedCapability(c *answers.Complaint) answers.Ground {
	switch c.Session.InBothOpens(hasCapability) {
	case track.Yes:
		return answers.Ground{Disproof: "both Opens have the SRPOLICY-CAPABILITY TLV"}
	case track.No:
		return answers.Ground{}
	default:
		return answers.Ground{Unknown: true}
	}
}
