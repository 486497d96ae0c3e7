package dissect

import "net/netip"

// PolicyID identifies an SR policy, in the dialects of Juniper and FRR.
type PolicyID struct {
	TLVHeader
	Color    uint32
	Endpoint netip.Addr
}

func (t *PolicyID) describe(c *codec) {
	if !c.either(c.holdsPolicyID(), true) {
		c.reject("does not hold a colour and an endpoint")
		return
	}
	c.policyID(&t.Color, &t.Endpoint)
}

func (c *codec) holdsPolicyID() bool { return c.left() == 4+ipv4 || c.left() == 4+ipv6 }

func (c *codec) policyID(color *uint32, endpoint *netip.Addr) {
	c.u32("Color", color)
	size := ipv4
	if c.either(c.left() == ipv6, endpoint.Is6()) {
		size = ipv6
	}
	c.address("Endpoint", size, endpoint)
}

// PolicyName is the name of an SR policy, as it came (RFC 9862 §4.5.1). From
// Cisco's vendor information it is without the closing NUL.
type PolicyName struct {
	TLVHeader
	Name []byte
}

// closingNUL is the size of what ends a name in Cisco's form.
const closingNUL = 1

func (t *PolicyName) describe(c *codec) {
	c.text("Name", max(0, c.left()-c.layout.size), &t.Name)
	if c.layout.size == closingNUL && !c.zeros(8) {
		c.reject("does not end in a NUL")
	}
}

// CandidatePathName is the name of a path of an SR policy, as it came (RFC 9862).
type CandidatePathName struct {
	TLVHeader
	Name []byte
}

func (t *CandidatePathName) describe(c *codec) { c.text("Name", c.left(), &t.Name) }

// CandidatePathID identifies a path of an SR policy (RFC 9862).
type CandidatePathID struct {
	TLVHeader
	ProtocolOrigin uint8
	OriginatorAS   uint32
	Originator     netip.Addr
	Discriminator  uint32
}

var protocolOrigins = listed(map[uint32]string{10: "PCEP", 20: "BGP SR policy", 30: "configuration"})

func (t *CandidatePathID) describe(c *codec) {
	c.u8("Protocol origin", &t.ProtocolOrigin)
	c.means(protocolOrigins, uint32(t.ProtocolOrigin))
	c.reserved(24)
	c.u32("Originator AS", &t.OriginatorAS)
	// An IPv4 address is in the lowest 32 bits of 128.
	size := ipv6
	if rest := c.rest(); c.either(len(rest) >= ipv6 && [ipv6 - ipv4]byte(rest) == [ipv6 - ipv4]byte{}, !t.Originator.Is6()) {
		for range (ipv6 - ipv4) / 4 {
			c.zeros(32)
		}
		size = ipv4
	}
	c.address("Originator", size, &t.Originator)
	c.u32("Discriminator", &t.Discriminator)
}

// Preference ranks a path of an SR policy: the highest wins (RFC 9862).
type Preference struct {
	TLVHeader
	Preference uint32
}

func (t *Preference) describe(c *codec) { c.u32("Preference", &t.Preference) }

// Color is the colour of an LSP (RFC 9863 §3.2), of a policy that a composite
// path leads into, or of an SR policy in Cisco's vendor information.
type Color struct {
	TLVHeader
	Color uint32
}

func (t *Color) describe(c *codec) { c.u32("Color", &t.Color) }

// PolicyCapability is the SRPOLICY-CAPABILITY TLV (RFC 9862 §5.1). Stateless is
// for PCReq and PCRep, and each other flag for the TLV of its name.
type PolicyCapability struct {
	TLVHeader
	Stateless, Invalidation, ExplicitNull, ComputationPriority bool
}

func (t *PolicyCapability) describe(c *codec) {
	c.unassigned(27)
	c.flag("Stateless (L)", &t.Stateless)
	c.moreUnassigned(1)
	c.flag("Invalidation (I)", &t.Invalidation)
	c.flag("Explicit null (E)", &t.ExplicitNull)
	c.flag("Computation priority (P)", &t.ComputationPriority)
}

// ComputationPriority orders the paths to compute again: the lowest is first (RFC 9862 §5.2.1).
type ComputationPriority struct {
	TLVHeader
	Priority uint8
}

func (t *ComputationPriority) describe(c *codec) {
	c.u8("Priority", &t.Priority)
	c.reserved(24)
}

// ExplicitNullPolicy says when to push an Explicit NULL label (RFC 9862 §5.2.2).
type ExplicitNullPolicy struct {
	TLVHeader
	Policy uint8
}

func (t *ExplicitNullPolicy) describe(c *codec) {
	c.u8("Policy (ENLP)", &t.Policy)
	c.reserved(24)
}

// Invalidation says whether an invalid path is to drop its traffic, and whether
// it does so now (RFC 9862 §5.2.3).
type Invalidation struct {
	TLVHeader
	Dropping, DropEnabled bool
}

func (t *Invalidation) describe(c *codec) {
	c.unassigned(7)
	c.flag("Dropping (D)", &t.Dropping)
	c.moreUnassigned(7)
	c.flag("Drop enabled (D)", &t.DropEnabled)
	c.reserved(16)
}
