package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

func isBidirectional(t dissect.AssociationType) bool {
	return t == dissect.AssociationSingleSided || t == dissect.AssociationDoubleSided
}

// checkPairing returns the PCErr for an LSP that may not be in the bidirectional group that it has joined (RFC 9059 §5.7).
func checkPairing(l *LSP, m Membership) code {
	another := slices.ContainsFunc(l.Groups, func(other Membership) bool { return isBidirectional(other.Type) && other.Group != m.Group })
	return when(isBidirectional(m.Type), cmp.Or(when(l.Setup != dissect.SetupRSVP, pairSetupUnsupported), when(another, secondPair)))
}

// checkPair compares two members of a bidirectional group (RFC 9059 §5.7).
func checkPair(l *LSP, m Membership, other *LSP, theirs Membership) code {
	oneRouter := l.headEnd == other.headEnd
	opposed := !elsewhere(l.Source, other.Destination) && !elsewhere(l.Destination, other.Source)
	// The originator's reverse LSP is the one that the far end reports as its own.
	same := !oneRouter && m.Reverse != theirs.Reverse && !elsewhere(l.Source, other.Source) && !elsewhere(l.Destination, other.Destination)
	return cmp.Or(
		when(oneRouter && m.Reverse == theirs.Reverse, directionMismatch),
		when(oneRouter && m.Type == dissect.AssociationSingleSided && differ(l.TunnelID, other.TunnelID), pairTunnelMismatch),
		when(!opposed && !same, pairEndsMismatch),
		when(m.CoRouted != theirs.CoRouted, coRoutingMismatch))
}
