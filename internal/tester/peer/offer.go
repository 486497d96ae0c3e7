package peer

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// The MSD types of SRv6 (RFC 9352 §4).
const (
	maxSegmentsLeft = 41
	maxEndPop       = 42
	maxHEncaps      = 44
	maxEndD         = 45
)

// An offer is what one Open announces.
type offer struct {
	stateful                     bool
	capabilities                 pcep.Capabilities
	rsvp, sr, srv6               bool
	msd, srv6MSD                 int // 0 is no limit
	srAlgorithms, srv6Algorithms bool
	groupTypes                   []dissect.AssociationType
	dbVersion                    uint64 // 0 is none
	deadTimer                    time.Duration

	policies, invalidation, policyRequests, juniper bool
	maxLists                                        int // 0 is no multipath
}

func (p *speaker) offer(msd uint8, dbVersion uint64) offer {
	c := p.config
	capabilities := when(!c.Stateless, c.Stateful|when(c.Trees, treeCapabilities))
	groupTypes := slices.DeleteFunc([]dissect.AssociationType{
		dissect.AssociationProtection, dissect.AssociationDisjoint,
		when(c.Bidirectional, dissect.AssociationSingleSided), when(c.Bidirectional, dissect.AssociationDoubleSided),
		when(c.Policies, dissect.AssociationSRPolicy), when(c.Juniper, juniperAssociation),
	}, func(t dissect.AssociationType) bool { return t == 0 })
	return offer{
		stateful: !c.Stateless, capabilities: capabilities, dbVersion: when(capabilities&pcep.IncludesDBVersion != 0, dbVersion), groupTypes: groupTypes,
		rsvp: !c.NoRSVP, sr: c.SR, srv6: c.SRv6, msd: int(msd), srv6MSD: int(msd), srAlgorithms: c.Algorithms, srv6Algorithms: c.Algorithms,
		policies: c.Policies, invalidation: c.Invalidation, policyRequests: c.PolicyRequests, juniper: c.Juniper, maxLists: int(c.MaxLists),
	}
}

func (o offer) lists(t dissect.AssociationType) bool { return slices.Contains(o.groupTypes, t) }

func (s *Session) open(sessionID uint8) pcep.Message {
	p, o := s.owner, s.ours
	var tlvs []pcep.TLV
	if o.stateful {
		tlvs = append(tlvs, pcep.Stateful(o.capabilities))
	}
	if p.config.Trees && s.atPCE() {
		tlvs = append(tlvs, pcepext.P2MPCapable())
	}
	if o.dbVersion != 0 {
		tlvs = append(tlvs, pcep.DBVersion(o.dbVersion))
	}
	if p.namesAgent && o.stateful {
		tlvs = append(tlvs, pcep.SpeakerID("node-"+p.config.Address.String()))
	}
	if o.sr {
		tlvs = append(tlvs, o.setupTypes())
	}
	if o.policies {
		tlvs = append(tlvs, pcepext.PolicyCapability(when[uint32](o.invalidation, pcepext.PolicyInvalidation)|when[uint32](o.policyRequests, pcepext.PolicyStateless)))
	}
	if o.maxLists > 0 {
		tlvs = append(tlvs, pcepext.MultipathCapability(uint16(o.maxLists), pcepext.MultipathWeight))
	}
	if !p.config.NoGroupTypes {
		tlvs = append(tlvs, o.groupTLVs()...)
	}
	return pcep.RawMessage(uint8(dissect.MessageOpen), pcep.OpenObject(p.config.Keepalive, 4*p.config.Keepalive, sessionID, tlvs...))
}

func (o offer) groupTLVs() []pcep.TLV {
	var types []uint16
	var ranges []pcepext.Range
	for _, t := range o.groupTypes {
		types = append(types, uint16(t))
		if isConfigurable(t) {
			ranges = append(ranges, pcepext.Range{Type: uint16(t), Start: FirstConfiguredGroup, Count: configuredGroups})
		}
	}
	return []pcep.TLV{pcep.AssociationTypes(types...), pcepext.AssociationRanges(ranges...)}
}

func (o offer) setupTypes() pcep.TLV {
	// With no depth, X is set. A PCE always sends that (RFC 8664 §5.1).
	sr := pcep.SRCapability(when[uint8](o.msd == 0, 1)|when[uint8](o.srAlgorithms, pcepext.Algorithms), uint8(o.msd))
	if !o.srv6 {
		return pcep.SetupTypes([]uint8{0, 1}[when(!o.rsvp, 1):], sr)
	}
	var msds []uint8
	if o.srv6MSD > 0 {
		msds = []uint8{maxSegmentsLeft, uint8(o.srv6MSD), maxHEncaps, uint8(o.srv6MSD)}
	}
	return pcep.SetupTypes([]uint8{0, 1, 3}[when(!o.rsvp, 1):], sr, pcepext.SRv6Capability(when[uint16](o.srv6Algorithms, pcepext.Algorithms), msds...))
}

func (s *Session) stateful() bool { return s.ours.stateful && s.theirs.stateful }

func (s *Session) agreed(c pcep.Capabilities) bool {
	return s.ours.capabilities&s.theirs.capabilities&c == c
}

func (s *Session) supports(t dissect.SetupType) bool {
	return t == dissect.SetupRSVP && s.ours.rsvp && s.theirs.rsvp || t == dissect.SetupSR && s.ours.sr && s.theirs.sr || t == dissect.SetupSRv6 && s.ours.srv6 && s.theirs.srv6
}

// versionsMatch reports that the Opens allow a skipped synchronization (RFC 8232 §3.2).
func (s *Session) versionsMatch() bool {
	return s.ours.dbVersion != 0 && s.ours.dbVersion == s.theirs.dbVersion
}

// needsTrigger reports that the PCE says when the first synchronization starts (RFC 8232 §5.2).
func (s *Session) needsTrigger() bool {
	return s.agreed(pcep.CanTriggerInitialSync) && !s.versionsMatch()
}
