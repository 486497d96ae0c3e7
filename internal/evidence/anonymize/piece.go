package anonymize

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

// headerOf returns the header of an object, TLV or subobject, or as much as there is of it.
func headerOf(piece *dissect.Field) dissect.Span {
	size := headerSize
	if piece.Kind == dissect.SubobjectField {
		size = 2
	}
	return dissect.Span{Offset: piece.Offset, Length: min(size, piece.Length)}
}

// isSegment reports an SR or SRv6 hop, also under the numbers from before the RFC.
func isSegment(piece *dissect.Field) bool {
	return piece.Kind == dissect.SubobjectField && (piece.Number == 36 || piece.Number == 40 || piece.Number == 5 || piece.Number == 6)
}

func isUnassigned(piece *dissect.Field) bool {
	return piece.Name == "Unknown" || strings.HasSuffix(piece.Name, " Use")
}

func describe(piece *dissect.Field) string {
	kind := "object"
	switch piece.Kind {
	case dissect.TLVField:
		kind = "TLV"
	case dissect.SubobjectField:
		kind = "subobject"
	}
	if isUnassigned(piece) {
		return fmt.Sprint(kind, " ", piece.Number)
	}
	return kind + " " + piece.Name
}

// maskFalseHeader hides what only stands where a header should. After a wrong length,
// that is the rest of a name or an address. The piece stays as malformed as it was.
func (c *cleaner) maskFalseHeader(f *dissect.Field) {
	if f.Kind != dissect.ObjectField && f.Kind != dissect.TLVField && f.Kind != dissect.SubobjectField || f.Problem == "" && !isUnassigned(f) {
		return
	}
	in, out := c.take(headerOf(f))
	var mask []byte
	var claimed int
	switch {
	case f.Kind == dissect.SubobjectField && len(in) == 2:
		mask, claimed = []byte{in[0] | 0x7f, 0}, int(in[1])
	case len(in) < headerSize:
		mask, claimed = []byte{0xff, 0xff, 0xff}, -1
	case f.Kind == dissect.TLVField:
		mask, claimed = []byte{0xff, 0xff, 0xff, 0xff}, headerSize+int(binary.BigEndian.Uint16(in[2:]))
	default:
		mask, claimed = []byte{0xff, 0x10 | in[1]&0x0f, 0, 0}, int(binary.BigEndian.Uint16(in[2:]))
	}
	word := c.in[f.Offset:min(f.Offset+4, len(c.in))]
	switch isSecret := len(word) == 4 && (c.addresses.has(word) || c.names.words[[4]byte(word)]); {
	case claimed != f.Length && (isSecret || isUnassigned(f)):
	case isSecret && isUnassigned(f):
		mask = mask[:len(mask)/2] // what follows rests on the length
	default:
		return
	}
	c.blanked.add("headers that are probably something else", copy(out, mask), c.frame)
}
