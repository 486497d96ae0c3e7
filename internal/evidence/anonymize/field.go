package anonymize

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

func (c *cleaner) address(s dissect.Span) {
	in, out := c.take(s)
	if original, ok := netip.AddrFromSlice(in); ok {
		replacement := c.addresses.replace(original).As16()
		copy(out, replacement[len(replacement)-len(out):])
	}
}

// name allows for a speaker ID that is the speaker's address.
func (c *cleaner) name(s dissect.Span) {
	if c.addresses.has(c.peek(s)) {
		c.address(s)
		return
	}
	in, out := c.take(s)
	clear(out)
	c.names.replace(out, in)
}

func (c *cleaner) number(f *dissect.Field) {
	// These IDs are often addresses, also ones that the capture has nowhere else.
	looksLikeAddress := f.Length == 4 && f.Number >= 1<<24
	switch f.Name {
	case "Interface ID", "Local interface", "Remote interface", "P2MP ID":
		if looksLikeAddress {
			c.address(f.Span)
			return
		}
	case "Global source": // RFC 6780 §4.1 has an AS number here, and routers an address
		if looksLikeAddress {
			c.address(f.Span)
			return
		}
		fallthrough
	case "AS number", "Originator AS", "Peer AS":
		_, out := c.take(f.Span)
		copy(out, binary.BigEndian.AppendUint64(nil, c.systems.replace(f.Number))[8-len(out):])
		return
	}
	// A long reserved field may hold stale memory, and so counts as filler.
	if f.Length <= 2 || f.Name != "Unused" && !strings.HasPrefix(f.Name, "Reserved") {
		c.keep(f.Span)
	}
}

// replaceStrays finds the capture's addresses, and parts of its names, in what was read as numbers. A router
// ID may serve as any ID, and a wrong type or length has anything read as something else.
func (c *cleaner) replaceStrays() {
	isKept := func(s dissect.Span) bool {
		return s.End() <= len(c.in) && !slices.ContainsFunc(c.fates[s.Offset:s.End()], func(f fate) bool { return f != kept })
	}
	for at := 0; at < len(c.in); at += 2 { // no field of these starts at an odd offset
		word, long := dissect.Span{Offset: at, Length: 4}, dissect.Span{Offset: at, Length: 16}
		switch {
		case c.fates[at] != kept || c.in[at] == 0 || !isKept(word):
		case isKept(long) && c.addresses.has(c.peek(long)):
			c.address(long)
		case c.addresses.has(c.peek(word)):
			c.address(word)
		case c.names.words[[4]byte(c.peek(word))]:
			c.name(word)
		}
	}
}

// opaque deals with bytes that have no type, and with any kind of field that is new.
func (c *cleaner) opaque(f, piece *dissect.Field) {
	switch {
	case f.Name == "Extended ID":
		c.extendedID(f.Span)
	case f.Name == "Area", f.Name == "IS-IS area", f.Name == "Generalized label": // paths are compared by them
		c.name(f.Span)
	case f.Name == "Further flags": // all that counts is that one is set
	case piece == nil:
		c.blank(f.Span, "the rest of a message")
	case f.Kind == dissect.RawField && piece.Problem != "":
		flags := dissect.Span{Offset: f.Offset}
		if isSegment(piece) { // they tell what the fault is
			flags.Length = min(2, f.Length)
		}
		c.keep(flags)
		c.blank(dissect.Span{Offset: flags.End(), Length: f.Length - flags.Length}, "the content of malformed "+describe(piece))
	case f.Kind == dissect.RawField:
		c.blank(f.Span, "the content of "+describe(piece))
	default:
		c.blank(f.Span, fmt.Sprintf("the field %q of %s", f.Name, describe(piece)))
	}
}

// extendedID keeps IDs apart, and an address in one equal to that address elsewhere.
func (c *cleaner) extendedID(s dissect.Span) {
	for at := s.Offset; at < s.End(); {
		part := dissect.Span{Offset: at, Length: 16}
		if part.End() > s.End() || !c.addresses.has(c.peek(part)) {
			part.Length = min(4, s.End()-at)
		}
		if word := c.peek(part); len(word) == 4 && isNobodys(netip.AddrFrom4([4]byte(word))) {
			c.keep(part)
		} else {
			c.name(part)
		}
		at = part.End()
	}
}
