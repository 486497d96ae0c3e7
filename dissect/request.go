package dissect

import "net/netip"

// RP identifies a request, and says what kind of path it is for (RFC 5440 §7.4).
type RP struct {
	ObjectHeader
	// Flags is the whole word, with the bits that have no field here.
	Flags                                uint32
	Priority                             uint8
	Reoptimization, Bidirectional, Loose bool
	P2MP, Fragmented, PathKey            bool
	RequestID                            uint32
}

var granularityNames = listed(map[uint32]string{0: "unspecified", 1: "node", 2: "link", 3: "label"})

func (o *RP) decode(r *reader) {
	o.Flags = r.peek(32)
	// One of these may be the SRLG flag, whose draft never had a bit assigned.
	if unassigned := r.take(15); unassigned != 0 {
		r.recordBits("Unassigned flags", unassigned<<17, 15)
	}
	r.code("Routing granularity (RG)", 2, granularityNames)
	r.flag("Core tree (C)")
	o.Fragmented = r.flag("Fragmented (F)")
	o.P2MP = r.flag("P2MP (N)")
	r.flag("ERO compression (E)")
	r.flag("Make before break (M)")
	r.flag("Report order (D)")
	o.PathKey = r.flag("Path key (P)")
	r.flag("Supply objective function (S)")
	r.flag("VSPT (V)")
	o.Loose = r.flag("Loose (O)")
	o.Bidirectional = r.flag("Bidirectional (B)")
	o.Reoptimization = r.flag("Reoptimization (R)")
	o.Priority = uint8(r.number("Priority", 3))
	o.RequestID = r.u32("Request ID")
	o.TLVs = r.tlvs(o.TLVs)
}

// NoPath says that a request has no answer (RFC 5440 §7.5).
type NoPath struct {
	ObjectHeader
	Issue uint8
	// Constraints says that the reply lists the constraints that were not met.
	Constraints bool
}

func (o *NoPath) decode(r *reader) {
	o.Issue = uint8(r.code("Nature of issue", 8, registeredNoPathIssues))
	o.Constraints = r.flag("Unsatisfied constraints (C)")
	r.unassigned(15)
	r.reserved(8)
	o.TLVs = r.tlvs(o.TLVs)
}

// Reasons returns the names of its vector's flags and, unless that is the usual one, of its nature of issue.
func (o *NoPath) Reasons() (reasons []string) {
	if o.Issue != 0 {
		reasons = append(reasons, registeredNoPathIssues.describe(uint32(o.Issue), "issue"))
	}
	if vector := FindTLV[*NoPathVector](o.TLVs); vector != nil {
		for bit := range noPathReasons {
			if vector.Flags&(1<<bit) != 0 {
				reasons = append(reasons, noPathReasons[len(noPathReasons)-1-bit])
			}
		}
	}
	return reasons
}

// NoPathVector gives the reasons for a NoPath (RFC 5440 §7.5).
type NoPathVector struct {
	TLVHeader
	Flags uint32
}

var noPathReasons = []string{
	"Disjointness not supported", "Disjoint path not found", "Load balancing failed", "No label in range",
	"No endpoint label in range", "No endpoint label", "Granularity not supported", "No resource",
	"Protection mismatch", "Destination not in domain", "No resource in a domain", "Unresponsive child PCE",
	"Destination domain unknown", "RWA constraints not met", "P2MP reachability problem", "No GCO solution",
	"No GCO migration path", "Path key expansion failed", "BRPC chain unavailable", "Unknown source",
	"Unknown destination", "PCE unavailable",
}

func (t *NoPathVector) decode(r *reader) {
	t.Flags = r.peek(32)
	r.unassignedAbove(32-len(noPathReasons), len(noPathReasons))
	r.flags(noPathReasons)
}

// Endpoints is the END-POINTS object of a point-to-point path (RFC 5440 §7.6).
type Endpoints struct {
	ObjectHeader
	Source, Destination netip.Addr
}

func (o *Endpoints) decode(r *reader) {
	o.Source = r.address("Source", r.layout.size)
	o.Destination = r.address("Destination", r.layout.size)
}

// Bandwidth is what a path needs or, as object type 2, what it has (RFC 5440 §7.7).
type Bandwidth struct {
	ObjectHeader
	BytesPerSecond float32
}

