// Package printout reads what a tool, a router or a log printed: it finds the packets
// and the bare PCEP messages in the bytes that hextext recovers, with their time and
// direction where the text gives them.
package printout

import (
	"fmt"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// Kind says what an Item is.
type Kind uint8

// The kinds of Item.
const (
	// Packet is one that a dump shows with its headers.
	Packet Kind = iota
	// Message is a whole PCEP message without them.
	Message
	// Cut is the start of a message whose rest is not in the text.
	Cut
	// Foreign is the first few of some bytes that are neither a packet nor a message.
	Foreign
	// Damage is hex that cannot be read, for the reason in Fault.
	Damage
	// Hole is where the text itself says that something is missing. In a followed stream, it has the sender.
	Hole
)

// An Item is one thing that a text holds.
type Item struct {
	Kind Kind
	// Line is where its bytes start.
	Line int
	Data []byte
	// Time is the first instant of 1970 in a text without times.
	Time time.Time

	// Number counts the packets from 1. Link is a LINKTYPE_ number, and WireLength
	// exceeds len(Data) where the dump stops before the packet does.
	Number, WireLength int
	Link               uint16

	// Caption has the sender of a Message. Its Stamp is the latest that applies.
	hextext.Caption
	// Role is PCC or PCE where the first messages of the text show which its sender is.
	Role hextext.Sender
	// Stream numbers the followed streams from 1. These hold every byte, which a log, with 0, need not.
	Stream int
	// Position is where Foreign bytes stand in their direction.
	Position Position
	Fault    *hextext.SyntaxError

	// stamped says that its time is its own, and stray that it is a dump of unknown content.
	stamped, stray bool
	side           side
}

// A Position is a place in one direction of a stream.
type Position uint8

// The positions.
const (
	Anywhere   Position = iota
	AtStart             // before its first message
	AtBoundary          // right after a message that is sure to be whole
)

// A side is how a message was laid out, in case indentation turns out to show its direction.
type side struct {
	known, hasOffsets bool
	indent            int
	// restarts counts the times that offsets have begun anew.
	restarts int
}

// Problem says why the bytes of a Cut, Foreign or Damage item were not judged.
func (it *Item) Problem() string {
	switch it.Kind {
	case Damage:
		return it.Fault.Error()
	case Cut:
		return fmt.Sprintf("line %d: the message is cut short: its header claims %d bytes, and %d are here", it.Line, hextext.MessageLength(it.Data), len(it.Data))
	}
	return fmt.Sprintf("line %d: no PCEP message or packet starts at the bytes % x", it.Line, it.Data[:min(len(it.Data), hextext.HeaderSize)])
}
