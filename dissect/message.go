package dissect

import "strconv"

// Sizes of the fixed headers, in bytes.
const (
	messageHeaderSize   = 4
	objectHeaderSize    = 4
	tlvHeaderSize       = 4
	subobjectHeaderSize = 2
)

// A Span is a run of bytes in a message.
type Span struct {
	Offset, Length int
}

// End returns the offset just past the span.
func (s Span) End() int { return s.Offset + s.Length }

// A Message is one PCEP message.
type Message struct {
	Type MessageType
	// Raw is the whole message, common header included.
	Raw     []byte
	Objects []Object

	// The objects as the grammar groups them. Only the field for Type is filled.
	Reports       []LSPEntry          // PCRpt
	Updates       []LSPEntry          // PCUpd
	Initiations   []LSPEntry          // PCInitiate
	Requests      []PathRequest       // PCReq
	Replies       []PathReply         // PCRep
	Errors        []ErrorEntry        // PCErr
	Notifications []NotificationEntry // PCNtf

	// Faults lists what is malformed, in wire order.
	Faults []Fault
	// Quirks lists what is readable but not as the standard has it.
	Quirks []Quirk

	// classes holds those of its objects, and repeated those that stand more than once.
	classes, repeated classSet
	kept              *leftovers
}

type classSet [4]uint64

func (s *classSet) has(class ObjectClass) bool { return s[class/64]&(1<<(class%64)) != 0 }

func (m *Message) noteClass(class ObjectClass) {
	word, bit := class/64, uint64(1)<<(class%64)
	m.repeated[word] |= m.classes[word] & bit
	m.classes[word] |= bit
}

// Has reports whether the message has an object of the class, decoded or not.
func (m *Message) Has(class ObjectClass) bool { return m.classes.has(class) }

// Bytes returns the part of the message that s covers.
func (m *Message) Bytes(s Span) []byte { return m.Raw[s.Offset:s.End()] }

// A Fault is a bad version, length or alignment.
type Fault struct {
	Span
	// Problem is a clause, such as "TLV 17 claims 40 bytes, and 8 are left in its object".
	Problem string
	// Class is that of the object that is malformed or holds what is. It is 0 for the common header.
	Class ObjectClass
	// TLV or Subobject is the malformed piece, if it is one of those.
	TLV       *RawTLV
	Subobject *RawSubobject
}

// QuirkKind says what sort of deviation a Quirk is.
type QuirkKind uint8

// The kinds of Quirk.
const (
	ReservedSet      QuirkKind = iota + 1 // reserved or unassigned bits are not zero
	PaddingSet                            // padding is not zero
	PaddingCounted                        // a length counts padding that it should not
	PreStandard                           // a code point from before the registry assigned another
	PrivateUse                            // a vendor's own code point
	SwappedCode                           // an unassigned code that is a known one with its bytes swapped
	ImplausibleFloat                      // a bandwidth or metric that no network has
)

// A Quirk is a deviation that a receiver can read past.
type Quirk struct {
	Kind QuirkKind
	Span
	// Within names the object, TLV or subobject that has it.
	Within string
	// Dialect says who uses the code point, for PreStandard and PrivateUse.
	Dialect string
	// Subject names the code point of those two ("TLV 26"), or the field of a
	// SwappedCode or an ImplausibleFloat.
	Subject string
	// Meant is the name that a SwappedCode has in the other byte order.
	Meant string
}

// An Object is a pointer to one of the structs that embed ObjectHeader.
type Object interface {
	Header() *ObjectHeader
	describe(*codec)
}

// ObjectHeader is what every object has (RFC 5440 §7.2). Its Span includes the header.
type ObjectHeader struct {
	Span
	Class      ObjectClass
	ObjectType uint8
	Process    bool // the P flag
	Ignore     bool // the I flag
	TLVs       []TLV
	kept       *leftovers
}

// Header returns h, for the Object interface.
func (h *ObjectHeader) Header() *ObjectHeader { return h }

// A TLV is a pointer to one of the structs that embed TLVHeader.
type TLV interface {
	Header() *TLVHeader
	describe(*codec)
}

// TLVHeader is what every TLV has (RFC 5440 §7.1). Its Span includes the header
// and leaves out the padding.
type TLVHeader struct {
	Span
	TLVType TLVType
	kept    *leftovers
}

// Header returns h, for the TLV interface.
func (h *TLVHeader) Header() *TLVHeader { return h }

// A Subobject is a pointer to one of the structs that embed SubobjectHeader.
type Subobject interface {
	Header() *SubobjectHeader
	// String returns a short form for drawing a path, such as "label 16010".
	String() string
	describe(*codec)
}

// SubobjectHeader is what every element of a route has (RFC 3209 §4.3.3). Its
// Span includes the header.
type SubobjectHeader struct {
	Span
	SubobjectType uint8
	// Loose is the first bit: L in an ERO or IRO, X in an XRO, never set in an RRO.
	Loose bool
	kept  *leftovers
}

// Header returns h, for the Subobject interface.
func (h *SubobjectHeader) Header() *SubobjectHeader { return h }

// Undecoded is the content of a piece that has no decoder, or is malformed.
type Undecoded struct {
	// Data is the bytes after the header.
	Data []byte
	// Problem is empty unless the piece is malformed.
	Problem string
}

func (u *Undecoded) describe(c *codec) {
	reset(c, u)
	c.data(RawField, rawName, c.left(), &u.Data)
}

// A RawObject is an object that has no decoder, or is malformed.
type RawObject struct {
	ObjectHeader
	Undecoded
}

// A RawTLV is a TLV that has no decoder, or is malformed.
type RawTLV struct {
	TLVHeader
	Undecoded
}

// A RawSubobject is a subobject that has no decoder, or is malformed.
type RawSubobject struct {
	SubobjectHeader
	Undecoded
}

func (s *RawSubobject) String() string { return "subobject " + strconv.Itoa(int(s.SubobjectType)) }

// FindTLV returns the first TLV of type T, or nil. The first is the one that
// counts wherever the RFCs speak of duplicates.
func FindTLV[T TLV](tlvs []TLV) T {
	for _, tlv := range tlvs {
		if found, ok := tlv.(T); ok {
			return found
		}
	}
	var none T
	return none
}

// FindObject returns the first object of type T, or nil.
func FindObject[T Object](objects []Object) T {
	for _, object := range objects {
		if found, ok := object.(T); ok {
			return found
		}
	}
	var none T
	return none
}
