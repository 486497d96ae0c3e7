package track

import "github.com/pcepdump/pcepdump/dissect"

// BidirectionalAssociated is an ASSOCIATION object of a bidirectional group (RFC 9059).
type BidirectionalAssociated Associated

// JoinedBidirectional is a Joined of such a group.
type JoinedBidirectional struct{ *Joined }

func isBidirectional(t dissect.AssociationType) bool {
	return t == dissect.AssociationSingleSided || t == dissect.AssociationDoubleSided
}

// IsBidirectional reports that the group is single-sided or double-sided bidirectional.
func (k GroupKey) IsBidirectional() bool { return isBidirectional(k.Type) }

// The scheme of a member of a bidirectional group.
const (
	reverseFlag uint8 = 1 << iota
	coRoutedFlag
)

// bidirectionalStatement takes a member without the TLV for forward and not co-routed (RFC 9059 §4.2).
func bidirectionalStatement(object *dissect.Association, t Tunnel) Statement {
	said := Statement{Tunnel: t, hasScheme: true}
	if tlv := dissect.FindTLV[*dissect.Bidirectional](object.TLVs); tlv != nil {
		if tlv.Reverse {
			said.scheme |= reverseFlag
		}
		if tlv.CoRouted {
			said.scheme |= coRoutedFlag
		}
	}
	return said
}

// A Direction is the role of a member of a bidirectional group, as its own router sees it.
type Direction string

// The directions.
const (
	Forward Direction = "forward"
	Reverse Direction = "reverse"
)

// Direction means something in a bidirectional group.
func (s *Statement) Direction() Direction {
	if s.scheme&reverseFlag != 0 {
		return Reverse
	}
	return Forward
}

// CoRouted means something in a bidirectional group.
func (s *Statement) CoRouted() bool { return s.scheme&coRoutedFlag != 0 }

// tunnelMemberships is Memberships for the groups whose members state their Tunnel.
func (l *LSP) tunnelMemberships(yield func(*Member) bool) {
	for m := range l.ProtectionMemberships {
		if !yield(m) {
			return
		}
	}
	for m := range l.OtherMemberships {
		if m.Group.Key.IsBidirectional() && !yield(m) {
			return
		}
	}
}

func (l *LSP) isSingleSided() bool {
	for m := range l.OtherMemberships {
		if m.Group.Key.Type == dissect.AssociationSingleSided {
			return true
		}
	}
	return false
}

// OutlivedSession reports that the entry synchronizes a group which the session before had.
func (j JoinedBidirectional) OutlivedSession() bool {
	if j.Kind != Report || !j.LSP.Sync {
		return false
	}
	before := j.Table.Previous()
	return before != nil && before.PeekGroup(j.Key) != nil
}

// WasMember reports that the LSP has been reported in the group, so that this is a change.
func (j JoinedBidirectional) WasMember() bool {
	return j.Kind != Instantiation && j.Table.places(j.Known, j.Key, false) != places{}
}

// OtherGroup returns a second bidirectional group of the joining path: one that stands
// earlier in the entry, or one that was reported and that the entry does not change,
// of which it returns the membership too.
func (j JoinedBidirectional) OtherGroup() (key GroupKey, reported *Member, found bool) {
	if j.object == nil {
		return GroupKey{}, nil, false
	}
	for _, a := range j.groups.list[:min(maxOtherGroups, len(j.groups.list))] {
		if a.Object == j.object {
			break
		}
		if a.Key.IsBidirectional() && a.Key != j.Key && !a.Leaves {
			return a.Key, nil, true
		}
	}
	if j.Known != nil && j.Kind != Instantiation {
		for m := range j.Known.OtherMemberships {
			if m.Group.Key.IsBidirectional() && j.standsElsewhere(m) {
				return m.Group.Key, m, true
			}
		}
	}
	return GroupKey{}, nil, false
}
