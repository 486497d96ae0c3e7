package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// lspState is an LSP in the words that its changes are told in.
type lspState struct {
	state, delegation string
	lspIDs            []uint16
	groups            []membership
	attributes        []attribute
}

type membership struct {
	group analyze.GroupID
	role  analyze.MemberRole
}

type attribute struct{ name, value string }

// stateOf returns nil if the session has no such LSP.
func stateOf(session *analyze.Session, id dissect.PLSPID) *lspState {
	lsp, exists := session.LSP(id)
	if !exists {
		return nil
	}
	s := &lspState{state: lsp.State.String(), delegation: words.Delegation(lsp.Delegated)}
	for _, path := range lsp.Paths {
		s.lspIDs = append(s.lspIDs, path.LSPID)
	}
	for _, groupID := range words.Groups(lsp) {
		s.groups = append(s.groups, membership{groupID, words.RoleIn(session, groupID, id)})
	}
	route, steering := words.LatestPath(lsp).Route(), words.SteeringOf(lsp.Steering)
	s.attributes = []attribute{
		{"path", words.Intended(route)},
		{"recorded path", words.Hops(route.Actual)},
		{"bandwidth", words.Bandwidth(route.Bandwidth)},
		{"SRLGs", words.Numbers(route.SRLGs)},
		{"vendor data", words.Vendor(route.Vendor)},
		{"colour", steering.Destination()},
		{"preference", steering.Preference},
		{"binding SID", steering.BindingSIDs},
	}
	return s
}

func describeChange(before, after *lspState) string {
	var parts []string
	switch {
	case before == nil && after == nil:
		return ""
	case after == nil:
		return "removed"
	case before == nil:
		parts = append(parts, "appears "+after.state+", "+after.delegation)
		before = &lspState{state: after.state, delegation: after.delegation, lspIDs: after.lspIDs, attributes: make([]attribute, len(after.attributes))}
	}
	if before.state != after.state {
		parts = append(parts, before.state+" → "+after.state)
	}
	if before.delegation != after.delegation {
		parts = append(parts, "now "+after.delegation)
	}
	for _, id := range without(after.lspIDs, before.lspIDs) {
		parts = append(parts, fmt.Sprintf("adds LSP ID %d", id))
	}
	// LSP ID 0 only stands in until a path is signalled.
	for _, id := range without(before.lspIDs, append(after.lspIDs, 0)) {
		parts = append(parts, fmt.Sprintf("drops LSP ID %d", id))
	}
	for _, m := range without(before.groups, after.groups) {
		parts = append(parts, fmt.Sprintf("no longer %s in group %d", m.role, m.group.ID))
	}
	for _, m := range without(after.groups, before.groups) {
		parts = append(parts, fmt.Sprintf("joins group %d as %s", m.group.ID, m.role))
	}
	for i, now := range after.attributes {
		switch {
		case now.value == before.attributes[i].value:
		case now.value == "":
			parts = append(parts, "no "+now.name)
		case now.name == "recorded path" && now.value == after.attributes[0].value:
			// It was just told as the path.
		default:
			parts = append(parts, now.name+" "+now.value)
		}
	}
	return strings.Join(parts, "; ")
}

func without[T comparable](all, unwanted []T) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return slices.Contains(unwanted, item) })
}
