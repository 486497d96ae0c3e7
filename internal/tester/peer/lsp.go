package peer

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// An LSP is what a router holds, or what a PCE has been told of it.
type LSP struct {
	PLSPID dissect.PLSPID
	Name   string
	Setup  dissect.SetupType
	// A PCE lacks the ends and the Tunnel ID of an SR LSP reported without them.
	Source, Destination netip.Addr
	TunnelID            uint16
	Initiated           bool
	// Controller is the PCE that it is delegated to. A PCE knows only of itself.
	Controller netip.Addr
	// Orphan is known only to the router (RFC 8281 §6).
	Orphan bool
	// Paths has two elements during make-before-break, the newer last.
	Paths  []Path
	Groups []Membership
	// Color is its own (RFC 9863). A candidate path has that of its policy.
	Color     Optional[uint32]
	Candidate Candidate
	Bindings  []Binding
	// Leaves is empty unless the LSP is a tree, which has no Destination.
	Leaves []Leaf

	headEnd    netip.Addr // the router that holds it, which is not the Source of a reverse LSP
	attributes []pcep.Object
}

// A Path is one signalled instance of an LSP.
type Path struct {
	LSPID uint16
	State dissect.OperationalState
	Route Route
	// Lists is empty unless the path has several segment lists. Route is then the first.
	Lists []SegmentList
}

// A Route is the content of an ERO.
type Route []pcep.Subobject

// A Plan describes an LSP to be configured or initiated.
type Plan struct {
	Name        string
	Setup       dissect.SetupType
	Destination netip.Addr
	// TunnelID, if 0, is that of the LSP's protection group, or else a new one.
	// A PCE cannot choose it.
	TunnelID uint16
	Route    Route
	Lists    []SegmentList // as in Path
	Groups   []Membership
	// Each of the rest is left out where the speakers lack its extension. An SR path needs
	// a Candidate with the policy's colour and a preference; its originator adds the rest.
	Candidate Candidate
	Color     Optional[uint32]
	Bindings  []Binding

	// Only a request that is received has these.
	source     netip.Addr
	leaves     []Leaf
	attributes []pcep.Object
}

// A Change is made to an LSP. An empty Route keeps the present one.
type Change struct {
	Route             Route
	Lists             []SegmentList // as in Path
	Join, Leave       []Membership
	Bind, Unbind      []Binding
	Color, Preference Optional[uint32]
	DropsIfInvalid    Optional[bool]

	leaves     []Leaf // all that the tree has afterwards
	attributes []pcep.Object
}

// Newest returns the path that the LSP has or is moving to.
func (l *LSP) Newest() *Path { return &l.Paths[len(l.Paths)-1] }

func (l *LSP) clone() LSP {
	c := *l
	c.Paths, c.Groups, c.Bindings = slices.Clone(l.Paths), slices.Clone(l.Groups), slices.Clone(l.Bindings)
	return c
}

func (plan Plan) lsp(headEnd netip.Addr) LSP {
	return LSP{
		Name: plan.Name, Setup: plan.Setup, Source: cmp.Or(plan.source, headEnd), Destination: plan.Destination, TunnelID: plan.TunnelID,
		Paths: []Path{{}}, headEnd: headEnd,
	}
}

// change returns what turns an LSP that has nothing into the planned one.
func (plan Plan) change() Change {
	return Change{Route: plan.Route, Lists: plan.Lists, Join: plan.Groups, Bind: plan.Bindings, Color: plan.Color, leaves: plan.leaves, attributes: plan.attributes}
}

// String returns the hops as package dissect names them.
func (r Route) String() string {
	var hops []string
	for _, hop := range dissect.FindObject[*dissect.ERO](dissect.Decode(pcep.Reply(pcep.ERO(r...))).Objects).Subobjects {
		hops = append(hops, hop.String())
	}
	return strings.Join(hops, ", ")
}

func (r Route) equal(other Route) bool { return slices.EqualFunc(r, other, slices.Equal) }

func (r Route) intended() pcep.Object { return pcep.ERO(r...) }

// recorded returns the route as an RRO, which has no L flag.
func (r Route) recorded() pcep.Object {
	hops := make(Route, len(r))
	for i, hop := range r {
		hops[i] = slices.Clone(hop)
		hops[i][0] &^= 0x80
	}
	return pcep.RRO(hops...)
}

func routeOf(m *dissect.Message, hops []dissect.Subobject) (route Route) {
	for _, hop := range hops {
		route = append(route, slices.Clone(m.Bytes(hop.Header().Span)))
	}
	return route
}

func nameOf(l *dissect.LSP) string {
	if t := dissect.FindTLV[*dissect.SymbolicPathName](l.TLVs); t != nil {
		return string(t.Name)
	}
	return ""
}

func setupTypeOf(tlvs []dissect.TLV) dissect.SetupType {
	if t := dissect.FindTLV[*dissect.PathSetupType](tlvs); t != nil {
		return t.Type
	}
	return dissect.SetupRSVP
}

func setupOf(e *dissect.LSPEntry) dissect.SetupType {
	if e.SRP == nil {
		return dissect.SetupRSVP
	}
	return setupTypeOf(e.SRP.TLVs)
}

// identifiersOf returns the TLV that suits the kind of LSP, or nil. That of a tree has no endpoint.
func identifiersOf(l *dissect.LSP) *dissect.LSPIdentifiers {
	if !l.P2MP {
		return dissect.FindTLV[*dissect.LSPIdentifiers](l.TLVs)
	}
	if t := dissect.FindTLV[*dissect.P2MPLSPIdentifiers](l.TLVs); t != nil {
		return &dissect.LSPIdentifiers{Sender: t.Sender, LSPID: t.LSPID, TunnelID: t.TunnelID}
	}
	return nil
}

// setupTLV returns the PATH-SETUP-TYPE of an SRP or RP object (RFC 8408 §5).
func (p *speaker) setupTLV(t dissect.SetupType) []pcep.TLV {
	if t == dissect.SetupRSVP && !p.namesRSVP {
		return nil
	}
	return []pcep.TLV{pcep.SetupType(uint8(t))}
}

// echo returns the SRP that a PCErr about the entry starts with, if any.
func echo(e *dissect.LSPEntry) []pcep.Object {
	if e.SRP == nil || e.SRP.ID == 0 {
		return nil
	}
	return []pcep.Object{pcep.SRP(e.SRP.ID)}
}
