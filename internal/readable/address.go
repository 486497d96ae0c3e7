package readable

import "net/netip"

// Address returns an address, which an input that is text may not give.
func Address(address netip.Addr) string {
	if !address.IsValid() {
		return "(unknown)"
	}
	return address.String()
}

// End is Address with the port, if that is known.
func End(end netip.AddrPort) string {
	if !end.IsValid() || end.Port() == 0 {
		return Address(end.Addr())
	}
	return end.String()
}
