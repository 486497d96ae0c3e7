package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc8697 = document{"rfc8697", []*test{{
	Name: "4.1.1/type-list-twice", Title: "An Open with two ASSOC-Type-List TLVs", Breaks: "association-tlv-repeated",
	Run: func(t *trial.Trial) {
		t.Need(listsGroupTypes)
		t.ProvokeWithOpen(func(o trial.Offer) { o.TLVs = append(o.TLVs, dissect.FindTLV[*dissect.AssociationTypeList](o.TLVs)) })
	},
}, {
	Name: "5.1/range-twice", Title: "An Open with two OP-CONF-ASSOC-RANGE TLVs", Breaks: "association-tlv-repeated",
	Run: func(t *trial.Trial) { openWithRanges(t, ranges(0x8000, 0x100), ranges(0x9000, 0x100)) },
}, {
	Name: "5.1/range-from-zero", Title: "An operator-configured range that starts at 0", Breaks: "association-range-invalid",
	Run: func(t *trial.Trial) { openWithRanges(t, ranges(0, 0x100)) },
}, {
	Name: "5.1/range-empty", Title: "An operator-configured range of no ID", Breaks: "association-range-invalid",
	Run: func(t *trial.Trial) { openWithRanges(t, ranges(0x8000, 0)) },
}, {
	Name: "5.1/ranges-overlap", Title: "Two operator-configured ranges that overlap", Breaks: "association-range-invalid",
	Run: func(t *trial.Trial) { openWithRanges(t, ranges(0x8000, 0x100, 0x8080, 0x100)) },
}, {
	Name: "6.4/unknown-type", Title: "An instantiation in a group of an unknown type, which must be joined or refused", Only: pcc, MayRefuse: true,
	Run: func(t *trial.Trial) { t.Provoke(flawed(t, t.Setup()).In(group(t, unknownGroupType, 1))) },
}, {
	Name: "6.4/join-or-refuse", Title: "An instantiation in a path protection group, which must be joined or refused", Only: pcc, MayRefuse: true,
	Run: func(t *trial.Trial) { t.Provoke(flawed(t, preferRSVP(t)).In(protection(t, 1, onePlusOne, working))) },
}, {
	Name: "6.4/leave", Title: "An LSP leaves its group",
	Run: func(t *trial.Trial) {
		l := t.Establish(member(t, onePlusOne, working))
		t.Provoke(t.Change(l).In(leaving(protection(t, 1, onePlusOne, working))))
	},
}, {
	Name: "6.4/leave-unknown-group", Title: "An LSP leaves a group that does not exist", Breaks: "association-unknown",
	Run: func(t *trial.Trial) {
		l := t.Establish(member(t, onePlusOne, working))
		t.LetSettle()
		t.Provoke(t.Change(l).In(leaving(protection(t, 2, onePlusOne, working))))
	},
}}}

var listsGroupTypes = trial.Feature{Name: "association types", In: trial.Has[*dissect.AssociationTypeList]}

func groupsOf(kind dissect.AssociationType) trial.Feature {
	return trial.Feature{Name: "the association type " + kind.String(), In: func(o trial.Offer) bool { return o.Lists(kind) }}
}

// group returns the case's nth group. It is marked as mandatory, so that a device without RFC 8697 must say so.
func group(t *trial.Trial, kind dissect.AssociationType, n uint16, tlvs ...dissect.TLV) *dissect.Association {
	return &dissect.Association{ObjectHeader: trial.Mandatory(tlvs...), Type: kind, ID: t.GroupID(n), Source: t.Tester()}
}

func leaving(a *dissect.Association) *dissect.Association {
	a.Remove = true
	return a
}

// preferRSVP is for what was defined before segment routing.
func preferRSVP(t *trial.Trial) dissect.SetupType {
	if trial.SetupOf(dissect.SetupRSVP).In(t.Device()) {
		return dissect.SetupRSVP
	}
	return t.Setup()
}

// ranges takes pairs of a start and a count.
func ranges(bounds ...uint16) dissect.TLV {
	tlv := &dissect.AssociationRanges{}
	for i := 0; i < len(bounds); i += 2 {
		tlv.Ranges = append(tlv.Ranges, dissect.AssociationRange{Type: dissect.AssociationDisjoint, Start: bounds[i], Count: bounds[i+1]})
	}
	return tlv
}

func openWithRanges(t *trial.Trial, tlvs ...dissect.TLV) {
	t.Need(groupsOf(dissect.AssociationDisjoint))
	t.ProvokeWithOpen(func(o trial.Offer) { o.TLVs = append(o.TLVs, tlvs...) })
}
