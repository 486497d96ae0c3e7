package trial

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// SIDDepth is what the tester announces when it plays a router.
const SIDDepth = 10

const (
	maxSegmentLists = 4
	msdMaxHEncaps   = 44 // RFC 9352 §4.3
)

// An Offer is an OPEN object, with the TLVs that tell what its sender supports.
type Offer struct{ *dissect.Open }

// Stateful returns the capability, which has no flag set if the TLV is absent.
func (o Offer) Stateful() *dissect.StatefulCapability {
	if t := dissect.FindTLV[*dissect.StatefulCapability](o.TLVs); t != nil {
		return t
	}
	return &dissect.StatefulCapability{}
}

// Setup returns the list of setup types. Without the TLV, that is RSVP-TE (RFC 8408 §3).
func (o Offer) Setup() *dissect.SetupTypeCapability {
	if t := dissect.FindTLV[*dissect.SetupTypeCapability](o.TLVs); t != nil {
		return t
	}
	return &dissect.SetupTypeCapability{Types: []dissect.SetupType{dissect.SetupRSVP}}
}

// Lists reports that the association type is in the ASSOC-Type-List.
func (o Offer) Lists(kind dissect.AssociationType) bool {
	list := dissect.FindTLV[*dissect.AssociationTypeList](o.TLVs)
	return list != nil && slices.Contains(list.Types, kind)
}

// Has reports that the Open has a TLV of type T.
func Has[T dissect.TLV](o Offer) bool {
	return o.Open != nil && slices.ContainsFunc(o.TLVs, isOfType[T])
}

func (o Offer) supports(setup dissect.SetupType) bool { return slices.Contains(o.Setup().Types, setup) }

func (o Offer) hasPolicies() bool {
	return o.Lists(dissect.AssociationSRPolicy) && Has[*dissect.PolicyCapability](o)
}

func (o Offer) hasAlgorithms() bool {
	c := dissect.FindTLV[*dissect.SRCapability](o.Setup().TLVs)
	return c != nil && c.Algorithms
}

// EncapsulationDepth returns how many SRv6 SIDs a router can push, if it says so (RFC 9603 §4.1.1).
func (o Offer) EncapsulationDepth() (depth int, announced bool) {
	if c := dissect.FindTLV[*dissect.SRv6Capability](o.Setup().TLVs); c != nil {
		for _, msd := range c.MSDs {
			if msd.Type == msdMaxHEncaps {
				return int(msd.Value), true
			}
		}
	}
	return 0, false
}

// A Feature is something that a device's Open announces.
type Feature struct {
	// Name follows "does not announce".
	Name string
	In   func(Offer) bool
}

// The features that nearly every case needs.
var (
	Stateful      = Feature{"the stateful capability", Has[*dissect.StatefulCapability]}
	Updates       = Feature{"LSP updates (the U flag)", func(o Offer) bool { return o.Stateful().Update }}
	Instantiation = Feature{"PCE-initiated LSPs (the I flag)", func(o Offer) bool { return o.Stateful().Instantiation }}
)

// Extensions that the tester announces whenever the device does.
var (
	Policies   = Feature{"SR Policies", Offer.hasPolicies}
	Algorithms = Feature{"SR algorithms (the S flag)", Offer.hasAlgorithms}
)

// SetupOf returns the feature of a setup type.
func SetupOf(setup dissect.SetupType) Feature {
	return Feature{"the setup type " + setup.String(), func(o Offer) bool { return o.supports(setup) }}
}

// offer returns the tester's Open. It has only the extensions that the device has announced,
// if that is known, so that no case fails on a TLV that it is not about.
func (r *run) offer() Offer {
	theirs := r.theirs
	wants := func(has func(Offer) bool) bool { return theirs.Open == nil || has(theirs) }
	stateful := &dissect.StatefulCapability{Update: true, Instantiation: true, Color: wants(func(o Offer) bool { return o.Stateful().Color })}
	if wants(func(o Offer) bool { return o.Stateful().P2MP }) {
		stateful.P2MP, stateful.P2MPUpdate, stateful.P2MPInstantiation = true, true, true
	}
	r.sessions++
	ours := Offer{&dissect.Open{Version: 1, Keepalive: r.timers.keepalive, DeadTimer: r.timers.dead, SessionID: uint8(r.sessions)}}
	ours.TLVs = []dissect.TLV{stateful}
	if wants(Has[*dissect.SetupTypeCapability]) {
		ours.TLVs = append(ours.TLVs, r.setupTypes(wants))
	}
	if wants(Has[*dissect.AssociationTypeList]) {
		list := &dissect.AssociationTypeList{Types: []dissect.AssociationType{
			dissect.AssociationProtection, dissect.AssociationDisjoint, dissect.AssociationSingleSided, dissect.AssociationDoubleSided,
		}}
		if ours.TLVs = append(ours.TLVs, list); wants(Offer.hasPolicies) {
			list.Types = append(list.Types, dissect.AssociationSRPolicy)
			ours.TLVs = append(ours.TLVs, &dissect.PolicyCapability{Stateless: true})
		}
	}
	if wants(Has[*dissect.MultipathCapability]) {
		ours.TLVs = append(ours.TLVs, &dissect.MultipathCapability{MaxPaths: maxSegmentLists, Weight: true})
	}
	return ours
}

// setupTypes lists those of the tester. Only a PCC states a depth (RFC 8664 §5.1, RFC 9603 §5.1).
func (r *run) setupTypes(wants func(func(Offer) bool) bool) *dissect.SetupTypeCapability {
	list := &dissect.SetupTypeCapability{Types: []dissect.SetupType{dissect.SetupRSVP}}
	sr, srv6 := &dissect.SRCapability{UnlimitedDepth: true}, &dissect.SRv6Capability{}
	if r.Device == analyze.PCE {
		sr, srv6.MSDs = &dissect.SRCapability{MSD: SIDDepth}, []dissect.MSD{{Type: msdMaxHEncaps, Value: SIDDepth}}
	}
	sr.Algorithms = wants(Offer.hasAlgorithms)
	if wants(SetupOf(dissect.SetupSR).In) {
		list.Types, list.TLVs = append(list.Types, dissect.SetupSR), append(list.TLVs, sr)
	}
	if wants(SetupOf(dissect.SetupSRv6).In) {
		list.Types, list.TLVs = append(list.Types, dissect.SetupSRv6), append(list.TLVs, srv6)
	}
	return list
}
