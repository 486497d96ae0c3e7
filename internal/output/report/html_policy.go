package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxListedSegments limits one segment list of the page.
const maxListedSegments = 32

// A policyTree shows an SR Policy: its candidate paths, and their segment lists.
type policyTree struct {
	Title, Subtitle string
	Paths           []policyBranch
	Notes           []string
}

type policyBranch struct {
	Preference   uint32
	Name, Detail string
	// Active is empty, or says that the path carries the traffic.
	Active string
	Lists  []policyLeaf
}

type policyLeaf struct{ Use, Segments string }

// drawPolicies draws the SR Policies, first those that a finding is about.
func (r *Report) drawPolicies() (trees []policyTree, omitted int) {
	type place struct {
		session *analyze.Session
		id      analyze.PolicyID
	}
	faulty := map[place]bool{}
	for _, f := range r.Result.Findings {
		if f.Steering != nil && f.Steering.Candidate != nil {
			faulty[place{f.Session, f.Steering.Candidate.Policy}] = true
		}
	}
	var broken, sound []place
	total := 0
	for _, session := range r.Result.Sessions {
		for _, id := range session.PolicyIDs() {
			total++
			list := &sound
			if faulty[place{session, id}] {
				list = &broken
			}
			if len(*list) < maxDrawnGroups {
				*list = append(*list, place{session, id})
			}
		}
	}
	chosen := append(broken, sound...)[:min(total, maxDrawnGroups)]
	return convert(chosen, func(p place) policyTree { return r.drawPolicy(p.session, p.id) }), total - len(chosen)
}

func (r *Report) drawPolicy(session *analyze.Session, id analyze.PolicyID) policyTree {
	policy, _ := session.Policy(id)
	tree := policyTree{
		Title:    present.PolicyTitle(policy.Name) + ": " + r.Names.In(id.String()),
		Subtitle: fmt.Sprintf("head-end %s, session %d", r.Names.Show(cmp.Or(id.HeadEnd, session.Info().PCC.Address.Addr())), session.ID()),
	}
	if bindings := present.Steering(&analyze.Steering{BindingSIDs: policy.BindingSIDs}); bindings != "" {
		tree.Subtitle = bindings + ", " + tree.Subtitle
	}
	for i, path := range policy.Paths {
		if i < maxDrawnMembers || path == policy.Active {
			tree.Paths = append(tree.Paths, r.drawCandidate(session, policy, path))
		}
	}
	if policy.Active == 0 {
		tree.Notes = append(tree.Notes, "No candidate path carries traffic.")
	}
	if omitted := len(policy.Paths) - len(tree.Paths); omitted > 0 {
		tree.Notes = append(tree.Notes, "Not drawn: "+readable.Count(omitted, "more candidate path")+".")
	}
	return tree
}

func (r *Report) drawCandidate(session *analyze.Session, policy analyze.Policy, id dissect.PLSPID) policyBranch {
	lsp, _ := session.LSP(id)
	c := lsp.Steering.Candidate
	branch := policyBranch{Preference: c.Preference, Name: readable.Shorten(readable.Escape(cmp.Or(lsp.Name, c.Name)), 64)}
	details := []string{fmt.Sprint("PLSP-ID ", id)}
	if id == policy.Active {
		branch.Active = present.ActivePhrase(policy)
	}
	if state := lsp.State.String(); state != branch.Active {
		details = append(details, state)
	}
	if c.Dropping {
		details = append(details, "drops its traffic")
	}
	if origin := present.Origin(c); origin != "" {
		details = append(details, "from "+r.Names.In(origin))
	}
	if lsp.Delegated {
		details = append(details, "delegated")
	}
	branch.Detail = strings.Join(details, ", ")
	lists := present.SegmentLists(present.LatestPath(&lsp).Route())
	for _, list := range lists[:min(len(lists), maxDrawnMembers)] {
		branch.Lists = append(branch.Lists, policyLeaf{present.Use(list), r.Names.In(string(present.AppendSegments(nil, list, " → ", maxListedSegments)))})
	}
	if more := len(lists) - len(branch.Lists); more > 0 {
		branch.Lists = append(branch.Lists, policyLeaf{Use: "and " + readable.Count(more, "more segment list")})
	}
	return branch
}
