package peer

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// An offer is what one Open announces.
type offer struct {
	stateful     bool
	capabilities pcep.Capabilities
	rsvp, sr     bool
	msd          int // 0 is no limit
	disjoint     bool
	dbVersion    uint64 // 0 is none
	deadTimer    time.Duration
}

func (p *speaker) offer(msd uint8, dbVersion uint64) offer {
	if p.config.Stateful&pcep.IncludesDBVersion == 0 {
		dbVersion = 0
	}
	return offer{stateful: true, capabilities: p.config.Stateful, rsvp: true, sr: p.config.SR, msd: int(msd), disjoint: true, dbVersion: dbVersion}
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
		// With no depth, X is set. A PCE always sends that (RFC 8664 §5.1).
		var unlimited uint8
		if o.msd == 0 {
			unlimited = 1
		}
		tlvs = append(tlvs, pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(unlimited, uint8(o.msd))))
	}
	tlvs = append(tlvs,
		pcep.AssociationTypes(uint16(dissect.AssociationProtection), uint16(dissect.AssociationDisjoint)),
		pcep.AssociationRange(uint16(dissect.AssociationDisjoint), FirstConfiguredGroup, configuredGroups))
	return pcep.RawMessage(uint8(dissect.MessageOpen), pcep.OpenObject(p.config.Keepalive, 4*p.config.Keepalive, sessionID, tlvs...))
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
			when(t.IncludeDBVersion, pcep.IncludesDBVersion) | when(t.TriggeredResync, pcep.CanTriggerResync)
	}
	if t := dissect.FindTLV[*dissect.LSPDBVersion](open.TLVs); t != nil {
		o.dbVersion = t.Version
	}
	if t := dissect.FindTLV[*dissect.AssociationTypeList](open.TLVs); t != nil {
		o.disjoint = slices.Contains(t.Types, dissect.AssociationDisjoint)
	}
	return s.readSetupTypes(dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs))
}

// readSetupTypes follows RFC 8408 §3 and §5, and RFC 8664 §5.1.
func (s *Session) readSetupTypes(t *dissect.SetupTypeCapability) code {
	o := &s.theirs
	if t == nil {
		o.rsvp = true
		return lawful
	}
	o.rsvp, o.sr = slices.Contains(t.Types, dissect.SetupRSVP), slices.Contains(t.Types, dissect.SetupSR)
	sr := dissect.FindTLV[*dissect.SRCapability](t.TLVs)
	_, fromPCC := s.role.(*pceSession)
	switch {
	case len(t.Types) == 0:
		return malformedObject
	case o.sr && sr == nil:
		return srCapabilityMissing
	case !s.supports(dissect.SetupRSVP) && !s.supports(dissect.SetupSR):
		return setupTypeMismatch
	case o.sr && fromPCC && !sr.UnlimitedDepth:
		if sr.MSD == 0 {
			return zeroSIDDepth
		}
		o.msd = int(sr.MSD)
	}
	return lawful
}

func (s *Session) agreed(c pcep.Capabilities) bool {
	return s.ours.capabilities&s.theirs.capabilities&c == c
}

func (s *Session) supports(t dissect.SetupType) bool {
	return t == dissect.SetupRSVP && s.theirs.rsvp || t == dissect.SetupSR && s.ours.sr && s.theirs.sr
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
