package pcepext

import (
	"slices"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// Policy returns an SR Policy association with its extended ID (RFC 9862 §4.4).
// To be lawful it needs a CandidatePath among the TLVs.
func Policy(headend string, color uint32, endpoint string, tlvs ...pcep.TLV) pcep.Object {
	return pcep.Association(6, 1, headend, append([]pcep.TLV{PolicyID(color, endpoint)}, tlvs...)...)
}

// PolicyID returns the Extended Association ID TLV of an SR Policy.
func PolicyID(color uint32, endpoint string) pcep.TLV {
	return pcep.ExtendedID(policyID(color, endpoint))
}

func policyID(color uint32, endpoint string) []byte {
	return append(words(color), addresses(endpoint)...)
}

// PolicyName returns an SRPOLICY-POL-NAME TLV.
func PolicyName(name string) pcep.TLV { return pcep.RawTLV(56, []byte(name)) }

// The protocol origins of a candidate path.
const (
	FromPCEP          = 10
	FromBGP           = 20
	FromConfiguration = 30
)

// CandidatePath returns an SRPOLICY-CPATH-ID TLV.
func CandidatePath(origin uint8, as uint32, originator string, discriminator uint32) pcep.TLV {
	address := addresses(originator)
	return pcep.RawTLV(57, slices.Concat(words(uint32(origin)<<24, as), make([]byte, 16-len(address)), address, words(discriminator)))
}

// CandidatePathName returns an SRPOLICY-CPATH-NAME TLV.
func CandidatePathName(name string) pcep.TLV { return pcep.RawTLV(58, []byte(name)) }

// Preference returns an SRPOLICY-CPATH-PREFERENCE TLV.
func Preference(preference uint32) pcep.TLV { return pcep.RawTLV(59, words(preference)) }

// Color returns a COLOR TLV (RFC 9863 §3.2).
func Color(color uint32) pcep.TLV { return pcep.RawTLV(67, words(color)) }

// ComputationPriority returns a COMPUTATION-PRIORITY TLV.
func ComputationPriority(priority uint8) pcep.TLV { return pcep.RawTLV(68, []byte{priority, 0, 0, 0}) }

// ExplicitNull returns an EXPLICIT-NULL-LABEL-POLICY TLV.
func ExplicitNull(policy uint8) pcep.TLV { return pcep.RawTLV(69, []byte{policy, 0, 0, 0}) }

// Invalidation returns an INVALIDATION TLV.
func Invalidation(dropping, dropEnabled bool) pcep.TLV {
	return pcep.RawTLV(70, words(bit(dropping)<<24|bit(dropEnabled)<<16))
}

// The flags of PolicyCapability.
const (
	PolicyPriority     = 0x01
	PolicyExplicitNull = 0x02
	PolicyInvalidation = 0x04
	PolicyStateless    = 0x10
)

// PolicyCapability returns an SRPOLICY-CAPABILITY TLV.
func PolicyCapability(flags uint32) pcep.TLV { return pcep.RawTLV(71, words(flags)) }

// CiscoPolicy returns the VENDOR-INFORMATION object in which Cisco describes a policy.
func CiscoPolicy(color uint32, name string, preference uint32) pcep.Object {
	return pcep.Vendor(9, slices.Concat(pcep.RawTLV(1, words(color)), pcep.RawTLV(2, []byte(name+"\x00")), pcep.RawTLV(3, words(preference))))
}

// JuniperPolicy returns an association of type 65505. The path is a CandidatePath.
func JuniperPolicy(headend string, color uint32, endpoint string, path pcep.TLV, preference uint32) pcep.Object {
	return pcep.Association(65505, 0, headend,
		pcep.RawTLV(65507, policyID(color, endpoint)), pcep.RawTLV(65508, path[4:]), pcep.RawTLV(65509, words(preference)))
}

// FRRPolicy returns an association of type 65535. The path is a CandidatePath.
func FRRPolicy(headend string, color uint32, endpoint, name string, path pcep.TLV, preference uint32) pcep.Object {
	return pcep.Association(65535, 1, headend,
		pcep.RawTLV(60, policyID(color, endpoint)), pcep.RawTLV(61, []byte(name)), pcep.RawTLV(62, path[4:]), pcep.RawTLV(63, words(preference)))
}
