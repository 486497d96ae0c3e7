package track

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Path is one signalled instance of an LSP (RFC 8231 §7.3.1).
type Path struct {
	Route Route
	Tunnel
	// ID is its LSP ID.
	ID    uint16
	State dissect.OperationalState
	// order tells which of the LSP's paths was first reported later. It wraps.
	order uint16
	// slot is its bit in a pathSet.
	slot pathSet
	// dormant says that it is probably gone, though no report removed it.
	dormant bool
}

// A pathSet is some of the paths of one LSP.
type pathSet uint8

// maxPaths is how many paths of an LSP are kept. Make-before-break needs two.
const maxPaths = 8

// A Tunnel is what the members of a path protection group must have in common.
type Tunnel struct {
	Source, Destination Address
	TunnelID            uint16
	HasTunnelID         bool
}

func tunnelOf(ids *dissect.LSPIdentifiers) Tunnel {
	// Tunnel ID 0 on a path that is not signalled is a blank, not a number.
	return Tunnel{AddressOf(ids.Sender), AddressOf(ids.Endpoint), ids.TunnelID, ids.TunnelID != 0 || ids.LSPID != 0}
}

// AllZero reports that the identifiers name nothing.
func AllZero(ids *dissect.LSPIdentifiers) bool { return tunnelOf(ids) == Tunnel{} }

// An Address is a netip.Addr without its pointer. The zero one is unspecified.
type Address [16]byte

// AddressOf converts an address.
func AddressOf(a netip.Addr) Address {
	if a.IsUnspecified() {
		return Address{}
	}
	return a.As16()
}

// Addr converts it back; an unspecified one is invalid.
func (a Address) Addr() netip.Addr {
	if a == (Address{}) {
		return netip.Addr{}
	}
	return netip.AddrFrom16(a).Unmap()
}

func (a Address) String() string { return a.Addr().String() }

// A pathChange is what a report did to the paths of its LSP.
type pathChange struct {
	// rerouted says that a new path stands beside others: make-before-break.
	rerouted bool
	// retunnelled says that the path's tunnel is not what it was, or not that of the others.
	retunnelled bool
}

// reportedPath returns the path that a report is about, as the latest.
func (t *Table) reportedPath(l *LSP, ids *dissect.LSPIdentifiers, state dissect.OperationalState) (p *Path, change pathChange) {
	index := len(l.Paths) - 1
	if ids != nil {
		index = l.pathIndexOrUnsignalled(ids.LSPID)
	}
	switch {
	case index < 0:
		change.rerouted = len(l.Paths) > 0
		t.addPath(l)
	case index < len(l.Paths)-1:
		moved := l.Paths[index]
		l.Paths = append(slices.Delete(l.Paths, index, index+1), moved)
	}
	p = l.LatestPath()
	p.State, p.dormant = state, false
	if ids != nil {
		p.ID = ids.LSPID
		if tunnel := tunnelOf(ids); tunnel != (Tunnel{}) && tunnel != p.Tunnel {
			p.Tunnel, change.retunnelled = tunnel, true
		}
	}
	// Some PCCs report a shutdown only like this, with no removal of the paths.
	shutDown := ids != nil && ids.LSPID == 0 && state == dissect.StateDown
	for i := range l.Paths[:len(l.Paths)-1] {
		other := &l.Paths[i]
		other.dormant = other.dormant || shutDown
		change.retunnelled = change.retunnelled || other.Tunnel != p.Tunnel
	}
	return p, change
}

// pathIndexOrUnsignalled allows for the LSP ID 0 that a path has before it is signalled.
func (l *LSP) pathIndexOrUnsignalled(id uint16) int {
	if index := l.PathIndex(id); index >= 0 {
		return index
	}
	return l.PathIndex(0)
}

func (l *LSP) dormantPaths() (paths pathSet) {
	for i := range l.Paths {
		if l.Paths[i].dormant {
			paths |= l.Paths[i].slot
		}
	}
	return paths
}

