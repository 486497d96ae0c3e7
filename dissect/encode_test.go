package dissect

import (
	"bytes"
	"encoding"
	"io/fs"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
)

var (
	_ encoding.BinaryAppender  = (*Message)(nil)
	_ encoding.BinaryMarshaler = (*Message)(nil)

	addressA4, addressB4 = netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")
	addressA6, addressB6 = netip.MustParseAddr("2001:db8::1"), netip.MustParseAddr("2001:db8::2")
)

func checkEncoding(t *testing.T, m *Message, want []byte) {
	t.Helper()
	if got, err := m.MarshalBinary(); !bytes.Equal(got, want) {
		t.Errorf("error %v\n got %x\nwant %x", err, got, want)
	}
}

// Each bit is either in a field, or reserved, or changes the layout. The vectors
// cover every layout, as TestEveryLayoutHasAVector shows.
func TestEveryBitOfEveryLayoutSurvives(t *testing.T) {
	var d Decoder
	for _, v := range allVectors() {
		data := v.message()
		checkEncoding(t, d.Decode(data), data)
		for bit := 0; bit < 8*len(data) && !t.Failed(); bit++ {
			data[bit/8] ^= 1 << (bit % 8)
			if m := d.Decode(data); len(m.Faults) == 0 {
				checkEncoding(t, m, data)
			}
			data[bit/8] ^= 1 << (bit % 8)
		}
	}
}

func TestUnusualFormsSurvive(t *testing.T) {
	for name, object := range map[string]string{
		"padding set":                 inLSP.with("0011 0001 61 010203"),
		"list's padding counted":      inOpen.with(tlv(35, "0001 0007"), tlv(35, "0001 0000")),
		"setup types, counted":        inOpen.with(tlv(34, "00000001 01 000700")),
		"setup types, half counted":   inOpen.with("0022 0006 00000001 01 09 0807"),
		"last sub-TLV, uncounted":     inOpen.with("0022 000d 00000001 01000000 0063 0001 61 010203"),
		"last sub-TLV, counted":       inOpen.with(tlv(34, "00000001 01000000 0063 0001 61 010203")),
		"vendor's TLV, uncounted":     inLSP.with("0007 000a 00000009 0002 0002 6100 0000"),
		"further flags":               inLSP.with(tlv(64, "80000000 00000000"), tlv(64, "80000000 00000100")),
		"exclusion, then padding":     inXRO.with(sub(11, "0000 61"), "000000"),
		"exclusions without padding":  inXRO.with(sub(11, "0000 61"), sub(11, "0000 610000")),
		"exclusion with many NULs":    inXRO.with(sub(11, "0000 61000000 00000000")),
		"SR hop's extension":          inERO.with(sub(36, "0809 03e8a000 01020304")),
		"unknown NAI":                 inERO.with(sub(36, "9001 03e8a000 01020304")),
		"unknown route distinguisher": inFlowSpec.with(tlv(52, tlv(256, "0009 010203040506"))),
	} {
		t.Run(name, func(t *testing.T) {
			data := msg(MessagePCRpt, object)
			if faults := Decode(data).Faults; len(faults) > 0 {
				t.Fatal(faults)
			}
			checkInvariants(t, new(Decoder), data)
		})
	}
}

func TestCapturedMessagesSurvive(t *testing.T) {
	for _, root := range []string{"../fixtures", "../../shared"} {
		t.Run(filepath.Base(root), func(t *testing.T) {
			if _, err := os.Stat(root); err != nil {
				t.Skip("the shared captures are not on this machine")
			}
			messages := capturedMessages(t, root)
			if len(messages) == 0 {
				t.Fatal("no messages")
			}
			t.Logf("%d different messages", len(messages))
			for _, d := range []*Decoder{{}, {DeferHops: true}} {
				for data := range messages {
					if m := d.Decode([]byte(data)); len(m.Faults) == 0 {
						checkEncoding(t, m, []byte(data))
					}
				}
			}
		})
	}
}

