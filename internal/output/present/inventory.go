package present

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// LSPState returns its operational state or, if it never came to be, its failure.
func LSPState(l *analyze.RouterLSP) string {
	if l.Failure != "" {
		return string(l.Failure)
	}
	return l.State.String()
}

// LSPReason returns "the PCE sent an empty path (frame 32)", or "" if the capture holds no cause.
func LSPReason(l *analyze.RouterLSP, files []string) string {
	switch {
	case l.Reason != "":
		return l.Reason + " (" + Frame(l.ReasonAt.Frame, files) + ")"
	case l.Failure == "" && l.Steering != nil && l.Steering.Candidate != nil && l.Steering.Candidate.Dropping:
		return "it is invalid, and drops its traffic (" + Frame(l.Last.Frame, files) + ")"
	}
	return ""
}

// DelegatedTo returns the PCE that controls the LSP. It is invalid if none does.
func DelegatedTo(l *analyze.RouterLSP) netip.Addr {
	if !l.Delegated {
		return netip.Addr{}
	}
	var side reassembly.Side
	if l.Session.Role(side) != analyze.PCE {
		side = side.Peer()
	}
	return l.Session.Address(side).Addr()
}

// LatestPath returns the path that was reported last, or one with no route.
func LatestPath(l *analyze.LSP) analyze.Path {
	if len(l.Paths) == 0 {
		return analyze.Path{}
	}
	return l.Paths[len(l.Paths)-1]
}

// Waypoints returns the hops that say where a route leads, without the SRLGs and the
// RSVP labels that are recorded between them.
func Waypoints(route []dissect.Subobject) []dissect.Subobject {
	if !slices.ContainsFunc(route, isAnnotation) {
		return route
	}
	return slices.DeleteFunc(slices.Clone(route), isAnnotation)
}

func isAnnotation(hop dissect.Subobject) bool {
	switch hop.(type) {
	case *dissect.SRLGHop, *dissect.LabelHop:
		return true
	}
	return false
}
