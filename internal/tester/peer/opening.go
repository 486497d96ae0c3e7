package peer

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// establish reads a message that comes before the session is up (RFC 5440 §6.2).
func (s *Session) establish(m *dissect.Message) {
	open := dissect.FindObject[*dissect.Open](m.Objects)
	switch {
	case m.Type == dissect.MessagePCErr && open != nil:
		s.refuse(unacceptableProposal) // the timers are not negotiable
	case m.Type == dissect.MessagePCErr:
		s.end()
	case s.state == keepWait && m.Type == dissect.MessageKeepalive:
		s.state = sessionUp
		s.role.up()
	case s.state == openWait && m.Type == dissect.MessageOpen && open != nil:
		c := cmp.Or(when(len(m.Faults) > 0, invalidOpen), s.readOpen(open))
		if c == lawful && (s.owner.commits(OpenRefused) || s.owner.objectsToTLVs(m.Objects) != lawful) {
			c = invalidOpen
		}
		if c != lawful && !s.owner.commits(ErrorWithheld) {
			s.refuse(c)
			return
		}
		s.state = keepWait
		s.send(pcep.Keepalive())
	default:
		s.refuse(invalidOpen)
	}
}

func (s *Session) readOpen(open *dissect.Open) code {
	o := &s.theirs
	if open.Keepalive != 0 { // RFC 5440 §7.3
		o.deadTimer = time.Duration(open.DeadTimer) * time.Second
	}
	if t := dissect.FindTLV[*dissect.StatefulCapability](open.TLVs); t != nil {
		o.stateful = true
		o.capabilities = when(t.Update, pcep.CanUpdate) | when(t.Instantiation, pcep.CanInstantiate) |
			when(t.IncludeDBVersion, pcep.IncludesDBVersion) | when(t.TriggeredResync, pcep.CanTriggerResync) | when(t.TriggeredInitialSync, pcep.CanTriggerInitialSync) |
			when(t.P2MP, pcepext.CanP2MP) | when(t.P2MPUpdate, pcepext.CanUpdateP2MP) | when(t.P2MPInstantiation, pcepext.CanInstantiateP2MP) |
			when(t.Color, pcepext.CanColor) | when(t.Relax, pcepext.CanRelax)
	}
	var versionFault code
	if t := dissect.FindTLV[*dissect.LSPDBVersion](open.TLVs); t != nil {
		o.dbVersion = t.Version
		versionFault = when(s.atPCE() && s.agreed(pcep.IncludesDBVersion), checkVersion(t))
	}
	if t := dissect.FindTLV[*dissect.AssociationTypeList](open.TLVs); t != nil {
		o.groupTypes = slices.Clone(t.Types)
		o.juniper = o.lists(juniperAssociation)
		if policy := dissect.FindTLV[*dissect.PolicyCapability](open.TLVs); policy != nil && o.lists(dissect.AssociationSRPolicy) {
			o.policies, o.invalidation, o.policyRequests = true, policy.Invalidation, policy.Stateless
		}
	}
	if t := dissect.FindTLV[*dissect.MultipathCapability](open.TLVs); t != nil {
		o.maxLists = int(t.MaxPaths)
	}
	return cmp.Or(s.readSetupTypes(dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs)), s.checkGroupTLVs(open.TLVs), versionFault)
}

// checkGroupTLVs follows RFC 8697 §4.1.1 and §5.1.
func (s *Session) checkGroupTLVs(tlvs []dissect.TLV) code {
	lists, ranges := all[*dissect.AssociationTypeList](tlvs), all[*dissect.AssociationRanges](tlvs)
	if len(lists) > 1 || len(ranges) > 1 {
		return invalidOpen
	}
	end := func(r dissect.AssociationRange) int { return int(r.Start) + int(r.Count) }
	for _, t := range ranges {
		for i, r := range t.Ranges {
			if !s.ours.lists(r.Type) || r.Type == dissect.AssociationProtection { // RFC 8745 §3.1
				continue
			}
			overlaps := slices.ContainsFunc(t.Ranges[:i], func(other dissect.AssociationRange) bool {
				return other.Type == r.Type && int(other.Start) < end(r) && int(r.Start) < end(other)
			})
			if r.Start == 0 || r.Count == 0 || end(r) > allGroups || overlaps {
				return invalidOpen
			}
		}
	}
	return lawful
}

// readSetupTypes follows RFC 8408 §3 and §5, RFC 8664 §5.1 and RFC 9603 §5.1.
func (s *Session) readSetupTypes(t *dissect.SetupTypeCapability) code {
	o := &s.theirs
	if t == nil || len(t.Types) == 0 {
		o.rsvp = true
		return when(t != nil, malformedObject)
	}
	o.rsvp, o.sr = slices.Contains(t.Types, dissect.SetupRSVP), slices.Contains(t.Types, dissect.SetupSR)
	o.srv6 = slices.Contains(t.Types, dissect.SetupSRv6)
	sr, srv6 := dissect.FindTLV[*dissect.SRCapability](t.TLVs), dissect.FindTLV[*dissect.SRv6Capability](t.TLVs)
	o.srAlgorithms, o.srv6Algorithms = sr != nil && sr.Algorithms, srv6 != nil && srv6.Algorithms
	fromPCC := s.atPCE()
	switch {
	case o.sr && sr == nil:
		return srCapabilityMissing
	case o.srv6 && srv6 == nil:
		return srv6CapabilityMissing
	case !s.supports(dissect.SetupRSVP) && !s.supports(dissect.SetupSR) && !s.supports(dissect.SetupSRv6):
		return setupTypeMismatch
	case o.sr && fromPCC && !sr.UnlimitedDepth:
		if sr.MSD == 0 {
			return zeroSIDDepth
		}
		o.msd = int(sr.MSD)
	}
	if o.srv6 && fromPCC {
		o.srv6MSD = int(first(srv6.MSDs, func(m dissect.MSD) bool { return m.Type == maxHEncaps }).Value)
		return when(slices.ContainsFunc(srv6.MSDs, func(m dissect.MSD) bool {
			return !slices.Contains([]uint8{maxSegmentsLeft, maxEndPop, maxHEncaps, maxEndD}, m.Type)
		}), invalidOpen)
	}
	return lawful
}

// checkVersion follows RFC 8232 §3.2.
func checkVersion(t *dissect.LSPDBVersion) code {
	if t == nil {
		return dbVersionMissing
	}
	return when(t.Version == 0 || t.Version == math.MaxUint64, dbVersionInvalid)
}
