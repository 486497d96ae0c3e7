package dissect

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// flagFields puts each registry's flags, as hex digits, where they go.
var flagFields = map[string]struct {
	width  int
	object func(flags string) string
}{
	"rp-object":                  {32, func(f string) string { return obj(2, 1, f, "00000001") }},
	"no-path-object-flag-field":  {16, func(f string) string { return obj(3, 1, "00", f, "00") }},
	"metric-object-flag-field":   {8, func(f string) string { return obj(6, 1, "0000", f, "01 00000000") }},
	"lspa-object-flag-field":     {8, func(f string) string { return obj(9, 1, a4, a4, a4, "0707", f, "00") }},
	"svec-object-flag-field":     {24, func(f string) string { return obj(11, 1, "00", f) }},
	"xro-flag-field":             {16, func(f string) string { return obj(17, 1, "0000", f) }},
	"monitoring-object":          {24, func(f string) string { return obj(19, 1, "00", f, "00000001") }},
	"proc-time-object":           {16, func(f string) string { return obj(26, 1, "0000", f, a4, a6) }},
	"lsp-object-flag-field":      {12, func(f string) string { return obj(32, 1, "00001", f) }},
	"srp-object-flag-field":      {32, func(f string) string { return obj(33, 1, f, "00000001") }},
	"association-flag-field":     {16, func(f string) string { return obj(40, 1, "0000", f, "00010001", a4) }},
	"s2ls-object-flag-field":     {32, func(f string) string { return obj(41, 1, f) }},
	"wa-object-flag-field":       {16, func(f string) string { return obj(42, 1, "0000", f) }},
	"flowspec-object-flag-field": {8, func(f string) string { return obj(43, 1, "00000001 0001 00", f) }},
	"bpi-object-flag-field":      {8, func(f string) string { return obj(46, 1, "00000001 000000", f, a4, b4) }},

	"inter-layer-object-path-property-bits": {32, func(f string) string { return obj(36, 1, f) }},
	"cci-object-flag-field-mpls-label":      {16, func(f string) string { return obj(44, 1, "00000001 0000", f, "00000000") }},

	"no-path-vector-tlv":                               {32, flagsIn(1, "", "")},
	"wavelength-allocation-tlv-flag-field":             {16, flagsIn(10, "0000", "01000000"+a4+"00000004")},
	"h-pce-capability-tlv-flag-field":                  {32, flagsIn(13, "", "")},
	"h-pce-flag-tlv-flag-field":                        {32, flagsIn(15, "", "")},
	"stateful-pce-capability-tlv-flag-field":           {32, flagsIn(16, "", "")},
	"pcecc-capability":                                 {32, flagsIn(34, "00000001 02000000 00010004", "")},
	"sr-capability-flag-field":                         {8, flagsIn(34, "00000001 01000000 001a0004 0000", "00")},
	"srv6-capability-flag-field":                       {16, flagsIn(34, "00000001 03000000 001b0004 0000", "")},
	"path-protection-association-group-tlv-flag-field": {32, flagsIn(38, "", "")},
	"gmpls-capability-tlv-flag-field":                  {32, flagsIn(45, "", "")},
	"disjointness-configuration-tlv-flag-field":        {32, flagsIn(46, "", "")},
	"schedule-tlvs-flag-field":                         {8, flagsIn(49, "", "000000"+a4+a4+a4)},
	"bidirectional-lsp-association-group":              {32, flagsIn(54, "", "")},
	"te-path-binding-tlv-flags":                        {8, flagsIn(55, "00", "0000")},
	"lsp-extended-flag-tlv-flags":                      {32, flagsIn(64, "", "")},

	"sr-policy-capability-tlv-flag-field":        {32, flagsIn(71, "", "")},
	"sr-policy-invalidation-operational-flags":   {8, flagsIn(70, "", "000000")},
	"sr-policy-invalidation-configuration-flags": {8, flagsIn(70, "00", "0000")},
	"flags-multipath-cap-tlv":                    {16, flagsIn(60, "0004", "")},
	"flags-path-attrib-object":                   {32, func(f string) string { return obj(45, 1, f, "00000001") }},
	"flags-multipath-oppdir-path-tlv":            {16, func(f string) string { return inPathAttrib.with(tlv(63, "0000", f, "00000002")) }},
	"flags-multipath-forward-class-tlv":          {32, func(f string) string { return inPathAttrib.with(tlv(76, f)) }},

	// An unassigned NAI type takes any length, so no flag makes these malformed.
	"sr-ero-flag-field":   {12, func(f string) string { return inERO.with(sub(36, "f", f, a4)) }},
	"srv6-ero-flag-field": {12, func(f string) string { return inERO.with(sub(40, "f", f, "00000000", a6)) }},
}

func flagsIn(tlvType uint16, before, after string) func(string) string {
	return func(flags string) string { return inOpen.with(tlv(tlvType, before, flags, after)) }
}

// flagsOfRawPieces belong to the exceptions of TestEveryRegisteredPieceIsTyped.
var flagsOfRawPieces = []string{"path-modification-"}

func TestEveryRegisteredFlagHasAField(t *testing.T) {
	for id, flags := range registeredFlags {
		place, ok := flagFields[id]
		if !ok {
			if len(flags) > 0 && !slices.ContainsFunc(flagsOfRawPieces, func(prefix string) bool { return strings.HasPrefix(id, prefix) }) {
				t.Errorf("nothing decodes the registry %s", id)
			}
			continue
		}
		decode := func(value uint32) (*Message, string) {
			m, fields := new(Decoder).DecodeFields(msg(MessagePCRpt, place.object(fmt.Sprintf("%0*x", place.width/4, value))))
			return m, outline(fields, children(fields, -1)[1])
		}
		_, none := decode(0)
		for bit := range uint32(place.width) {
			mask := uint32(1) << (uint32(place.width) - 1 - bit)
			m, shown := decode(mask)
			unknown := strings.Contains(shown, "unassigned_flags=") || strings.Contains(shown, "reserved=")
			wantQuirk := unknown && id != "rp-object"
			if shown == none || unknown == flags.has(bit) || len(m.Faults) > 0 || (len(m.Quirks) > 0) != wantQuirk {
				t.Errorf("%s, bit %d (%s): %s, faults %v, quirks %v", id, bit, flags.name(bit), shown, m.Faults, m.Quirks)
			}
			if unknown && !showsBits(shown, "(unassigned_flags|reserved)", mask) {
				t.Errorf("%s: %#x is not shown in its place: %s", id, mask, shown)
			}
		}
	}
}

// These flags are RSVP's, so no PCEP registry covers them.
func TestOtherFlagsOfRecordedHopsShowInPlace(t *testing.T) {
	for _, test := range []struct {
		hop  string
		want uint32
	}{
		{sub(1, a4, "20 40"), 0x40},
		{sub(1, a4, "20 c1"), 0xc0},
		{sub(2, a6, "80 80"), 0x80},
		{sub(4, "40 00", a4, "00000001"), 0x40},
		{sub(3, "02 01 00000010"), 0x02},
		{sub(3, "ff 01 00000010"), 0x7e},
	} {
		_, fields := new(Decoder).DecodeFields(msg(MessagePCRpt, inRRO.with(test.hop)))
		if shown := outline(fields, children(fields, -1)[1]); !showsBits(shown, "other_flags", test.want) {
			t.Errorf("%s: want other flags %#x in %s", test.hop, test.want, shown)
		}
	}
}

func showsBits(outline, keyPattern string, bits uint32) bool {
	return regexp.MustCompile(fmt.Sprintf(`%s=%#x\b`, keyPattern, bits)).MatchString(outline)
}
