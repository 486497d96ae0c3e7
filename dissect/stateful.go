package dissect

import (
	"fmt"
	"net/netip"
)

// LSP identifies an LSP and gives its state (RFC 8231 §7.3).
type LSP struct {
	ObjectHeader
	PLSPID                                          PLSPID
	Delegate, Sync, Remove, Administrative, Create  bool
	P2MP, Fragmented, EROCompression, PCEAllocation bool
	State                                           OperationalState
}

func (o *LSP) describe(c *codec) {
	number(c, "PLSP-ID", 20, &o.PLSPID)
	c.flag("PCE allocation (P)", &o.PCEAllocation)
	c.flag("ERO compression (E)", &o.EROCompression)
	c.flag("Fragmented (F)", &o.Fragmented)
	c.flag("P2MP (N)", &o.P2MP)
	c.flag("Create (C)", &o.Create)
	code(c, "Operational (O)", 3, stateNames, &o.State)
	c.flag("Administrative (A)", &o.Administrative)
	c.flag("Remove (R)", &o.Remove)
	c.flag("Sync (S)", &o.Sync)
	c.flag("Delegate (D)", &o.Delegate)
	c.tlvs(&o.TLVs)
}

// SRP ties a PCE's request to the PCC's answers (RFC 8231 §7.2).
type SRP struct {
	ObjectHeader
	Remove, ControlRequest bool
	ID                     uint32
}

func (o *SRP) describe(c *codec) {
	c.unassigned(30)
	c.flag("Control request (C)", &o.ControlRequest)
	c.flag("Remove (R)", &o.Remove)
	c.u32("SRP-ID", &o.ID)
	c.tlvs(&o.TLVs)
}

// StatefulCapability is the STATEFUL-PCE-CAPABILITY TLV (RFC 8231 §7.1.1).
type StatefulCapability struct {
	TLVHeader
	Update, IncludeDBVersion, Instantiation          bool
	TriggeredResync, DeltaSync, TriggeredInitialSync bool
	P2MP, P2MPUpdate, P2MPInstantiation              bool
	Scheduling, PeriodicScheduling                   bool
	Color, PathModification, StrictPath, Relax       bool
}

func (t *StatefulCapability) describe(c *codec) {
	c.unassignedAbove(17, 15)
	c.flag("Relax (R)", &t.Relax)
	c.flag("Strict path", &t.StrictPath)
	c.flag("Path modification", &t.PathModification)
	c.flag("Color", &t.Color)
	c.flag("Periodic scheduling (PD)", &t.PeriodicScheduling)
	c.flag("Scheduling (B)", &t.Scheduling)
	c.flag("P2MP instantiation (P)", &t.P2MPInstantiation)
	c.flag("P2MP update (M)", &t.P2MPUpdate)
	c.flag("P2MP (N)", &t.P2MP)
	c.flag("Triggered initial sync (F)", &t.TriggeredInitialSync)
	c.flag("Delta sync (D)", &t.DeltaSync)
	c.flag("Triggered resync (T)", &t.TriggeredResync)
	c.flag("Instantiation (I)", &t.Instantiation)
	c.flag("Include DB version (S)", &t.IncludeDBVersion)
	c.flag("Update (U)", &t.Update)
}

// SymbolicPathName is an LSP's name, as it came (RFC 8231 §7.3.2).
type SymbolicPathName struct {
	TLVHeader
	Name []byte
}

func (t *SymbolicPathName) describe(c *codec) { c.text("Name", c.left(), &t.Name) }

// LSPIdentifiers is the IPV4- or IPV6-LSP-IDENTIFIERS TLV (RFC 8231 §7.3.1).
type LSPIdentifiers struct {
	TLVHeader
	Sender                     netip.Addr
	LSPID, TunnelID            uint16
	ExtendedTunnelID, Endpoint netip.Addr
}

func (t *LSPIdentifiers) describe(c *codec) {
	c.address("Sender", c.layout.size, &t.Sender)
	c.u16("LSP ID", &t.LSPID)
	c.u16("Tunnel ID", &t.TunnelID)
	c.address("Extended tunnel ID", c.layout.size, &t.ExtendedTunnelID)
	c.address("Endpoint", c.layout.size, &t.Endpoint)
}

