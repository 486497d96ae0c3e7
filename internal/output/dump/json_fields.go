package dump

import (
	"encoding/hex"
	"iter"
	"math"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/dissect"
)

// A tree is sibling fields, each followed by its descendants.
type tree []dissect.Field

// nodes yields the siblings and their indexes.
func (t tree) nodes() iter.Seq2[int, *dissect.Field] {
	return func(yield func(int, *dissect.Field) bool) {
		for i := range t {
			if t[i].Depth == t[0].Depth && !yield(i, &t[i]) {
				return
			}
		}
	}
}

// at returns a node and its children.
func (t tree) at(i int) (*dissect.Field, tree) {
	end := i + 1
	for end < len(t) && t[end].Depth > t[i].Depth {
		end++
	}
	return &t[i], t[i+1 : end]
}

// comma separates a member or an element from the one before, if there is one.
func (t text) comma() text {
	if last := t[len(t)-1]; last == '{' || last == '[' {
		return t
	}
	return append(t, ',')
}

// jsonPiece adds an object, a TLV or a subobject.
func (t text) jsonPiece(f *dissect.Field, children tree) text {
	t = t.add(`{"name":`).jsonString(f.Name)
	switch f.Kind {
	case dissect.ObjectField:
		t = t.add(`,"class":`).number(int(f.Number)).add(`,"object_type":`).number(int(f.Subtype))
		t = t.add(`,"offset":`).number(f.Offset).add(`,"length":`).number(f.Length)
	case dissect.TLVField:
		t = t.add(`,"type":`).number(int(f.Number)).add(`,"length":`).number(valueLength(f))
	default:
		t = t.add(`,"type":`).number(int(f.Number)).add(`,"length":`).number(f.Length)
	}
	if f.Dialect != "" {
		t = t.add(`,"dialect":`).jsonString(f.Dialect)
	}
	if f.Problem != "" {
		t = t.add(`,"error":`).jsonString(f.Problem)
	}
	var raw *dissect.Field
	for i, child := range children.nodes() {
		switch child.Kind {
		case dissect.HeaderField:
			t = t.jsonHeaderFlags(children.at(i))
		case dissect.RawField:
			raw = child
		}
	}
	if raw != nil {
		return t.add(`,"raw":`).jsonHex(raw.Data).add("}")
	}
	start := len(t)
	if t = t.add(`,"fields":{`).jsonMembers(children); t[len(t)-1] == '{' {
		t = t[:start]
	} else {
		t = t.add("}")
	}
	return t.jsonPieces(`"tlvs":[`, dissect.TLVField, children).jsonPieces(`"subobjects":[`, dissect.SubobjectField, children).add("}")
}

func (t text) jsonHeaderFlags(_ *dissect.Field, header tree) text {
	for _, f := range header.nodes() {
		if f.Kind == dissect.FlagField {
			t = text(f.AppendKey(t.add(`,"`))).add(`":`).jsonValue(f, nil)
		}
	}
	return t
}

// jsonPieces adds the children of one kind as a list, if there are any.
func (t text) jsonPieces(opening string, kind dissect.FieldKind, children tree) text {
	found := false
	for i, child := range children.nodes() {
		if child.Kind == kind {
			t, found = t.comma().addIf(!found, opening).jsonPiece(children.at(i)), true
		}
	}
	return t.addIf(found, "]")
}

// jsonMembers adds the fields that are not pieces of their own.
func (t text) jsonMembers(fields tree) text {
	for i, f := range fields.nodes() {
		if f.Kind < dissect.ListField {
			continue
		}
		t = t.comma()
		start := len(t)
		t = f.AppendKey(t.add(`"`))
		if earlier := fields[:i].count(f.Name); earlier > 0 { // as Reserved can be
			t = t.add("_").number(earlier + 1)
		}
		key := t[start:]
		_, children := fields.at(i)
		t = t.add(`":`).jsonValue(f, children).jsonCompanions(key, f, children)
	}
	return t
}

