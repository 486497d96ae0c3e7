// Package gate turns what the analyzer found into a verdict, by a team's policy.
// It never passes a capture in which there was nothing to judge.
package gate

import (
	"fmt"
	"net/netip"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
)

// Policy says what fails a check. Its zero value fails on any error.
type Policy struct {
	FailOn FailOn
	Judge  Judge
	// Require holds rule IDs or globs. Every rule that one matches must be decided.
	Require []string
	Waivers []Waiver
	// Baseline may be nil.
	Baseline *Baseline
	// Today is the date by which waivers expire.
	Today time.Time
}

// FailOn is the least severity that fails a check.
type FailOn string

// The values of FailOn. The empty one means FailOnError.
const (
	FailOnError   FailOn = "error"
	FailOnWarning FailOn = "warning"
	FailOnNever   FailOn = "never"
)

// ParseFailOn reads the value of --fail-on.
func ParseFailOn(text string) (FailOn, error) {
	switch failOn := FailOn(strings.ToLower(strings.TrimSpace(text))); failOn {
	case FailOnError, FailOnWarning, FailOnNever:
		return failOn, nil
	default:
		return "", fmt.Errorf("%q is not a severity to fail on: use error, warning or never", text)
	}
}

func (f FailOn) String() string {
	if f == "" {
		return string(FailOnError)
	}
	return string(f)
}

func (f FailOn) includes(severity analyze.Severity) bool {
	switch severity {
	case analyze.Error:
		return f != FailOnNever
	case analyze.Warning:
		return f == FailOnWarning
	default:
		return false
	}
}

// Judge chooses whose findings count toward the verdict. Its zero value chooses everyone's.
type Judge struct {
	role    analyze.Role
	address netip.Addr
	port    uint16 // 0 for any
}

// ParseJudge reads the value of --judge: pcc, pce, an address, or an address and
// a port, which tells apart two speakers on one host.
func ParseJudge(text string) (Judge, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	if role := analyze.Role(word); role == analyze.PCC || role == analyze.PCE {
		return Judge{role: role}, nil
	}
	if end, err := netip.ParseAddrPort(word); err == nil {
		return Judge{address: asCaptured(end.Addr()), port: end.Port()}, nil
	}
	if address, err := netip.ParseAddr(strings.Trim(word, "[]")); err == nil {
		return Judge{address: asCaptured(address)}, nil
	}
	return Judge{}, fmt.Errorf("%q is not a side to judge: use pcc, pce or an IP address", text)
}

// String returns the Judge as ParseJudge reads it, or "" for the zero value.
func (j Judge) String() string {
	switch {
	case j.port != 0:
		return netip.AddrPortFrom(j.address, j.port).String()
	case j.address.IsValid():
		return j.address.String()
	default:
		return string(j.role)
	}
}

// counts reports whether a finding is against a chosen side. The network is no side.
func (j Judge) counts(f *analyze.Finding) bool {
	role := f.OffenderRole()
	return j == Judge{} || role != analyze.Network && j.chooses(role, f.Session.Address(f.Offender))
}

func (j Judge) chooses(role analyze.Role, end netip.AddrPort) bool {
	return (j.role == "" || j.role == role) &&
		(!j.address.IsValid() || j.address == asCaptured(end.Addr())) &&
		(j.port == 0 || j.port == end.Port())
}

// asCaptured drops what a socket adds to an address and a packet does not have.
func asCaptured(address netip.Addr) netip.Addr { return address.Unmap().WithZone("") }
