package track

import (
	"cmp"
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
)

// A CandidatePath is an LSP's place in an SR Policy (RFC 9256 §2.2).
type CandidatePath struct {
	Policy           PolicyKey
	PolicyName, Name string
	// ID is zero if none was stated.
	ID         CandidateID
	Preference uint32
	Encoding   PolicyEncoding
	// Dropping says that it is invalid, and discards its traffic (RFC 9862 §5.2.3).
	Dropping bool
	// assumed says that it is from before a gap, or from an update whose answer did not repeat it.
	assumed bool
	// groupType is that of its association, if it has one.
	groupType dissect.AssociationType
}

// Exists reports that the LSP is in a policy.
func (c *CandidatePath) Exists() bool { return c.Encoding != 0 }

// A CandidateID tells the paths of a policy apart (RFC 9862 §4.2).
type CandidateID struct {
	Originator        Address
	AS, Discriminator uint32
	Origin            uint8
}

// A PolicyEncoding is how a message says that an LSP is in a policy.
type PolicyEncoding uint8

// The encodings. Of several in one entry, the last in this list counts.
const (
	ByVendorInformation  PolicyEncoding = iota + 1 // Cisco's
	ByPrivateAssociation                           // Juniper's, or that of FRR's library
	ByAssociation                                  // RFC 9862
)

// defaultPreference is that of a path which states none (RFC 9256 §2.7).
const defaultPreference = 100

func isPolicy(object *dissect.Association) bool {
	return object.Type == dissect.AssociationSRPolicy || dissect.FindTLV[*dissect.PolicyID](object.TLVs) != nil
}

// CandidateOf returns what an ASSOCIATION object says. It does not exist unless that names a policy.
func CandidateOf(object *dissect.Association) CandidatePath {
	return candidateLike(object, &noSteering.Candidate)
}

// candidateLike is CandidateOf that reuses the names of another.
func candidateLike(object *dissect.Association, before *CandidatePath) (c CandidatePath) {
	var color uint32
	var endpoint netip.Addr
	if tlv := dissect.FindTLV[*dissect.PolicyID](object.TLVs); tlv != nil {
		c.Encoding, color, endpoint = ByPrivateAssociation, tlv.Color, tlv.Endpoint
	} else if tlv := dissect.FindTLV[*dissect.ExtendedAssociationID](object.TLVs); tlv != nil && tlv.Endpoint.IsValid() {
		c.Encoding, color, endpoint = ByAssociation, tlv.Color, tlv.Endpoint
	} else {
		return c
	}
	c.Policy, c.Preference = PolicyKey{AddressOf(object.Source), endpoint.As16(), color}, defaultPreference
	c.groupType = object.Type
	c.readTLVs(object.TLVs, before)
	return c
}

func (c *CandidatePath) readTLVs(tlvs []dissect.TLV, before *CandidatePath) {
	for i := len(tlvs) - 1; i >= 0; i-- { // the first of a type counts (RFC 9862 §4.5)
		switch tlv := tlvs[i].(type) {
		case *dissect.PolicyName:
			c.PolicyName = textLike(tlv.Name, before.PolicyName)
		case *dissect.CandidatePathName:
			c.Name = textLike(tlv.Name, before.Name)
		case *dissect.CandidatePathID:
			c.ID = CandidateID{AddressOf(tlv.Originator), tlv.OriginatorAS, tlv.Discriminator, tlv.ProtocolOrigin}
		case *dissect.Preference:
			c.Preference = tlv.Preference
		}
	}
}

// textLike allocates only for text that has changed.
func textLike(text []byte, before string) string {
	if string(text) == before {
		return before
	}
	return string(text)
}

// readCandidate follows RFC 8697 §6.1: an LSP stays in its policy until it leaves by the R flag.
func (e *StatefulEntry) readCandidate() {
	stated, after := &e.stated.Candidate, &e.steering.Candidate
	e.readVendorPolicy()
	for i := range e.groups.list {
		a := &e.groups.list[i]
		c := candidateLike(a.Object, after)
		switch {
		case a.Leaves && after.isLeftBy(a, &c):
			*after = CandidatePath{}
		case !a.Leaves && c.Encoding > stated.Encoding:
			*stated = c
		}
	}
	if stated.Exists() && (stated.Encoding >= after.Encoding || e.steering.Requested || after.assumed && stated.Policy != after.Policy) {
		c := *stated
		if c.Policy == after.Policy {
			c.PolicyName, c.Name = cmp.Or(c.PolicyName, after.PolicyName), cmp.Or(c.Name, after.Name)
			if !after.assumed && !e.steering.Requested {
				c.ID = cmp.Or(c.ID, after.ID)
			}
		}
		e.trustReport()
		*after = c
	}
	if e.Kind == Report && after.Exists() {
		tlv := dissect.FindTLV[*dissect.Invalidation](e.LSP.TLVs)
		after.Dropping = tlv != nil && tlv.Dropping
	}
}

// isLeftBy reports that the R flag of an association, which says what is in named, ends it.
func (c *CandidatePath) isLeftBy(a *Association, named *CandidatePath) bool {
	if named.Exists() && a.Key.ID != AllGroups {
		return named.Policy == c.Policy
	}
	// Colour and end point are no part of a private group's identity, so they may be left out.
	return a.Key.Type == c.groupType && a.Key.Source == c.Policy.HeadEnd && (a.Key.ID == AllGroups || c.Encoding == ByPrivateAssociation)
}

// readVendorPolicy reads Cisco's encoding, in which the LSP's own ends are the policy's.
func (e *StatefulEntry) readVendorPolicy() {
	before := &e.steering.Candidate
	c := CandidatePath{Preference: defaultPreference}
	if before.Encoding == ByVendorInformation && !e.steering.Requested {
		c = *before // an update may have the preference alone
	}
	found := false
	read := func(contents []dissect.TLV) {
		found = found || len(contents) > 0
		if color := dissect.FindTLV[*dissect.Color](contents); color != nil {
			c.Encoding, c.Policy.Color = ByVendorInformation, color.Color
		}
		c.readTLVs(contents, before)
	}
	for _, object := range e.Vendor {
		read(object.Contents)
	}
	for _, tlv := range e.LSP.TLVs {
		if vendor, ok := tlv.(*dissect.VendorInformationTLV); ok {
			read(vendor.Contents)
		}
	}
	if !found || !c.Exists() {
		return
	}
	var known *LSP
	if e.Label.ID != 0 {
		known = e.Known
	}
	ends := e.proposedTunnel(known)
	c.Policy.HeadEnd, c.Policy.Endpoint = cmp.Or(ends.Source, c.Policy.HeadEnd), cmp.Or(ends.Destination, c.Policy.Endpoint)
	// A Tunnel does not tell 0.0.0.0 from ::, so the head-end's family decides.
	if c.Policy.Endpoint == (Address{}) && !c.Policy.HeadEnd.Addr().Is6() {
		c.Policy.Endpoint = netip.IPv4Unspecified().As16()
	}
	c.assumed = false
	e.stated.Candidate = c
}
