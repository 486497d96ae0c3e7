package track

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A PolicyKey identifies an SR Policy (RFC 9256 §2.1). It prints as "colour 100 to 192.0.2.9".
type PolicyKey struct {
	HeadEnd Address
	// Endpoint may be 0.0.0.0 or ::, which are two.
	Endpoint [16]byte
	Color    uint32
}

// EndpointAddr returns its end point.
func (k PolicyKey) EndpointAddr() netip.Addr { return netip.AddrFrom16(k.Endpoint).Unmap() }

func (k PolicyKey) String() string { return fmt.Sprintf("colour %d to %s", k.Color, k.EndpointAddr()) }

// IsPolicySetup reports that paths of the setup type are those of SR Policies (RFC 9862 §2).
func IsPolicySetup(setup dissect.SetupType) bool {
	return setup == dissect.SetupSR || setup == dissect.SetupSRv6
}

// ListsPolicies reports that its ASSOC-Type-List has the SR Policy association.
func (c *Capabilities) ListsPolicies() bool {
	return slices.Contains(c.AssociationTypes, dissect.AssociationSRPolicy)
}

// A Policy is the LSPs that one session shows as candidate paths of an SR Policy.
type Policy struct {
	// Paths is in no particular order. Those from before a gap are among them: ask Table.Alive.
	Paths []*LSP
}

// Policy returns one that has a reported path, or nil.
func (t *Table) Policy(key PolicyKey) *Policy { return t.policies[key] }

// PolicyCount counts them.
func (t *Table) PolicyCount() int { return len(t.policies) }

// PolicyKeys returns those of all, by colour and end point.
func (t *Table) PolicyKeys() []PolicyKey {
	return slices.SortedFunc(maps.Keys(t.policies), func(a, b PolicyKey) int {
		return cmp.Or(cmp.Compare(a.Color, b.Color), a.EndpointAddr().Compare(b.EndpointAddr()), a.HeadEnd.Addr().Compare(b.HeadEnd.Addr()))
	})
}

// Ranked returns its paths in the order in which a head-end prefers them (RFC 9256 §2.9).
func (p *Policy) Ranked() []*LSP {
	return slices.SortedFunc(slices.Values(p.Paths), func(x, y *LSP) int {
		a, b := &x.Steering.Candidate, &y.Steering.Candidate
		return cmp.Or(cmp.Compare(b.Preference, a.Preference), cmp.Compare(b.ID.Origin, a.ID.Origin), cmp.Compare(a.ID.AS, b.ID.AS),
			a.ID.Originator.Addr().Compare(b.ID.Originator.Addr()), cmp.Compare(b.ID.Discriminator, a.ID.Discriminator), cmp.Compare(x.ID, y.ID))
	})
}

// steer gives an LSP its steering, and moves it to the policy that this names.
func (t *Table) steer(l *LSP, steering *Steering) {
	if steering == l.Steering {
		return
	}
	before, after := &l.Steering.OrNone().Candidate, &steering.OrNone().Candidate
	if l.Steering = steering; before.Exists() == after.Exists() && before.Policy == after.Policy {
		return
	}
	if before.Exists() {
		t.leavePolicy(l, before.Policy)
	}
	if after.Exists() {
		t.joinPolicy(l, after.Policy)
	}
}

func (t *Table) joinPolicy(l *LSP, key PolicyKey) {
	p := t.policies[key]
	if p == nil {
		if t.policies == nil {
			t.policies = map[PolicyKey]*Policy{}
		}
		p = new(Policy)
		t.policies[key] = p
	}
	l.placeInPolicy, p.Paths = int32(len(p.Paths)), append(p.Paths, l)
}

func (t *Table) leavePolicy(l *LSP, key PolicyKey) {
	p := t.policies[key]
	last := len(p.Paths) - 1
	moved := p.Paths[last]
	p.Paths[l.placeInPolicy], moved.placeInPolicy = moved, l.placeInPolicy
	if p.Paths = slices.Delete(p.Paths, last, last+1); last == 0 {
		delete(t.policies, key)
	}
}
