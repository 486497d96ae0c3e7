package analyze

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Role is the part that one end plays in a session.
type Role string

// The roles.
const (
	PCC Role = "pcc"
	PCE Role = "pce"
	// Network is no end's role. It is the offender where neither is known to be at fault.
	Network Role = "network"
	// UnknownRole is the offender where a text does not show who sent the message.
	UnknownRole Role = "unknown"
)

// SessionState is how far a session has come.
type SessionState string

// The states of a session.
const (
	Opening       SessionState = "opening"
	Synchronizing SessionState = "synchronizing"
	Up            SessionState = "up"
	Encrypted     SessionState = "encrypted" // TLS that cannot be read
	Closed        SessionState = "closed"
)

// SessionInfo is a copy of what is known about a session as a whole.
type SessionInfo struct {
	ID       int
	PCC, PCE PeerInfo
	State    SessionState
	// Complete says that the capture has both Opens, and every byte since.
	Complete bool
	// Blind says in a phrase why the session is not Complete.
	Blind string
	// Ending says in a phrase how the session ended: "closed by the PCE (DeadTimer expired)".
	Ending string
	// Silence says in a phrase why a session that was not seen to end seems
	// dead: "the PCE fell silent past its dead timer". State is then that of the last message.
	Silence     string
	First, Last Place // messages
	// End is the Close, FIN or reset that ended it, and EndedBy the side that sent that. Either may be zero.
	End     Place
	EndedBy Role
	// Synchronized is the end-of-sync marker of its first synchronization, or zero.
	Synchronized Place
	// AllLSPs says that the capture shows every LSP of the router: a whole synchronization, and no gap since.
	AllLSPs  bool
	TLS      *reassembly.TLS
	LSPs     int
	Groups   int
	Policies int
	// OpenRequests counts the requests that await an answer.
	OpenRequests int
}

// PeerInfo describes one end of a session.
type PeerInfo struct {
	Side    reassembly.Side
	Address netip.AddrPort
	// Capabilities is nil until its Open is seen.
	Capabilities *Capabilities
	Messages     int
	Gaps         int
	// Answers is how quickly this end answered its peer.
	Answers AnswerTimes
}

// AnswerTimes sums up the delays between requests and their first answers.
type AnswerTimes struct {
	Count          int
	Total, Longest time.Duration
}

// Capabilities is what one end announced in its latest Open.
type Capabilities struct {
	Keepalive, DeadTimer time.Duration
	SessionID            uint8
	// SpeakerID is its SPEAKER-ENTITY-ID as on the wire, or empty.
	SpeakerID string

	Stateful, Update, Instantiation bool
	// The synchronization options of RFC 8232.
	DBVersion, DeltaSync, TriggeredResync, TriggeredInitialSync bool
	// Relax gives the P and I flags a meaning in stateful messages (RFC 9753).
	Relax bool

	// Color is of RFC 9863, SRPolicy of RFC 9862, and P2MP is for reports of trees (RFC 8623).
	Color, SRPolicy, P2MP bool
	// MaxPaths is how many segment lists an LSP may have, or 0 without the multipath capability.
	MaxPaths int
	// SetupTypes and AssociationTypes are nil when the Open lists none.
	SetupTypes       []dissect.SetupType
	AssociationTypes []dissect.AssociationType
	// SR is nil without the SR capability.
	SR *SRCapabilities
}

// SRCapabilities is the content of an SR-PCE-CAPABILITY (RFC 8664 §4.1.2).
type SRCapabilities struct {
	MSD                         uint8
	UnlimitedDepth, ResolvesNAI bool
}

// LSP is a copy of what the PCC has reported about an LSP.
type LSP struct {
	PLSPID dissect.PLSPID
	// Name is as on the wire, unescaped; empty if it was never seen.
	Name         string
	Delegated    bool
	PCEInitiated bool
	State        dissect.OperationalState
	SetupType    dissect.SetupType
	// Paths has more than one element during make-before-break, the latest last.
	Paths []Path
	// Groups lists the association groups that it belongs to.
	Groups []GroupID
	// Steering is nil if it has no colour, SR Policy or binding SID.
	Steering *Steering
	// Leaves holds those of a P2MP LSP, by address. After a late start or a gap it may lack
	// some, or have some that are gone, until the tree is synchronized again.
	Leaves []Leaf
}

// Leaf is one destination of a P2MP LSP (RFC 8623).
type Leaf struct {
	Address netip.Addr
	State   dissect.OperationalState
}

// Path is one signalled instance of an LSP.
type Path struct {
	LSPID, TunnelID uint16
	// Source and Destination are invalid without LSP-IDENTIFIERS.
	Source, Destination netip.Addr

	route track.Route
}

// Route is the decoded content of a Path.
type Route struct {
	Intended, Actual []dissect.Subobject // the ERO and the RRO
	SRLGs            []uint32
	Bandwidth        *dissect.Bandwidth
	Vendor           []*dissect.VendorInformation
	// SegmentLists has each intended path, where they come with a PATH-ATTRIB. Intended is then the first
	// that has hops and carries traffic.
	SegmentLists []SegmentList
}

// A SegmentList is one of the paths over which an LSP spreads its traffic.
type SegmentList struct {
	// PathID is 0 if it has none, and Weight 1 if none was stated.
	PathID, Weight uint32
	State          dissect.OperationalState
	// Reverse marks a path that leads back to the head-end, and Backup one that only stands by.
	Reverse, Backup bool
	// Color is not 0 if the traffic goes into the policy of that colour, in place of hops.
	Color uint32
	Hops  []dissect.Subobject
}

// GroupID identifies an association group (RFC 8697 §6.1.4).
type GroupID struct {
	Type   dissect.AssociationType
	ID     uint16
	Source netip.Addr
	// GlobalSource and ExtendedID are the bytes of those TLVs, or empty.
	GlobalSource, ExtendedID string
}

// MemberRole is the part that an LSP plays in a group.
type MemberRole string

// The roles in a path protection group, those in a bidirectional one, and that in any other.
const (
	Working    MemberRole = "working"
	Protection MemberRole = "protection"
	Forward    MemberRole = "forward"
	Reverse    MemberRole = "reverse"
	Plain      MemberRole = "member"
)

// Group is a copy of an association group as the PCC has reported it.
type Group struct {
	GroupID
	// Members has one element for each LSP in each role, by PLSP-ID.
	Members []Member
}

// Member is one LSP of a Group.
type Member struct {
	PLSPID dissect.PLSPID
	Role   MemberRole
	// ProtectionType means something only if StatesType.
	ProtectionType dissect.ProtectionType
	StatesType     bool
	// Breaks is the rule that this membership breaks, or nil.
	Breaks *Rule
}

// Overlap is what two paths have in common that defeats protection.
type Overlap struct {
	// Hops holds the String of each shared transit subobject of the first route.
	Hops  []string
	SRLGs []uint32
}

// Census counts what is alive in a session.
type Census struct {
	// LSPs is indexed by operational state.
	LSPs [8]struct{ Delegated, Undelegated int }
	// Unprotected counts the path protection groups with no protection LSP that is up.
	Unprotected int
}
