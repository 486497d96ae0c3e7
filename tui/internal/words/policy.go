package words

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// Segments returns where a segment list leads.
func Segments(list analyze.SegmentList) string { return present.Segments(list, arrow) }

// IsMultipath reports that a route's first ERO does not tell all of it.
func IsMultipath(route analyze.Route) bool {
	lists := route.SegmentLists
	return len(lists) > 1 || len(lists) == 1 && lists[0].Color != 0
}

// Intended returns the path that was asked for, or its segment lists with their weights.
func Intended(route analyze.Route) string {
	if !IsMultipath(route) {
		return Hops(route.Intended)
	}
	phrases := make([]string, len(route.SegmentLists))
	for i, list := range route.SegmentLists {
		phrases[i] = Segments(list) + " (" + present.Use(list) + ")"
	}
	return strings.Join(phrases, " and ")
}

// Origin returns "from PCEP 192.0.2.100", or "" if that was not stated.
func Origin(c *analyze.CandidatePath) string {
	origin := present.Origin(c)
	switch {
	case origin == "":
		return ""
	case c.Originator.IsValid() && !c.Originator.IsUnspecified() && c.Originator != c.Policy.HeadEnd:
		return fmt.Sprintf("from %s %s", origin, c.Originator)
	}
	return "from " + origin
}

// Groups returns an LSP's groups, without the one that is its policy.
func Groups(lsp analyze.LSP) []analyze.GroupID {
	if lsp.Steering == nil || lsp.Steering.Candidate == nil {
		return lsp.Groups
	}
	return present.WithoutPolicies(append([]analyze.GroupID(nil), lsp.Groups...), lsp.Steering.Candidate.Policy)
}

// Steering is what leads traffic into an LSP, in words. What it lacks is "".
type Steering struct{ Color, Endpoint, Preference, BindingSIDs string }

// SteeringOf takes nil too.
func SteeringOf(s *analyze.Steering) (words Steering) {
	if s == nil {
		return words
	}
	if s.HasColor {
		words.Color = fmt.Sprint(s.Color)
	}
	if c := s.Candidate; c != nil {
		words.Endpoint, words.Preference = c.Policy.Endpoint.String(), fmt.Sprint(c.Preference)
	}
	words.BindingSIDs = List(s.BindingSIDs)
	return words
}
