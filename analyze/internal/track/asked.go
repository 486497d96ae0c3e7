package track

import "github.com/pcepdump/pcepdump/dissect"

// Asked is what an update or an instantiation asked for, to compare its report with.
type Asked struct {
	// Route is its EROs, and Segments says that they are SID lists.
	Route    Route
	Segments bool
	// Destination is that of an instantiation's END-POINTS.
	Destination Address
	Attributes  Attributes
	Roles       []AskedRole
	Bindings    []WantedBinding
	// StatesColor and ChangesCandidate say which parts of its Label.Steering it asked for.
	StatesColor, ChangesCandidate bool
}

// An AskedRole is Working or Protecting in a path protection group.
type AskedRole struct {
	Group GroupKey
	Role  Trait
}

func (a *Asked) noteAsked(e *StatefulEntry) {
	if e.Kind != Update && e.Kind != Instantiation {
		return
	}
	if e.ERO != nil {
		a.Route = a.Route.withIntended(&e.PathEntry, e.ERO)
		a.Segments = (e.hasSegments || HasHop[*dissect.SRv6Hop](e.ERO.Subobjects)) && !e.Extended
	}
	if e.steers {
		a.Bindings = e.wantedBindings()
	}
	if e.Kind == Instantiation && e.Endpoints != nil {
		a.Destination = AddressOf(e.Endpoints.Destination)
	}
	a.Attributes = AttributesOf(e.LSPEntry)
	a.noteSteering(e)
	for _, group := range e.Groups() {
		if role, stated := group.StatedRole(); stated {
			a.Roles = append(a.Roles, AskedRole{group.Key, role})
		}
	}
}

// emptied returns an empty Asked that reuses the memory of this one.
func (a *Asked) emptied() Asked { return Asked{Route: a.Route[:0], Roles: a.Roles[:0]} }

// CopyTo overwrites another, whose memory it reuses.
func (a *Asked) CopyTo(other *Asked) {
	spare := other.emptied()
	spare.Route, spare.Roles = append(spare.Route, a.Route...), append(spare.Roles, a.Roles...)
	*other = *a
	other.Route, other.Roles = spare.Route, spare.Roles
}

// StatedRole returns the role that the object gives a member of a path protection group.
func (a Association) StatedRole() (role Trait, stated bool) {
	if a.Leaves || a.Key.Type != dissect.AssociationProtection {
		return Working, false
	}
	if tlv := dissect.FindTLV[*dissect.PathProtection](a.Object.TLVs); tlv != nil && tlv.Protecting {
		return Protecting, true
	}
	return Working, true
}

// NewestRequestFor returns its latest unanswered request for an LSP, or nil.
func (sp *Speaker) NewestRequestFor(id dissect.PLSPID) *Exchange {
	return sp.Session.exchanges.byLSP[lspKey{uint32(sp.Side), id}].last
}

// HasSuccessor reports that a later request for its LSP is on its way.
func (x *Exchange) HasSuccessor() bool { return x.nextForLSP != nil }

// Attributes is the part of a request that its report can be compared with.
type Attributes struct {
	Bandwidth                          float32
	ExcludeAny, IncludeAny, IncludeAll uint32
	SetupPriority, HoldingPriority     uint8
	HasLSPA                            bool
}

// AttributesOf returns the intended ones.
func AttributesOf(entry *dissect.LSPEntry) (a Attributes) {
	if bandwidth := entry.Intended.Bandwidth; bandwidth != nil {
		a.Bandwidth = bandwidth.BytesPerSecond
	}
	if lspa := entry.Intended.LSPA; lspa != nil {
		a.ExcludeAny, a.IncludeAny, a.IncludeAll = lspa.ExcludeAny, lspa.IncludeAny, lspa.IncludeAll
		a.SetupPriority, a.HoldingPriority, a.HasLSPA = lspa.SetupPriority, lspa.HoldingPriority, true
	}
	return a
}
