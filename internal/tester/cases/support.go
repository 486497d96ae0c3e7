package cases

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// Code points far from any that are assigned, and an Enterprise Number for documentation (RFC 5612).
const (
	unknownMessage    dissect.MessageType     = 200
	unknownClass      dissect.ObjectClass     = 200
	unknownTLVType    dissect.TLVType         = 60000
	unknownGroupType  dissect.AssociationType = 40000
	unknownSetupType  dissect.SetupType       = 200
	exampleEnterprise dissect.Enterprise      = 32473
)

// Why a case is disruptive.
const (
	crashesFRR    = "It aborts FRR's pathd."
	touchesOthers = "It touches an LSP that the tester did not create."
)

// anyRefusal fails a lawful case whose only novelty must be ignored, once the device has accepted its twin.
var anyRefusal = ruleIDs{"error-reported"}

func raw(data ...byte) dissect.Undecoded { return dissect.Undecoded{Data: data} }

func unknownTLV() dissect.TLV {
	return &dissect.RawTLV{TLVHeader: dissect.TLVHeader{TLVType: unknownTLVType}, Undecoded: raw(1, 2, 3, 4)}
}

// ends returns the fields that say where a new LSP starts and ends.
func ends(e *trial.Entry) (source, destination *netip.Addr) {
	if e.Endpoints != nil {
		return &e.Endpoints.Source, &e.Endpoints.Destination
	}
	return &e.Identifiers().Sender, &e.Identifiers().Endpoint
}

// toElsewhere moves the end of a new LSP.
func toElsewhere(e *trial.Entry) {
	_, destination := ends(e)
	*destination = destination.Next()
	if last, ok := e.ERO.Subobjects[len(e.ERO.Subobjects)-1].(*dissect.PrefixHop); ok {
		last.Address = *destination
	}
}

// flawed returns an LSP to spoil, once the device has taken its lawful twin.
func flawed(t *trial.Trial, setup dissect.SetupType) *trial.Entry {
	t.Prove(setup)
	return t.NewOf(setup)
}

// onlyIntended leaves a report without the RRO, so that its fault is in the ERO alone.
func onlyIntended(e *trial.Entry) *trial.Entry {
	if e.RRO != nil {
		e.RRO, e.LSP.State = nil, dissect.StateGoingUp
	}
	return e
}

// withRoute spoils the ERO of an instantiation, or the RRO of a report.
func withRoute(e *trial.Entry, hops ...dissect.Subobject) *trial.Entry {
	if e.RRO == nil {
		return e.Via(hops...)
	}
	e.RRO.Subobjects = hops
	return e
}

// replaceTLV puts the TLV in place of those of its type.
func replaceTLV[T dissect.TLV](tlvs *[]dissect.TLV, tlv T) {
	*tlvs = append(trial.Remove[T](*tlvs), tlv)
}

func unchanged(trial.Offer) {}
