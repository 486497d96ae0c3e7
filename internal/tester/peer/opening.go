package peer

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// The MSD types of SRv6 that limit a head-end (RFC 9352 §4).
const (
	maxSegmentsLeft = 41
	maxHEncaps      = 44
)

// An offer is what one Open announces.
type offer struct {
	stateful       bool
	capabilities   pcep.Capabilities
	rsvp, sr, srv6 bool
	msd, srv6MSD   int // 0 is no limit
	disjoint       bool
	dbVersion      uint64 // 0 is none
	deadTimer      time.Duration

	policies, invalidation, policyRequests, juniper bool
	maxLists                                        int // 0 is no multipath
}

func (p *speaker) offer(msd uint8, dbVersion uint64) offer {
	if p.config.Stateful&pcep.IncludesDBVersion == 0 {
		dbVersion = 0
	}
	c := p.config
	return offer{
		stateful: true, capabilities: c.Stateful, rsvp: true, sr: c.SR, srv6: c.SRv6, msd: int(msd), srv6MSD: int(msd), disjoint: true, dbVersion: dbVersion,
		policies: c.Policies, invalidation: c.Invalidation, policyRequests: c.PolicyRequests, juniper: c.Juniper, maxLists: int(c.MaxLists),
	}
}

func (p *speaker) open(o offer, sessionID uint8) pcep.Message {
	tlvs := []pcep.TLV{pcep.Stateful(o.capabilities)}
	if o.dbVersion != 0 {
		tlvs = append(tlvs, pcep.DBVersion(o.dbVersion))
	}
	if p.namesAgent {
		tlvs = append(tlvs, pcep.SpeakerID("node-"+p.config.Address.String()))
	}
	if o.sr {
		tlvs = append(tlvs, o.setupTypes())
	}
	groupTypes := []uint16{uint16(dissect.AssociationProtection), uint16(dissect.AssociationDisjoint)}
	if o.policies {
		groupTypes = append(groupTypes, uint16(dissect.AssociationSRPolicy))
		tlvs = append(tlvs, pcepext.PolicyCapability(when[uint32](o.invalidation, pcepext.PolicyInvalidation)|when[uint32](o.policyRequests, pcepext.PolicyStateless)))
	}
	if o.juniper {
		groupTypes = append(groupTypes, uint16(juniperAssociation))
	}
	if o.maxLists > 0 {
		tlvs = append(tlvs, pcepext.MultipathCapability(uint16(o.maxLists), pcepext.MultipathWeight))
	}
	tlvs = append(tlvs,
		pcep.AssociationTypes(groupTypes...),
		pcep.AssociationRange(uint16(dissect.AssociationDisjoint), FirstConfiguredGroup, configuredGroups))
	return pcep.RawMessage(uint8(dissect.MessageOpen), pcep.OpenObject(p.config.Keepalive, 4*p.config.Keepalive, sessionID, tlvs...))
}

func (o offer) setupTypes() pcep.TLV {
	// With no depth, X is set. A PCE always sends that (RFC 8664 §5.1).
	sr := pcep.SRCapability(when[uint8](o.msd == 0, 1), uint8(o.msd))
	if !o.srv6 {
		return pcep.SetupTypes([]uint8{0, 1}, sr)
	}
	var msds []uint8
	if o.srv6MSD > 0 {
		msds = []uint8{maxSegmentsLeft, uint8(o.srv6MSD), maxHEncaps, uint8(o.srv6MSD)}
	}
	return pcep.SetupTypes([]uint8{0, 1, 3}, sr, pcepext.SRv6Capability(0, msds...))
}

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
	case s.state == openWait && m.Type == dissect.MessageOpen && open != nil && len(m.Faults) == 0:
		if c := s.readOpen(open); c != lawful {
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
			when(t.IncludeDBVersion, pcep.IncludesDBVersion) | when(t.TriggeredResync, pcep.CanTriggerResync) | when(t.Color, pcepext.CanColor)
	}
	if t := dissect.FindTLV[*dissect.LSPDBVersion](open.TLVs); t != nil {
		o.dbVersion = t.Version
	}
	if t := dissect.FindTLV[*dissect.AssociationTypeList](open.TLVs); t != nil {
		o.disjoint = slices.Contains(t.Types, dissect.AssociationDisjoint)
		o.juniper = slices.Contains(t.Types, juniperAssociation)
		if policy := dissect.FindTLV[*dissect.PolicyCapability](open.TLVs); policy != nil && slices.Contains(t.Types, dissect.AssociationSRPolicy) {
			o.policies, o.invalidation, o.policyRequests = true, policy.Invalidation, policy.Stateless
		}
	}
	if t := dissect.FindTLV[*dissect.MultipathCapability](open.TLVs); t != nil {
		o.maxLists = int(t.MaxPaths)
	}
	return s.readSetupTypes(dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs))
}

// readSetupTypes follows RFC 8408 §3 and §5, RFC 8664 §5.1 and RFC 9603 §5.1.
func (s *Session) readSetupTypes(t *dissect.SetupTypeCapability) code {
	o := &s.theirs
	if t == nil {
		o.rsvp = true
		return lawful
	}
	o.rsvp, o.sr = slices.Contains(t.Types, dissect.SetupRSVP), slices.Contains(t.Types, dissect.SetupSR)
	o.srv6 = slices.Contains(t.Types, dissect.SetupSRv6)
	sr, srv6 := dissect.FindTLV[*dissect.SRCapability](t.TLVs), dissect.FindTLV[*dissect.SRv6Capability](t.TLVs)
	_, fromPCC := s.role.(*pceSession)
	switch {
	case len(t.Types) == 0:
		return malformedObject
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
	}
	return lawful
}

func (s *Session) agreed(c pcep.Capabilities) bool {
	return s.ours.capabilities&s.theirs.capabilities&c == c
}

func (s *Session) supports(t dissect.SetupType) bool {
	return t == dissect.SetupRSVP && s.theirs.rsvp || t == dissect.SetupSR && s.ours.sr && s.theirs.sr || t == dissect.SetupSRv6 && s.ours.srv6 && s.theirs.srv6
}

// versionsMatch reports that the Opens allow a skipped synchronization (RFC 8232 §3.2).
func (s *Session) versionsMatch() bool {
	return s.ours.dbVersion != 0 && s.ours.dbVersion == s.theirs.dbVersion
}

// when returns value if the condition holds, and otherwise zero.
func when[T comparable](condition bool, value T) (zero T) {
	if condition {
		return value
	}
	return zero
}
