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

func (o *PathAttrib) decode(r *reader) {
	r.unassigned(28)
	o.Reverse = r.flag("Reverse (R)")
	o.State = OperationalState(r.code("Operational (O)", 3, stateNames))
	o.PathID = r.u32("Path ID")
	o.TLVs = r.tlvs(o.TLVs)
}

// MultipathCapability is the MULTIPATH-CAP TLV of a session or of one LSP
// (draft-ietf-pce-multipath-14 §5.1.1).
type MultipathCapability struct {
	TLVHeader
	// MaxPaths is how many paths the speaker can install or compute. 255 is no limit.
	MaxPaths                                      uint16
	Composite, ForwardClass, OppositePath, Weight bool
}

func (t *MultipathCapability) decode(r *reader) {
	t.MaxPaths = r.u16("Maximum paths")
	r.unassigned(11)
	t.Composite = r.flag("Composite (C)")
	t.ForwardClass = r.flag("Forward class (F)")
	t.OppositePath = r.flag("Opposite path (O)")
	r.moreUnassigned(1) // B, for backup paths, until those moved to another draft
	t.Weight = r.flag("Weight (W)")
}

// MultipathWeight is a path's share of the traffic. Without it the weight is 1
// (draft-ietf-pce-multipath-14 §4.3).
type MultipathWeight struct {
	TLVHeader
	Weight uint32
}

func (t *MultipathWeight) decode(r *reader) { t.Weight = r.u32("Weight") }

// MultipathBackup lists the paths that protect a path (draft-ietf-pce-multipath-14 §4.4).
type MultipathBackup struct {
	TLVHeader
	// PureBackup says that the path itself carries traffic only after another has failed.
	PureBackup bool
	PathIDs    []uint32
}

func (t *MultipathBackup) decode(r *reader) {
	count := int(r.u16("Count"))
	r.unassigned(15)
	t.PureBackup = r.flag("Pure backup (B)")
	t.PathIDs = r.words("Backup path IDs", "Backup path ID", t.PathIDs)
	if len(t.PathIDs) != count {
		r.reject("does not hold as many paths as it counts")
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

func (t *MultipathOpposite) decode(r *reader) {
	r.reserved(16)
	r.unassigned(14)
	t.LinkCoRouted = r.flag("Link co-routed (L)")
	t.NodeCoRouted = r.flag("Node co-routed (N)")
	t.PathID = r.u32("Opposite path ID")
	if r.left() == 8 { // the draft draws 8 bytes, and gives the length as 16
		r.remainder("Unused")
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

func (t *MultipathForwardClass) decode(r *reader) {
	t.TrafficClass = r.flag("MPLS traffic class (T)")
	r.unassigned(28)
	t.Class = uint8(r.number("Forward class (FC)", 3))
}
