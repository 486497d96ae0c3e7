package names

import (
	"net/netip"
	"regexp"
	"strings"
)

// addressOrQuote finds what may be an address, with its port or prefix length, and
// passes over quoted text from the wire.
var addressOrQuote = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\[[0-9a-f:.]+\]:\d+|[\w:.]*[:.][\w:.]*(?:/\d+)?`)

// In returns a sentence with names in place of the addresses that have one.
func (n *Names) In(sentence string) string {
	if n == nil || len(n.byAddress) == 0 {
		return sentence
	}
	return addressOrQuote.ReplaceAllStringFunc(sentence, func(word string) string {
		if name := n.named(word); name != "" {
			return name
		}
		// The last character may be the sentence's own.
		if last := len(word) - 1; strings.ContainsRune(".:", rune(word[last])) {
			if name := n.named(word[:last]); name != "" {
				return name + word[last:]
			}
		}
		return word
	})
}

func (n *Names) named(word string) string {
	if address, err := netip.ParseAddr(word); err == nil {
		return n.Of(address)
	}
	if end, err := netip.ParseAddrPort(word); err == nil && n.Of(end.Addr()) != "" {
		return n.ShowPort(end)
	}
	return ""
}
