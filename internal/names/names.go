// Package names gives addresses the names that a user has listed. It looks nothing up on the network.
package names

import (
	"fmt"
	"io"
	"maps"
	"net/netip"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// Names is the content of a file in the format of /etc/hosts. A nil one names nothing.
type Names struct {
	byAddress map[netip.Addr]string
	byName    map[string][]netip.Addr // in lower case, with the aliases
	// bySpelling finds an address as it is printed, which spares parsing every word of a sentence.
	bySpelling map[string]host
}

type host struct {
	address netip.Addr
	name    string
}

// maxFileSize is far more than the names of any network need.
const maxFileSize = 16 << 20

// Load reads the file at a path.
func Load(path string) (*Names, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; check the path", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w; name a file in the format of /etc/hosts", err)
	case len(data) > maxFileSize:
		return nil, fmt.Errorf("%s is larger than %d MiB; list only the routers and PCEs", path, maxFileSize>>20)
	}
	n, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s, %w", path, err)
	}
	return n, nil
}

// Parse reads such a file, however an editor saved it. Of two lines for one address the first gives its name.
func Parse(data []byte) (*Names, error) {
	n := &Names{byAddress: map[netip.Addr]string{}, byName: map[string][]netip.Addr{}, bySpelling: map[string]host{}}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(readable.DecodeFile(data))
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		if err := n.add(strings.Fields(line)); err != nil {
			return nil, fmt.Errorf("line %d: %w; write each line as in: 192.0.2.1 lon-pe1", i+1, err)
		}
	}
	return n, nil
}

func (n *Names) add(words []string) error {
	if len(words) == 0 {
		return nil
	}
	address, err := netip.ParseAddr(words[0])
	switch address = address.Unmap().WithZone(""); {
	case err != nil:
		return fmt.Errorf("%.60q is not an IP address", words[0])
	case len(words) == 1:
		return fmt.Errorf("%s has no name", address)
	case address.IsUnspecified(): // /etc/hosts blocks names with it, and in PCEP it is no node
		return nil
	}
	for _, name := range words[1:] {
		if !isName(name) {
			return fmt.Errorf("%.60q is not a host name, which has letters, digits and any of - _ . : / @", name)
		}
		n.byName[strings.ToLower(name)] = append(n.byName[strings.ToLower(name)], address)
	}
	if n.byAddress[address] == "" {
		n.byAddress[address] = words[1]
		n.bySpelling[address.String()] = host{address, words[1]}
		n.bySpelling[netip.AddrFrom16(address.As16()).String()] = host{address, words[1]}
	}
	return nil
}

// isName admits only what is safe to print in every format.
func isName(name string) bool {
	const longest = 253 // RFC 1035 §2.3.4
	return len(name) <= longest && !strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && !strings.ContainsRune("-_.:/@", r)
	})
}

// Of returns the name of an address, or "".
func (n *Names) Of(address netip.Addr) string {
	if n == nil {
		return ""
	}
	return n.byAddress[address.Unmap()]
}

// Show returns the name of an address, or else the address.
func (n *Names) Show(address netip.Addr) string {
	if name := n.Of(address); name != "" {
		return name
	}
	return readable.Address(address)
}

// ShowPort is Show with the port.
func (n *Names) ShowPort(end netip.AddrPort) string {
	if name := n.Of(end.Addr()); name != "" && end.Port() != 0 {
		return fmt.Sprint(name, ":", end.Port())
	} else if name != "" {
		return name
	}
	return readable.End(end)
}

// All returns every name and alias, in lower case and in order.
func (n *Names) All() []string {
	if n == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(n.byName))
}

// Addresses returns those that have the name or alias, in either case.
func (n *Names) Addresses(name string) []netip.Addr {
	if n == nil {
		return nil
	}
	return n.byName[strings.ToLower(name)]
}
