package dissect

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// shape names the pieces of a message, with "!" after a malformed one.
func shape(v reflect.Value) string {
	var parts []string
	for i := range v.Len() {
		value := v.Index(i).Elem().Elem()
		text := value.Type().Name()
		if problem := value.FieldByName("Problem"); problem.IsValid() && problem.String() != "" {
			text += "!"
		}
		for _, name := range []string{"TLVs", "Subobjects"} {
			if inner := value.FieldByName(name); inner.IsValid() && inner.Len() > 0 {
				text += "(" + shape(inner) + ")"
			}
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

func TestFaults(t *testing.T) {
	ero, hop := inERO.with(), sub(1, a4, "2000")
	report := func(objects ...string) []byte { return msg(MessagePCRpt, objects...) }
	var d Decoder
	for _, c := range []struct {
		data         []byte
		shape, fault string
	}{
		{nil, "", "0: the message has 0 bytes, and its header alone takes 4"},
		{unhex("2002"), "", "0: the message has 2 bytes, and its header alone takes 4"},
		{unhex("400a0008" + ero), "ERO", "0: the message has version 2, and PCEP has only version 1"},
		{unhex("200a0040" + ero), "ERO", "2: the message has 8 bytes, and its header claims 64"},
		{unhex("200a0008" + ero + "ffff"), "ERO", "2: the message has 10 bytes, and its header claims 8"},
		{unhex("20020000"), "", "2: the message has 4 bytes, and its header claims 0"},
		{msg(MessageOpen, obj(1, 1, "401e7801", tlv(16, "00000001"))), "RawObject!", "4: OPEN object has version 2, and PCEP has only version 1"},

		{report(ero, "2010"), "ERO RawObject!", "8: LSP object is cut short: its header takes 4 bytes, with only 2 left"},
		{report("20100000", ero), "RawObject!", "4: LSP object has length 0, less than its own header"},
		{report(ero, "c8100040 00000000"), "ERO RawObject!", "8: object of class 200 claims 60 bytes after its header, with only 4 left"},
		{report(obj(34, 1, "00000001 01"), ero), "RawObject! ERO", "4: VENDOR-INFORMATION object has length 9, which is not a multiple of 4"},
		{report(obj(34, 1, "00000001 01"), "000000", ero), "RawObject! ERO", "4: VENDOR-INFORMATION object has length 9, which is not a multiple of 4"},
		{report(obj(33, 1, "00000000"), ero), "RawObject! ERO", "4: SRP object has 4 bytes after its header, and its layout needs 8"},
		{report(obj(4, 1, a6, b6), ero), "RawObject! ERO", "4: END-POINTS object has 32 bytes after its header, and its layout takes only 8"},
		{report(obj(1, 1)), "RawObject!", "4: OPEN object has 0 bytes after its header, and its layout needs 4"},

		{report(inLSP.with(tlv(17, "41"), "03e70028 41414141"), ero), "LSP(SymbolicPathName RawTLV!) ERO", "20: TLV 999 claims 40 bytes after its header, with only 4 left"},
		{report(inLSP.with(tlv(18, a4, a4, a4), tlv(17, "41"))), "LSP(RawTLV! SymbolicPathName)", "12: IPV4-LSP-IDENTIFIERS TLV has 12 bytes after its header, and its layout needs 16"},
		{report(inLSP.with(tlv(7, "01"))), "LSP(RawTLV!)", "12: VENDOR-INFORMATION TLV has 1 byte after its header, and its layout needs 4"},
		{report(inLSP.with("ffe10028")), "LSP(RawTLV!)", "12: TLV 65505 claims 40 bytes after its header, with only 0 left"},
		{report(inOpen.with(tlv(35, "000100"))), "Open(RawTLV!)", "12: ASSOC-TYPE-LIST TLV has 3 bytes after its header, and its layout needs 4"},
		{report(inOpen.with(tlv(34, "00000009 0001"))), "Open(RawTLV!)", "12: PATH-SETUP-TYPE-CAPABILITY TLV has 6 bytes after its header, and its layout needs 13"},
		{report(inOpen.with(tlv(34, "00000001 01000000 001a0000"))), "Open(SetupTypeCapability(RawTLV!))", "24: SR-PCE-CAPABILITY TLV has 0 bytes after its header, and its layout needs 4"},

		{report(inERO.with(hop, "01000000"), ero), "ERO(PrefixHop RawSubobject!) ERO", "16: IPv4 subobject has length 0, less than its own header"},
		{report(inERO.with("01200000")), "ERO(RawSubobject!)", "8: IPv4 subobject claims 30 bytes after its header, with only 2 left"},
		{report(inERO.with(sub(99, a4), "0000", hop)), "ERO(RawSubobject! PrefixHop)", "8: subobject 99 has length 6, which is not a multiple of 4"},
		{report(inERO.with(sub(1, a6, "8000"), hop)), "ERO(RawSubobject! PrefixHop)", "8: IPv4 subobject has 18 bytes after its header, and its layout takes only 6"},
		{report(inIRO.with(sub(33, "0000 01100000"), hop)), "IRO(Exclusions(RawSubobject!) PrefixHop)", "12: IPv4 subobject claims 14 bytes after its header, with only 2 left"},
		{report(inERO.with(sub(36, "0001 03e8a000"))), "ERO(RawSubobject!)", "8: SR subobject has NAI type 0, which means no NAI, and its F flag is not set"},
		{report(inERO.with(sub(36, "1001 03e8a000"))), "ERO(RawSubobject!)", "8: SR subobject has 6 bytes after its header, and its layout needs 10"},
		{report(inERO.with(sub(36, "1009 03e8a000", a4))), "ERO(RawSubobject!)", "8: SR subobject has 10 bytes after its header, and its layout takes only 6"},
		{report(inERO.with(sub(40, "2005 00000000", a6, a4, "00000000"))), "ERO(RawSubobject!)", "8: SRv6 subobject gives the structure of a SID that is absent"},
	} {
		checkInvariants(t, &d, c.data)
		m := Decode(c.data)
		var faults []string
		for _, f := range m.Faults {
			faults = append(faults, fmt.Sprintf("%d: %s", f.Offset, f.Problem))
		}
		if got := shape(reflect.ValueOf(m.Objects)); got != c.shape || strings.Join(faults, "; ") != c.fault {
			t.Errorf("%x:\n got %s, %q\nwant %s, %q", c.data, got, faults, c.shape, c.fault)
		}
	}
}

func TestQuirks(t *testing.T) {
	var d Decoder
	for _, c := range []struct {
		data []byte
		want []Quirk
	}{
		{unhex("21020004"), []Quirk{{Kind: ReservedSet, Span: Span{0, 1}, Within: "common header"}}},
		{unhex("20140004"), []Quirk{{Kind: PreStandard, Span: Span{1, 1}, Within: "common header", Dialect: "OpenDaylight", Subject: "message type 20"}}},
		{msg(MessagePCRpt, inLSP.with("11000000")), []Quirk{{Kind: SwappedCode, Span: Span{12, 2}, Within: "LSP", Subject: "TLV type", Meant: "SYMBOLIC-PATH-NAME"}}},
		{msg(MessagePCRpt, obj(5, 1, "bf800000")), []Quirk{{Kind: ImplausibleFloat, Span: Span{8, 4}, Within: "BANDWIDTH", Subject: "Bandwidth"}}},
		{msg(20, inERO.with()), nil},
		{msg(MessagePCRpt, "07140004"), []Quirk{{Kind: ReservedSet, Span: Span{5, 1}, Within: "ERO"}}},
		{msg(MessagePCRpt, inLSP.with("00110001 41000100")), []Quirk{{Kind: PaddingSet, Span: Span{17, 3}, Within: "LSP"}}},
		{msg(MessagePCRpt, inERO.with(sub(1, a4, "2001"))), []Quirk{{Kind: ReservedSet, Span: Span{15, 1}, Within: "IPv4"}}},
		{msg(MessagePCRpt, obj(44, 1, "00000001 00010000 00000001")), []Quirk{{Kind: ReservedSet, Span: Span{12, 2}, Within: "CCI"}, {Kind: ReservedSet, Span: Span{18, 2}, Within: "CCI"}}},
		{msg(MessagePCRpt, obj(34, 1, "00000009 00020001 41ffffff")), nil},
		{msg(MessagePCReq, inXRO.with(sub(11, "0000 41"), "000000", sub(32, "0001"))), nil},
	} {
		checkInvariants(t, &d, c.data)
		if m := Decode(c.data); !slices.Equal(m.Quirks, c.want) || len(m.Faults) > 0 {
			t.Errorf("%x: quirks %v and faults %v, want %v", c.data, m.Quirks, m.Faults, c.want)
		}
	}
}

func TestHeadersAndSpans(t *testing.T) {
	data := unhex("200a0024 20130014 00003019 00110005 6c73702d33000000 0710000c 8108c0000201 2000")
	m := Decode(data)
	clear(data) // the message must not share it
	lsp, ero := m.Reports[0].LSP, m.Reports[0].ERO
	if h := lsp.Header(); h.Span != (Span{4, 20}) || h.Class != ClassLSP || h.ObjectType != 1 || !h.Process || !h.Ignore || ero.Process {
		t.Errorf("LSP header is %+v", h)
	}
	if h := *lsp.TLVs[0].Header(); h != (TLVHeader{Span: Span{12, 9}, TLVType: 17}) || string(m.Bytes(h.Span)) != "\x00\x11\x00\x05lsp-3" {
		t.Errorf("TLV header is %+v", h)
	}
	if h := *ero.Subobjects[0].Header(); h != (SubobjectHeader{Span: Span{28, 8}, SubobjectType: 1, Loose: true}) {
		t.Errorf("subobject header is %+v", h)
	}

	_, fields := new(Decoder).DecodeFields(m.Raw)
	for name, want := range map[string]Span{"PLSP-ID": {8, 3}, "Delegate (D)": {11, 1}, "Name": {16, 5}, "Loose (L)": {28, 1}, "Address": {30, 4}} {
		if got := fields[slices.IndexFunc(fields, func(f Field) bool { return f.Name == name })].Span; got != want {
			t.Errorf("%s is at %v, want %v", name, got, want)
		}
	}
}

func TestWrongFixedLengthNamesItsTLV(t *testing.T) {
	for tlvType, home := range map[uint16]host{
		55: inLSP, 57: inAssociation(6), 59: inAssociation(6), 60: inOpen, 61: inPathAttrib,
		66: inLSPA, 67: inLSP, 68: inLSP, 69: inLSP, 70: inLSP, 71: inOpen,
	} {
		for _, length := range []int{0, 2, 12} {
			faults := Decode(msg(MessagePCRpt, home.with(tlv(tlvType, strings.Repeat("00", length))))).Faults
			if len(faults) != 1 || faults[0].Class != home.class || faults[0].TLV == nil || faults[0].TLV.TLVType != TLVType(tlvType) {
				t.Errorf("TLV %d of length %d: faults %v", tlvType, length, faults)
			}
		}
	}
}

func TestMalformedSRv6HopKeepsItsFlags(t *testing.T) {
	faults := Decode(msg(MessagePCUpd, inERO.with(sub(40, "4004 00000000", a6), sub(36, "1001 03e8a000")))).Faults
	want := SRv6Hop{SubobjectHeader: SubobjectHeader{Span: Span{8, 24}, SubobjectType: 40}, NAIType: 4, HasStructure: true}
	if hop, ok := faults[0].Subobject.SRv6Flags(); !ok || hop != want {
		t.Errorf("got %#v, %t", hop, ok)
	}
	if _, ok := faults[1].Subobject.SRv6Flags(); ok {
		t.Error("an SR hop has SRv6 flags")
	}
}