// LSPErrorCode says why an LSP failed (RFC 8231 §7.3.3).
type LSPErrorCode struct {
	TLVHeader
	Code LSPError
}

func (t *LSPErrorCode) describe(c *codec) { code(c, "Code", 32, registeredLSPErrors, &t.Code) }

// RSVPErrorSpec carries the error that signalling met (RFC 8231 §7.3.4).
type RSVPErrorSpec struct {
	TLVHeader
	// Data is the whole RSVP object. The other fields are set if it is an ERROR_SPEC.
	// If Node is set they are encoded over Data, which may then be empty.
	Data  []byte
	Node  netip.Addr
	Code  uint8
	Value uint16
}

const rsvpErrorSpec = 6

var rsvpErrorClasses = listed(map[uint32]string{rsvpErrorSpec: "ERROR_SPEC", 194: "USER_ERROR_SPEC"})

func (t *RSVPErrorSpec) describe(c *codec) {
	decoded(c, t, RSVPErrorSpec{Data: c.rest()})
	if c.encoding {
		c.lay(t.object())
	}
	header := c.peek(32)
	class, cType := header>>8&0xff, header&0xff
	if int(header>>16) != c.left() || !rsvpErrorClasses.has(class) || c.encoding && !t.Node.IsValid() {
		c.showBytes("Data")
		return
	}
	c.showNumber("Length", 16)
	c.showCode("Class", 8, rsvpErrorClasses)
	c.showNumber("C-Type", 8)
	if class == rsvpErrorSpec && 1 <= cType && cType <= 4 { // RFC 3473 §8.2.1
		size := ipv4
		if cType%2 == 0 {
			size = ipv6
		}
		c.address("Error node", size, &t.Node)
		flags := c.peek(8)
		quantity(c, "Flags", 8, Hexadecimal, &flags)
		code(c, "Error code", 8, registeredRSVPErrors, &t.Code)
		c.u16("Error value", &t.Value)
		c.means(registeredRSVPErrorValues, t.valueKey())
	}
	if c.more() {
		c.showBytes("Data")
	}
}

// object returns Data or, in its absence, a blank ERROR_SPEC for Node (RFC 2205 §A.5).
func (t *RSVPErrorSpec) object() []byte {
	if len(t.Data) > 0 || !t.Node.IsValid() {
		return t.Data
	}
	blank := make([]byte, 8+t.Node.BitLen()/8)
	blank[1], blank[2], blank[3] = byte(len(blank)), rsvpErrorSpec, 1
	if t.Node.Is6() {
		blank[3] = 2
	}
	return blank
}

func (t *RSVPErrorSpec) valueKey() uint32 { return uint32(t.Code)<<16 | uint32(t.Value) }

// String gives "RSVP error 24/5 (Routing Problem: No route available toward destination) at 192.0.2.7".
func (t *RSVPErrorSpec) String() string {
	if !t.Node.IsValid() {
		return "an RSVP error of a form that is not standard"
	}
	text := fmt.Sprintf("RSVP error %d/%d", t.Code, t.Value)
	if code, value := registeredRSVPErrors.name(uint32(t.Code)), registeredRSVPErrorValues.name(t.valueKey()); value != "" {
		text += " (" + code + ": " + value + ")"
	} else if code != "" {
		text += " (" + code + ")"
	}
	if t.Node.IsUnspecified() {
		return text
	}
	return text + " at " + t.Node.String()
}

// LSPDBVersion is the version of a PCC's LSP database (RFC 8232 §3.3.1).
type LSPDBVersion struct {
	TLVHeader
	Version uint64
}

func (t *LSPDBVersion) describe(c *codec) { c.u64("Version", &t.Version) }

// SpeakerEntityID names a speaker across changes of address (RFC 8232 §3.3.2).
type SpeakerEntityID struct {
	TLVHeader
	ID []byte
}

func (t *SpeakerEntityID) describe(c *codec) { c.text("ID", c.left(), &t.ID) }
