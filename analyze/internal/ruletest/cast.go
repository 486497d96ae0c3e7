package ruletest

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// The speakers, and where LSPs end.
const (
	Router     = "192.0.2.1"
	Controller = "192.0.2.100"
	Tail       = "192.0.2.9"
	Elsewhere  = "192.0.2.77"
)

// The flags of SR-PCE-CAPABILITY, and the router's maximum SID depth.
const (
	UnlimitedDepth = 1
	ResolvesNAI    = 2
	SIDDepth       = 3
)

// The R and O flags of the RP object, and the B and C flags of METRIC.
const (
	Reoptimization = 0x08
	LooseAllowed   = 0x20
	MetricBound    = 1
	MetricComputed = 2
)

// TEMetric is the METRIC type of the TE metric.
const TEMetric = 2

// SRLGFlag is the RP flag that these tests choose to ask for SRLGs: bit 8, which is unassigned.
const SRLGFlag = 1 << 23

// Stateful is STATEFUL-PCE-CAPABILITY with the U and I flags.
func Stateful() pcep.TLV { return pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate) }

// RSVPAndSR offers both setup types, with these flags and this SID depth for SR.
func RSVPAndSR(flags, depth uint8) pcep.TLV {
	return pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(flags, depth))
}

// PCCOpen is the router's Open, with every capability and a limit of SIDDepth.
func PCCOpen() pcep.Message {
	return pcep.Open(Stateful(), RSVPAndSR(0, SIDDepth), pcep.AssociationTypes(1, 2), pcep.AssociationRange(2, 1000, 100))
}

// PCEOpen is the controller's Open, with every capability.
func PCEOpen() pcep.Message {
	return pcep.Open(Stateful(), RSVPAndSR(UnlimitedDepth, 0), pcep.AssociationTypes(1, 2), pcep.AssociationRange(2, 1000, 100))
}

// LSP is "lsp-N", a delegated RSVP LSP of tunnel 10 that is up on a route of its own.
func LSP(n uint32) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: n, Name: fmt.Sprint("lsp-", n), Flags: pcep.Delegate | pcep.Admin | pcep.Up,
		Source: Router, Destination: Tail, TunnelID: 10, LSPID: uint16(10 * n), Route: Route(n),
	}
}

// Route shares only the tail end with any other.
func Route(n uint32) []pcep.Subobject {
	return pcep.Hops(fmt.Sprint("198.51.100.", n), fmt.Sprint("203.0.113.", n), Tail)
}

// Kept is an LSP that the PCC has not delegated.
func Kept(n uint32) pcep.Tunnel { return LSP(n).Without(pcep.Delegate) }

// Created is an LSP that a PCE initiated.
func Created(n uint32) pcep.Tunnel { return LSP(n).With(pcep.Create) }

// Orphan is a PCE-initiated LSP that no PCE controls.
func Orphan(n uint32) pcep.Tunnel { return Created(n).Without(pcep.Delegate) }

// Removed is t as the report of its removal has it.
func Removed(t pcep.Tunnel) pcep.Tunnel { return t.With(pcep.Remove).Without(pcep.Up).In() }

// SR is a segment-routed LSP.
func SR(n uint32, labels ...uint32) pcep.Tunnel {
	t := LSP(n).Via(pcep.Labels(labels...)...)
	t.SetupType = 1
	return t
}

// PPAG is path protection group 7.
func PPAG(tlvs ...pcep.TLV) pcep.Object { return pcep.Association(1, 7, Router, tlvs...) }

// OtherPPAG is path protection group 8.
func OtherPPAG(tlvs ...pcep.TLV) pcep.Object { return pcep.Association(1, 8, Router, tlvs...) }

// Working is a working member of group 7, as 1+1.
func Working(n uint32) pcep.Tunnel { return LSP(n).In(PPAG(pcep.Working(pcep.OnePlusOne))) }

// Protecting is a protection member of group 7, as 1+1.
func Protecting(n uint32) pcep.Tunnel { return LSP(n).In(PPAG(pcep.Protecting(pcep.OnePlusOne))) }

// OneOfN is a working member of group 7, as 1:N.
func OneOfN(n uint32) pcep.Tunnel { return LSP(n).In(PPAG(pcep.Working(pcep.OneToN))) }

