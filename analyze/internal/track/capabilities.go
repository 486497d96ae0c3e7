package track

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// Capabilities is what an Open announces.
type Capabilities struct {
	Keepalive, DeadTimer time.Duration
	SessionID            uint8

	// Stateful says that it has the TLV, which holds the flags.
	Stateful bool
	dissect.StatefulCapability
	DBVersion *uint64
	// SpeakerID is empty without the SPEAKER-ENTITY-ID TLV.
	SpeakerID string

	// SetupTypes and AssociationTypes are nil when the Open lists none.
	SetupTypes       []dissect.SetupType
	AssociationTypes []dissect.AssociationType
	// RangedTypes holds the association types that have an operator-configured range.
	RangedTypes []dissect.AssociationType
	// SR is nil without the SR capability. EarlySR says that it is in its pre-standard place.
	SR      *dissect.SRCapability
	EarlySR bool
	// Each of these is nil without its TLV. That of SRv6 counts only beside its setup type (RFC 9603 §5.1).
	SRv6      *dissect.SRv6Capability
	Policy    *dissect.PolicyCapability
	Multipath *dissect.MultipathCapability
}

func capabilitiesOf(open *dissect.Open) *Capabilities {
	c := &Capabilities{
		Keepalive: time.Duration(open.Keepalive) * time.Second,
		DeadTimer: time.Duration(open.DeadTimer) * time.Second,
		SessionID: open.SessionID,
	}
	if stateful := dissect.FindTLV[*dissect.StatefulCapability](open.TLVs); stateful != nil {
		c.Stateful, c.StatefulCapability = true, *stateful
	}
	if version := dissect.FindTLV[*dissect.LSPDBVersion](open.TLVs); version != nil {
		c.DBVersion = new(version.Version)
	}
	if id := dissect.FindTLV[*dissect.SpeakerEntityID](open.TLVs); id != nil {
		c.SpeakerID = string(id.ID)
	}
	if list := dissect.FindTLV[*dissect.AssociationTypeList](open.TLVs); list != nil {
		c.AssociationTypes = append([]dissect.AssociationType{}, list.Types...)
	}
	if tlv := dissect.FindTLV[*dissect.AssociationRanges](open.TLVs); tlv != nil {
		for _, r := range tlv.Ranges {
			c.RangedTypes = append(c.RangedTypes, r.Type)
		}
	}

	if tlv := dissect.FindTLV[*dissect.PolicyCapability](open.TLVs); tlv != nil {
		c.Policy = new(*tlv)
	}
	if tlv := dissect.FindTLV[*dissect.MultipathCapability](open.TLVs); tlv != nil {
		c.Multipath = new(*tlv)
	}
	c.readSetupTypes(open)
	return c
}

func (c *Capabilities) readSetupTypes(open *dissect.Open) {
	var sr *dissect.SRCapability
	if list := dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs); list != nil {
		c.SetupTypes = slices.Clone(list.Types)
		if slices.Contains(list.Types, dissect.SetupSR) {
			sr = dissect.FindTLV[*dissect.SRCapability](list.TLVs)
		}
		if tlv := dissect.FindTLV[*dissect.SRv6Capability](list.TLVs); tlv != nil && slices.Contains(list.Types, dissect.SetupSRv6) {
			c.SRv6 = new(*tlv)
			c.SRv6.MSDs = slices.Clone(tlv.MSDs)
		}
	} else if sr = dissect.FindTLV[*dissect.SRCapability](open.TLVs); sr != nil {
		// RFC 8664 Appendix A.
		c.EarlySR, c.SetupTypes = true, []dissect.SetupType{dissect.SetupRSVP, dissect.SetupSR}
	}
	if sr != nil {
		c.SR = new(*sr)
	}
}

// Announced returns the capabilities that are certain to be in force, or nil.
func (sp *Speaker) Announced() *Capabilities {
	if sp.Opening.doubtful {
		return nil
	}
	return sp.Opening.Capabilities
}

// Announces says whether its Open has a capability.
func (sp *Speaker) Announces(has func(*Capabilities) bool) Certainty {
	if announced := sp.Announced(); announced != nil {
		return Surely(has(announced))
	}
	return Unsure
}

// Supports says whether the speaker listed a setup type. With no list it
// supports RSVP-TE, and its peer may infer more (RFC 8408 §5).
func (sp *Speaker) Supports(setup dissect.SetupType) Certainty {
	announced := sp.Announced()
	switch {
	case announced == nil:
		return Unsure
	case slices.Contains(announced.SetupTypes, setup), len(announced.SetupTypes) == 0 && setup == dissect.SetupRSVP:
		return Yes
	case len(announced.SetupTypes) == 0:
		return Unsure
	}
	return No
}

// An Agreement says which stateful capabilities are in both Opens.
type Agreement struct {
	Stateful, Update, Instantiation         Certainty
	DBVersion, Resync, TriggeredSync, Relax Certainty
}

func (s *Session) agree() {
	s.Agreed = Agreement{
		Stateful:      s.InBothOpens(func(c *Capabilities) bool { return c.Stateful }),
		Update:        s.InBothOpens(func(c *Capabilities) bool { return c.Update }),
		Instantiation: s.InBothOpens(func(c *Capabilities) bool { return c.Instantiation }),
		DBVersion:     s.InBothOpens(func(c *Capabilities) bool { return c.IncludeDBVersion }),
		Resync:        s.InBothOpens(func(c *Capabilities) bool { return c.TriggeredResync }),
		TriggeredSync: s.InBothOpens(func(c *Capabilities) bool { return c.TriggeredInitialSync }),
		Relax:         s.InBothOpens(func(c *Capabilities) bool { return c.Relax }),
	}
}

// InBothOpens says whether both sides announced a capability.
func (s *Session) InBothOpens(has func(*Capabilities) bool) Certainty {
	first, second := s.Speakers[0].Announces(has), s.Speakers[1].Announces(has)
	switch {
	case first == No, second == No:
		return No
	case first == Unsure, second == Unsure:
		return Unsure
	}
	return Yes
}

// Lacking returns the side whose Open lacks a capability that is not in both: the
// receiver, if both lack it.
func (a *Act) Lacking(has func(*Capabilities) bool) *Speaker {
	if a.Receiver.Announces(has) == No {
		return a.Receiver
	}
	return a.Sender
}