func capturedMessages(t *testing.T, root string) map[string]bool {
	messages := map[string]bool{}
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, _ fs.DirEntry, err error) error {
		if strings.Contains(path, ".pcap") || strings.Contains(path, "logs/") {
			// Some files are damaged on purpose. What they yield before that still counts.
			found, _ := MessagesIn(t.Context(), filepath.Join(root, path))
			for _, data := range found {
				messages[string(data)] = true
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return messages
}

// rebuilt copies what a program could write in a literal, without any Span. Unless
// codes is set, it leaves out the class and type of all but raw pieces.
func rebuilt(v reflect.Value, codes bool) reflect.Value {
	built := reflect.New(v.Type()).Elem()
	switch {
	case v.IsZero() || v.Type() == reflect.TypeFor[Span]():
	case v.Kind() == reflect.Interface:
		built.Set(rebuilt(v.Elem(), codes))
	case v.Kind() == reflect.Pointer:
		built.Set(rebuilt(v.Elem(), codes || strings.HasPrefix(v.Elem().Type().Name(), "Raw")).Addr())
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			built.Set(reflect.Append(built, rebuilt(v.Index(i), codes)))
		}
	case v.Kind() == reflect.Struct && v.Type() != reflect.TypeFor[netip.Addr]():
		for i := range v.NumField() {
			field := v.Type().Field(i)
			isCode := strings.HasSuffix(v.Type().Name(), "Header") && (field.Name == "Class" || strings.HasSuffix(field.Name, "Type"))
			if field.IsExported() && (codes || !isCode) {
				built.Field(i).Set(rebuilt(v.Field(i), codes))
			}
		}
	default:
		built.Set(v)
	}
	return built
}

func TestEveryLayoutFromScratch(t *testing.T) {
	exact := map[int]bool{} // by pool
	for _, v := range allVectors() {
		var d Decoder
		m := d.Decode(v.message())
		for _, codes := range []bool{false, true} {
			object := rebuilt(reflect.ValueOf(m.Objects[0]), codes).Interface().(Object)
			if class := m.Objects[0].Header().Class; class == ClassSRRO || class == ClassServerIndication {
				object.Header().Class = class // their Go types stand first for another class
			}
			data, err := (&Message{Type: m.Type, Objects: []Object{object}}).MarshalBinary()
			if err != nil {
				t.Errorf("%s: %v", v.name, err)
				continue
			}
			// Without its code a piece may take another layout of its type, and holds the same.
			got, want := dump(reflect.ValueOf(Decode(data).Objects), false), dump(reflect.ValueOf(m.Objects), false)
			if got != want && want != "[LSP{TLVs:[PathBinding{Type:9}] PLSPID:1}]" { // whose value has no field
				t.Errorf("%s, codes %t:\n got %s\nwant %s", v.name, codes, got, want)
			}
			for index, p := range d.codec.pools.byLayout {
				exact[index] = exact[index] || len(p.slots) > 0 && bytes.Equal(data, m.Raw)
			}
		}
	}
	for _, s := range spaces() {
		for _, l := range s.table.rows() {
			if !exact[l.pool] {
				t.Errorf("%s: %s (%d) is never built as its vector has it", s.title, l.name, l.code)
			}
		}
	}
}

func withTLVs(tlvs ...TLV) ObjectHeader { return ObjectHeader{TLVs: tlvs} }
func eroOf(hops ...Subobject) *ERO      { return &ERO{Subobjects: hops} }

func TestBuilding(t *testing.T) {
	for _, c := range []struct {
		object Object
		want   string
	}{
		{&Open{Keepalive: 30, DeadTimer: 120, SessionID: 1}, inOpen.with()},
		{&Open{Version: 2}, obj(1, 1, "40000000")},
		{&Open{ObjectHeader: withTLVs(&SetupTypeCapability{Types: []SetupType{1}}, &SRCapability{MSD: 4})},
			obj(1, 1, "20000000", tlv(34, "00000001 01"), tlv(26, "00000004"))},
		{&SRP{ID: 1, ObjectHeader: ObjectHeader{Process: true}}, "2112000c 00000000 00000001"},
		{&Endpoints{Source: addressA4, Destination: addressB4}, obj(4, 1, a4, b4)},
		{&Endpoints{Source: addressA6, Destination: addressB6}, obj(4, 2, a6, b6)},
		{&Endpoints{Destination: addressB6}, obj(4, 2, strings.Repeat("00", 16), b6)},
		{&Bandwidth{BytesPerSecond: 1e6}, obj(5, 1, megabyte)},
		{&Bandwidth{BytesPerSecond: 1e6, ObjectHeader: ObjectHeader{ObjectType: 2}}, obj(5, 2, megabyte)},
		{&RP{Flags: 1 << 31, Loose: true, RequestID: 1}, obj(2, 1, "80000020 00000001")},
		{&VendorInformation{Enterprise: 1, Data: []byte{7}}, obj(34, 1, "00000001 07000000")},
		{&LSP{PLSPID: 1, ObjectHeader: withTLVs(&RSVPErrorSpec{Node: addressA4, Code: 24, Value: 5})}, inLSP.with(tlv(21, "000c0601", a4, "00180005"))},
		{&Association{Type: 6, ID: 1, Source: addressA4, ObjectHeader: withTLVs(&ExtendedAssociationID{Color: 7, Endpoint: addressB6})},
			inAssociation(6).with(tlv(31, "00000007", b6))},
		{&Association{Type: associationJuniper, ID: 1, Source: addressA4, ObjectHeader: withTLVs(&PolicyID{Color: 7, Endpoint: addressB4})},
			inAssociation(associationJuniper).with(tlv(65507, "00000007", b4))},
		{eroOf(&SRHop{NoNAI: true, MPLS: true, SID: 16010 << 12}, &PrefixHop{Address: addressA6, PrefixLength: 128, SubobjectHeader: SubobjectHeader{Loose: true}}),
			inERO.with(sub(36, "0009 03e8a000"), sub(0x82, a6, "8000"))},
		{&XRO{Subobjects: []Subobject{&SRLGHop{IDs: []uint32{7}}, &LSPExclusion{Name: []byte("a")}}}, inXRO.with(sub(34, "00000007 0002"), sub(11, "0000 61000000"))},

		{&RawObject{ObjectHeader{Class: 200, ObjectType: 3}, Undecoded{Data: []byte{1}}}, "c8300005 01"},
		{&LSP{PLSPID: 1, ObjectHeader: withTLVs(&RawTLV{TLVHeader{TLVType: 18}, Undecoded{Data: []byte{1}}})}, inLSP.with(tlv(18, "01"))},
		{eroOf(&RawSubobject{SubobjectHeader{SubobjectType: 1}, Undecoded{Data: []byte{1}}}), inERO.with(sub(1, "01"), "00")},
	} {
		checkEncoding(t, &Message{Type: MessagePCRpt, Objects: []Object{c.object}}, msg(MessagePCRpt, c.want))
	}
}

func TestChangingAField(t *testing.T) {
	for name, c := range map[string]struct {
		before, after string
		change        func(Object)
	}{
		"reserved bits stay": {obj(33, 1, "80000001 00000001"), obj(33, 1, "80000000 00000009"),
			func(o Object) { o.(*SRP).Remove, o.(*SRP).ID = false, 9 }},
		"a flag overrides the whole word": {obj(2, 1, "80000060 00000001"), obj(2, 1, "80000040 00000001"),
			func(o Object) { o.(*RP).Loose = false }},
		"a longer name moves what follows": {inLSP.with(tlv(17, "61"), tlv(28, "ff000001")), inLSP.with(tlv(17, ascii("longer")), tlv(28, "ff000001")),
			func(o Object) { o.Header().TLVs[0].(*SymbolicPathName).Name = []byte("longer") }},
		"a shorter name is padded with zeros": {inLSP.with("0011 0003 616263 ff"), inLSP.with(tlv(17, "61")),
			func(o Object) { o.Header().TLVs[0].(*SymbolicPathName).Name = []byte("a") }},
		"a shorter list does not count its padding": {inOpen.with(tlv(34, "00000004 00010203")), inOpen.with(tlv(34, "00000001 01")),
			func(o Object) { o.Header().TLVs[0].(*SetupTypeCapability).Types = []SetupType{1} }},
		"a hop loses its NAI and keeps its extension": {inERO.with(sub(36, "1801 03e8a000", a4, "01020304")), inERO.with(sub(36, "1809 03e8a000 01020304")),
			func(o Object) { o.(*ERO).Hops()[0].(*SRHop).NoNAI = true }},
		"a deferred hop": {inERO.with(sub(1, a4, "2000")), inERO.with(sub(1, b4, "2000")),
			func(o Object) { o.(*ERO).Hops()[0].(*PrefixHop).Address = addressB4 }},
		"a vendor's TLV": {obj(34, 1, "00000009", tlv(1, "00000001")), obj(34, 1, "00000009", tlv(1, "00000002")),
			func(o Object) { o.(*VendorInformation).Contents[0].(*Color).Color = 2 }},
	} {
		t.Run(name, func(t *testing.T) {
			m := (&Decoder{DeferHops: true}).Decode(msg(MessagePCRpt, c.before))
			c.change(m.Objects[0])
			checkEncoding(t, m, msg(MessagePCRpt, c.after))
			// It is the same at another place in another message.
			checkEncoding(t, &Message{Type: MessagePCUpd, Objects: []Object{&SRP{ID: 1}, m.Objects[0]}}, msg(MessagePCUpd, inSRP.with(), c.after))
		})
	}
}

func TestWhatDoesNotFit(t *testing.T) {
	vendor := &VendorInformation{Data: make([]byte, 40000)}
	for want, objects := range map[string][]Object{
		"object 2 (LSP): PLSP-ID is 1048576, and its 20 bits hold at most 1048575":                              {&SRP{}, &LSP{PLSPID: 1 << 20}},
		"object 1 (Endpoints): Destination is 2001:db8::2, where the type or the other addresses call for IPv4": {&Endpoints{Source: addressA4, Destination: addressB6}},
		"object 1 (Endpoints): Destination is 192.0.2.2, where the type or the other addresses call for IPv6":   {&Endpoints{Source: addressA6, Destination: addressB4}},
		"object 1 (Endpoints): Source is 2001:db8::1, where":                                                    {&Endpoints{Source: addressA6, ObjectHeader: ObjectHeader{ObjectType: 1}}},
		"object 1 (Association): TLV 1 (PathProtection): Protection type":                                       {&Association{Source: addressA6, ObjectHeader: withTLVs(&PathProtection{Type: 64})}},
		"Length would be 80020 bytes, and the most is 65535":                                                    {vendor, vendor},
		"object 1 (ERO): subobject 1 (SRLGHop): Length would be 260":                                            {eroOf(&SRLGHop{IDs: make([]uint32, 64)})},
		"object 1 (ERO): subobject 1 (SRHop): it has NAI type 0":                                                {eroOf(&SRHop{})},
		"object 1 (XRO): subobject 1 (SRHop): it has no layout in this":                                         {&XRO{Subobjects: []Subobject{&SRHop{}}}},
		"object 1 (XRO): subobject 1 (SRLGHop): it has 0 IDs":                                                   {&XRO{Subobjects: []Subobject{&SRLGHop{}}}},
		"object 1 (RRO): subobject 1 (PrefixHop): Loose is set":                                                 {&RRO{Subobjects: []Subobject{&PrefixHop{SubobjectHeader: SubobjectHeader{Loose: true}}}}},
		"object 1 (SRP): its header has a class or type that is not":                                            {&SRP{ObjectHeader: ObjectHeader{Class: ClassLSP}}},
		"object 1 (Metric): it has TLVs":                                                                        {&Metric{ObjectHeader: withTLVs(&Color{})}},
		"object 1 (LSP): TLV 1 is nil":                                                                          {&LSP{ObjectHeader: withTLVs((*Color)(nil))}},
		"object 1 is nil":                                                                                       {nil},
	} {
		got, err := (&Message{Type: MessagePCRpt, Objects: objects}).AppendBinary([]byte("kept"))
		if err == nil || !strings.HasPrefix(err.Error(), "cannot encode PCRpt: "+want) || string(got) != "kept" {
			t.Errorf("%d bytes and error %v, want %s", len(got), err, want)
		}
	}
}

func TestAppendBinaryAppends(t *testing.T) {
	if got, err := (&Message{Type: MessageKeepalive}).AppendBinary([]byte{7}); !bytes.Equal(got, unhex("07 20020004")) {
		t.Errorf("%x, error %v", got, err)
	}
}

// The race detector sees a write even of the value that was there.
func TestEncodingOnlyReads(t *testing.T) {
	for _, v := range allVectors() {
		m := (&Decoder{DeferHops: true}).Decode(v.message())
		var group sync.WaitGroup
		for range 2 {
			group.Go(func() { checkEncoding(t, m, m.Raw) })
		}
		group.Wait()
	}
}
