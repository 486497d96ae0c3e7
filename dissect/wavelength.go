package dissect

import "net/netip"

// wavelengthAssignment is the WA object (RFC 8780 §4.1).
type wavelengthAssignment struct {
	ObjectHeader
	Explicit bool
}

func (o *wavelengthAssignment) describe(c *codec) {
	c.reserved(16)
	c.unassigned(15)
	c.flag("Explicit (M)", &o.Explicit)
	c.tlvs(&o.TLVs)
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

func (t *wavelengthRestriction) describe(c *codec) {
	list := c.open(ListField, "Restrictions")
	for i := 0; hasItem(c, &t.Restrictions, i, c.more()); i++ {
		group := c.open(GroupField, "Restriction")
		t.Restrictions[i].describe(c)
		c.close(group)
	}
	c.close(list)
}

func (l *linkRestriction) describe(c *codec) {
	code(c, "Action", 8, registeredWavelengthActions, &l.Action)
	count := c.count("Count", 8, len(l.Links))
	c.reserved(16)
	list := c.open(ListField, "Links")
	for i := 0; hasItem(c, &l.Links, i, i < count && c.bit <= c.limit); i++ {
		l.Links[i].describe(c)
	}
	c.close(list)
	l.Wavelengths.describe(c)
}

// wavelengthAllocation gives a link its wavelengths (RFC 8780 §5.1).
type wavelengthAllocation struct {
	TLVHeader
	Explicit    bool
	Link        linkID
	Wavelengths wavelengthSet
}

func (t *wavelengthAllocation) describe(c *codec) {
	c.reserved(16)
	c.unassigned(15)
	c.flag("Explicit (M)", &t.Explicit)
	t.Link.describe(c)
	t.Wavelengths.describe(c)
}

// linkID is of RFC 8780 §4.3.1.
type linkID struct {
	Type        uint8
	Address     netip.Addr
	InterfaceID uint32
}

var linkTypes = listed(map[uint32]string{1: "IPv4", 2: "IPv6", 3: "unnumbered"})

func (l *linkID) describe(c *codec) {
	reset(c, l)
	group := c.open(GroupField, "Link")
	code(c, "Link type", 8, linkTypes, &l.Type)
	c.reserved(24)
	switch l.Type {
	case 1:
		c.address("Address", ipv4, &l.Address)
	case 2:
		c.address("Address", ipv6, &l.Address)
	case 3:
		c.address("Router ID", ipv4, &l.Address)
		c.u32("Interface ID", &l.InterfaceID)
	default:
		c.reject("has a link of unknown type, and so of unknown length")
	}
	c.close(group)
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

func (s *wavelengthSet) describe(c *codec) {
	const bitmap = 4
	start, group := c.offset(), c.open(GroupField, "Wavelength set")
	code(c, "Action", 4, labelSetActions, &s.Action)
	number(c, "Count", 12, &s.Count)
	end := start + c.count("Length", 16, 4+4*len(s.Wavelengths)+len(s.Bitmap))
	reset(c, &s.Bitmap)
	list := c.open(ListField, "Wavelengths")
	for i := 0; hasItem(c, &s.Wavelengths, i, c.more() && c.offset() < end && (s.Action != bitmap || i == 0)); i++ {
		item := c.open(GroupField, "Wavelength")
		number(c, "Grid", 3, &s.Wavelengths[i].Grid)
		number(c, "Channel spacing", 4, &s.Wavelengths[i].Spacing)
		number(c, "Identifier", 9, &s.Wavelengths[i].Identifier)
		c.signed16("N", &s.Wavelengths[i].N)
		c.close(item)
	}
	c.close(list)
	if c.offset() < end {
		c.bytes("Bitmap", end-c.offset(), &s.Bitmap)
	}
	if c.offset() != end {
		c.reject("has a wavelength set whose length is not that of whole wavelengths")
	}
	c.close(group)
}

// signed16 is a number in two's complement. Field.Number has no sign, so it shows as a float.
func (c *codec) signed16(name string, value *int16) {
	decoded(c, value, int16(c.move(name, 16, uint32(uint16(*value)))))
	if c.tracing {
		c.record(FloatField, name, 16).Float = float32(*value)
	}
}

// signalHop includes or excludes a kind of optical signal (RFC 8780 §4.4.1).
// Data has the form of RFC 7581.
type signalHop struct {
	SubobjectHeader
	Attribute uint8
	Data      []byte
}

func (s *signalHop) describe(c *codec) {
	c.reserved(8)
	c.exclusionAttribute(&s.Attribute)
	c.bytes("Data", c.left(), &s.Data)
}

func (s *signalHop) String() string { return registeredXROSubobjects.name(uint32(s.SubobjectType)) }
