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

// PolicyName is the name of an SR policy, as it came (RFC 9862).
type PolicyName struct {
	TLVHeader
	Name []byte
}

func (t *PolicyName) decode(r *reader) { t.Name = r.text("Name", r.left()) }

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

// Color is the colour of an SR policy, in Cisco's vendor information.
type Color struct {
	TLVHeader
	Color uint32
}

func (t *Color) decode(r *reader) { t.Color = r.u32("Color") }
