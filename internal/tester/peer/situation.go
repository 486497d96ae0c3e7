package peer

import "github.com/pcepdump/pcepdump/dissect"

// A Situation is something that a speaker went through, in words for a log.
type Situation string

// Situations of a session.
const (
	KeptAlive        Situation = "sends a Keepalive"
	DeadTimerExpired Situation = "gives up on a silent peer"
	SeveralEntries   Situation = "puts several entries in one message"
	Synchronized     Situation = "synchronizes"
	SyncSkipped      Situation = "skips the synchronization"
	Resynchronized   Situation = "resynchronizes all LSPs"
	LSPResynced      Situation = "resynchronizes one LSP"
)

// Situations of an LSP, as its PCC sees them.
const (
	ConfiguredRSVP    Situation = "is configured with an RSVP LSP"
	ConfiguredSR      Situation = "is configured with an SR LSP"
	InitiatedRSVP     Situation = "creates an RSVP LSP for a PCE"
	InitiatedSR       Situation = "creates an SR LSP for a PCE"
	Updated           Situation = "carries out an update"
	UpdateDeclined    Situation = "finds an update unacceptable"
	UpdateIgnored     Situation = "ignores an update that was queued at the revocation"
	PathReceived      Situation = "gets a path that it asked for"
	NoPathReceived    Situation = "gets no path"
	WentDown          Situation = "loses a path"
	MadeBeforeBreak   Situation = "reroutes with make-before-break"
	RerouteFailed     Situation = "cannot signal a new path, and keeps the old"
	GroupsRepeated    Situation = "repeats the groups on a new path"
	GroupsNotRepeated Situation = "leaves the groups out on a new path"
	JoinedOnePlusOne  Situation = "adds an LSP to a 1+1 group"
	JoinedOneToN      Situation = "adds an LSP to a 1:N group"
	JoinedDisjoint    Situation = "adds an LSP to a disjoint group"
	JoinedPair        Situation = "adds an LSP to a bidirectional group"
	LeftGroup         Situation = "takes an LSP out of a group"
	Removed           Situation = "removes an LSP"
	RemovedMidReroute Situation = "removes an LSP with two paths"
	Deleted           Situation = "deletes an LSP for a PCE"
	DeletedAll        Situation = "deletes all LSPs of a PCE"
	Delegated         Situation = "delegates"
	Revoked           Situation = "revokes a delegation"
	Returned          Situation = "gets a delegation back"
	Redelegated       Situation = "redelegates after a PCE failed"
	DelegationKept    Situation = "keeps a delegation across a reconnect"
	Orphaned          Situation = "has an orphan"
	Reclaimed         Situation = "gives an orphan to the PCE that names its PLSP-ID"
	Adopted           Situation = "gives an orphan to the PCE that uses its name"
	OrphanExpired     Situation = "gives up an orphan"
)

// Situations of SR Policies, SRv6, binding SIDs, colours and multipath, as the PCC sees them.
const (
	PoliciesAgreed       Situation = "agrees on SR Policies"
	PoliciesOneSided     Situation = "has a session in which only one end knows SR Policies"
	JuniperAgreed        Situation = "agrees on Juniper's encoding"
	ConfiguredCandidate  Situation = "is configured with a candidate path"
	InitiatedCandidate   Situation = "creates a candidate path for a PCE"
	MixedOrigins         Situation = "has configured and initiated paths in one policy"
	DelegatedWithoutPath Situation = "delegates with an empty ERO"
	PreferenceChanged    Situation = "changes a preference"
	ActivePathChanged    Situation = "moves a policy to another path"
	StartedDropping      Situation = "drops the traffic of an invalid policy"
	StoppedDropping      Situation = "stops dropping"
	CandidateRemoved     Situation = "removes a candidate path"
	CandidateRedelegated Situation = "redelegates a candidate path after a PCE failed"
	ConfiguredSRv6       Situation = "is configured with an SRv6 LSP"
	InitiatedSRv6        Situation = "creates an SRv6 LSP for a PCE"
	Bound                Situation = "adds a binding SID"
	BindingGranted       Situation = "grants the binding SID that a PCE names"
	BindingChosen        Situation = "chooses a binding SID for a PCE"
	BindingReplaced      Situation = "replaces a binding SID"
	BindingWithdrawn     Situation = "withdraws a binding SID"
	Colored              Situation = "adds an LSP with a colour"
	Recolored            Situation = "changes a colour"
	Spread               Situation = "installs several segment lists"
	Gathered             Situation = "goes back to one segment list"
)

// Situations of a PCE.
const (
	TwoHeadEnds        Situation = "holds a disjoint group over two head-ends"
	DelegationDeclined Situation = "declines a delegation"
	ReportRefused      Situation = "finds fault with a report"
)

// Refused returns the situation of sending a PCErr.
func Refused(c dissect.ErrorCode) Situation { return Situation("sends PCErr " + c.String()) }
