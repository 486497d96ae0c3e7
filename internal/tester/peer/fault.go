package peer

// A Fault is one way to break the RFCs.
type Fault string

// Faults of either speaker as a receiver.
const (
	ErrorWithheld  Fault = "error-withheld"  // drops a faulty message with no PCErr, or accepts a faulty Open
	ErrorMiscoded  Fault = "error-miscoded"  // answers it with another code
	ErrorUnfounded Fault = "error-unfounded" // refuses a lawful request or report, with a code that it disproves

	OpenRefused       Fault = "open-refused"        // 1/1 for a lawful Open
	RequestDropped    Fault = "request-dropped"     // a lawful one of any kind is neither carried out nor answered
	UnknownTLVRefused Fault = "unknown-tlv-refused" // 10/11, or 1/1 for an Open
	VendorRefused     Fault = "vendor-refused"      // type 4 for a vendor object with P clear, or a vendor TLV
	VendorNotEchoed   Fault = "vendor-not-echoed"   // the PCErr for a mandatory vendor object lacks it
)

// Faults of either speaker that last for the rest of one session.
const (
	StopsReading      Fault = "stops-reading" // from the next message that is no Keepalive; its own Keepalives go on
	WaitEndless       Fault = "wait-endless"  // OpenWait or KeepWait never runs out
	KeepalivesStopped Fault = "keepalives-stopped"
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
	ColourDropped      Fault = "colour-dropped"     // an LSP is created without its COLOR
	ColourKept         Fault = "colour-kept"        // an update is confirmed with the old colour
	BindingDropped     Fault = "binding-dropped"    // an LSP is created without its bindings
	ReturnIgnored      Fault = "return-ignored"     // a returned delegation is confirmed with D set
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
	RerouteRefused    Fault = "reroute-refused"  // 26/10 for a make-before-break
	SRLGsMisflagged   Fault = "srlgs-misflagged" // a reply has the flag and no SRLGs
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
