package printout

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// The first items of a text show its form: sample of them where there is doubt,
// and up to maxSample while none is a packet or a message.
const (
	sample    = 32
	maxSample = 1024
)

// A Form is what holds for a whole text.
type Form struct {
	// Timed says that it gives its packets or messages times, and Undated that these lack the year.
	Timed, Undated bool
	hasPackets     bool
	first          hextext.Stamp
	// sided says that indentation shows direction, and followed that offsets also show it to be whole.
	sided, followed bool
	firstIndent     int
	// witness is the first message whose type shows the role of a named sender.
	witness *Item
}

// formOf returns nil if it takes more items to tell, unless these are all.
func formOf(items []Item, all bool) *Form {
	var f Form
	var read []*Item
	for i := range items {
		if item := &items[i]; item.Kind == Message || item.Kind == Packet && !item.stray {
			read, f.hasPackets = append(read, item), f.hasPackets || item.Kind == Packet
		}
	}
	all = all || len(read) >= sample
	if !all && len(read) < 2 || !f.findTimes(read, all) || !f.findSides(read, all) || !f.findRoles(read, all) {
		return nil
	}
	return &f
}

// findTimes reports whether it could tell. One time at the top, such as that of a
// login, is not the time of all that follows.
func (f *Form) findTimes(read []*Item, all bool) bool {
	var stamps, stepsBack int
	var latest time.Time
	for _, item := range read {
		if !item.stamped {
			continue
		}
		if stamps++; stamps == 1 {
			f.first = item.Stamp
		} else if item.Stamp.Time.Before(latest) {
			stepsBack++
		}
		latest = item.Stamp.Time
	}
	f.Undated = f.first.Undated
	switch {
	case len(read) > 0 && read[0].Line == read[len(read)-1].Line:
		f.Timed = stamps > 0
		return all
	case f.hasPackets && !read[1].stamped:
		return true
	case stamps < 2 && !f.hasPackets:
		return all || read[0].Stream != 0
	}
	// Times since the packet before, as from tcpdump -ttt, go up and down.
	mayBeIntervals := f.Undated && f.first.Time.Sub(noTime) < time.Hour
	f.Timed = !mayBeIntervals || stepsBack*5 < stamps
	return all || !mayBeIntervals
}

// findSides reports whether it could tell. It takes two indentations that alternate,
// neither of which has the messages of both a PCC and a PCE.
func (f *Form) findSides(read []*Item, all bool) bool {
	if len(read) == 0 || !read[0].side.known {
		return true
	}
	f.firstIndent, f.followed = read[0].side.indent, true
	indents, turns := map[int]hextext.Sender{}, 0
	for i, item := range read {
		if !item.side.known {
			return true
		}
		at, role := item.side, RoleOf(item.Data)
		if role != hextext.Unknown && indents[at.indent] != hextext.Unknown && indents[at.indent] != role {
			return true
		}
		if indents[at.indent] = max(indents[at.indent], role); i > 0 && at.indent != read[i-1].side.indent {
			turns++
		}
		f.followed = f.followed && at.hasOffsets && at.restarts == 0
	}
	f.sided = len(indents) == 2 && (turns >= 2 || f.followed)
	return all
}

// findRoles reports whether it could tell. An Open does not show who the PCC is.
func (f *Form) findRoles(read []*Item, all bool) bool {
	for _, item := range read {
		if item.Kind != Message {
			return true
		}
		witness := *item
		f.apply(&witness)
		if witness.Role = RoleOf(item.Data); witness.Role != hextext.Unknown && witness.Sender != hextext.Unknown {
			f.witness = &witness
			return true
		}
	}
	return all
}

// roleOf compares the sender of a message with that of the witness.
func (f *Form) roleOf(item *Item) hextext.Sender {
	isRelative := func(it *Item) bool { return it.Sender == hextext.Logger || it.Sender == hextext.Peer }
	w := f.witness
	if w == nil || w.Stream != item.Stream {
		return hextext.Unknown
	}
	isAddressed := w.Sender == hextext.Addressed && item.Sender == hextext.Addressed
	isSameLog := isRelative(w) && isRelative(item) && w.Tag == item.Tag
	switch {
	case (isAddressed || isSameLog && w.Sender == item.Sender) && w.Source == item.Source && w.Destination == item.Destination:
		return w.Role
	case (isAddressed || isSameLog && w.Sender != item.Sender) && w.Source == item.Destination && w.Destination == item.Source:
		return w.Role.Opposite()
	}
	return hextext.Unknown
}

// RoleOf says who sends a message of this type: PCC, PCE, or Unknown if both do.
func RoleOf(message []byte) hextext.Sender {
	switch dissect.MessageType(message[1]) {
	case dissect.MessagePCRpt, dissect.MessagePCReq:
		return hextext.PCC
	case dissect.MessagePCUpd, dissect.MessagePCInitiate, dissect.MessagePCRep:
		return hextext.PCE
	}
	return hextext.Unknown
}

func (f *Form) apply(item *Item) {
	if item.stray && !f.hasPackets {
		item.Kind = Foreign
	}
	switch {
	case !f.Timed:
		item.Time = noTime
	case item.Stamp.Time.IsZero():
		item.Time = f.first.Time
	default:
		item.Time = item.Stamp.Time
	}
	if f.sided && item.side.known {
		if item.Sender = hextext.Logger; item.side.indent != f.firstIndent {
			item.Sender = hextext.Peer
		}
		if item.Stamp = (hextext.Stamp{}); f.followed {
			item.Stream = item.side.restarts + 1
		}
	}
	item.Role = f.roleOf(item)
}
