package dissect

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the golden files and the coverage table")

// A vector is one piece, and the value that it must decode to.
type vector struct {
	name        string
	messageType MessageType
	object      string
	pick        func(Object) piece
	want, text  string
	quirks      []Quirk
}

func (v vector) message() []byte { return msg(v.messageType, v.object) }

func (v vector) inside(messageType MessageType) vector { v.messageType = messageType; return v }

func (v vector) quirk(kind QuirkKind, dialect string) vector {
	v.quirks = append(v.quirks, Quirk{Kind: kind, Dialect: dialect})
	return v
}

func objectIs(class ObjectClass, objectType uint8, body, want string) vector {
	return vector{
		name: fmt.Sprintf("object %d.%d", class, objectType), messageType: MessagePCRpt, want: want,
		object: obj(class, objectType, body),
		pick:   func(o Object) piece { return o },
	}
}

func tlvIs(h host, tlvType uint16, value, want string) vector {
	return vector{
		name: fmt.Sprintf("TLV %d in %s", tlvType, h.class), messageType: MessagePCRpt, want: want,
		object: h.with(tlv(tlvType, value)),
		pick:   func(o Object) piece { return o.Header().TLVs[0] },
	}
}

func hopIs(h host, firstByte uint8, body, want, text string) vector {
	return vector{
		name: fmt.Sprintf("subobject %d in %s", firstByte, h.class), messageType: MessagePCRpt, want: want, text: text,
		object: h.with(sub(firstByte, body)),
		pick: func(o Object) piece {
			return reflect.ValueOf(o).Elem().FieldByName("Subobjects").Interface().([]Subobject)[0]
		},
	}
}

func allVectors() []vector { return slices.Concat(objectVectors(), tlvVectors(), hopVectors()) }

func TestVectors(t *testing.T) {
	for _, v := range allVectors() {
		t.Run(v.name, func(t *testing.T) {
			m := Decode(v.message())
			if len(m.Faults) > 0 {
				t.Fatalf("faults: %v", m.Faults)
			}
			value := v.pick(m.Objects[0])
			if got := dump(reflect.ValueOf(value), false); got != v.want {
				t.Errorf("\n got %s\nwant %s", got, v.want)
			}
			if hop, ok := value.(Subobject); ok && hop.String() != v.text {
				t.Errorf("String is %q, want %q", hop, v.text)
			}
			if !slices.EqualFunc(m.Quirks, v.quirks, func(a, b Quirk) bool { return a.Kind == b.Kind && a.Dialect == b.Dialect }) {
				t.Errorf("quirks are %v, want %v", m.Quirks, v.quirks)
			}
		})
	}
}

func TestEveryLayoutHasAVector(t *testing.T) {
	var d Decoder
	used := map[int]bool{}
	for _, v := range allVectors() {
		d.Decode(v.message())
		for index, p := range d.codec.pools.byLayout {
			used[index] = used[index] || len(p.slots) > 0
		}
	}
	for _, s := range spaces() {
		for _, l := range s.table.rows() {
			if !used[l.pool] {
				t.Errorf("%s: no vector for %s (%d)", s.title, l.name, l.code)
			}
		}
	}
}

// Users' scripts depend on the names and keys in this file. Only add to it.
func TestFieldKeysAndValues(t *testing.T) {
	var d Decoder
	var lines []string
	for _, v := range allVectors() {
		_, fields := d.DecodeFields(v.message())
		object := children(fields, -1)[1]
		if inner := children(fields, object); !strings.HasPrefix(v.name, "object") {
			object = inner[len(inner)-1]
		}
		if line := outline(fields, object); !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	_, fields := d.DecodeFields(unhex("21020008 c81f0004"))
	lines = append(lines, outline(fields, 0), outline(fields, children(fields, children(fields, -1)[1])[0]))
	golden(t, "testdata/fields.golden", []byte(strings.Join(lines, "\n")+"\n"))
}

// outline is a field with its descendants on one line, by their keys.
func outline(fields []Field, index int) string {
	f := &fields[index]
	label := string(f.AppendKey(nil))
	if f.Kind > GroupField {
		return label + "=" + string(f.AppendValue(nil))
	}
	if isPiece(f) {
		label = f.Name
	}
	if f.Dialect != "" {
		label += " (" + f.Dialect + ")"
	}
	var parts []string
	for _, child := range children(fields, index) {
		if fields[child].Kind != HeaderField {
			parts = append(parts, outline(fields, child))
		}
	}
	return label + " {" + strings.Join(parts, ", ") + "}"
}

func golden(t *testing.T, path string, got []byte) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, got, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r\n"), []byte("\n"))) {
		t.Errorf("%s is stale: run go test ./dissect -update, and read the difference", path)
	}
}
