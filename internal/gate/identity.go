package gate

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze"
)

// An Identity is what makes findings of two runs the same. It holds nothing that a restart renumbers.
type Identity struct {
	Router   netip.Addr
	Offender analyze.Role
	Rule     analyze.RuleID
	LSP      string
}

// IdentityOf returns that of a finding on one of the router's connections.
func IdentityOf(router netip.Addr, f *analyze.Finding) Identity {
	return Identity{router, f.OffenderRole(), f.Rule.ID, f.LSPName}
}
