package analyze_test

import (
	"fmt"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// The speakers, and where LSPs end.
const (
	router     = "192.0.2.1"
	controller = "192.0.2.100"
	tail       = "192.0.2.9"
	elsewhere  = "192.0.2.77"
)

// The flags of SR-PCE-CAPABILITY, and the router's maximum SID depth.
const (
	unlimitedDepth = 1
	resolvesNAI    = 2
	sidDepth       = 3
)

func stateful() pcep.TLV { return pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate) }

func rsvpAndSR(flags, depth uint8) pcep.TLV {
	return pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(flags, depth))
}

func pccOpen() pcep.Message {
	return pcep.Open(stateful(), rsvpAndSR(0, sidDepth), pcep.AssociationTypes(1, 2), pcep.AssociationRange(2, 1000, 100))
}

func pceOpen() pcep.Message {
	return pcep.Open(stateful(), rsvpAndSR(unlimitedDepth, 0), pcep.AssociationTypes(1, 2), pcep.AssociationRange(2, 1000, 100))
}

// lsp is "lsp-N", a delegated RSVP LSP of tunnel 10 that is up on a route of its own.
func lsp(n uint32) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: n, Name: fmt.Sprint("lsp-", n), Flags: pcep.Delegate | pcep.Admin | pcep.Up,
		Source: router, Destination: tail, TunnelID: 10, LSPID: uint16(10 * n), Route: route(n),
	}
}

// route shares only the tail end with any other.
func route(n uint32) []pcep.Subobject {
	return pcep.Hops(fmt.Sprint("198.51.100.", n), fmt.Sprint("203.0.113.", n), tail)
}

// kept is an LSP that the PCC has not delegated.
func kept(n uint32) pcep.Tunnel { return lsp(n).Without(pcep.Delegate) }

// created is an LSP that a PCE initiated.
func created(n uint32) pcep.Tunnel { return lsp(n).With(pcep.Create) }

// removed is t as the report of its removal has it.
func removed(t pcep.Tunnel) pcep.Tunnel { return t.With(pcep.Remove).Without(pcep.Up).In() }

// sr is a segment-routed LSP.
func sr(n uint32, labels ...uint32) pcep.Tunnel {
	t := lsp(n).Via(pcep.Labels(labels...)...)
	t.SetupType = 1
	return t
}

// ppag is path protection group 7.
func ppag(tlvs ...pcep.TLV) pcep.Object { return pcep.Association(1, 7, router, tlvs...) }

// working and protecting are members of group 7, as 1+1.
func working(n uint32) pcep.Tunnel    { return lsp(n).In(ppag(pcep.Working(pcep.OnePlusOne))) }
func protecting(n uint32) pcep.Tunnel { return lsp(n).In(ppag(pcep.Protecting(pcep.OnePlusOne))) }

// oneOfN and forN are working and protection members of group 7, as 1:N.
func oneOfN(n uint32) pcep.Tunnel { return lsp(n).In(ppag(pcep.Working(pcep.OneToN))) }
func forN(n uint32) pcep.Tunnel   { return lsp(n).In(ppag(pcep.Protecting(pcep.OneToN))) }

// disjoint is disjointness group 9.
func disjoint(flags pcep.Disjointness, tlvs ...pcep.TLV) pcep.Object {
	return pcep.Association(2, 9, router, append([]pcep.TLV{pcep.DisjointConfiguration(flags)}, tlvs...)...)
}

func inTunnel(t pcep.Tunnel, tunnelID uint16) pcep.Tunnel { t.TunnelID = tunnelID; return t }

func asPath(t pcep.Tunnel, lspID uint16) pcep.Tunnel { t.LSPID = lspID; return t }

func between(t pcep.Tunnel, source, destination string) pcep.Tunnel {
	t.Source, t.Destination = source, destination
	return t
}

// unidentified is t without LSP-IDENTIFIERS or END-POINTS.
func unidentified(t pcep.Tunnel) pcep.Tunnel { return between(t, "", "") }

func withTLVs(t pcep.Tunnel, tlvs ...pcep.TLV) pcep.Tunnel { t.TLVs = tlvs; return t }

func followedBy(t pcep.Tunnel, objects ...pcep.Object) pcep.Tunnel { t.Attributes = objects; return t }

// lspObject and ero are parts of a report about lsp(n), for messages that are built by hand.
func lspObject(n uint32) pcep.Object {
	t := lsp(n)
	return pcep.LSP(n, t.Flags, pcep.Identifiers(router, tail, t.TunnelID, t.LSPID), pcep.Name(t.Name))
}

func ero(n uint32) pcep.Object { return pcep.ERO(route(n)...) }
func rro(n uint32) pcep.Object { return pcep.RRO(route(n)...) }

// target is the LSP object of a request about lsp(n).
func target(n uint32) pcep.Object { return pcep.LSP(n, pcep.Delegate|pcep.Admin) }

func endPoints() pcep.Object { return pcep.EndPoints(router, tail) }

func request(id uint32, constraints ...pcep.Object) pcep.Message {
	return pcep.Request(append([]pcep.Object{pcep.RP(id, 0), endPoints()}, constraints...)...)
}

func reply(id uint32) pcep.Message { return pcep.Reply(pcep.RP(id, 0), ero(1)) }

// pcerr is a PCErr that names no request.
func pcerr(errorType, value uint8) pcep.Message { return pcep.Error(pcep.Code(errorType, value)) }

// refusal is a PCErr about an SRP-ID.
func refusal(srpID uint32, errorType, value uint8) pcep.Message {
	return pcep.Error(pcep.SRP(srpID), pcep.Code(errorType, value))
}

// rejection is a PCErr about a Request-ID.
func rejection(requestID uint32, errorType, value uint8) pcep.Message {
	return pcep.Error(pcep.RP(requestID, 0).WithoutP(), pcep.Code(errorType, value))
}
