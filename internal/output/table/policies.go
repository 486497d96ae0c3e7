package table

import (
	"cmp"
	"maps"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

type policyRow struct {
	// paths has the most preferred first.
	paths []*lspRow
	// lead is the path that carries the traffic or, if none does, the most preferred.
	lead *lspRow
}

func policyRows(c *Capture, yield func(*policyRow) bool) {
	for _, router := range c.Result.Routers() {
		paths := map[analyze.PolicyID][]*lspRow{}
		for l := range router.LSPs() {
			if l.Steering != nil && l.Steering.Candidate != nil {
				id := l.Steering.Candidate.Policy
				id.HeadEnd = netip.Addr{} // It is the router, whether or not a message named it.
				paths[id] = append(paths[id], new(newLSPRow(c, router, l, present.LatestPath(&l.LSP).Route())))
			}
		}
		for _, id := range slices.SortedFunc(maps.Keys(paths), comparePolicies) {
			if !yield(newPolicyRow(paths[id])) {
				return
			}
		}
	}
}

func comparePolicies(a, b analyze.PolicyID) int {
	return cmp.Or(cmp.Compare(a.Color, b.Color), a.Endpoint.Compare(b.Endpoint))
}

func newPolicyRow(paths []*lspRow) *policyRow {
	slices.SortStableFunc(paths, func(a, b *lspRow) int {
		return cmp.Compare(b.steering.Candidate.Preference, a.steering.Candidate.Preference)
	})
	lead := slices.IndexFunc(paths, func(p *lspRow) bool { return p.IsUp() && p.State == dissect.StateActive })
	if lead < 0 {
		lead = slices.IndexFunc(paths, (*lspRow).forwards)
	}
	return &policyRow{paths, paths[max(lead, 0)]}
}

func (r *lspRow) forwards() bool { return r.IsUp() && !r.steering.Candidate.Dropping }

func policyTable() *Table {
	type row = policyRow
	return newTable("policies", policyRows, []column[row]{
		address("router", func(r *row) netip.Addr { return r.lead.router.Address }),
		text("name", func(r *row) string { return r.first((*lspRow).policyName) }),
		optional("color", func(r *row) (int64, bool) { return int64(r.lead.steering.Color), true }),
		address("endpoint", func(r *row) netip.Addr { return r.lead.steering.Candidate.Policy.Endpoint }),
		text("state", (*row).state),
		list("candidate_paths", (*row).titles),
		text("active", func(r *row) string {
			return r.ofActive(func(p *lspRow) cell { return cell{text: title(&p.RouterLSP)} }).text
		}),
		optional("preference", func(r *row) (int64, bool) { return int64(r.lead.steering.Candidate.Preference), r.lead.forwards() }),
		newColumn("path", placesKind, func(r *row) cell { return r.ofActive(func(p *lspRow) cell { return pathCell(p.route.Intended) }) }),
		newColumn("segment_lists", listKind, func(r *row) cell { return r.ofActive(func(p *lspRow) cell { return listCell(segmentLists(p.route)) }) }),
		text("binding_sid", func(r *row) string {
			return r.first(func(p *lspRow) string { return bindingSIDs(p.steering.BindingSIDs) })
		}),
		address("delegated_to", func(r *row) netip.Addr { return present.DelegatedTo(&r.lead.RouterLSP) }),
		sentence("reason", (*row).reason),
	})
}

// first returns what the lead path says, or else the most preferred that says anything.
func (r *policyRow) first(read func(*lspRow) string) string {
	found := read(r.lead)
	for _, p := range r.paths {
		found = cmp.Or(found, read(p))
	}
	return found
}

func (r *policyRow) ofActive(read func(*lspRow) cell) cell {
	if !r.lead.forwards() {
		return cell{}
	}
	return read(r.lead)
}

func (r *policyRow) state() string {
	switch {
	case r.lead.forwards():
		return dissect.StateUp.String()
	case r.lead.IsUp():
		return dissect.StateDown.String()
	}
	return present.LSPState(&r.lead.RouterLSP)
}

func (r *policyRow) titles() (titles []string) {
	for _, p := range r.paths {
		titles = append(titles, title(&p.RouterLSP))
	}
	return titles
}

func (r *policyRow) reason() string {
	if r.lead.forwards() {
		return ""
	}
	return r.first(func(p *lspRow) string { return present.LSPReason(&p.RouterLSP, p.files) })
}
