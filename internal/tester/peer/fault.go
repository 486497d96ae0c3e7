package peer

// A Fault is one way to break the RFCs.
type Fault string

// Faults of either speaker as a receiver.
const (
	ErrorWithheld  Fault = "error-withheld"  // drops a faulty message, with no PCErr
	ErrorMiscoded  Fault = "error-miscoded"  // answers it with another code
	ErrorUnfounded Fault = "error-unfounded" // refuses a lawful update or report
)

// Faults of either speaker that let a forbidden action through.
const (
	GroupOverfilled   Fault = "group-overfilled"
	TunnelsMixed      Fault = "tunnels-mixed"
	GroupContradicted Fault = "group-contradicted"
	EROOmitted        Fault = "ero-omitted"
	NameOmitted       Fault = "name-omitted"
	NameReused        Fault = "name-reused"
)

// Faults of a PCC.
const (
	IdentifiersOmitted Fault = "identifiers-omitted"
	DBVersionOmitted   Fault = "db-version-omitted"
	CreateFlagOmitted  Fault = "create-flag-omitted"
	EndpointsOmitted   Fault = "endpoints-omitted"
	DelegatedTwice     Fault = "delegated-twice"    // the former PCE is not told
	ReportWithheld     Fault = "report-withheld"    // from one PCE
	InitiatedRevoked   Fault = "initiated-revoked"  // Revoke takes back a PCE-initiated LSP
	UpdateDropped      Fault = "update-dropped"     // neither carried out nor answered
	RouteCut           Fault = "route-cut"          // an update is confirmed without its last hop
	DeletionPretended  Fault = "deletion-pretended" // confirmed, and the LSP stays
	GroupsDropped      Fault = "groups-dropped"     // an LSP is created outside its groups
)

// Faults of a PCE.
const (
	DelegationIgnored Fault = "delegation-ignored" // a request for an LSP that is not its own
	LSPInvented       Fault = "lsp-invented"       // a request for a PLSP-ID never reported
	ConfiguredDeleted Fault = "configured-deleted"
	GroupInvented     Fault = "group-invented" // leaves a group that does not exist
	DepthExceeded     Fault = "depth-exceeded"
	SRPOmitted        Fault = "srp-omitted"
	SRPIDReserved     Fault = "srp-id-reserved"
	RerouteRefused    Fault = "reroute-refused" // 26/10 for a make-before-break
)

var faultEarning = map[code]Fault{
	groupFull:      GroupOverfilled,
	tunnelMismatch: TunnelsMixed,
	groupMismatch:  GroupContradicted,
	groupUnknown:   GroupInvented,
	nameInUse:      NameReused,
	irrevocable:    InitiatedRevoked,
	notDelegated:   DelegationIgnored,
	unknownLSP:     LSPInvented,
	notInitiated:   ConfiguredDeleted,
	tooManySIDs:    DepthExceeded,
}

// Inject switches a fault on, in place of any other. It is committed once, at
// the first occasion.
func (p *speaker) Inject(f Fault) { p.fault = f }

// Injected returns the fault that still waits for its occasion, or "".
func (p *speaker) Injected() Fault { return p.fault }

func (p *speaker) commits(f Fault) bool {
	if p.fault != f {
		return false
	}
	p.fault = ""
	p.note(Situation("FAULT "+f), "")
	return true
}
