package track

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Tracker turns events into facts. It holds no state of a session, only the
// memory that each message reuses, so several can share a Network.
type Tracker struct {
	Bus Bus
	// Standing is asked about a member once its Joined has been published.
	Standing func() Standing
	Notes    Notes
	// Read counts the messages that were PCEP proper: a StartTLS is not.
	Read int
	// Held is what it has added to the sum of the sessions' sizes.
	Held int

	// entry is the one in hand. Any other kind uses only the structs that it embeds.
	entry    StatefulEntry
	reported Reported
	request  Requested
	joined   Joined
	done     Done
	outlets  outlets
	scratch  Route
	spare    []*Exchange
	// changedMembers holds those that the report in hand has changed.
	changedMembers []*Member
	// lastLabel is that of the latest entry of the message in hand.
	lastLabel Label
}

// outlets are for the facts that may occur in every message.
type outlets struct {
	sent      *Topic[*Sent]
	entry     *Topic[*Entry]
	stateful  *Topic[*StatefulEntry]
	reported  *Topic[*Reported]
	requested *Topic[*Requested]
	joined    *Topic[*Joined]
	done      *Topic[*Done]

	unopened             Outlet[*SentUnopened]
	vendorObject         Outlet[*VendorObjectSent]
	version              Outlet[*VersionSent]
	created              Outlet[*Created]
	creation             Outlet[*CreationRequested]
	pathRequested        Outlet[*PathRequested]
	replied              Outlet[*Replied]
	disjointAssociated   Outlet[*DisjointAssociated]
	named                Outlet[*Named]
	firstReported        Outlet[*FirstReported]
	confirmed            Outlet[*Confirmed]
	removed              Outlet[*Removed]
	reportedInGroups     Outlet[*ReportedInGroups]
	updated              Outlet[*UpdateRequested]
	steered              Outlet[*Steered]
	colored              Outlet[*Colored]
	policyAssociated     Outlet[*PolicyAssociated]
	bindingAnswered      Outlet[*BindingAnswered]
	multipathed          Outlet[*Multipathed]
	segmentRouted        Outlet[*SegmentRouted]
	srv6Routed           Outlet[*SRv6Routed]
	amongAlgorithms      Outlet[*AmongAlgorithms]
	relaxed              Outlet[*Relaxed]
	perhapsRelaxed       Outlet[*PerhapsRelaxed]
	associated           Outlet[*Associated]
	protectionAssociated Outlet[*ProtectionAssociated]
	joinedProtection     Outlet[*JoinedProtection]
	memberChanged        Outlet[*MemberChanged]
	reportedBeside       Outlet[*ReportedBeside]
	silent               Outlet[*Silent]
	answered             Outlet[*Answered]
	waitEnded            Outlet[*WaitEnded]
}

// New returns a Tracker.
func New() *Tracker {
	t := &Tracker{Standing: func() Standing { return Standing{} }}
	t.done = Done{Entry: &t.entry.PathEntry.Entry, tracker: t}
	b := &t.Bus
	t.outlets = outlets{
		sent: TopicOf[Sent](b), entry: TopicOf[Entry](b), stateful: TopicOf[StatefulEntry](b),
		reported: TopicOf[Reported](b), requested: TopicOf[Requested](b), joined: TopicOf[Joined](b), done: TopicOf[Done](b),
	}
	TopicOf[Done](b).Listen(func(d *Done) {
		if d.Kind != Other {
			t.lastLabel = d.Label
		}
	})
	return t
}

// Advance moves the session's clock to an event, and ends each wait that has run
// out. It comes before Handle.
func (t *Tracker) Advance(s *Session, event *reassembly.Event) {
	switch from := &s.Speakers[event.From]; event.Kind {
	case reassembly.Gap, reassembly.Blind, reassembly.Ended:
		// An answer may lie in a gap, so no wait ends at one. Nor does the end of
		// the capture show that time passed on the connection.
		return
	case reassembly.Unacknowledged:
		from.getStuck(event) // it began before it showed
	case reassembly.Message:
		if stall := from.Peer.stall; stall != nil {
			stall.since = instantOf(event.Time) // the capture may lack the packet that opened the window
		}
	}
	t.advance(s, event)
	if s.ID == 0 && (event.Kind == reassembly.Message || event.Kind == reassembly.Secured) {
		t.begin(s)
		t.noticeSelf(s, markOf(event, 0))
	}
}

// Handle applies an event to its session. A Message comes with its ID, and decoded;
// its hops may be deferred.
func (t *Tracker) Handle(s *Session, event *reassembly.Event, id MessageID, m *dissect.Message) {
	from := &s.Speakers[event.From]
	switch event.Kind {
	case reassembly.Message:
		if at := (Position{markOf(event, id), event.Offset}); event.Cause == reassembly.Unattributed {
			t.receiveUnattributed(s, m, at)
		} else {
			t.receive(from, m, at)
		}
		t.resize(s, s.exchanges.size()+s.Speakers[0].Table.size()+s.Speakers[1].Table.size())
	case reassembly.Acknowledged:
		if event.Cause == reassembly.Implied {
			from.assumeReceived(event.Offset)
		} else {
			from.acknowledge(event.Offset)
		}
	case reassembly.Unframed:
		t.unframed(from, event)
	case reassembly.Gap:
		from.noteGap(event.Cause, instantOf(event.Time))
	case reassembly.Finished, reassembly.Reset:
		t.disconnect(from, event)
	case reassembly.Secured:
		t.secure(s, event)
	case reassembly.Ended:
		t.end(s, event)
	case reassembly.Attempted, reassembly.Accepted, reassembly.Refused, reassembly.Established:
		t.shakeHands(from, event)
	case reassembly.WindowShut:
		from.shutWindow(event)
	case reassembly.WindowOpened:
		from.openWindow()
	case reassembly.Recovered:
		from.getThrough()
	case reassembly.CutShort:
		t.cutMessage(from, event)
	case reassembly.Blind:
		t.blind(s, event)
	}
}

func (t *Tracker) resize(s *Session, size int) {
	t.Held += size - s.Size
	s.Size = size
}

// Shed forgets the session's state, as if the capture of it began now.
func (t *Tracker) Shed(s *Session) {
	s.WasShed = true
	s.Speakers[0].loseTrack()
	s.Speakers[1].loseTrack()
	t.endWaits(s, nil, Mark{})
	s.exchanges = exchanges{}
	for i := range s.Speakers {
		sp := &s.Speakers[i]
		s.Network.unshareTable(&sp.Table)
		sp.Table = Table{pcc: sp, Reporting: sp.Table.Reporting}
	}
	t.resize(s, 0)
}
