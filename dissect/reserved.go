package dissect

import "slices"

// reservedNames keep keys unique in a piece that has several reserved fields set.
var reservedNames = [...]string{"Reserved", "Reserved 2", "Reserved 3", "Reserved 4", "Reserved 5"}

// reserved reads bits that must be zero. They show only when they are not.
func (r *reader) reserved(width int) {
	if value := r.take(width); value != 0 {
		r.quirk(ReservedSet, r.behind(width), "")
		r.recordBits(r.nextReservedName(), value, width)
	}
}

func (r *reader) nextReservedName() string {
	used := 0
	for i := len(r.fields) - 1; i >= 0 && r.fields[i].Depth >= r.depth; i-- {
		if r.fields[i].Depth == r.depth && slices.Contains(reservedNames[:], r.fields[i].Name) {
			used++
		}
	}
	return reservedNames[min(used, len(reservedNames)-1)]
}

// unassigned is reserved for the unused part of a flags field that ends in the
// same byte. The value shows in its place within that field.
func (r *reader) unassigned(width int) { r.unassignedAbove(width, -(r.bit+width)&7) }

// unassignedAbove is unassigned for a field with any number of bits below the unused ones.
func (r *reader) unassignedAbove(width, below int) {
	if value := r.take(width); value != 0 {
		r.quirk(ReservedSet, r.behind(width), "")
		r.recordBits("Unassigned flags", value<<below, width)
	}
}

// moreUnassigned is unassigned for a piece's second run of unused flags, which
// needs a key of its own.
func (r *reader) moreUnassigned(width int) {
	if value := r.take(width); value != 0 {
		r.quirk(ReservedSet, r.behind(width), "")
		r.recordBits(r.nextReservedName(), value<<(-r.bit&7), width)
	}
}

// spare reads bits that have no meaning here, and that a sender may set. They
// show only when they are not zero, and in their place within the byte.
func (r *reader) spare(name string, width int) {
	if value := r.take(width); value != 0 {
		r.recordBits(name, value<<(-r.bit&7), width)
	}
}

func (r *reader) recordBits(name string, value uint32, width int) {
	if r.tracing {
		field := r.record(NumberField, name, width)
		field.Number, field.Unit = uint64(value), Hexadecimal
	}
}

// pad skips the padding after length bytes: to a multiple of four, or to the
// end of the piece.
func (r *reader) pad(length int) {
	width := min(-8*length&31, r.limit-r.bit)
	if width > 0 && r.take(width) != 0 {
		r.quirk(PaddingSet, r.behind(width), "")
	}
}

// countedPadding ends a TLV that needs count bytes of padding, which its length
// may wrongly include.
func (r *reader) countedPadding(count int) {
	if r.left() == count {
		r.pad(-count)
		r.quirk(PaddingCounted, r.behind(8*count), "")
	}
}
