package track

import (
	"cmp"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Statement is what a message says of one member of a group.
type Statement struct {
	// Tunnel is set in a path protection or bidirectional group, and Protecting in the former.
	Tunnel
	Protecting bool
	// GoesFirst is the P flag of a disjoint group: it is for the others to avoid this one.
	GoesFirst bool
	// scheme is the protection type, or the flags of a disjoint or bidirectional group.
	scheme    uint8
	hasScheme bool
}

func statementOf(object *dissect.Association, t Tunnel) Statement {
	switch object.Type {
	case dissect.AssociationProtection:
		if tlv := dissect.FindTLV[*dissect.PathProtection](object.TLVs); tlv != nil {
			return Statement{Tunnel: t, Protecting: tlv.Protecting, scheme: uint8(tlv.Type), hasScheme: true}
		}
		return Statement{Tunnel: t}
	case dissect.AssociationDisjoint:
		if tlv := dissect.FindTLV[*dissect.DisjointnessConfiguration](object.TLVs); tlv != nil {
			return Statement{GoesFirst: tlv.ShortestPath, scheme: uint8(diversityOf(tlv.Disjointness)), hasScheme: true}
		}
	case dissect.AssociationSingleSided, dissect.AssociationDoubleSided:
		return bidirectionalStatement(object, t)
	}
	return Statement{}
}

func roleIn(object *dissect.Association) Trait {
	said := statementOf(object, Tunnel{})
	return said.Role()
}

// ProtectionType means something if a member of a path protection group has a Scheme.
func (s *Statement) ProtectionType() dissect.ProtectionType { return dissect.ProtectionType(s.scheme) }

// Diversity means something if a member of a disjoint group has a Scheme.
func (s *Statement) Diversity() Diversity { return Diversity(s.scheme) }

// End returns its Source or its Destination.
func (s *Statement) End(which Trait) Address {
	if which == Source {
		return s.Source
	}
	return s.Destination
}

// Role returns Working or Protecting.
func (s *Statement) Role() Trait {
	if s.Protecting {
		return Protecting
	}
	return Working
}

// A Trait is a role that a member may have, or something that it may state.
type Trait uint8

// The traits.
const (
	Working Trait = iota
	Protecting
	Scheme // the protection type, or the diversity
	TunnelID
	Source
	Destination
	traitCount
)

var traitNames = [traitCount]string{"working", "protection", "type", "Tunnel ID", "source", "destination"}

func (t Trait) String() string { return traitNames[t] }

// States reports whether the member has the trait.
func (s *Statement) States(t Trait) bool {
	switch t {
	case Working, Protecting:
		return s.Role() == t
	case Scheme:
		return s.hasScheme
	case TunnelID:
		return s.HasTunnelID
	case Source:
		return s.Source != Address{}
	}
	return s.Destination != Address{}
}

// Differs reports that both state the trait, and not alike.
func (s *Statement) Differs(other *Statement, t Trait) bool {
	if !s.States(t) || !other.States(t) {
		return false
	}
	switch t {
	case Scheme:
		return s.scheme != other.scheme
	case TunnelID:
		return s.TunnelID != other.TunnelID
	case Source:
		return s.Source != other.Source
	case Destination:
		return s.Destination != other.Destination
	}
	return false
}

// Diversity is the T, S, N and L flags of a disjoint group. It prints as "T+N".
type Diversity uint8

func diversityOf(flags dissect.Disjointness) (d Diversity) {
	for i, set := range [...]bool{flags.Strict, flags.SRLG, flags.Node, flags.Link} {
		if set {
			d |= 1 << i
		}
	}
	return d
}

// Flags returns it as it is decoded.
func (d Diversity) Flags() dissect.Disjointness {
	return dissect.Disjointness{Strict: d&1 != 0, SRLG: d&2 != 0, Node: d&4 != 0, Link: d&8 != 0}
}

func (d Diversity) String() string {
	var letters []string
	for i, letter := range "TSNL" {
		if d&(1<<i) != 0 {
			letters = append(letters, string(letter))
		}
	}
	return cmp.Or(strings.Join(letters, "+"), "none")
}
