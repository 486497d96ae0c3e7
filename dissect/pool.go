package dissect

// maxPooled bounds the values that a Decoder keeps between messages. The longest
// message has a quarter as many pieces.
const maxPooled = 1 << 16

// pools holds the values made for each layout. Every message takes them again
// from the start.
type pools struct {
	byLayout   []pool
	generation uint64 // counts messages, so that no pool needs resetting
	made       int
}

type pool struct {
	generation uint64
	used       int
	slots      []slot
}

// A slot is a value with its interfaces and its header at hand, which saves
// a conversion and a call for each piece. Only those of its kind are set.
type slot struct {
	piece           piece
	object          Object
	objectHeader    *ObjectHeader
	tlv             TLV
	tlvHeader       *TLVHeader
	subobject       Subobject
	subobjectHeader *SubobjectHeader
}

func (p *pools) reset() {
	if p.byLayout == nil || p.made > maxPooled {
		*p = pools{byLayout: make([]pool, known.layouts)}
	}
	p.generation++
}

func (p *pools) take(l *layout) *slot {
	pool := &p.byLayout[l.pool]
	if pool.generation != p.generation {
		pool.generation, pool.used = p.generation, 0
	}
	pool.used++
	if uint(pool.used-1) < uint(len(pool.slots)) {
		return &pool.slots[pool.used-1]
	}
	return p.grow(l)
}

func (p *pools) grow(l *layout) *slot {
	pool := &p.byLayout[l.pool]
	pool.slots = append(pool.slots, newSlot(l))
	p.made++
	return &pool.slots[len(pool.slots)-1]
}

func newSlot(l *layout) slot {
	s := slot{piece: l.make()}
	switch value := s.piece.(type) {
	case Object:
		s.object, s.objectHeader = value, value.Header()
	case TLV:
		s.tlv, s.tlvHeader = value, value.Header()
	case Subobject:
		s.subobject, s.subobjectHeader = value, value.Header()
	}
	return s
}

// extend adds an element to a reused slice and returns it. The element may be
// one from an earlier message, whose own slices can then be reused in turn.
func extend[T any](list *[]T) *T {
	if len(*list) < cap(*list) {
		*list = (*list)[:len(*list)+1]
	} else {
		*list = append(*list, *new(T))
	}
	return &(*list)[len(*list)-1]
}
