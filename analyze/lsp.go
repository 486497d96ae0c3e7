package analyze

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An lsp is what a PCC has reported under one PLSP-ID.
type lsp struct {
	name        string
	paths       []path  // the latest last
	firstPath   [1]path // where paths starts out, to save an allocation
	memberships *member // chained through nextOfLSP

	last      mark // its latest report
	firstSeen MessageID
	// existence and delegation are the stream offsets of the reports that last
	// changed them, from which the PCE could have learnt of it.
	existence, delegation int64
	delegationMessage     MessageID
	// wrong holds the rules that it has been blamed for and still breaks.
	wrong ruleSet

	id dissect.PLSPID
	// epoch and peerEpoch are the PCC's and the PCE's at its latest report.
	epoch, peerEpoch epoch
	// deletionID is the SRP-ID of the request to delete it, while deleting.
	deletionID uint32
	state      dissect.OperationalState
	setup      dissect.SetupType

	delegated, created bool
	// returned says that the PCE has given the delegation back.
	returned, deleting bool
	// nameKnown and pathsKnown say that no gap can have changed them.
	nameKnown, pathsKnown bool
	removal               removal
}

// removal is how an LSP went away.
type removal uint8

const (
	notRemoved removal = iota
	// lastKnownPathRemoved may leave paths that the capture does not show.
	lastKnownPathRemoved
	lastPathRemoved
	wholeRemoved
)

// A path is one signalled instance of an LSP (RFC 8231 §7.3.1).
type path struct {
	// objects is a PCRpt of only the objects that Path.Route decodes.
	objects   []byte
	footprint footprint
	tunnel
	id    uint16
	state dissect.OperationalState
	// slot is its bit in member.paths.
	slot pathSlots
	// dormant says that it is probably gone, though no report removed it.
	dormant bool
}

type pathSlots uint8

// maxPaths is how many paths of an LSP are kept. Make-before-break needs two.
const maxPaths = 8

// A tunnel is what the members of a path protection group must have in common.
// A zero address is unspecified.
type tunnel struct {
	source, destination address
	tunnelID            uint16
	hasTunnelID         bool
}

// An address is a netip.Addr without its pointer.
type address [16]byte

func addressOf(a netip.Addr) address {
	if a.IsUnspecified() {
		return address{}
	}
	return a.As16()
}

func (a address) addr() netip.Addr {
	if a == (address{}) {
		return netip.Addr{}
	}
	return netip.AddrFrom16(a).Unmap()
}

func (a address) String() string { return a.addr().String() }

func tunnelOf(ids *dissect.LSPIdentifiers) tunnel {
	// Tunnel ID 0 on a path that is not signalled is a blank, not a number.
	return tunnel{addressOf(ids.Sender), addressOf(ids.Endpoint), ids.TunnelID, ids.TunnelID != 0 || ids.LSPID != 0}
}

func allZero(ids *dissect.LSPIdentifiers) bool { return tunnelOf(ids) == tunnel{} }

func (l *lsp) label() lspLabel { return lspLabel{l.id, l.name} }

// orphan reports whether another PCE, or this one anew, may take the LSP over (RFC 8281 §6).
func (l *lsp) orphan() bool { return l.created && (!l.delegated || l.returned) }

func (l *lsp) latestPath() *path {
	if len(l.paths) == 0 {
		return nil
	}
	return &l.paths[len(l.paths)-1]
}

func (l *lsp) pathIndex(id uint16) int {
	for i := range l.paths {
		if l.paths[i].id == id {
			return i
		}
	}
	return -1
}

// reportedPath returns the path that a report is about, as the latest. isNew
// says that it stands beside others: make-before-break.
func (t *lspTable) reportedPath(l *lsp, ids *dissect.LSPIdentifiers, state dissect.OperationalState) (p *path, isNew bool) {
	var id uint16
	index := len(l.paths) - 1
	if ids != nil {
		id = ids.LSPID
		if index = l.pathIndex(id); index < 0 {
			index = l.pathIndex(0) // before it was signalled, the path had LSP ID 0
		}
	}
	switch {
	case index < 0:
		isNew = len(l.paths) > 0
		t.addPath(l)
	case index < len(l.paths)-1:
		moved := l.paths[index]
		l.paths = append(slices.Delete(l.paths, index, index+1), moved)
	}
	p = l.latestPath()
	p.state, p.dormant = state, false
	if ids == nil {
		return p, isNew
	}
	p.id = id
	if !allZero(ids) {
		p.tunnel = tunnelOf(ids)
	}
	// Some PCCs report a shutdown only like this, with no removal of the paths.
	if id == 0 && state == dissect.StateDown {
		for i := range l.paths[:len(l.paths)-1] {
			l.paths[i].dormant = true
		}
	}
	return p, isNew
}

func (t *lspTable) addPath(l *lsp) {
	if len(l.paths) == maxPaths {
		t.dropPath(l, 0)
		l.pathsKnown = false
	}
	if l.paths == nil {
		l.paths = l.firstPath[:0]
	}
	var taken pathSlots
	for i := range l.paths {
		taken |= l.paths[i].slot
	}
	l.paths = append(l.paths, path{slot: ^taken & (taken + 1)})
}

func (t *lspTable) dropPath(l *lsp, index int) {
	for m := l.memberships; m != nil; {
		next := m.nextOfLSP
		if !m.proposed {
			t.leave(m, l.paths[index].slot)
		}
		m = next
	}
	l.paths = slices.Delete(l.paths, index, index+1)
}

// removePath applies the R flag to the path that ids name, and says what is left.
func (t *lspTable) removePath(l *lsp, ids *dissect.LSPIdentifiers) removal {
	if ids == nil || allZero(ids) {
		return wholeRemoved
	}
	index := l.pathIndex(ids.LSPID)
	if index < 0 {
		index = l.pathIndex(0)
	}
	switch {
	case index >= 0:
		t.dropPath(l, index)
	case ids.LSPID == 0:
		return lastKnownPathRemoved
	case l.setup != dissect.SetupRSVP:
		// Outside RSVP-TE the flag may mean the whole LSP (RFC 8231 §7.3).
		t.doubt(l)
	}
	switch {
	case slices.ContainsFunc(l.paths, func(p path) bool { return !p.dormant }):
		return notRemoved
	case len(l.paths) > 0 || !l.pathsKnown:
		return lastKnownPathRemoved
	}
	return lastPathRemoved
}

// bestState returns the state of the LSP as a whole: during make-before-break,
// that of the path which carries the traffic.
func (l *lsp) bestState() dissect.OperationalState {
	best := l.latestPath().state
	for i := range l.paths {
		if p := &l.paths[i]; !p.dormant && (p.state == dissect.StateActive || p.state == dissect.StateUp && best != dissect.StateActive) {
			best = p.state
		}
	}
	return best
}