// ForN is a protection member of group 7, as 1:N.
func ForN(n uint32) pcep.Tunnel { return LSP(n).In(PPAG(pcep.Protecting(pcep.OneToN))) }

// Disjoint is disjointness group 9.
func Disjoint(flags pcep.Disjointness, tlvs ...pcep.TLV) pcep.Object {
	return pcep.Association(2, 9, Router, append([]pcep.TLV{pcep.DisjointConfiguration(flags)}, tlvs...)...)
}

// InTunnel is t with another Tunnel ID.
func InTunnel(t pcep.Tunnel, tunnelID uint16) pcep.Tunnel { t.TunnelID = tunnelID; return t }

// AsPath is t with another LSP ID.
func AsPath(t pcep.Tunnel, lspID uint16) pcep.Tunnel { t.LSPID = lspID; return t }

// Between is t with other end points.
func Between(t pcep.Tunnel, source, destination string) pcep.Tunnel {
	t.Source, t.Destination = source, destination
	return t
}

// Unidentified is t without LSP-IDENTIFIERS or END-POINTS.
func Unidentified(t pcep.Tunnel) pcep.Tunnel { return Between(t, "", "") }

// WithTLVs is t with these TLVs in its LSP object.
func WithTLVs(t pcep.Tunnel, tlvs ...pcep.TLV) pcep.Tunnel { t.TLVs = tlvs; return t }

// FollowedBy is t with these objects after its path.
func FollowedBy(t pcep.Tunnel, objects ...pcep.Object) pcep.Tunnel { t.Attributes = objects; return t }

// LSPObject is the LSP object of a report about LSP(n), for messages that are built by hand.
func LSPObject(n uint32) pcep.Object {
	t := LSP(n)
	return pcep.LSP(n, t.Flags, pcep.Identifiers(Router, Tail, t.TunnelID, t.LSPID), pcep.Name(t.Name))
}

// ERO is Route(n) as an explicit route.
func ERO(n uint32) pcep.Object { return pcep.ERO(Route(n)...) }

// RRO is Route(n) as a recorded route.
func RRO(n uint32) pcep.Object { return pcep.RRO(Route(n)...) }

// Target is the LSP object of a request about LSP(n).
func Target(n uint32) pcep.Object { return pcep.LSP(n, pcep.Delegate|pcep.Admin) }

// EndPoints is END-POINTS from Router to Tail.
func EndPoints() pcep.Object { return pcep.EndPoints(Router, Tail) }

// Request is a PCReq for a path from Router to Tail.
func Request(id uint32, constraints ...pcep.Object) pcep.Message {
	return pcep.Request(append([]pcep.Object{pcep.RP(id, 0), EndPoints()}, constraints...)...)
}

// Reply is a PCRep that gives Route(1).
func Reply(id uint32) pcep.Message { return pcep.Reply(pcep.RP(id, 0), ERO(1)) }

// PCErr is a PCErr that names no request.
func PCErr(errorType, value uint8) pcep.Message { return pcep.Error(pcep.Code(errorType, value)) }

// Refusal is a PCErr about an SRP-ID.
func Refusal(srpID uint32, errorType, value uint8) pcep.Message {
	return pcep.Error(pcep.SRP(srpID), pcep.Code(errorType, value))
}

// Rejection is a PCErr about a Request-ID.
func Rejection(requestID uint32, errorType, value uint8) pcep.Message {
	return pcep.Error(pcep.RP(requestID, 0).WithoutP(), pcep.Code(errorType, value))
}

// VendorObject is VENDOR-INFORMATION with the enterprise number that is kept for examples.
func VendorObject() pcep.Object { return pcep.Vendor(32473, []byte("data")) }

// TLSHello is a TLS record with a handshake message of this type, which has one cipher suite and no extensions.
func TLSHello(handshakeType byte, version uint16, choices ...byte) pcep.Message {
	body := slices.Concat([]byte{byte(version >> 8), byte(version)}, make([]byte, 32), []byte{0}, choices)
	return append(pcep.Message{22, 3, 1, 0, byte(4 + len(body)), handshakeType, 0, 0, byte(len(body))}, body...)
}
