package dissect

import "net/netip"

// RP identifies a request, and says what kind of path it is for (RFC 5440 §7.4).
type RP struct {
	ObjectHeader
	// Flags is the whole word, with the bits that have no field here.
	// Those that have one are encoded from their field.
	Flags                                uint32
	Priority                             uint8
	Reoptimization, Bidirectional, Loose bool
	P2MP, Fragmented, PathKey            bool
	RequestID                            uint32
}

var granularityNames = listed(map[uint32]string{0: "unspecified", 1: "node", 2: "link", 3: "label"})

func (o *RP) describe(c *codec) {
	whole(c, "Flags", 32, &o.Flags)
	// One of these may be the SRLG flag, whose draft never had a bit assigned.
	if unassigned := c.take(15); unassigned != 0 {
		c.recordBits("Unassigned flags", unassigned<<17, 15)
	}
	c.showCode("Routing granularity (RG)", 2, granularityNames)
	c.showFlags("Core tree (C)")
	c.flag("Fragmented (F)", &o.Fragmented)
	c.flag("P2MP (N)", &o.P2MP)
	c.showFlags("ERO compression (E)", "Make before break (M)", "Report order (D)")
	c.flag("Path key (P)", &o.PathKey)
	c.showFlags("Supply objective function (S)", "VSPT (V)")
	c.flag("Loose (O)", &o.Loose)
	c.flag("Bidirectional (B)", &o.Bidirectional)
	c.flag("Reoptimization (R)", &o.Reoptimization)
	number(c, "Priority", 3, &o.Priority)
	c.u32("Request ID", &o.RequestID)
	c.tlvs(&o.TLVs)
}

// NoPath says that a request has no answer (RFC 5440 §7.5).
type NoPath struct {
	ObjectHeader
	Issue uint8
	// Constraints says that the reply lists the constraints that were not met.
	Constraints bool
}

func (o *NoPath) describe(c *codec) {
	code(c, "Nature of issue", 8, registeredNoPathIssues, &o.Issue)
	c.flag("Unsatisfied constraints (C)", &o.Constraints)
	c.unassigned(15)
	c.reserved(8)
	c.tlvs(&o.TLVs)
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

func (t *NoPathVector) describe(c *codec) {
	whole(c, "Flags", 32, &t.Flags)
	c.unassignedAbove(32-len(noPathReasons), len(noPathReasons))
	c.showFlags(noPathReasons...)
}

// Endpoints is the END-POINTS object of a point-to-point path (RFC 5440 §7.6).
type Endpoints struct {
	ObjectHeader
	Source, Destination netip.Addr
}

func (o *Endpoints) describe(c *codec) {
	c.address("Source", c.layout.size, &o.Source)
	c.address("Destination", c.layout.size, &o.Destination)
}

// Bandwidth is what a path needs or, as object type 2, what it has (RFC 5440 §7.7).
type Bandwidth struct {
	ObjectHeader
	BytesPerSecond float32
}

func (o *Bandwidth) describe(c *codec) { c.float("Bandwidth", BytesPerSecond, &o.BytesPerSecond) }

// Metric is a cost to minimize, to bound or to report (RFC 5440 §7.8).
type Metric struct {
	ObjectHeader
	Computed, Bound bool
	Type            MetricType
	Value           float32
}

func (o *Metric) describe(c *codec) {
	c.reserved(16)
	c.unassigned(6)
	c.flag("Computed (C)", &o.Computed)
	c.flag("Bound (B)", &o.Bound)
	code(c, "Metric type", 8, registeredMetrics, &o.Type)
	c.float("Value", NoUnit, &o.Value)
}

// LSPA holds an LSP's affinities and priorities (RFC 5440 §7.11, RFC 9488).
type LSPA struct {
	ObjectHeader
	ExcludeAny, IncludeAny, IncludeAll uint32
	SetupPriority, HoldingPriority     uint8
	EnforceProtection, LocalProtection bool
}

func (o *LSPA) describe(c *codec) {
	quantity(c, "Exclude any", 32, Hexadecimal, &o.ExcludeAny)
	quantity(c, "Include any", 32, Hexadecimal, &o.IncludeAny)
	quantity(c, "Include all", 32, Hexadecimal, &o.IncludeAll)
	c.u8("Setup priority", &o.SetupPriority)
	c.u8("Holding priority", &o.HoldingPriority)
	c.unassigned(6)
	c.flag("Enforce protection (E)", &o.EnforceProtection)
	c.flag("Local protection (L)", &o.LocalProtection)
	c.reserved(8)
	c.tlvs(&o.TLVs)
}

// SVEC asks for several requests to be computed together (RFC 5440 §7.13).
type SVEC struct {
	ObjectHeader
	DomainDiverse, PartialPathDiverse, LinkDirectionDiverse bool
	SRLGDiverse, NodeDiverse, LinkDiverse                   bool
	RequestIDs                                              []uint32
}

func (o *SVEC) describe(c *codec) {
	c.reserved(8)
	c.unassigned(18)
	c.flag("Domain diverse (O)", &o.DomainDiverse)
	c.flag("Partial path diverse (P)", &o.PartialPathDiverse)
	c.flag("Link direction diverse (D)", &o.LinkDirectionDiverse)
	c.flag("SRLG diverse (S)", &o.SRLGDiverse)
	c.flag("Node diverse (N)", &o.NodeDiverse)
	c.flag("Link diverse (L)", &o.LinkDiverse)
	c.words("Request IDs", "Request ID", &o.RequestIDs)
}

// words is the rest of the piece as 32-bit numbers.
func (c *codec) words(listName, name string, values *[]uint32) {
	list := c.open(ListField, listName)
	for i := 0; hasItem(c, values, i, c.more()); i++ {
		c.u32(name, &(*values)[i])
	}
	c.close(list)
}

// LoadBalancing lets a PCE split a request over several paths (RFC 5440 §7.16).
type LoadBalancing struct {
	ObjectHeader
	MaxLSPs           uint8
	MinBytesPerSecond float32
}

func (o *LoadBalancing) describe(c *codec) {
	c.reserved(16)
	c.unassigned(8)
	c.u8("Max LSPs", &o.MaxLSPs)
	c.float("Min bandwidth", BytesPerSecond, &o.MinBytesPerSecond)
}

// ObjectiveFunctionList is the OF-List TLV (RFC 5541 §2.1).
type ObjectiveFunctionList struct {
	TLVHeader
	Functions []ObjectiveFunction
}

func (t *ObjectiveFunctionList) describe(c *codec) {
	shortCodes(c, "Objective functions", "Objective function", objectiveFunctionNames, &t.Functions)
}

// shortCodes is the rest of a TLV as 16-bit code points.
func shortCodes[T ~uint16](c *codec, listName, name string, meanings names, values *[]T) {
	list := c.open(ListField, listName)
	for i := 0; hasItem(c, values, i, c.more() && !c.atShortPadding(i)); i++ {
		code(c, name, 16, meanings, &(*values)[i])
	}
	c.close(list)
	c.countedPadding(2)
}

// atShortPadding reports whether a list of 16-bit items has only zero left,
// which completes its last word. No item is zero, so that is padding.
func (c *codec) atShortPadding(items int) bool {
	return items%2 == 1 && c.left() == 2 && c.peek(16) == 0
}
