package dissect

import (
	"bytes"
	"net/netip"
)

// GeneralizedEndpoints is the END-POINTS object whose ends are TLVs (RFC 8779 §2.5.1).
type GeneralizedEndpoints struct {
	ObjectHeader
	Type uint8
}

func (o *GeneralizedEndpoints) decode(r *reader) {
	r.reserved(24)
	o.Type = uint8(r.code("Endpoint type", 8, registeredEndpointTypes))
	o.TLVs = r.tlvs(o.TLVs)
}

// AddressTLV is the IPV4- or IPV6-ADDRESS TLV: an endpoint or a next hop (RFC 8779 §2.5.2).
type AddressTLV struct {
	TLVHeader
	Address netip.Addr
}

func (t *AddressTLV) decode(r *reader) { t.Address = r.address("Address", r.layout.size) }

// UnnumberedEndpoint is an endpoint without an address (RFC 8779 §2.5.2.3).
type UnnumberedEndpoint struct {
	TLVHeader
	RouterID    netip.Addr
	InterfaceID uint32
}

func (t *UnnumberedEndpoint) decode(r *reader) {
	t.RouterID = r.address("Router ID", ipv4)
	t.InterfaceID = r.u32("Interface ID")
}

// gmplsCapability is of RFC 8779 §2.1.2 and RFC 9504 §6.2.1.
type gmplsCapability struct {
	TLVHeader
	Instantiation, Update, Report bool
}

func (t *gmplsCapability) decode(r *reader) {
	r.unassigned(29)
	t.Instantiation = r.flag("Instantiation (I)")
	t.Update = r.flag("Update (U)")
	t.Report = r.flag("Report (R)")
	r.moreFlags()
}

// moreFlags reads the further words of a TLV that is all flags.
func (r *reader) moreFlags() {
	rest := r.rest()
	if len(rest)%4 != 0 {
		return
	}
	for _, b := range rest {
		if b != 0 {
			r.bytes("Further flags", len(rest))
			r.quirk(ReservedSet, r.behind(8*len(rest)), "")
			return
		}
	}
	r.takeBytes(len(rest))
}

// LSPExtendedFlags continues the flags of an LSP object (RFC 9357, RFC 9504 §6.2.3).
type LSPExtendedFlags struct {
	TLVHeader
	GMPLS, Bidirectional, StrictPath bool
	Granularity                      uint8
}

func (t *LSPExtendedFlags) decode(r *reader) {
	t.GMPLS = r.flag("GMPLS (G)")
	t.Bidirectional = r.flag("Bidirectional (B)")
	t.Granularity = uint8(r.code("Routing granularity (RG)", 2, granularityNames))
	t.StrictPath = r.flag("Strict path (O)")
	r.unassigned(27)
	r.moreFlags()
}

// trafficSpec is RSVP-TE's traffic parameters, for each direction (RFC 8779 §2.3).
type trafficSpec struct {
	Type             uint8
	Forward, Reverse []byte
}

var trafficSpecTypes = listed(map[uint32]string{2: "Intserv", 4: "SONET/SDH", 5: "G.709", 6: "Ethernet", 7: "OTN-TDM", 8: "SSON"})

func (s *trafficSpec) readHeader(r *reader) (forward, reverse int) {
	forward, reverse = int(r.u16("Spec length")), int(r.u16("Reverse spec length"))
	s.Type = uint8(r.code("Spec type", 8, trafficSpecTypes))
	return forward, reverse
}

func (s *trafficSpec) readSpecs(r *reader, forward, reverse int) {
	s.Forward, s.Reverse = r.bytes("Spec", forward), nil
	if reverse > 0 {
		s.Reverse = r.bytes("Reverse spec", reverse)
	}
	r.pad(forward + reverse)
}

// generalizedBandwidth is BANDWIDTH types 3 and 4 (RFC 8779 §2.3).
type generalizedBandwidth struct {
	ObjectHeader
	Spec trafficSpec
}

func (o *generalizedBandwidth) decode(r *reader) {
	forward, reverse := o.Spec.readHeader(r)
	r.reserved(24)
	o.Spec.readSpecs(r, forward, reverse)
	o.TLVs = r.tlvs(o.TLVs)
}

// generalizedLoadBalancing is LOAD-BALANCING type 2 (RFC 8779 §2.4).
type generalizedLoadBalancing struct {
	ObjectHeader
	MaxLSPs uint8
	Min     trafficSpec
}

