package track

import (
	"encoding/binary"
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
)

// A GroupKey identifies an association group (RFC 8697 §6.1.4). It prints as "group 7".
type GroupKey struct {
	Source Address
	// extra is empty, or a byte that says if a global source follows, and then the extended ID.
	extra string
	Type  dissect.AssociationType
	ID    uint16
}

// AllGroups is the ID that, with the R flag, means every group of a type and source.
const AllGroups = 0xffff

const globalSourceSize = 4

// groupKeyOf reuses the memory of the key that the LSP has, if it is the same. l may be nil.
func groupKeyOf(object *dissect.Association, l *LSP) GroupKey {
	key := GroupKey{Source: AddressOf(object.Source), Type: object.Type, ID: object.ID}
	var global, extended []byte
	if tlv := dissect.FindTLV[*dissect.GlobalAssociationSource](object.TLVs); tlv != nil {
		global = binary.BigEndian.AppendUint32(make([]byte, 0, globalSourceSize), tlv.Source)
	}
	if tlv := dissect.FindTLV[*dissect.ExtendedAssociationID](object.TLVs); tlv != nil {
		extended = tlv.ID
	}
	if len(global)+len(extended) == 0 {
		return key
	}
	if l != nil && l.memberships != nil {
		held := l.memberships.Group.Key
		if g, x := held.Extras(); g == string(global) && x == string(extended) {
			key.extra = held.extra
			return key
		}
	}
	return key.With(string(global), string(extended))
}

// With returns the key with the bytes of a global source and of an extended ID. Either may be empty.
func (k GroupKey) With(globalSource, extendedID string) GroupKey {
	switch {
	case globalSource != "":
		k.extra = "\x01" + globalSource + extendedID
	case extendedID != "":
		k.extra = "\x00" + extendedID
	}
	return k
}

// Extras returns what With was given.
func (k GroupKey) Extras() (globalSource, extendedID string) {
	switch {
	case k.extra == "":
		return "", ""
	case k.extra[0] == 1:
		return k.extra[1 : 1+globalSourceSize], k.extra[1+globalSourceSize:]
	}
	return "", k.extra[1:]
}

// Covers reports whether the R flag on k takes an LSP out of the other group.
func (k GroupKey) Covers(other GroupKey) bool {
	return k == other || k.ID == AllGroups && k.Type == other.Type && k.Source == other.Source
}

func (k GroupKey) allOfSource() GroupKey {
	return GroupKey{Source: k.Source, Type: k.Type, ID: AllGroups}
}

func (k GroupKey) isProtection() bool { return k.Type == dissect.AssociationProtection }

func (k GroupKey) String() string { return fmt.Sprintf("group %d", k.ID) }
