package dissect

import "net/netip"

// Association puts an LSP in a group, or takes it out (RFC 8697 §6.1).
type Association struct {
	ObjectHeader
	Remove bool
	Type   AssociationType
	ID     uint16
	Source netip.Addr
}

func (o *Association) decode(r *reader) {
	r.reserved(16)
	r.unassigned(15)
	o.Remove = r.flag("Remove (R)")
	o.Type = AssociationType(r.code("Association type", 16, associationTypeNames))
	if dialect := o.Type.dialect(); dialect != "" {
		r.dialect(PrivateUse, 16, dialect, privateAssociations.name(uint32(o.Type)))
	}
	o.ID = r.u16("Association ID")
	o.Source = r.address("Source", r.layout.size)
	r.association = o.Type
	o.TLVs = r.tlvs(o.TLVs)
}

// AssociationTypeList is the ASSOC-Type-List TLV (RFC 8697 §4.1).
type AssociationTypeList struct {
	TLVHeader
	Types []AssociationType
}

func (t *AssociationTypeList) decode(r *reader) {
	t.Types = shortCodes(r, "Association types", "Association type", associationTypeNames, t.Types)
}

// AssociationRanges is the OP-CONF-ASSOC-RANGE TLV (RFC 8697 §5).
type AssociationRanges struct {
	TLVHeader
	Ranges []AssociationRange
}

// An AssociationRange is the IDs of one type that are kept for the operator.
type AssociationRange struct {
	Type         AssociationType
	Start, Count uint16
}

func (t *AssociationRanges) decode(r *reader) {
	t.Ranges = t.Ranges[:0]
	list := r.open(ListField, "Ranges")
	for r.more() {
		group := r.open(GroupField, "Range")
		r.reserved(16)
		t.Ranges = append(t.Ranges, AssociationRange{
			Type:  AssociationType(r.code("Association type", 16, associationTypeNames)),
			Start: r.u16("Start"),
			Count: r.u16("Count"),
		})
		r.close(group)
	}
	r.close(list)
}

// GlobalAssociationSource makes a group's source unique (RFC 8697 §6.1.1).
type GlobalAssociationSource struct {
	TLVHeader
	Source uint32
}

func (t *GlobalAssociationSource) decode(r *reader) { t.Source = r.u32("Global source") }

// ExtendedAssociationID lengthens a group's ID (RFC 8697 §6.1.2).
type ExtendedAssociationID struct {
	TLVHeader
	// ID is the whole value. In an SR policy it is the colour and the endpoint.
	ID []byte
	// Color and Endpoint are set in an SR policy, if ID has 8 or 20 bytes (RFC 9862 §4.4).
	Color    uint32
	Endpoint netip.Addr
}

func (t *ExtendedAssociationID) decode(r *reader) {
	*t = ExtendedAssociationID{ID: r.rest()}
	if r.association == AssociationSRPolicy && r.holdsPolicyID() {
		t.Color, t.Endpoint = r.policyID()
	} else {
		r.bytes("Extended ID", r.left())
	}
}

// PathProtection gives an LSP's role in a path protection group (RFC 8745 §3.2).
type PathProtection struct {
	TLVHeader
	Type                  ProtectionType
	Secondary, Protecting bool
}

func (t *PathProtection) decode(r *reader) {
	t.Type = ProtectionType(r.code("Protection type (PT)", 6, protectionNames))
	r.unassigned(24)
	t.Secondary = r.flag("Secondary (S)")
	t.Protecting = r.flag("Protecting (P)")
}

// Disjointness is the ways in which the paths of a group differ (RFC 8800 §5.2).
type Disjointness struct {
	Strict, ShortestPath, SRLG, Node, Link bool
}

func (d *Disjointness) decode(r *reader) {
	r.unassigned(27)
	d.Strict = r.flag("Strict (T)")
	d.ShortestPath = r.flag("Shortest path (P)")
	d.SRLG = r.flag("SRLG diverse (S)")
	d.Node = r.flag("Node diverse (N)")
	d.Link = r.flag("Link diverse (L)")
}

// DisjointnessConfiguration is the disjointness that is asked for.
type DisjointnessConfiguration struct {
	TLVHeader
	Disjointness
}

// DisjointnessStatus is the disjointness that a PCE achieved.
type DisjointnessStatus struct {
	TLVHeader
	Disjointness
}

// Bidirectional gives an LSP's role in a bidirectional group (RFC 9059 §4.2).
type Bidirectional struct {
	TLVHeader
	CoRouted, Reverse bool
}

func (t *Bidirectional) decode(r *reader) {
	r.unassigned(30)
	t.CoRouted = r.flag("Co-routed (C)")
	t.Reverse = r.flag("Reverse (R)")
}

// PolicyParameters is for the peers of a policy group to interpret (RFC 9005 §5.1).
type PolicyParameters struct {
	TLVHeader
	Data []byte
}

func (t *PolicyParameters) decode(r *reader) { t.Data = r.bytes("Parameters", r.left()) }

// VirtualNetwork is the name of a virtual network, as it came (RFC 9358 §4).
type VirtualNetwork struct {
	TLVHeader
	Name []byte
}

func (t *VirtualNetwork) decode(r *reader) { t.Name = r.text("Name", r.left()) }
