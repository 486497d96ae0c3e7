package dissect

// PathAttrib is the PATH-ATTRIB object. It describes the ERO or RRO after it, one
// of several paths of an LSP (draft-ietf-pce-multipath-14 §4.1).
type PathAttrib struct {
	ObjectHeader
	// Reverse marks a path that leads back to the head-end, sent for information only.
	Reverse bool
	State   OperationalState
	// PathID is 0 if the path has none.
	PathID uint32
}

func (o *PathAttrib) describe(c *codec) {
	c.unassigned(28)
	c.flag("Reverse (R)", &o.Reverse)
	code(c, "Operational (O)", 3, stateNames, &o.State)
	c.u32("Path ID", &o.PathID)
	c.tlvs(&o.TLVs)
}

// MultipathCapability is the MULTIPATH-CAP TLV of a session or of one LSP
// (draft-ietf-pce-multipath-14 §5.1.1).
type MultipathCapability struct {
	TLVHeader
	// MaxPaths is how many paths the speaker can install or compute. 255 is no limit.
	MaxPaths                                      uint16
	Composite, ForwardClass, OppositePath, Weight bool
}

func (t *MultipathCapability) describe(c *codec) {
	c.u16("Maximum paths", &t.MaxPaths)
	c.unassigned(11)
	c.flag("Composite (C)", &t.Composite)
	c.flag("Forward class (F)", &t.ForwardClass)
	c.flag("Opposite path (O)", &t.OppositePath)
	c.moreUnassigned(1) // B, for backup paths, until those moved to another draft
	c.flag("Weight (W)", &t.Weight)
}

// MultipathWeight is a path's share of the traffic. Without it the weight is 1
// (draft-ietf-pce-multipath-14 §4.3).
type MultipathWeight struct {
	TLVHeader
	Weight uint32
}

func (t *MultipathWeight) describe(c *codec) { c.u32("Weight", &t.Weight) }

// MultipathBackup lists the paths that protect a path (draft-ietf-pce-multipath-14 §4.4).
type MultipathBackup struct {
	TLVHeader
	// PureBackup says that the path itself carries traffic only after another has failed.
	PureBackup bool
	PathIDs    []uint32
}

func (t *MultipathBackup) describe(c *codec) {
	count := c.count("Count", 16, len(t.PathIDs))
	c.unassigned(15)
	c.flag("Pure backup (B)", &t.PureBackup)
	c.words("Backup path IDs", "Backup path ID", &t.PathIDs)
	if len(t.PathIDs) != count {
		c.reject("does not hold as many paths as it counts")
	}
}

// MultipathOpposite is the MULTIPATH-OPPDIR-PATH TLV. It names a path that runs
// the other way, and may be repeated (draft-ietf-pce-multipath-14 §4.5).
type MultipathOpposite struct {
	TLVHeader
	LinkCoRouted, NodeCoRouted bool
	// PathID is 0 if there is no such path.
	PathID uint32
}

func (t *MultipathOpposite) describe(c *codec) {
	c.reserved(16)
	c.unassigned(14)
	c.flag("Link co-routed (L)", &t.LinkCoRouted)
	c.flag("Node co-routed (N)", &t.NodeCoRouted)
	c.u32("Opposite path ID", &t.PathID)
	if c.variant(c.left() == 8) { // the draft draws 8 bytes, and gives the length as 16
		c.remainder("Unused")
	}
}

// MultipathForwardClass is the class of traffic that takes a path
// (draft-ietf-pce-multipath-14 §4.6.1).
type MultipathForwardClass struct {
	TLVHeader
	// TrafficClass is the T flag, which IANA lists as "MPLS TC type".
	TrafficClass bool
	Class        uint8
}

func (t *MultipathForwardClass) describe(c *codec) {
	c.flag("MPLS traffic class (T)", &t.TrafficClass)
	c.unassigned(28)
	number(c, "Forward class (FC)", 3, &t.Class)
}
