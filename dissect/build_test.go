package dissect

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"reflect"
	"strings"
)

// These helpers build messages as hex, in which spaces are for the reader.

func joined(parts []string) string { return strings.ReplaceAll(strings.Join(parts, ""), " ", "") }

func unhex(text string) []byte {
	data, err := hex.DecodeString(joined([]string{text}))
	if err != nil {
		panic(err)
	}
	return data
}

func msg(messageType MessageType, objects ...string) []byte {
	body := joined(objects)
	return unhex(fmt.Sprintf("20%02x%04x%s", uint8(messageType), 4+len(body)/2, body))
}

func obj(class ObjectClass, objectType uint8, parts ...string) string {
	body := joined(parts)
	return fmt.Sprintf("%02x%x0%04x%s", uint8(class), objectType, 4+len(body)/2, body)
}

func tlv(tlvType uint16, parts ...string) string {
	value := joined(parts)
	return fmt.Sprintf("%04x%04x%s%s", tlvType, len(value)/2, value, strings.Repeat("00", -len(value)/2&3))
}

func sub(firstByte uint8, parts ...string) string {
	body := joined(parts)
	return fmt.Sprintf("%02x%02x%s", firstByte, 2+len(body)/2, body)
}

func ascii(text string) string { return hex.EncodeToString([]byte(text)) }

const (
	a4 = "c0000201"                         // 192.0.2.1
	b4 = "c0000202"                         // 192.0.2.2
	a6 = "20010db8000000000000000000000001" // 2001:db8::1
	b6 = "20010db8000000000000000000000002" // 2001:db8::2

	megabyte = "49742400" // 1e6 as a float
)

// A host is an object without its TLVs or subobjects.
type host struct {
	class      ObjectClass
	objectType uint8
	start      string
}

func (h host) with(parts ...string) string {
	return obj(h.class, h.objectType, h.start, joined(parts))
}

var (
	inOpen       = host{ClassOpen, 1, "201e7801"}
	inRP         = host{ClassRP, 1, "00000000 00000001"}
	inNoPath     = host{ClassNoPath, 1, "00000000"}
	inEndpoints  = host{ClassEndpoints, 5, "00000000"}
	inLSPA       = host{ClassLSPA, 1, "00000000 00000000 00000000 07070000"}
	inNotice     = host{ClassNotification, 1, "00000201"}
	inError      = host{ClassError, 1, "00000700"}
	inLSP        = host{ClassLSP, 1, "00001000"}
	inSRP        = host{ClassSRP, 1, "00000000 00000001"}
	inPathAttrib = host{ClassPathAttrib, 1, "00000000 00000001"}
	inWA         = host{ClassWavelength, 1, "00000000"}
	inFlowSpec   = host{ClassFlowSpec, 1, "00000001 00010000"}
	inERO        = host{ClassERO, 1, ""}
	inRRO        = host{ClassRRO, 1, ""}
	inIRO        = host{ClassIRO, 1, ""}
	inXRO        = host{ClassXRO, 1, "00000000"}
	inSERO       = host{ClassSERO, 1, ""}
	inSRRO       = host{ClassSRRO, 1, ""}
	inPathKey    = host{ClassPathKey, 1, ""}
)

func inAssociation(associationType AssociationType) host {
	return host{ClassAssociation, 1, fmt.Sprintf("00000000 %04x 0001 %s", uint16(associationType), a4)}
}

// dump prints the fields of a value that are not zero, and numbers as numbers.
// Unless whole is set, it leaves out what the headers of pieces say.
func dump(v reflect.Value, whole bool) string {
	switch value := v.Interface().(type) {
	case netip.Addr:
		return fmt.Sprint(value)
	case []byte:
		if strings.ContainsFunc(string(value), func(c rune) bool { return c < ' ' || c > '~' }) {
			return hex.EncodeToString(value)
		}
		return "'" + string(value) + "'"
	}
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		return dump(v.Elem(), whole)
	case reflect.Struct:
		return v.Type().Name() + "{" + strings.Join(dumpFields(v, whole), " ") + "}"
	case reflect.Slice:
		var items []string
		for i := range v.Len() {
			items = append(items, dump(v.Index(i), whole))
		}
		return "[" + strings.Join(items, " ") + "]"
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return fmt.Sprint(v.Uint())
	}
	return fmt.Sprint(v.Interface())
}

func dumpFields(v reflect.Value, whole bool) (fields []string) {
	for i := range v.NumField() {
		field, value := v.Type().Field(i), v.Field(i)
		inHeader := strings.HasSuffix(v.Type().Name(), "Header") && field.Name != "TLVs" && field.Name != "Loose"
		switch {
		case !field.IsExported() && !field.Anonymous, value.IsZero(), value.Kind() == reflect.Slice && value.Len() == 0, inHeader && !whole:
		case field.Anonymous:
			fields = append(fields, dumpFields(value, whole)...)
		case value.Type() == reflect.TypeFor[Attributes]() && len(dumpFields(value, whole)) == 0:
		case value.Kind() == reflect.Bool:
			fields = append(fields, field.Name)
		default:
			fields = append(fields, field.Name+":"+dump(value, whole))
		}
	}
	return fields
}

// snapshot is everything in a message, as text.
func snapshot(m *Message) string { return dump(reflect.ValueOf(m), true) }

// children returns the indexes of the children of fields[parent], or of the roots for -1.
func children(fields []Field, parent int) (indexes []int) {
	depth := 0
	if parent >= 0 {
		depth = fields[parent].Depth + 1
	}
	for i := parent + 1; i < len(fields) && fields[i].Depth >= depth; i++ {
		if fields[i].Depth == depth {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func isPiece(f *Field) bool {
	return f.Kind == ObjectField || f.Kind == TLVField || f.Kind == SubobjectField
}
