package trial

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// Unless the user names others, LSPs lead to addresses that are for documentation
// (RFC 5737, RFC 3849), so that they attract no traffic.
var (
	defaultDestination4 = netip.MustParseAddr("203.0.113.9")
	defaultDestination6 = netip.MustParseAddr("2001:db8:ffff::9")
	defaultLabels       = []Hop{{Label: 16901}, {Label: 16909}}
	defaultSIDs         = []Hop{{Address: netip.MustParseAddr("2001:db8:901::")}, {Address: netip.MustParseAddr("2001:db8:909::")}}
)

const (
	labelShift  = 12
	behaviorEnd = 1 // RFC 8986 §10.2
)

// Label returns an SR hop with a label and no NAI.
func Label(label uint32) *dissect.SRHop {
	return &dissect.SRHop{NoNAI: true, MPLS: true, SID: label << labelShift}
}

// SID returns an SRv6 hop with no NAI.
func SID(sid netip.Addr) *dissect.SRv6Hop {
	return &dissect.SRv6Hop{NoNAI: true, Behavior: behaviorEnd, SID: sid}
}

// Node returns a strict hop of RSVP-TE.
func Node(address netip.Addr) *dissect.PrefixHop {
	return &dissect.PrefixHop{Address: address, PrefixLength: uint8(address.BitLen())}
}

// setupType returns that of a plain LSP: the device's type that the user's hops fit, or else its simplest.
func (r *run) setupType() dissect.SetupType {
	preferred := []dissect.SetupType{dissect.SetupSR, dissect.SetupRSVP, dissect.SetupSRv6}
	offered := slices.DeleteFunc(preferred, func(setup dissect.SetupType) bool { return !r.theirs.supports(setup) })
	if i := slices.IndexFunc(offered, func(setup dissect.SetupType) bool { return len(r.hopsFor(setup)) > 0 }); i >= 0 {
		return offered[i]
	}
	return append(offered, dissect.SetupRSVP)[0]
}

// hopsFor returns the user's hops that a route of the type can have.
func (r *run) hopsFor(setup dissect.SetupType) []Hop {
	return slices.DeleteFunc(slices.Clone(r.Hops), func(hop Hop) bool {
		switch setup {
		case dissect.SetupSR:
			return hop.Address.IsValid()
		case dissect.SetupSRv6:
			return !hop.Address.Is6()
		default:
			return hop.Address.BitLen() != r.destination().BitLen()
		}
	})
}

func (r *run) destination() netip.Addr {
	switch {
	case r.Destination.IsValid():
		return r.Destination
	case r.headEnd.Is6() && r.Device == analyze.PCE: // a router is asked for IPv4 unless the user says otherwise
		return defaultDestination6
	default:
		return defaultDestination4
	}
}

// mayAbort reports that a plain LSP could crash the router. FRR aborts on an IPv6 destination,
// and its Open announces SR and no other extension.
func (r *run) mayAbort() bool {
	likeFRR := slices.Equal(r.theirs.Setup().Types, []dissect.SetupType{dissect.SetupSR}) && !Has[*dissect.AssociationTypeList](r.theirs)
	return r.Device == analyze.PCC && r.destination().Is6() && likeFRR && !r.Disruptive
}

// source is the router's own address or, if that is of the other family, leaves the choice to it (RFC 8281 §5.3).
func (r *run) source() netip.Addr {
	if r.destination().BitLen() == r.headEnd.BitLen() {
		return r.headEnd
	}
	return unspecified(r.destination())
}

func unspecified(family netip.Addr) netip.Addr {
	if family.Is4() {
		return netip.IPv4Unspecified()
	}
	return netip.IPv6Unspecified()
}

func (r *run) route(setup dissect.SetupType) (route []dissect.Subobject) {
	hops := r.hopsFor(setup)
	switch {
	case len(hops) > 0:
	case setup == dissect.SetupSR:
		hops = defaultLabels
	case setup == dissect.SetupSRv6:
		hops = defaultSIDs
	default:
		hops = []Hop{{Address: r.destination()}}
	}
	for _, hop := range hops {
		switch setup {
		case dissect.SetupSR:
			route = append(route, Label(hop.Label))
		case dissect.SetupSRv6:
			route = append(route, SID(hop.Address))
		default:
			route = append(route, Node(hop.Address))
		}
	}
	return route
}
