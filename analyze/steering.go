package analyze

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Steering is what leads traffic into an LSP. It is the same whether the peers follow
// the RFCs or a vendor's earlier encoding.
type Steering struct {
	// Color is that of its SR Policy, or else its own. It means something only if HasColor.
	Color    uint32
	HasColor bool
	// Candidate is nil unless the LSP is a candidate path of an SR Policy.
	Candidate   *CandidatePath
	BindingSIDs []BindingSID
}

// String gives what it has of "colour 100 to 192.0.2.9, preference 200, binding SID 24001".
func (s *Steering) String() string {
	var parts []string
	if c := s.Candidate; c != nil {
		parts = append(parts, c.Policy.String(), fmt.Sprint("preference ", c.Preference))
	} else if s.HasColor {
		parts = append(parts, fmt.Sprint("colour ", s.Color))
	}
	for _, sid := range s.BindingSIDs {
		parts = append(parts, "binding SID "+sid.String())
	}
	return strings.Join(parts, ", ")
}

// A BindingSID is an SRv6 SID or, where that is invalid, an MPLS label.
type BindingSID struct {
	Label uint32
	SID   netip.Addr
}

func (b BindingSID) String() string {
	if b.SID.IsValid() {
		return b.SID.String()
	}
	return strconv.Itoa(int(b.Label))
}

// PolicyID identifies an SR Policy (RFC 9256 §2.1).
type PolicyID struct {
	// HeadEnd is invalid if no message named it.
	HeadEnd  netip.Addr
	Color    uint32
	Endpoint netip.Addr
}

// String gives "colour 100 to 192.0.2.9".
func (id PolicyID) String() string { return id.key().String() }

func (id PolicyID) key() track.PolicyKey {
	return track.PolicyKey{HeadEnd: track.AddressOf(id.HeadEnd), Color: id.Color, Endpoint: id.Endpoint.As16()}
}

func policyIDOf(key track.PolicyKey) PolicyID {
	return PolicyID{key.HeadEnd.Addr(), key.Color, key.EndpointAddr()}
}

// A CandidatePath is an LSP's place in an SR Policy.
type CandidatePath struct {
	Policy PolicyID
	// PolicyName and Name are as on the wire, unescaped; either may be empty.
	PolicyName, Name string
	// Preference is 100 if none was stated.
	Preference uint32
	// Origin is 10 for PCEP, 20 for BGP and 30 for configuration. It and the three
	// after it are zero if the path's identifier was not stated.
	Origin                      uint8
	Originator                  netip.Addr
	OriginatorAS, Discriminator uint32
	// Dropping says that the path is invalid, and discards its traffic (RFC 9862 §5.2.3).
	Dropping bool
}

// steeringOf returns nil for nil.
func steeringOf(s *track.Steering) *Steering {
	if s == nil {
		return nil
	}
	view := &Steering{Color: s.Color, HasColor: s.HasColor}
	if c := &s.Candidate; c.Exists() {
		view.Color, view.HasColor = c.Policy.Color, true
		view.Candidate = &CandidatePath{
			Policy: policyIDOf(c.Policy), PolicyName: c.PolicyName, Name: c.Name, Preference: c.Preference, Dropping: c.Dropping,
			Origin: c.ID.Origin, Originator: c.ID.Originator.Addr(), OriginatorAS: c.ID.AS, Discriminator: c.ID.Discriminator,
		}
	}
	for _, b := range s.Bindings {
		view.BindingSIDs = append(view.BindingSIDs, BindingSID{b.Label, b.SID.Addr()})
	}
	return view
}

// Policy is a copy of an SR Policy as the PCC has reported it.
type Policy struct {
	PolicyID
	// Name is the first that a path gives, as on the wire.
	Name string
	// Paths lists its candidate paths, the most preferred first. Session.LSP has each.
	Paths []dissect.PLSPID
	// Active is the path that carries the traffic, or 0. Where none is reported as
	// active, it is the most preferred that is up, and ActiveInferred is set.
	Active         dissect.PLSPID
	ActiveInferred bool
	// BindingSIDs are those of the active path, or else of the first that has any.
	BindingSIDs []BindingSID
}

// PolicyIDs returns the SR Policies that have a reported path, by colour and end point.
func (s *Session) PolicyIDs() (ids []PolicyID) {
	for _, key := range s.table().PolicyKeys() {
		ids = append(ids, policyIDOf(key))
	}
	return ids
}

// Policy returns one of them.
func (s *Session) Policy(id PolicyID) (Policy, bool) {
	p := s.table().Policy(id.key())
	if p == nil {
		return Policy{}, false
	}
	view, ranked := Policy{PolicyID: id}, p.Ranked()
	for _, l := range ranked {
		view.Paths, view.Name = append(view.Paths, l.ID), cmp.Or(view.Name, l.Steering.Candidate.PolicyName)
	}
	if active := activeOf(s.table(), ranked); active != nil {
		view.Active, view.ActiveInferred = active.ID, active.State != dissect.StateActive
		ranked = slices.Insert(ranked, 0, active)
	}
	if i := slices.IndexFunc(ranked, func(l *track.LSP) bool { return len(l.Steering.Bindings) > 0 }); i >= 0 {
		view.BindingSIDs = steeringOf(ranked[i].Steering).BindingSIDs
	}
	return view, true
}

func activeOf(table *track.Table, ranked []*track.LSP) *track.LSP {
	active := func(l *track.LSP) bool { return l.State == dissect.StateActive }
	// A gap may hide that a path gave way to one that has been reported since.
	stillActive := func(l *track.LSP) bool { return active(l) && table.Alive(l) }
	usable := func(l *track.LSP) bool { return l.State == dissect.StateUp && !l.Steering.Candidate.Dropping }
	for _, carries := range [...]func(*track.LSP) bool{stillActive, active, usable} {
		if i := slices.IndexFunc(ranked, carries); i >= 0 {
			return ranked[i]
		}
	}
	return nil
}
