// Package backstage is what the terminal UI needs of an analyzer, and other programs are not
// promised: the means to judge some routers of a capture again without the rest.
package backstage

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/reassembly"
)

// An Analyzer is the other side of an *analyze.Analyzer.
type Analyzer interface {
	// CountLocal returns how many of the next events are local: each can affect only the
	// connections that are tied to its own.
	CountLocal(next []reassembly.Event) int
	// HandleLocal is HandleAll for such events, but it may call Options.OnUnlisted on several
	// processors at once. Unless ids is nil, it has the ID of each that is a message.
	HandleLocal(events []reassembly.Event, ids []int)
	// NumberNext gives the ID of the next message.
	NumberNext(id int)
	// AppendTies appends those that a connection has now. They hold from its start to its end.
	AppendTies(ties []Tie, connection int) []Tie
	// TiesAll reports that any connection may by now have affected any other, through a
	// limit on memory or a custom rule.
	TiesAll() bool
}

// A Tie is something that connections may have in common. It has one of these.
type Tie struct {
	Company   *Company
	SpeakerID string
	// Addresses is the PCC's alone, or both in order.
	Addresses [2]netip.Addr
}

// A Company stands for a router, or for all that share groups. It has a size, so that pointers to two differ.
type Company struct{ _ byte }

// Package analyze sets these. As it imports this one, its types cannot be named here.
var (
	// Of takes an *analyze.Analyzer.
	Of func(analyzer interface{ Handle(*reassembly.Event) }) Analyzer
	// ConnectionOf takes an *analyze.Session, and returns the ID of its connection.
	ConnectionOf func(session interface{ ID() int }) int
)
