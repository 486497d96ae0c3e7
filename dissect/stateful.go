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

func (o *LSP) decode(r *reader) {
	o.PLSPID = PLSPID(r.number("PLSP-ID", 20))
	o.PCEAllocation = r.flag("PCE allocation (P)")
	o.EROCompression = r.flag("ERO compression (E)")
	o.Fragmented = r.flag("Fragmented (F)")
	o.P2MP = r.flag("P2MP (N)")
	o.Create = r.flag("Create (C)")
	o.State = OperationalState(r.code("Operational (O)", 3, stateNames))
	o.Administrative = r.flag("Administrative (A)")
	o.Remove = r.flag("Remove (R)")
	o.Sync = r.flag("Sync (S)")
	o.Delegate = r.flag("Delegate (D)")
	o.TLVs = r.tlvs(o.TLVs)
}

// SRP ties a PCE's request to the PCC's answers (RFC 8231 §7.2).
type SRP struct {
	ObjectHeader
	Remove, ControlRequest bool
	ID                     uint32
}

func (o *SRP) decode(r *reader) {
	r.unassigned(30)
	o.ControlRequest = r.flag("Control request (C)")
	o.Remove = r.flag("Remove (R)")
	o.ID = r.u32("SRP-ID")
	o.TLVs = r.tlvs(o.TLVs)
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

func (t *StatefulCapability) decode(r *reader) {
	r.unassignedAbove(17, 15)
	t.Relax = r.flag("Relax (R)")
	t.StrictPath = r.flag("Strict path")
	t.PathModification = r.flag("Path modification")
	t.Color = r.flag("Color")
	t.PeriodicScheduling = r.flag("Periodic scheduling (PD)")
	t.Scheduling = r.flag("Scheduling (B)")
	t.P2MPInstantiation = r.flag("P2MP instantiation (P)")
	t.P2MPUpdate = r.flag("P2MP update (M)")
	t.P2MP = r.flag("P2MP (N)")
	t.TriggeredInitialSync = r.flag("Triggered initial sync (F)")
	t.DeltaSync = r.flag("Delta sync (D)")
	t.TriggeredResync = r.flag("Triggered resync (T)")
	t.Instantiation = r.flag("Instantiation (I)")
	t.IncludeDBVersion = r.flag("Include DB version (S)")
	t.Update = r.flag("Update (U)")
}

// SymbolicPathName is an LSP's name, as it came (RFC 8231 §7.3.2).
type SymbolicPathName struct {
	TLVHeader
	Name []byte
}

func (t *SymbolicPathName) decode(r *reader) { t.Name = r.text("Name", r.left()) }

// LSPIdentifiers is the IPV4- or IPV6-LSP-IDENTIFIERS TLV (RFC 8231 §7.3.1).
type LSPIdentifiers struct {
	TLVHeader
	Sender                     netip.Addr
	LSPID, TunnelID            uint16
	ExtendedTunnelID, Endpoint netip.Addr
}

func (t *LSPIdentifiers) decode(r *reader) {
	t.Sender = r.address("Sender", r.layout.size)
	t.LSPID = r.u16("LSP ID")
	t.TunnelID = r.u16("Tunnel ID")
	t.ExtendedTunnelID = r.address("Extended tunnel ID", r.layout.size)
	t.Endpoint = r.address("Endpoint", r.layout.size)
}

// LSPErrorCode says why an LSP failed (RFC 8231 §7.3.3).
type LSPErrorCode struct {
	TLVHeader
	Code LSPError
}

func (t *LSPErrorCode) decode(r *reader) { t.Code = LSPError(r.code("Code", 32, registeredLSPErrors)) }

// RSVPErrorSpec carries the error that signalling met (RFC 8231 §7.3.4).
type RSVPErrorSpec struct {
	TLVHeader
	// Data is the whole RSVP object. The other fields are set if it is an ERROR_SPEC.
	Data  []byte
	Node  netip.Addr
	Code  uint8
	Value uint16
}

var rsvpErrorClasses = listed(map[uint32]string{6: "ERROR_SPEC", 194: "USER_ERROR_SPEC"})

func (t *RSVPErrorSpec) decode(r *reader) {
	const errorSpec = 6
	*t = RSVPErrorSpec{Data: r.rest()}
	header := r.peek(32)
	class, cType := header>>8&0xff, header&0xff
	if int(header>>16) != r.left() || !rsvpErrorClasses.has(class) {
		r.bytes("Data", r.left())
		return
	}
	r.u16("Length")
	r.code("Class", 8, rsvpErrorClasses)
	r.u8("C-Type")
	if class == errorSpec && 1 <= cType && cType <= 4 { // RFC 3473 §8.2.1
		size := ipv4
		if cType%2 == 0 {
			size = ipv6
		}
		t.Node = r.address("Error node", size)
		r.quantity("Flags", 8, Hexadecimal)
		t.Code = uint8(r.code("Error code", 8, registeredRSVPErrors))
		t.Value = r.u16("Error value")
		r.means(registeredRSVPErrorValues, t.valueKey())
	}
	r.remainder("Data")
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

func (t *LSPDBVersion) decode(r *reader) { t.Version = r.u64("Version") }

// SpeakerEntityID names a speaker across changes of address (RFC 8232 §3.3.2).
type SpeakerEntityID struct {
	TLVHeader
	ID []byte
}

func (t *SpeakerEntityID) decode(r *reader) { t.ID = r.text("ID", r.left()) }