func (o *Bandwidth) decode(r *reader) { o.BytesPerSecond = r.float("Bandwidth", BytesPerSecond) }

// Metric is a cost to minimize, to bound or to report (RFC 5440 §7.8).
type Metric struct {
	ObjectHeader
	Computed, Bound bool
	Type            MetricType
	Value           float32
}

func (o *Metric) decode(r *reader) {
	r.reserved(16)
	r.unassigned(6)
	o.Computed = r.flag("Computed (C)")
	o.Bound = r.flag("Bound (B)")
	o.Type = MetricType(r.code("Metric type", 8, registeredMetrics))
	o.Value = r.float("Value", NoUnit)
}

// LSPA holds an LSP's affinities and priorities (RFC 5440 §7.11, RFC 9488).
type LSPA struct {
	ObjectHeader
	ExcludeAny, IncludeAny, IncludeAll uint32
	SetupPriority, HoldingPriority     uint8
	EnforceProtection, LocalProtection bool
}

func (o *LSPA) decode(r *reader) {
	o.ExcludeAny = r.quantity("Exclude any", 32, Hexadecimal)
	o.IncludeAny = r.quantity("Include any", 32, Hexadecimal)
	o.IncludeAll = r.quantity("Include all", 32, Hexadecimal)
	o.SetupPriority = r.u8("Setup priority")
	o.HoldingPriority = r.u8("Holding priority")
	r.unassigned(6)
	o.EnforceProtection = r.flag("Enforce protection (E)")
	o.LocalProtection = r.flag("Local protection (L)")
	r.reserved(8)
	o.TLVs = r.tlvs(o.TLVs)
}

// SVEC asks for several requests to be computed together (RFC 5440 §7.13).
type SVEC struct {
	ObjectHeader
	DomainDiverse, PartialPathDiverse, LinkDirectionDiverse bool
	SRLGDiverse, NodeDiverse, LinkDiverse                   bool
	RequestIDs                                              []uint32
}

func (o *SVEC) decode(r *reader) {
	r.reserved(8)
	r.unassigned(18)
	o.DomainDiverse = r.flag("Domain diverse (O)")
	o.PartialPathDiverse = r.flag("Partial path diverse (P)")
	o.LinkDirectionDiverse = r.flag("Link direction diverse (D)")
	o.SRLGDiverse = r.flag("SRLG diverse (S)")
	o.NodeDiverse = r.flag("Node diverse (N)")
	o.LinkDiverse = r.flag("Link diverse (L)")
	o.RequestIDs = r.words("Request IDs", "Request ID", o.RequestIDs)
}

// words reads the rest of the piece as 32-bit numbers, reusing values.
func (r *reader) words(listName, name string, values []uint32) []uint32 {
	values = values[:0]
	list := r.open(ListField, listName)
	for r.more() {
		values = append(values, r.u32(name))
	}
	r.close(list)
	return values
}

// LoadBalancing lets a PCE split a request over several paths (RFC 5440 §7.16).
type LoadBalancing struct {
	ObjectHeader
	MaxLSPs           uint8
	MinBytesPerSecond float32
}

func (o *LoadBalancing) decode(r *reader) {
	r.reserved(16)
	r.unassigned(8)
	o.MaxLSPs = r.u8("Max LSPs")
	o.MinBytesPerSecond = r.float("Min bandwidth", BytesPerSecond)
}

// ObjectiveFunctionList is the OF-List TLV (RFC 5541 §2.1).
type ObjectiveFunctionList struct {
	TLVHeader
	Functions []ObjectiveFunction
}

func (t *ObjectiveFunctionList) decode(r *reader) {
	t.Functions = shortCodes(r, "Objective functions", "Objective function", objectiveFunctionNames, t.Functions)
}

// shortCodes reads the rest of a TLV as 16-bit code points, reusing values.
func shortCodes[T ~uint16](r *reader, listName, name string, meanings names, values []T) []T {
	values = values[:0]
	list := r.open(ListField, listName)
	for r.more() && !r.atShortPadding(len(values)) {
		values = append(values, T(r.code(name, 16, meanings)))
	}
	r.close(list)
	r.countedPadding(2)
	return values
}

// atShortPadding reports whether a list of 16-bit items has only zero left,
// which completes its last word. No item is zero, so that is padding.
func (r *reader) atShortPadding(items int) bool {
	return items%2 == 1 && r.left() == 2 && r.peek(16) == 0
}
