package anonymize

import (
	"errors"
	"maps"
	"net/netip"
	"slices"
	"sort"
)

// addresses replaces IP addresses, and all that has their form: router IDs, SIDs, areas.
//
// The first byte, or two in IPv6, becomes one that no original has. Of the other bits only those
// stay at which two originals part, and the last that is set in each. So common prefixes keep
// their length, the order within a range holds, and a prefix or a SID still ends in zeros. There is no
// key, and nothing to crack: the other bits are not in the result at all.
type addresses struct {
	originals map[netip.Addr]bool
	// replacements has the addresses that need one. They are filled in by settle.
	replacements map[netip.Addr]netip.Addr
	settled      bool
}

// replace only notes the address until the replacements are settled.
func (a *addresses) replace(original netip.Addr) netip.Addr {
	if inner, embeds := embeddedIPv4(original); embeds {
		outer := original.As16()
		copy(outer[12:], a.replace(inner).AsSlice())
		return netip.AddrFrom16(outer)
	}
	switch {
	case isNobodys(original):
		return original
	case a.settled:
		return a.replacements[original]
	}
	if _, noted := a.replacements[original]; !noted {
		a.originals[original], a.replacements[original] = true, original
	}
	return original
}

// has reports that the bytes are an address which the capture has in a field for one.
func (a *addresses) has(data []byte) bool {
	address, _ := netip.AddrFromSlice(data)
	return a.originals[address]
}

// isNobodys reports a value that means "none" or "all", or is a small number in an address's field.
func isNobodys(address netip.Addr) bool {
	if !address.Is4() {
		return address.IsUnspecified()
	}
	b := address.As4()
	return b[0] == 0 && b[1] == 0 || b == [4]byte{255, 255, 255, 255}
}

// embeddedIPv4 knows ::ffff:192.0.2.1 and ::192.0.2.1.
func embeddedIPv4(address netip.Addr) (netip.Addr, bool) {
	b := address.As16()
	inner := netip.AddrFrom4([4]byte(b[12:]))
	return inner, address.Is4In6() || address.Is6() && [12]byte(b[:12]) == [12]byte{} && !isNobodys(inner)
}

// A class is addresses that are replaced by others of their kind.
type class struct {
	holds func(netip.Addr) bool
	// heads are the ranges of first bytes to choose from. The first with room is used.
	heads [][2]int
}

var classes = []class{
	{func(a netip.Addr) bool { return a.Is4() && a.IsMulticast() }, [][2]int{{225, 239}}},
	{netip.Addr.Is4, [][2]int{{240, 254}, {1, 223}}}, // 240/4 is nobody's (RFC 1112 §4)
	{netip.Addr.IsMulticast, [][2]int{{0xff30, 0xffff}}},
	{netip.Addr.IsLinkLocalUnicast, [][2]int{{0xfe80, 0xfebf}}},
	{netip.Addr.Is6, [][2]int{{0xfd00, 0xfdff}, {0x4000, 0xdfff}}},
}

func headBits(address netip.Addr) int { return min(address.BitLen()/4, 16) }

// headOf returns the first byte of an IPv4 address, or the first two of an IPv6 one.
func headOf(address netip.Addr) int {
	if address.Is4() {
		return int(address.As4()[0])
	}
	b := address.As16()
	return int(b[0])<<8 | int(b[1])
}

var errCrowded = errors.New("the capture's addresses are spread so widely that there are no others to put in their place; choose a part of it with --host")

func (a *addresses) settle() error {
	a.settled = true
	taken := map[int]bool{127: true} // loopback
	for address := range a.originals {
		taken[headOf(address)] = true
	}
	rest := slices.SortedFunc(maps.Keys(a.replacements), netip.Addr.Compare)
	for _, class := range classes {
		var families [][]netip.Addr // of one head each
		rest = slices.DeleteFunc(rest, func(address netip.Addr) bool {
			if !class.holds(address) {
				return false
			}
			if n := len(families); n == 0 || headOf(families[n-1][0]) != headOf(address) {
				families = append(families, nil)
			}
			families[len(families)-1] = append(families[len(families)-1], address)
			return true
		})
		heads := class.freeHeads(len(families), taken)
		if len(heads) < len(families) {
			return errCrowded
		}
		for i, family := range families {
			bits := headBits(family[0])
			head := heads[i] << (16 - bits)
			a.assign(family, bits, [16]byte{byte(head >> 8), byte(head)})
		}
	}
	return nil
}

func (c class) freeHeads(count int, taken map[int]bool) (free []int) {
	for _, span := range c.heads {
		free = free[:0]
		for head := span[0]; head <= span[1] && len(free) < count; head++ {
			if !taken[head] {
				free = append(free, head)
			}
		}
		if len(free) == count {
			break
		}
	}
	return free
}

// assign replaces sorted addresses that are equal before the bit, and whose replacements begin as prefix does.
func (a *addresses) assign(family []netip.Addr, bit int, prefix [16]byte) {
	for size := family[0].BitLen(); bit < size; bit++ {
		mask := byte(0x80) >> (bit % 8)
		zeros := sort.Search(len(family), func(i int) bool { return family[i].As16()[(128-size+bit)/8]&mask != 0 })
		if zeros == len(family) {
			continue
		}
		if zeros > 0 {
			a.assign(family[:zeros], bit+1, prefix)
		}
		if family = family[zeros:]; zeros > 0 || netip.PrefixFrom(family[0], bit+1).Masked().Addr() == family[0] {
			prefix[bit/8] |= mask
		}
	}
	a.replacements[family[0]], _ = netip.AddrFromSlice(prefix[:family[0].BitLen()/8])
}
