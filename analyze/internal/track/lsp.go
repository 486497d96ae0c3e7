package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An LSP is what a PCC has reported under one PLSP-ID in one session.
type LSP struct {
	Name        string
	Paths       []Path    // the latest last
	firstPath   [1]Path   // where Paths starts out, to save an allocation
	memberships *Member   // those of path protection groups first
	Steering    *Steering // nil if it has none
	Notes       Notes

	// Last is its latest report.
	Last                         Mark
	FirstSeen, DelegationChanged MessageID
	// existence and delegation are the stream offsets of the reports that last
	// changed them, from which the PCE could have learnt of it.
	existence, delegation int64

	ID dissect.PLSPID
	// epoch and peerEpoch are the PCC's and the PCE's at its latest report.
	epoch, peerEpoch epoch
	// DeletionID is the SRP-ID of the request to delete it, while Deleting.
	DeletionID    uint32
	placeInPolicy int32 // its index in Policy.Paths
	pathsMade     uint16
	State         dissect.OperationalState
	Setup         dissect.SetupType

	// Created says that a PCE initiated it, whatever the CreateFlag of its latest report.
	Delegated, Created, CreateFlag bool
	// Returned says that the PCE has given the delegation back.
	Returned, Deleting bool
	// MayBeRevoked says that its latest report removed one of its paths, with the D flag clear.
	MayBeRevoked bool
	// precedesDeleteAll says that it was there or asked for before a deletion of all LSPs, and reported after it.
	precedesDeleteAll bool
	// Steered says that a report has confirmed a request for it.
	Steered bool
	// NameKnown and pathsKnown say that no gap can have changed them.
	NameKnown, pathsKnown bool
	// holdsName says that Table.names leads to it.
	holdsName bool
	// nameTaken says that it was an orphan when another LSP was reported under its name.
	nameTaken bool
	// resignalled says that it came back after its last path was removed.
	resignalled bool
	// departed holds the paths that were reported to leave a group.
	departed pathSet
	removal  removal
}

// removal is how an LSP went away.
type removal uint8

const (
	notRemoved removal = iota
	// lastKnownPathRemoved may leave paths that the capture does not show.
	lastKnownPathRemoved
	// deletedPathByPath is a deletion whose report named one path of several.
	deletedPathByPath
	lastPathRemoved
	wholeRemoved
)

// Label names it.
func (l *LSP) Label() Label { return Label{l.ID, l.Name, l.Steering} }

// Orphan reports that the LSP is PCE-initiated and not in the hands of this PCE (RFC 8281 §6).
// Table.HeldElsewhere says whether another has it.
func (l *LSP) Orphan() bool { return l.Created && (!l.Delegated || l.Returned) }

// LostOnlyItsPaths reports that the removal of an RSVP-TE LSP named its last path, and not all of it (RFC 8231 §7.3).
func (l *LSP) LostOnlyItsPaths() bool {
	return l.removal == lastPathRemoved && l.Setup == dissect.SetupRSVP
}

// Resignalled reports that it came back after that.
func (l *LSP) Resignalled() bool { return l.resignalled }

// IsUp reports that a state is up or active.
func IsUp(state dissect.OperationalState) bool {
	return state == dissect.StateUp || state == dissect.StateActive
}

// IsBeingSignalled reports that a path is going up, and may yet bring what the PCE asked for (RFC 8231 §5.8.3).
func (l *LSP) IsBeingSignalled() bool {
	return slices.ContainsFunc(l.Paths, func(p Path) bool { return p.State == dissect.StateGoingUp })
}

// LatestPath returns the path of its latest report, or nil.
func (l *LSP) LatestPath() *Path {
	if len(l.Paths) == 0 {
		return nil
	}
	return &l.Paths[len(l.Paths)-1]
}

// PathIndex returns the index in Paths of an LSP ID, or -1.
func (l *LSP) PathIndex(id uint16) int {
	for i := range l.Paths {
		if l.Paths[i].ID == id {
			return i
		}
	}
	return -1
}

// bestState returns the state of the LSP as a whole: during make-before-break,
// that of the path which carries the traffic.
func (l *LSP) bestState() dissect.OperationalState {
	best := l.LatestPath().State
	for i := range l.Paths {
		if p := &l.Paths[i]; !p.dormant && IsUp(p.State) && best != dissect.StateActive {
			best = p.State
		}
	}
	return best
}
