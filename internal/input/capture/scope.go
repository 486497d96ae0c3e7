package capture

import (
	"fmt"
	"net/netip"
	"strings"

	"github.com/pcepdump/pcepdump/reassembly"
)

// A scopeKind is a header that can keep two networks with the same addresses apart.
type scopeKind uint8

const (
	scopeInterface scopeKind = iota
	scopeVLAN
	scopeMPLS
	scopePPPoE
	scopeVXLAN
	scopeGeneve
	scopeGREKey
	scopeERSPAN
	scopeIPv4Tunnel
	scopeIPv6Tunnel
)

var scopeNames = [...]string{"interface", "VLAN", "MPLS label", "PPPoE session", "VXLAN", "Geneve", "GRE key", "ERSPAN session"}

const (
	// maxScopeBytes keeps a name short, however many tags a frame has.
	maxScopeBytes = 128
	// maxScopeNames is how many names are kept for reuse.
	maxScopeNames = 8192
)

// A scoper notes the headers around a packet, and names them only when asked.
type scoper struct {
	// key has each header's kind, and then its number or its two addresses.
	key   []byte
	names map[string]reassembly.Scope
}

func (s *scoper) reset() { s.key = s.key[:0] }

func (s *scoper) enter(kind scopeKind, number uint32) {
	if len(s.key) < maxScopeBytes {
		s.key = append(s.key, byte(kind), byte(number>>24), byte(number>>16), byte(number>>8), byte(number))
	}
}

// enterTunnel notes a tunnel's ends, in an order that is the same for both directions.
func (s *scoper) enterTunnel(a, b []byte) {
	if len(s.key) >= maxScopeBytes || len(a) != len(b) {
		return
	}
	kind := scopeIPv6Tunnel
	if len(a) == 4 {
		kind = scopeIPv4Tunnel
	}
	if string(a) > string(b) {
		a, b = b, a
	}
	s.key = append(append(append(s.key, byte(kind)), a...), b...)
}

func (s *scoper) scope() reassembly.Scope {
	if len(s.key) == 0 {
		return ""
	}
	name, known := s.names[string(s.key)]
	if !known {
		if s.names == nil || len(s.names) == maxScopeNames {
			s.names = map[string]reassembly.Scope{}
		}
		name = nameScope(s.key)
		s.names[string(s.key)] = name
	}
	return name
}

func nameScope(key []byte) reassembly.Scope {
	var parts []string
	for len(key) > 0 {
		kind, rest := scopeKind(key[0]), key[1:]
		if kind < scopeIPv4Tunnel {
			parts, key = append(parts, fmt.Sprint(scopeNames[kind], " ", be32(rest))), rest[4:]
			continue
		}
		size := 4
		if kind == scopeIPv6Tunnel {
			size = 16
		}
		a, _ := netip.AddrFromSlice(rest[:size])
		b, _ := netip.AddrFromSlice(rest[size : 2*size])
		parts, key = append(parts, fmt.Sprintf("tunnel between %v and %v", a, b)), rest[2*size:]
	}
	return reassembly.Scope(strings.Join(parts, ", "))
}
