package dissect

import "net/netip"

// wavelengthAssignment is the WA object (RFC 8780 §4.1).
type wavelengthAssignment struct {
	ObjectHeader
	Explicit bool
}

func (o *wavelengthAssignment) decode(r *reader) {
	r.reserved(16)
	r.unassigned(15)
	o.Explicit = r.flag("Explicit (M)")
	o.TLVs = r.tlvs(o.TLVs)
}

// wavelengthRestriction limits the wavelengths on some links (RFC 8780 §4.3).
type wavelengthRestriction struct {
	TLVHeader
	Restrictions []linkRestriction
}

type linkRestriction struct {
	Action      uint8
	Links       []linkID
	Wavelengths wavelengthSet
}

func (t *wavelengthRestriction) decode(r *reader) {
	t.Restrictions = t.Restrictions[:0]
	list := r.open(ListField, "Restrictions")
	for r.more() {
		group := r.open(GroupField, "Restriction")
		extend(&t.Restrictions).read(r)
		r.close(group)
	}
	r.close(list)
}

func (l *linkRestriction) read(r *reader) {
	l.Action = uint8(r.code("Action", 8, registeredWavelengthActions))
	count := r.u8("Count")
	r.reserved(16)
	l.Links = l.Links[:0]
	list := r.open(ListField, "Links")
	for ; count > 0 && r.bit <= r.limit; count-- {
		l.Links = append(l.Links, r.linkID())
	}
	r.close(list)
	l.Wavelengths.read(r)
}

// wavelengthAllocation gives a link its wavelengths (RFC 8780 §5.1).
type wavelengthAllocation struct {
	TLVHeader
	Explicit    bool
	Link        linkID
	Wavelengths wavelengthSet
}

func (t *wavelengthAllocation) decode(r *reader) {
	r.reserved(16)
	r.unassigned(15)
	t.Explicit = r.flag("Explicit (M)")
	t.Link = r.linkID()
	t.Wavelengths.read(r)
}

// linkID is of RFC 8780 §4.3.1.
type linkID struct {
	Address     netip.Addr
	InterfaceID uint32
}

var linkTypes = listed(map[uint32]string{1: "IPv4", 2: "IPv6", 3: "unnumbered"})

func (r *reader) linkID() (link linkID) {
	group := r.open(GroupField, "Link")
	linkType := r.code("Link type", 8, linkTypes)
	r.reserved(24)
	switch linkType {
	case 1:
		link.Address = r.address("Address", ipv4)
	case 2:
		link.Address = r.address("Address", ipv6)
	case 3:
		link = linkID{r.address("Router ID", ipv4), r.u32("Interface ID")}
	default:
		r.reject("has a link of unknown type, and so of unknown length")
	}
	r.close(group)
	return link
}

// wavelengthSet is of RFC 8780 §4.3.2.
type wavelengthSet struct {
	Action      uint8
	Count       uint16
	Wavelengths []wavelength
	Bitmap      []byte
}

type wavelength struct {
	Grid, Spacing uint8
	Identifier    uint16
	N             int16
}

func (s *wavelengthSet) read(r *reader) {
	const bitmap = 4
	start, group := r.offset(), r.open(GroupField, "Wavelength set")
	s.Action = uint8(r.code("Action", 4, labelSetActions))
	s.Count = uint16(r.number("Count", 12))
	end := start + int(r.u16("Length"))
	s.Wavelengths, s.Bitmap = s.Wavelengths[:0], nil
	list := r.open(ListField, "Wavelengths")
	for r.more() && r.offset() < end && (s.Action != bitmap || len(s.Wavelengths) == 0) {
		item := r.open(GroupField, "Wavelength")
		s.Wavelengths = append(s.Wavelengths, wavelength{
			Grid:       uint8(r.number("Grid", 3)),
			Spacing:    uint8(r.number("Channel spacing", 4)),
			Identifier: uint16(r.number("Identifier", 9)),
			N:          r.signed16("N"),
		})
		r.close(item)
	}
	r.close(list)
	if r.offset() < end {
		s.Bitmap = r.bytes("Bitmap", end-r.offset())
	}
	if r.offset() != end {
		r.reject("has a wavelength set whose length is not that of whole wavelengths")
	}
	r.close(group)
}

// signed16 reads a number in two's complement. Field.Number has no sign, so it shows as a float.
func (r *reader) signed16(name string) int16 {
	value := int16(r.take(16))
	if r.tracing {
		r.record(FloatField, name, 16).Float = float32(value)
	}
	return value
}

// signalHop includes or excludes a kind of optical signal (RFC 8780 §4.4.1).
// Data has the form of RFC 7581.
type signalHop struct {
	SubobjectHeader
	Attribute uint8
	Data      []byte
}

func (s *signalHop) decode(r *reader) {
	r.reserved(8)
	s.Attribute = r.exclusionAttribute()
	s.Data = r.bytes("Data", r.left())
}

func (s *signalHop) String() string { return registeredXROSubobjects.name(uint32(s.SubobjectType)) }
