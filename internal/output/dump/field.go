package dump

import (
	"math"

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
		t = text(f.AppendValue(t.add(" object ("))).add(", ").byteCount(f.Length).add(")")
	case dissect.TLVField:
		t = text(f.AppendValue(t.add(" TLV ("))).add(", length ").number(valueLength(f)).add(")")
	case dissect.SubobjectField:
		t = text(f.AppendValue(t.add(" subobject ("))).add(", ").byteCount(f.Length).add(")")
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

func (s *scribe) textTree(t text, fields []dissect.Field) text {
	margin, coloured := s.margin(), s.Style.Colour
	// The line above a sound header has its type and length. Its bits remain, in its place.
	const none = math.MaxInt
	header := none // the depth of the one that the loop is in
	for i := range fields {
		f := &fields[i]
		switch {
		case f.Depth > header:
			if f.Kind != dissect.FlagField && f.Unit != dissect.Hexadecimal && f.Dialect == "" {
				continue
			}
		case f.Kind == dissect.HeaderField && f.Problem == "":
			header = f.Depth
			continue
		default:
			header = none
		}
		switch t = t.spaces(margin + 2*min(f.Depth, header)); {
		case coloured:
			t = t.colouredField(f).add("\n")
		case isPlainFlag(f):
			t = t.add(labelOf(f.Name).flagLines[f.Number&1])
		default:
			t = text(AppendFieldLine(t, f)).add("\n")
		}
	}
	return t
}

func (t text) colouredField(f *dissect.Field) text {
	colour := ""
	switch {
	case f.Problem != "":
		colour = red
	case f.Kind == dissect.ObjectField:
		colour = bold
	case f.Kind == dissect.FlagField && f.Number == 0:
		colour = faint
	}
	return text(AppendFieldLine(t.add(colour), f)).addIf(colour != "", plain)
}