func (t *Table) addPath(l *LSP) {
	if len(l.Paths) == maxPaths {
		t.dropPath(l, 0)
		l.pathsKnown = false
	}
	if l.Paths == nil {
		l.Paths = l.firstPath[:0]
	}
	var taken pathSet
	for i := range l.Paths {
		taken |= l.Paths[i].slot
	}
	l.pathsMade++
	l.Paths = append(l.Paths, Path{slot: ^taken & (taken + 1), order: l.pathsMade})
}

// newerThan returns the paths that were first reported after p.
func (l *LSP) newerThan(p *Path) (paths pathSet) {
	for i := range l.Paths {
		if other := &l.Paths[i]; int16(other.order-p.order) > 0 && !other.dormant {
			paths |= other.slot
		}
	}
	return paths
}

// IsReplacing reports that the LSP has the path, and a newer one beside it.
func (l *LSP) IsReplacing(id uint16) bool {
	i := l.PathIndex(id)
	return i >= 0 && l.newerThan(&l.Paths[i]) != 0
}

// HasGivenUp reports that the path is gone or being replaced, and with it what only its reports said.
func (l *LSP) HasGivenUp(id uint16) bool { return l.PathIndex(id) < 0 || l.IsReplacing(id) }

// IsSignalling reports that its newest path is going up, whichever path was reported last.
func (l *LSP) IsSignalling() bool {
	return slices.ContainsFunc(l.Paths, func(p Path) bool { return p.State == dissect.StateGoingUp && !p.dormant && l.newerThan(&p) == 0 })
}

// hasPath reports that the identifiers name one of its paths.
func (l *LSP) hasPath(ids *dissect.LSPIdentifiers) bool {
	return ids != nil && l.PathIndex(ids.LSPID) >= 0 && !AllZero(ids)
}

// hasPathBeside reports that they do, and that another lives on.
func (l *LSP) hasPathBeside(ids *dissect.LSPIdentifiers) bool {
	return l.hasPath(ids) && slices.ContainsFunc(l.Paths, func(p Path) bool { return p.ID != ids.LSPID && !p.dormant })
}

func (t *Table) dropPath(l *LSP, index int) {
	for m := range l.Memberships {
		if !m.Proposed() {
			t.leave(m, l.Paths[index].slot)
		}
	}
	l.departed &^= l.Paths[index].slot
	l.Paths = slices.Delete(l.Paths, index, index+1)
}

// forgetAttemptsBefore takes the paths that failed before p came up for gone. A PCC
// that tries again under a new LSP ID need not have reported their removal.
func (l *LSP) forgetAttemptsBefore(p *Path) {
	if !IsUp(p.State) {
		return
	}
	for i := range l.Paths {
		if other := &l.Paths[i]; other.State == dissect.StateDown && int16(other.order-p.order) < 0 {
			other.dormant = true
		}
	}
}

// removePath applies the R flag to the path that ids name, and says what is left.
func (t *Table) removePath(l *LSP, ids *dissect.LSPIdentifiers) removal {
	if ids == nil || AllZero(ids) {
		return wholeRemoved
	}
	switch index := l.pathIndexOrUnsignalled(ids.LSPID); {
	case index >= 0:
		if l.Setup != dissect.SetupRSVP && len(l.Paths) > 1 && l.newerThan(&l.Paths[index]) == 0 {
			t.doubt(l) // as below, unless a newer path shows that the LSP goes on
		}
		l.forgetAttemptsBefore(&l.Paths[index])
		t.dropPath(l, index)
	case ids.LSPID == 0:
		return lastKnownPathRemoved
	case l.Setup != dissect.SetupRSVP:
		// Outside RSVP-TE the flag may mean the whole LSP (RFC 8231 §7.3).
		t.doubt(l)
	}
	switch {
	case slices.ContainsFunc(l.Paths, func(p Path) bool { return !p.dormant }):
		return notRemoved
	case len(l.Paths) > 0 || !l.pathsKnown:
		return lastKnownPathRemoved
	}
	return lastPathRemoved
}
