package analyze

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// breachOf names what two paths share although they are to be diverse, or returns "".
// An address may be a node's or a link's, so it disproves only node diversity.
func (l *lane) breachOf(wanted dissect.Disjointness, one, other Path) string {
	first, second := routeOf(l.routeDecoders[0].Decode(one.objects)), routeOf(l.routeDecoders[1].Decode(other.objects))
	ends := []netip.Addr{one.Source, one.Destination, other.Source, other.Destination}
	tails := []resource{lastResource(first.taken()), lastResource(second.taken())}
	theirs := map[resource]bool{}
	for _, hop := range second.taken() {
		if used, ok := resourceOf(hop); ok {
			theirs[used] = true
		}
	}
	for _, hop := range first.taken() {
		used, ok := resourceOf(hop)
		inTransit := !slices.Contains(tails, used) && !slices.Contains(ends, used.local)
		if ok && theirs[used] && (wanted.Link && !used.isNode() || wanted.Node && inTransit) {
			return "hop " + hop.String()
		}
	}
	if shared := first.sharedSRLGs(&second); wanted.SRLG && len(shared) > 0 {
		return fmt.Sprint("SRLG ", shared[0])
	}
	return ""
}