func (t tree) count(name string) (n int) {
	for _, f := range t.nodes() {
		if f.Name == name {
			n++
		}
	}
	return n
}

func (t text) jsonValue(f *dissect.Field, children tree) text {
	switch f.Kind {
	case dissect.NumberField:
		return strconv.AppendUint(t, f.Number, 10)
	case dissect.FlagField:
		return strconv.AppendBool(t, f.Number != 0)
	case dissect.FloatField:
		if !isFinite(f.Float) {
			return t.add("null")
		}
		return strconv.AppendFloat(t, float64(f.Float), 'f', -1, 32)
	case dissect.AddressField:
		return text(f.Address.AppendTo(t.add(`"`))).add(`"`)
	case dissect.TextField:
		return appendJSONString(t, f.Data)
	case dissect.ListField:
		t = t.add("[")
		for i := range children.nodes() {
			t = t.comma().jsonValue(children.at(i))
		}
		return t.add("]")
	case dissect.GroupField, dissect.HeaderField:
		t = t.add("{").jsonMembers(children)
		return t.jsonPieces(`"tlvs":[`, dissect.TLVField, children).jsonPieces(`"subobjects":[`, dissect.SubobjectField, children).add("}")
	case dissect.ObjectField, dissect.TLVField, dissect.SubobjectField:
		return t.jsonPiece(f, children)
	default:
		return t.jsonHex(f.Data)
	}
}

// jsonCompanions adds what a field's value cannot hold. key has its opening quote.
func (t text) jsonCompanions(key text, f *dissect.Field, children tree) text {
	companion := func(suffix string) text { return append(t.add(","), key...).add(suffix) }
	switch {
	case f.Meaning != "":
		t = companion(`_name":`).jsonString(f.Meaning)
	case f.Kind == dissect.FloatField && !isFinite(f.Float):
		t = text(strconv.AppendFloat(companion(`_name":"`), float64(f.Float), 'f', -1, 32)).add(`"`)
	case f.Kind == dissect.TextField && !utf8.Valid(f.Data):
		t = companion(`_hex":`).jsonHex(f.Data)
	case f.Kind == dissect.ListField && children.hasMeanings():
		t = companion(`_name":[`)
		for _, item := range children.nodes() {
			t = t.comma().jsonString(item.Meaning)
		}
		t = t.add("]")
	}
	if f.Dialect != "" {
		t = companion(`_dialect":`).jsonString(f.Dialect)
	}
	return t
}

func (t tree) hasMeanings() bool {
	for _, f := range t.nodes() {
		if f.Meaning != "" {
			return true
		}
	}
	return false
}

func isFinite(f float32) bool { return !math.IsNaN(float64(f)) && !math.IsInf(float64(f), 0) }

func (t text) jsonHex(data []byte) text { return text(hex.AppendEncode(t.add(`"`), data)).add(`"`) }

func (t text) jsonString(s string) text { return appendJSONString(t, s) }

// appendJSONString also escapes all that does not print, as the line may go to
// a terminal. A byte that is not UTF-8 becomes U+FFFD.
func appendJSONString[S string | []byte](t text, s S) text {
	ordinary := 0
	for ordinary < len(s) && s[ordinary] >= ' ' && s[ordinary] <= '~' && s[ordinary] != '"' && s[ordinary] != '\\' {
		ordinary++
	}
	t = append(append(t, '"'), s[:ordinary]...)
	if ordinary == len(s) {
		return append(t, '"')
	}
	for _, r := range string(s[ordinary:]) {
		switch {
		case r == '"' || r == '\\':
			t = append(t, '\\', byte(r))
		case strconv.IsPrint(r):
			t = utf8.AppendRune(t, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				t = hex.AppendEncode(t.add(`\u`), []byte{byte(unit >> 8), byte(unit)})
			}
		}
	}
	return append(t, '"')
}
