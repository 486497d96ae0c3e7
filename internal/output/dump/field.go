package dump

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
)

// AppendFieldLine appends one node of a field tree as a line of plain text,
// with no indentation and no line end. Text from the wire is escaped.
func AppendFieldLine(dst []byte, f *dissect.Field) []byte {
	t := text(dst).add(f.Name)
	switch f.Kind {
	case dissect.HeaderField, dissect.ListField, dissect.GroupField:
	case dissect.ObjectField:
		t = text(f.AppendValue(t.add(" object ("))).add(", ").count(f.Length, "byte").add(")")
	case dissect.TLVField:
		t = text(f.AppendValue(t.add(" TLV ("))).add(", length ").number(valueLength(f)).add(")")
	case dissect.SubobjectField:
		t = text(f.AppendValue(t.add(" subobject ("))).add(", ").count(f.Length, "byte").add(")")
	case dissect.AddressField:
		if t = f.AppendValue(t.add(": ")); f.Meaning != "" {
			t = t.add(" (").add(f.Meaning).add(")")
		}
	default:
		t = f.AppendValue(t.add(": "))
	}
	if f.Dialect != "" {
		t = t.add(" [dialect: ").add(f.Dialect).add("]")
	}
	if f.Problem != "" {
		t = t.add(" [malformed: ").add(f.Problem).add("]")
	}
	return t
}

// nameAddresses makes each address's name its meaning, which the tree and the JSON show beside it.
func nameAddresses(fields []dissect.Field, known *names.Names) {
	if known == nil {
		return
	}
	for i := range fields {
		// An OSPF area is only written like an address.
		if f := &fields[i]; f.Kind == dissect.AddressField && f.Name != "Area" && f.Name != "OSPF area" {
			f.Meaning = known.Of(f.Address)
		}
	}
}

// valueLength returns the length that a TLV's header gives: that of its value.
func valueLength(tlv *dissect.Field) int {
	const header = 4
	return max(tlv.Length-header, 0)
}
