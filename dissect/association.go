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

func (o *Association) describe(c *codec) {
	c.reserved(16)
	c.unassigned(15)
	c.flag("Remove (R)", &o.Remove)
	code(c, "Association type", 16, associationTypeNames, &o.Type)
	if dialect := o.Type.dialect(); dialect != "" {
		c.dialect(PrivateUse, 16, dialect, privateAssociations.name(uint32(o.Type)))
	}
	c.u16("Association ID", &o.ID)
	c.address("Source", c.layout.size, &o.Source)
	c.association = o.Type
	c.tlvs(&o.TLVs)
}

// AssociationTypeList is the ASSOC-Type-List TLV (RFC 8697 §4.1).
type AssociationTypeList struct {
	TLVHeader
	Types []AssociationType
}

func (t *AssociationTypeList) describe(c *codec) {
	shortCodes(c, "Association types", "Association type", associationTypeNames, &t.Types)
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

func (t *AssociationRanges) describe(c *codec) {
	list := c.open(ListField, "Ranges")
	for i := 0; hasItem(c, &t.Ranges, i, c.more()); i++ {
		group := c.open(GroupField, "Range")
		c.reserved(16)
		code(c, "Association type", 16, associationTypeNames, &t.Ranges[i].Type)
		c.u16("Start", &t.Ranges[i].Start)
		c.u16("Count", &t.Ranges[i].Count)
		c.close(group)
	}
	c.close(list)
}

// GlobalAssociationSource makes a group's source unique (RFC 8697 §6.1.1).
type GlobalAssociationSource struct {
	TLVHeader
	Source uint32
}

func (t *GlobalAssociationSource) describe(c *codec) { c.u32("Global source", &t.Source) }

// ExtendedAssociationID lengthens a group's ID (RFC 8697 §6.1.2).
type ExtendedAssociationID struct {
	TLVHeader
	// ID is the whole value. In an SR policy it is the colour and the endpoint.
	ID []byte
	// Color and Endpoint are set in an SR policy, if ID has 8 or 20 bytes (RFC 9862 §4.4).
	// If either is set, they are encoded in place of ID.
	Color    uint32
	Endpoint netip.Addr
}

func (t *ExtendedAssociationID) describe(c *codec) {
	decoded(c, t, ExtendedAssociationID{ID: c.rest()})
	if c.either(c.association == AssociationSRPolicy && c.holdsPolicyID(), t.Color != 0 || t.Endpoint.IsValid()) {
		c.policyID(&t.Color, &t.Endpoint)
	} else {
		c.bytes("Extended ID", c.left(), &t.ID)
	}
}

// PathProtection gives an LSP's role in a path protection group (RFC 8745 §3.2).
type PathProtection struct {
	TLVHeader
	Type                  ProtectionType
	Secondary, Protecting bool
}

func (t *PathProtection) describe(c *codec) {
	code(c, "Protection type (PT)", 6, protectionNames, &t.Type)
	c.unassigned(24)
	c.flag("Secondary (S)", &t.Secondary)
	c.flag("Protecting (P)", &t.Protecting)
}

// Disjointness is the ways in which the paths of a group differ (RFC 8800 §5.2).
type Disjointness struct {
	Strict, ShortestPath, SRLG, Node, Link bool
}

func (d *Disjointness) describe(c *codec) {
	c.unassigned(27)
	c.flag("Strict (T)", &d.Strict)
	c.flag("Shortest path (P)", &d.ShortestPath)
	c.flag("SRLG diverse (S)", &d.SRLG)
	c.flag("Node diverse (N)", &d.Node)
	c.flag("Link diverse (L)", &d.Link)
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

func (t *Bidirectional) describe(c *codec) {
	c.unassigned(30)
	c.flag("Co-routed (C)", &t.CoRouted)
	c.flag("Reverse (R)", &t.Reverse)
}

// PolicyParameters is for the peers of a policy group to interpret (RFC 9005 §5.1).
type PolicyParameters struct {
	TLVHeader
	Data []byte
}

func (t *PolicyParameters) describe(c *codec) { c.bytes("Parameters", c.left(), &t.Data) }

// VirtualNetwork is the name of a virtual network, as it came (RFC 9358 §4).
type VirtualNetwork struct {
	TLVHeader
	Name []byte
}

func (t *VirtualNetwork) describe(c *codec) { c.text("Name", c.left(), &t.Name) }
