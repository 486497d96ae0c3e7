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

func (o *GeneralizedEndpoints) describe(c *codec) {
	c.reserved(24)
	code(c, "Endpoint type", 8, registeredEndpointTypes, &o.Type)
	c.tlvs(&o.TLVs)
}

// AddressTLV is the IPV4- or IPV6-ADDRESS TLV: an endpoint or a next hop (RFC 8779 §2.5.2).
type AddressTLV struct {
	TLVHeader
	Address netip.Addr
}

func (t *AddressTLV) describe(c *codec) { c.address("Address", c.layout.size, &t.Address) }

// UnnumberedEndpoint is an endpoint without an address (RFC 8779 §2.5.2.3).
type UnnumberedEndpoint struct {
	TLVHeader
	RouterID    netip.Addr
	InterfaceID uint32
}

func (t *UnnumberedEndpoint) describe(c *codec) {
	c.address("Router ID", ipv4, &t.RouterID)
	c.u32("Interface ID", &t.InterfaceID)
}

// gmplsCapability is of RFC 8779 §2.1.2 and RFC 9504 §6.2.1.
type gmplsCapability struct {
	TLVHeader
	Instantiation, Update, Report bool
}

func (t *gmplsCapability) describe(c *codec) {
	c.unassigned(29)
	c.flag("Instantiation (I)", &t.Instantiation)
	c.flag("Update (U)", &t.Update)
	c.flag("Report (R)", &t.Report)
	c.moreFlags()
}

// moreFlags is the further words of a TLV that is all flags.
func (c *codec) moreFlags() {
	const name = "Further flags"
	rest := c.rest()
	if len(rest)%4 != 0 {
		return
	}
	for _, b := range rest {
		if b != 0 {
			c.remainder(name)
			c.quirk(ReservedSet, c.behind(8*len(rest)), "")
			return
		}
	}
	c.tail(name)
}

// LSPExtendedFlags continues the flags of an LSP object (RFC 9357, RFC 9504 §6.2.3).
type LSPExtendedFlags struct {
	TLVHeader
	GMPLS, Bidirectional, StrictPath bool
	Granularity                      uint8
}

func (t *LSPExtendedFlags) describe(c *codec) {
	c.flag("GMPLS (G)", &t.GMPLS)
	c.flag("Bidirectional (B)", &t.Bidirectional)
	code(c, "Routing granularity (RG)", 2, granularityNames, &t.Granularity)
	c.flag("Strict path (O)", &t.StrictPath)
	c.unassigned(27)
	c.moreFlags()
}

// trafficSpec is RSVP-TE's traffic parameters, for each direction (RFC 8779 §2.3).
type trafficSpec struct {
	Type             uint8
	Forward, Reverse []byte
}

var trafficSpecTypes = listed(map[uint32]string{2: "Intserv", 4: "SONET/SDH", 5: "G.709", 6: "Ethernet", 7: "OTN-TDM", 8: "SSON"})

func (s *trafficSpec) header(c *codec) (forward, reverse int) {
	forward = c.count("Spec length", 16, len(s.Forward))
	reverse = c.count("Reverse spec length", 16, len(s.Reverse))
	code(c, "Spec type", 8, trafficSpecTypes, &s.Type)
	return forward, reverse
}

func (s *trafficSpec) specs(c *codec, forward, reverse int) {
	c.bytes("Spec", forward, &s.Forward)
	reset(c, &s.Reverse)
	if reverse > 0 {
		c.bytes("Reverse spec", reverse, &s.Reverse)
	}
	c.pad(forward + reverse)
}

// generalizedBandwidth is BANDWIDTH types 3 and 4 (RFC 8779 §2.3).
type generalizedBandwidth struct {
	ObjectHeader
	Spec trafficSpec
}

func (o *generalizedBandwidth) describe(c *codec) {
	forward, reverse := o.Spec.header(c)
	c.reserved(24)
	o.Spec.specs(c, forward, reverse)
	c.tlvs(&o.TLVs)
}

// generalizedLoadBalancing is LOAD-BALANCING type 2 (RFC 8779 §2.4).
type generalizedLoadBalancing struct {
	ObjectHeader
	MaxLSPs uint8
	Min     trafficSpec
}

func (o *generalizedLoadBalancing) describe(c *codec) {
	forward, reverse := o.Min.header(c)
	c.u8("Max LSPs", &o.MaxLSPs)
	c.reserved(16)
	o.Min.specs(c, forward, reverse)
	c.tlvs(&o.TLVs)
}

// labelRequest says how to read the labels of an endpoint (RFC 8779 §2.5.2.4, RFC 3473 §2.1).
type labelRequest struct {
	TLVHeader
	Encoding, Switching uint8
	Payload             uint16
}

func (t *labelRequest) describe(c *codec) {
	c.lspEncoding(&t.Encoding)
	c.switching(&t.Switching)
	c.u16("G-PID", &t.Payload)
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

func (t *labelSet) describe(c *codec) {
	code(c, "Action", 8, labelSetActions, &t.Action)
	c.reserved(7)
	c.flag("Loose (L)", &t.Loose)
	c.flag("Old (O)", &t.Old)
	c.flag("Upstream (U)", &t.Upstream)
	number(c, "Label type", 14, &t.LabelType)
	c.means(labelTypes, uint32(t.LabelType))
	c.words("Subchannels", "Subchannel", &t.Subchannels)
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

func (p *protection) describe(c *codec) {
	c.flag("Secondary (S)", &p.Secondary)
	c.flag("Protecting (P)", &p.Protecting)
	c.flag("Notification (N)", &p.Notification)
	c.flag("Operational (O)", &p.Operational)
	c.reserved(6)
	code(c, "Protection type", 6, protectionNames, &p.Type)
	c.reserved(10)
	whole(c, "Link flags", len(linkProtections), &p.LinkFlags)
	c.showFlags(linkProtections...)
	c.flag("In place (I)", &p.InPlace)
	c.flag("Required (R)", &p.Required)
	c.reserved(8)
	code(c, "Segment protection type", 6, protectionNames, &p.SegmentType)
	c.reserved(8)
	c.u8("Preemption priority", &p.PreemptionPriority) // RFC 9270 §6.3
}

// protectionAttribute is of RFC 8779 §2.8.
type protectionAttribute struct {
	TLVHeader
	Protection protection
}

func (t *protectionAttribute) describe(c *codec) { t.Protection.describe(c) }

// protectionHop is in a secondary route (RFC 4873 §4.1.1).
type protectionHop struct {
	SubobjectHeader
	CType      uint8
	Protection protection
}

func (s *protectionHop) describe(c *codec) {
	c.reserved(8)
	c.u8("C-Type", &s.CType)
	reset(c, &s.Protection)
	if s.CType == 2 && !c.variant(!c.more()) {
		s.Protection.describe(c)
	} else {
		c.remainder("Data")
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

func (s *LSPExclusion) describe(c *codec) {
	c.reserved(8)
	c.unassigned(8)
	c.text("Name", len(bytes.TrimRight(c.rest(), "\x00")), &s.Name)
	if c.variant(true) { // the sender chose how many NULs follow a name of this length
		c.tail("NULs")
	}
}

func (s *LSPExclusion) String() string { return string(appendQuoted([]byte("LSP "), s.Name)) }