func (o *generalizedLoadBalancing) decode(r *reader) {
	forward, reverse := o.Min.readHeader(r)
	o.MaxLSPs = r.u8("Max LSPs")
	r.reserved(16)
	o.Min.readSpecs(r, forward, reverse)
	o.TLVs = r.tlvs(o.TLVs)
}

// labelRequest says how to read the labels of an endpoint (RFC 8779 §2.5.2.4, RFC 3473 §2.1).
type labelRequest struct {
	TLVHeader
	Encoding, Switching uint8
	Payload             uint16
}

func (t *labelRequest) decode(r *reader) {
	t.Encoding = r.encoding()
	t.Switching = r.switching()
	t.Payload = r.u16("G-PID")
}

// labelSet restricts the labels of an endpoint (RFC 8779 §2.5.2.5).
type labelSet struct {
	TLVHeader
	Action               uint8
	Loose, Old, Upstream bool
	LabelType            uint16
	Subchannels          []uint32
}

var labelSetActions = listed(map[uint32]string{0: "inclusive list", 1: "exclusive list", 2: "inclusive range", 3: "exclusive range", 4: "bitmap"})

func (t *labelSet) decode(r *reader) {
	t.Action = uint8(r.code("Action", 8, labelSetActions))
	r.reserved(7)
	t.Loose = r.flag("Loose (L)")
	t.Old = r.flag("Old (O)")
	t.Upstream = r.flag("Upstream (U)")
	t.LabelType = uint16(r.number("Label type", 14))
	r.means(labelTypes, uint32(t.LabelType))
	t.Subchannels = r.words("Subchannels", "Subchannel", t.Subchannels)
}

// protection is the content of RSVP's PROTECTION object (RFC 4872 §14.1, RFC 4873 §6.1).
type protection struct {
	Secondary, Protecting, Notification, Operational bool
	Type                                             ProtectionType
	LinkFlags                                        uint8
	InPlace, Required                                bool
	SegmentType                                      ProtectionType
	PreemptionPriority                               uint8
}

var linkProtections = []string{"Link enhanced", "Link 1 plus 1", "Link 1 to 1", "Link shared", "Link unprotected", "Link extra traffic"}

func (p *protection) read(r *reader) {
	p.Secondary = r.flag("Secondary (S)")
	p.Protecting = r.flag("Protecting (P)")
	p.Notification = r.flag("Notification (N)")
	p.Operational = r.flag("Operational (O)")
	r.reserved(6)
	p.Type = ProtectionType(r.code("Protection type", 6, protectionNames))
	r.reserved(10)
	p.LinkFlags = uint8(r.flags(linkProtections))
	p.InPlace = r.flag("In place (I)")
	p.Required = r.flag("Required (R)")
	r.reserved(8)
	p.SegmentType = ProtectionType(r.code("Segment protection type", 6, protectionNames))
	r.reserved(8)
	p.PreemptionPriority = r.u8("Preemption priority") // RFC 9270 §6.3
}

// protectionAttribute is of RFC 8779 §2.8.
type protectionAttribute struct {
	TLVHeader
	Protection protection
}

func (t *protectionAttribute) decode(r *reader) { t.Protection.read(r) }

// protectionHop is in a secondary route (RFC 4873 §4.1.1).
type protectionHop struct {
	SubobjectHeader
	CType      uint8
	Protection protection
}

func (s *protectionHop) decode(r *reader) {
	r.reserved(8)
	*s = protectionHop{CType: r.u8("C-Type")}
	if s.CType == 2 && r.more() {
		s.Protection.read(r)
	} else {
		r.remainder("Data")
	}
}

func (s *protectionHop) String() string { return "protection" }

// LSPExclusion excludes all that another LSP uses (RFC 9504 §6.2.2).
type LSPExclusion struct {
	SubobjectHeader
	Name []byte
}

// lspExclusionType is the one subobject whose RFC does not say that its length is aligned.
const lspExclusionType = 11

func (s *LSPExclusion) decode(r *reader) {
	r.reserved(8)
	r.unassigned(8)
	s.Name = r.text("Name", len(bytes.TrimRight(r.rest(), "\x00")))
	r.takeBytes(r.left())
}

func (s *LSPExclusion) String() string { return string(appendQuoted([]byte("LSP "), s.Name)) }
