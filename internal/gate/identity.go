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

// RouterOf returns the address of the PCC on a finding's connection.
func RouterOf(f *analyze.Finding) netip.Addr {
	side := f.Offender
	if f.Session.Role(side) != analyze.PCC {
		side = side.Peer()
	}
	return f.Session.Address(side).Addr()
}

// SpeakerID returns the SPEAKER-ENTITY-ID of a session's router, or "".
func SpeakerID(info *analyze.SessionInfo) string {
	if info.PCC.Capabilities == nil {
		return ""
	}
	return info.PCC.Capabilities.SpeakerID
}

// NamesAllLSPs reports that OtherLSPs has every other LSP that the finding stands for.
func NamesAllLSPs(f *analyze.Finding) bool { return f.Severity != analyze.Note }
