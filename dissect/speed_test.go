package dissect

import (
	"strings"
	"testing"
)

// stormReport is a typical state report: 8 objects and 10 hops.
func stormReport() []byte {
	hops := strings.Repeat(sub(1, b4, "2000"), 5)
	return msg(MessagePCRpt,
		inSRP.with(),
		obj(32, 1, "0000101b", tlv(18, a4, "00010001", a4, b4), tlv(17, ascii("192.0.2.1-to-192.0.2.2-1"))),
		inAssociation(1).with(tlv(38, "20000001")),
		inERO.with(hops), inRRO.with(hops), inLSPA.with(), obj(5, 1, megabyte), obj(6, 1, "00000002 00000000"))
}

func TestNoAllocationWhenWarm(t *testing.T) {
	messages := [][]byte{stormReport(), msg(MessagePCRpt, strings.Repeat(inERO.with(), 2000))}
	for _, v := range allVectors() {
		messages = append(messages, v.message())
	}
	for _, c := range grammarCases {
		if !strings.Contains(c.entries, "!") { // a Fault's text is allocated
			messages = append(messages, grammarMessage(c.messageType, c.entries))
		}
	}
	var d Decoder
	var text []byte
	allocations := testing.AllocsPerRun(2, func() {
		for _, data := range messages {
			d.Decode(data)
			_, fields := d.DecodeFields(data)
			for i := range fields {
				text = fields[i].AppendValue(fields[i].AppendKey(text[:0]))
			}
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations, want none", allocations)
	}
}

func TestPoolsAreBounded(t *testing.T) {
	var d Decoder
	for _, object := range objectVectors() {
		d.Decode(msg(MessageOpen, strings.Repeat(object.object, 2*65000/len(object.object))))
		if made := d.codec.pools.made; made > 2*maxPooled {
			t.Fatalf("the Decoder keeps %d values", made)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	var d Decoder
	data := stormReport()
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		d.Decode(data)
	}
}

func BenchmarkDecodeFields(b *testing.B) {
	var d Decoder
	data := stormReport()
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		d.DecodeFields(data)
	}
}

func BenchmarkAppendBinary(b *testing.B) {
	m := Decode(stormReport())
	data := make([]byte, 0, len(m.Raw))
	b.SetBytes(int64(len(m.Raw)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := m.AppendBinary(data); err != nil {
			b.Fatal(err)
		}
	}
}
