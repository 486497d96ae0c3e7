package dump

import (
	"encoding/hex"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/dissect"
)

// A tree is sibling fields, each followed by its descendants.
type tree []dissect.Field

// nodes yields each sibling with its descendants.
func (t tree) nodes() iter.Seq2[*dissect.Field, tree] {
	return func(yield func(*dissect.Field, tree) bool) {
		for i, next := 0, 0; i < len(t); i = next {
			if next = t.after(i); !yield(&t[i], t[i+1:next]) {
				return
			}
		}
	}
}

// after returns the index that follows a node's descendants.
func (t tree) after(i int) int {
	depth := t[i].Depth
	for i++; i < len(t) && t[i].Depth > depth; {
		i++
	}
	return i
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
	t = t.add(labelOf(f.Name).piece)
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
	if len(children) > 0 && children[0].Kind == dissect.HeaderField {
		t, children = t.jsonHeaderFlags(children)
	}
	if len(children) == 1 && children[0].Kind == dissect.RawField {
		return t.add(`,"raw":`).jsonHex(children[0].Data).add("}")
	}
	start := len(t)
	t, pieces := t.add(`,"fields":{`).jsonMembers(children)
	if t[len(t)-1] == '{' {
		t = t[:start]
	} else {
		t = t.add("}")
	}
	return t.jsonPieces(pieces).add("}")
}

// jsonHeaderFlags adds those of the header that comes first, and returns what follows it.
func (t text) jsonHeaderFlags(fields tree) (_ text, rest tree) {
	for rest = fields[1:]; len(rest) > 0 && rest[0].Depth > fields[0].Depth; rest = rest[1:] {
		if f := &rest[0]; f.Kind == dissect.FlagField {
			t = t.add(",").add(labelOf(f.Name).flagMembers[f.Number&1])
		}
	}
	return t, rest
}

// pieces are the siblings from the first TLV on, and those from the first subobject on.
type pieces struct{ tlvs, subobjects tree }

// note takes the siblings from a piece on.
func (p *pieces) note(siblings tree) {
	switch kind := siblings[0].Kind; {
	case kind == dissect.TLVField && p.tlvs == nil:
		p.tlvs = siblings
	case kind == dissect.SubobjectField && p.subobjects == nil:
		p.subobjects = siblings
	}
}

func (t text) jsonPieces(p pieces) text {
	if p.tlvs != nil {
		t = t.comma().add(`"tlvs":`).jsonList(p.tlvs)
	}
	if p.subobjects != nil {
		t = t.comma().add(`"subobjects":`).jsonList(p.subobjects)
	}
	return t
}

// jsonList adds the pieces that are of the kind of the first.
func (t text) jsonList(siblings tree) text {
	t = t.add("[")
	for f, children := range siblings.nodes() {
		if f.Kind == siblings[0].Kind {
			t = t.comma().jsonPiece(f, children)
		}
	}
	return t.add("]")
}

// jsonMembers adds the fields that are not pieces of their own, and finds those that are.
func (t text) jsonMembers(fields tree) (_ text, found pieces) {
	var seen uint64 // the bits of the labels so far
	for i, next := 0, 0; i < len(fields); i = next {
		f := &fields[i]
		next = fields.after(i)
		l := labelOf(f.Name)
		perhapsRepeated := seen&l.bit != 0
		switch seen |= l.bit; {
		case f.Kind < dissect.ListField:
			found.note(fields[i:])
		case perhapsRepeated:
			t = t.jsonMember(numbered(l.key, fields[:i].count(f.Name)), f, fields[i+1:next])
		case isPlainFlag(f):
			t = t.comma().add(l.flagMembers[f.Number&1])
		default:
			t = t.jsonMember(l.key, f, fields[i+1:next])
		}
	}
	return t, found
}

// numbered returns the key of a field that follows some of the same name.
func numbered(key string, earlier int) string {
	if earlier == 0 {
		return key
	}
	return strings.TrimSuffix(key, `":`) + "_" + strconv.Itoa(earlier+1) + `":`
}

func (t tree) count(name string) (n int) {
	for f := range t.nodes() {
		if f.Name == name {
			n++
		}
	}
	return n
}

func (t text) jsonValue(f *dissect.Field, children tree) text {
	switch f.Kind {
	case dissect.NumberField:
		return t.unsigned(f.Number)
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
		for item, parts := range children.nodes() {
			t = t.comma().jsonValue(item, parts)
		}
		return t.add("]")
	case dissect.GroupField, dissect.HeaderField:
		t, pieces := t.add("{").jsonMembers(children)
		return t.jsonPieces(pieces).add("}")
	case dissect.ObjectField, dissect.TLVField, dissect.SubobjectField:
		return t.jsonPiece(f, children)
	default:
		return t.jsonHex(f.Data)
	}
}

// jsonMember adds a field, and after it companions with what its value cannot hold.
func (t text) jsonMember(key string, f *dissect.Field, children tree) text {
	t = t.comma().add(key).jsonValue(f, children)
	companion := func(suffix string) text { return t.add(",").add(strings.TrimSuffix(key, `":`)).add(suffix) }
	switch {
	case f.Meaning != "":
		t = companion(`_name":`).jsonString(f.Meaning)
	case f.Kind == dissect.FloatField && !isFinite(f.Float):
		t = text(strconv.AppendFloat(companion(`_name":"`), float64(f.Float), 'f', -1, 32)).add(`"`)
	case f.Kind == dissect.TextField && !utf8.Valid(f.Data):
		t = companion(`_hex":`).jsonHex(f.Data)
	case f.Kind == dissect.ListField && children.hasMeanings():
		t = companion(`_name":[`)
		for item := range children.nodes() {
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
	for f := range t.nodes() {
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
