package dissect

import "net/netip"

// FieldKind says what a Field is, and so which of its members hold its value.
type FieldKind uint8

// The kinds of Field. Those up to GroupField have children.
const (
	HeaderField    FieldKind = iota + 1 // the common header of the message, or of an object
	ObjectField                         // Number is the class and Subtype the object type
	TLVField                            // Number is the type
	SubobjectField                      // Number is the type
	ListField                           // its children are the items, all of one name
	GroupField                          // its children are named fields
	NumberField                         // Number, and Meaning if the number has a name
	FlagField                           // Number is 0 or 1
	FloatField                          // Float
	AddressField                        // Address
	TextField                           // Data, as it came: not checked or escaped
	BytesField                          // Data
	RawField                            // Data: the content of an undecoded piece
)

// Unit says how to read a number.
type Unit uint8

// The units of a Field.
const (
	NoUnit Unit = iota
	Hexadecimal
	Seconds
	BytesPerSecond
	Milliseconds
	Percent
	UnixTime // seconds since 1970
)

// A Field is one node of a message's field tree. The tree is a slice in wire
// order, in which a node's children follow it with a greater Depth.
type Field struct {
	Kind  FieldKind
	Depth int
	// Name is for people: "PLSP-ID", "Delegate (D)", "SYMBOLIC-PATH-NAME".
	Name string
	// Span is the bytes that hold the field.
	Span

	Number  uint64
	Subtype uint8
	Float   float32
	Address netip.Addr
	Data    []byte
	Meaning string
	Unit    Unit

	// Dialect and Problem are set for a piece that is non-standard or malformed.
	Dialect, Problem string
}

// AppendKey appends the field's JSON key: its Name in snake case, without the
// part in parentheses.
func (f *Field) AppendKey(key []byte) []byte {
	separate := false
	for _, c := range []byte(f.Name) {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		switch {
		case c == '(':
			return key
		case 'a' <= c && c <= 'z', '0' <= c && c <= '9':
			if separate {
				key = append(key, '_')
			}
			key, separate = append(key, c), false
		default:
			separate = true
		}
	}
	return key
}
