package dissect

import "net/netip"

// PolicyID identifies an SR policy, in the dialects of Juniper and FRR.
type PolicyID struct {
	TLVHeader
	Color    uint32
	Endpoint netip.Addr
}

func (t *PolicyID) decode(r *reader) {
	if !r.holdsPolicyID() {
		r.reject("does not hold a colour and an endpoint")
		return
	}
	t.Color, t.Endpoint = r.policyID()
}

func (r *reader) holdsPolicyID() bool { return r.left() == 4+ipv4 || r.left() == 4+ipv6 }

func (r *reader) policyID() (color uint32, endpoint netip.Addr) {
	color = r.u32("Color")
	return color, r.address("Endpoint", r.left())
}

// PolicyName is the name of an SR policy, as it came (RFC 9862 §4.5.1). From
// Cisco's vendor information it is without the closing NUL.
type PolicyName struct {
	TLVHeader
	Name []byte
}

// closingNUL is the size of what ends a name in Cisco's form.
const closingNUL = 1

func (t *PolicyName) decode(r *reader) {
	t.Name = r.text("Name", max(0, r.left()-r.layout.size))
	if r.layout.size == closingNUL && r.take(8) != 0 {
		r.reject("does not end in a NUL")
	}
}

// CandidatePathName is the name of a path of an SR policy, as it came (RFC 9862).
type CandidatePathName struct {
	TLVHeader
	Name []byte
}

func (t *CandidatePathName) decode(r *reader) { t.Name = r.text("Name", r.left()) }

// CandidatePathID identifies a path of an SR policy (RFC 9862).
type CandidatePathID struct {
	TLVHeader
	ProtocolOrigin uint8
	OriginatorAS   uint32
	Originator     netip.Addr
	Discriminator  uint32
}

var protocolOrigins = listed(map[uint32]string{10: "PCEP", 20: "BGP SR policy", 30: "configuration"})

func (t *CandidatePathID) decode(r *reader) {
	t.ProtocolOrigin = r.u8("Protocol origin")
	r.means(protocolOrigins, uint32(t.ProtocolOrigin))
	r.reserved(24)
	t.OriginatorAS = r.u32("Originator AS")
	// An IPv4 address is in the lowest 32 bits of 128.
	size := ipv6
	if rest := r.rest(); len(rest) >= ipv6 && [ipv6 - ipv4]byte(rest) == [ipv6 - ipv4]byte{} {
		r.takeBytes(ipv6 - ipv4)
		size = ipv4
	}
	t.Originator = r.address("Originator", size)
	t.Discriminator = r.u32("Discriminator")
}

// Preference ranks a path of an SR policy: the highest wins (RFC 9862).
type Preference struct {
	TLVHeader
	Preference uint32
}

func (t *Preference) decode(r *reader) { t.Preference = r.u32("Preference") }

// Color is the colour of an LSP (RFC 9863 §3.2), of a policy that a composite
// path leads into, or of an SR policy in Cisco's vendor information.
type Color struct {
	TLVHeader
	Color uint32
}

func (t *Color) decode(r *reader) { t.Color = r.u32("Color") }

// PolicyCapability is the SRPOLICY-CAPABILITY TLV (RFC 9862 §5.1). Stateless is
// for PCReq and PCRep, and each other flag for the TLV of its name.
type PolicyCapability struct {
	TLVHeader
	Stateless, Invalidation, ExplicitNull, ComputationPriority bool
}

func (t *PolicyCapability) decode(r *reader) {
	r.unassigned(27)
	t.Stateless = r.flag("Stateless (L)")
	r.moreUnassigned(1)
	t.Invalidation = r.flag("Invalidation (I)")
	t.ExplicitNull = r.flag("Explicit null (E)")
	t.ComputationPriority = r.flag("Computation priority (P)")
}

// ComputationPriority orders the paths to compute again: the lowest is first (RFC 9862 §5.2.1).
type ComputationPriority struct {
	TLVHeader
	Priority uint8
}

func (t *ComputationPriority) decode(r *reader) {
	t.Priority = r.u8("Priority")
	r.reserved(24)
}

// ExplicitNullPolicy says when to push an Explicit NULL label (RFC 9862 §5.2.2).
type ExplicitNullPolicy struct {
	TLVHeader
	Policy uint8
}

func (t *ExplicitNullPolicy) decode(r *reader) {
	t.Policy = r.u8("Policy (ENLP)")
	r.reserved(24)
}

// Invalidation says whether an invalid path is to drop its traffic, and whether
// it does so now (RFC 9862 §5.2.3).
type Invalidation struct {
	TLVHeader
	Dropping, DropEnabled bool
}

func (t *Invalidation) decode(r *reader) {
	r.unassigned(7)
	t.Dropping = r.flag("Dropping (D)")
	r.moreUnassigned(7)
	t.DropEnabled = r.flag("Drop enabled (D)")
	r.reserved(16)
}
