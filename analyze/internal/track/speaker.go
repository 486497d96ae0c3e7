package track

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Speaker is one end of a session: what it has said, and how much of that the
// capture holds. It prints as its role.
type Speaker struct {
	Session *Session
	Side    reassembly.Side
	Peer    *Speaker
	Notes   Notes

	epoch epoch
	// Gaps counts those that the capture is to blame for, and LastGap is when any last ended.
	Gaps      int
	LastGap   Instant
	LateStart bool
	// SinceOpen says that every message since its Open was seen and understood.
	SinceOpen bool
	// Heard says that the capture holds this direction at all.
	Heard bool

	acknowledgements
	hindrances

	Messages       int
	Last, Previous Position
	// LastSaid is its last message other than a Keepalive.
	LastSaid  Said
	sentTypes typeSet
	silence   silence
	// LongSilenceEnded is when a silence that came near the dead timer last ended.
	LongSilenceEnded Instant
	Opening          Opening
	Close            *Position
	errorTypes       uint64
	LastError        MessageID
	Overload         *Overload

	// Table is the state that it reports. Only between two PCEs do both ends have any.
	Table              Table
	SRPIDs, RequestIDs IDSet
	// LostRequest says that it sent a request that could not be read, and
	// NamelessRequest a path request without an RP.
	LostRequest, NamelessRequest bool
	Answers                      AnswerTimes

	// unfinished holds the latest fragment of each entry whose last is yet to come.
	unfinished map[fragmentKey]*Fragment

	// untilHeard holds what waits for its next message after some time.
	untilHeard alarms

	// Form sums up that of all its entries.
	Form Form
	// Deviated says that a message had a quirk, and Garbled that one was malformed or of an unknown type.
	Deviated, Garbled bool
}

// Said is a message, with the LSP that its last entry is about, if any.
type Said struct {
	Mark
	Type  dissect.MessageType
	Label Label
}

// AnswerTimes sums up the delays between requests and their first answers.
type AnswerTimes struct {
	Count          int
	Total, Longest time.Duration
}

// Address returns its IP address.
func (sp *Speaker) Address() netip.Addr { return sp.Session.Conn.Ends[sp.Side].Addr() }

func (sp *Speaker) String() string {
	if sp.IsPCC() {
		return "PCC"
	}
	return "PCE"
}

func (sp *Speaker) noteGap(cause reassembly.Cause, shown Instant) {
	sp.LastGap = max(sp.LastGap, shown)
	if cause != reassembly.LateStart {
		sp.Gaps++
		sp.loseTrack()
		return
	}
	sp.LateStart = true
	// The bytes before the capture hide nothing that happened during it,
	// unless the peer has been acknowledging more of them.
	if sp.Heard || sp.Peer.ackCount > 1 {
		sp.loseTrack()
	}
}

// loseTrack begins a new epoch: the speaker may have said anything.
func (sp *Speaker) loseTrack() {
	sp.epoch++
	sp.LastGap = max(sp.LastGap, sp.Session.Now)
	sp.SinceOpen = false
	sp.Opening.interrupt()
	sp.Session.agree()
}

// FromStart reports that the capture holds every byte that it has sent.
func (sp *Speaker) FromStart() bool { return !sp.LateStart && sp.epoch == 0 }

// AllRequestsSeen reports that the capture shows each request that it has made in the session.
func (sp *Speaker) AllRequestsSeen() bool { return sp.SinceOpen && !sp.LostRequest }

// recentlyWhole reports that nothing it sent within the answer window is missing.
func (sp *Speaker) recentlyWhole() bool {
	s := sp.Session
	return sp.SinceOpen || sp.Heard && (sp.FromStart() || s.Now.Since(sp.LastGap) > s.Network.AnswerWindow)
}

// unbrokenSince reports that its direction is captured, with no gap since then.
func (sp *Speaker) unbrokenSince(then epoch) bool { return sp.Heard && sp.epoch == then }
