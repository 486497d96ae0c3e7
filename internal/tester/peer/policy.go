package peer

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const (
	defaultPreference = 100 // RFC 9862 §4.5.4
	autonomousSystem  = 64496

	juniperAssociation dissect.AssociationType = 65505
)

// A PolicyID identifies an SR Policy (RFC 9256 §2.1).
type PolicyID struct {
	HeadEnd  netip.Addr
	Color    uint32
	Endpoint netip.Addr
}

// A CandidateID identifies a path within its policy (RFC 9862 §4.2).
type CandidateID struct {
	Origin        uint8
	AS            uint32
	Originator    netip.Addr
	Discriminator uint32
}

// A Candidate is an LSP's place in an SR Policy. The zero value is none.
type Candidate struct {
	Policy PolicyID
	CandidateID
	PolicyName string
	Preference uint32
	// DropsIfInvalid is the setting, and Dropping the state (RFC 9862 §5.2.3).
	DropsIfInvalid, Dropping bool
}

// Exists reports that the LSP is a candidate path.
func (c Candidate) Exists() bool { return c.Policy.Color != 0 }

// originate completes the plan's candidate path, as the speaker that makes it (RFC 9862 §4.2).
func (p *speaker) originate(plan Plan, headEnd netip.Addr, origin uint8) Candidate {
	c := plan.Candidate
	p.lastDiscriminator++
	c.Policy.HeadEnd, c.Policy.Endpoint = headEnd, plan.Destination
	c.CandidateID = CandidateID{origin, autonomousSystem, p.config.Address, p.lastDiscriminator}
	c.PolicyName = when(p.namesPolicies, fmt.Sprint("policy-", c.Policy.Color))
	return c
}

// speaksPolicies reports that both Opens have RFC 9862, and speaksJuniper that both have its forerunner.
func (s *Session) speaksPolicies() bool { return s.ours.policies && s.theirs.policies }
func (s *Session) speaksJuniper() bool  { return s.ours.juniper && s.theirs.juniper }

func (s *Session) speaksInvalidation() bool {
	return s.speaksPolicies() && s.ours.invalidation && s.theirs.invalidation
}

// expressible returns as much of a candidate path as the session can carry.
func (s *Session) expressible(c Candidate) Candidate {
	if !s.speaksInvalidation() {
		c.DropsIfInvalid, c.Dropping = false, false
	}
	if s.speaksJuniper() {
		c.PolicyName = ""
	}
	return when(s.speaksPolicies() || s.speaksJuniper(), c)
}

// policyAssociation returns the ASSOCIATION object of a candidate path, if the session has one for it.
func (s *Session) policyAssociation(c Candidate) []pcep.Object {
	if !s.expressible(c).Exists() {
		return nil
	}
	headEnd, endpoint := c.Policy.HeadEnd.String(), c.Policy.Endpoint.String()
	id := pcepext.CandidatePath(c.Origin, c.AS, c.Originator.String(), c.Discriminator)
	if s.speaksJuniper() {
		return []pcep.Object{pcepext.JuniperPolicy(headEnd, c.Policy.Color, endpoint, id, c.Preference)}
	}
	tlvs := []pcep.TLV{id}
	if c.PolicyName != "" {
		tlvs = append(tlvs, pcepext.PolicyName(c.PolicyName))
	}
	if c.Preference != defaultPreference || s.owner.statesDefaults {
		tlvs = append(tlvs, pcepext.Preference(c.Preference))
	}
	return []pcep.Object{pcepext.Policy(headEnd, c.Policy.Color, endpoint, tlvs...)}
}

func isPolicy(a *dissect.Association) bool {
	return a.Type == dissect.AssociationSRPolicy || a.Type == juniperAssociation
}

// readCandidate returns what an entry's associations say of its policy (RFC 9862 §4).
func (s *Session) readCandidate(objects []*dissect.Association, canLeave bool) (found Candidate, c code) {
	for _, a := range objects {
		switch {
		case !isPolicy(a) || a.Remove && canLeave: // its identifiers hold for the session all the same
			continue
		case a.Type == dissect.AssociationSRPolicy && s.ours.policies && s.theirs.lists(a.Type) && !s.theirs.policies:
			return Candidate{}, policyCapabilityMissing // §5.1
		case a.Type == juniperAssociation && !s.speaksJuniper(), a.Type == dissect.AssociationSRPolicy && !s.speaksPolicies():
			return Candidate{}, groupTypeUnsupported
		case found.Exists():
			return Candidate{}, cannotJoin
		}
		found.Preference = defaultPreference
		for _, tlv := range slices.Backward(a.TLVs) { // of a repeated TLV, the first counts
			switch t := tlv.(type) {
			case *dissect.ExtendedAssociationID:
				found.Policy = PolicyID{a.Source, t.Color, t.Endpoint}
			case *dissect.PolicyID:
				found.Policy = PolicyID{a.Source, t.Color, t.Endpoint}
			case *dissect.CandidatePathID:
				found.CandidateID = CandidateID{t.ProtocolOrigin, t.OriginatorAS, t.Originator, t.Discriminator}
			case *dissect.PolicyName:
				found.PolicyName = string(t.Name)
			case *dissect.Preference:
				found.Preference = t.Preference
			}
		}
		switch {
		case !found.Exists() || a.Type == dissect.AssociationSRPolicy && a.ID != 1:
			return Candidate{}, policyMismatch
		case !found.Originator.IsValid():
			return Candidate{}, policyTLVMissing
		}
	}
	return found, lawful
}

// checkCandidate returns the PCErr for stating c of an LSP, among those of its router (RFC 9862 §4.1, §4.2).
func checkCandidate(l *LSP, c Candidate, known []*LSP) code {
	switch {
	case !c.Exists():
		return lawful
	case l.Candidate.Exists():
		return cmp.Or(when(c.Policy != l.Candidate.Policy, policyMismatch), when(c.CandidateID != l.Candidate.CandidateID, candidateMismatch))
	default:
		return when(slices.ContainsFunc(known, func(other *LSP) bool {
			return other.Candidate.Policy == c.Policy && other.Candidate.CandidateID == c.CandidateID
		}), candidateMismatch)
	}
}
