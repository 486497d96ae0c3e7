package present

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// AppendPolicy appends "colour 100 to 192.0.2.9".
func AppendPolicy(dst []byte, id analyze.PolicyID) []byte {
	return id.Endpoint.AppendTo(append(appendNumber(append(dst, "colour "...), id.Color), " to "...))
}

// AppendSteering appends what Steering.String returns, without allocating, and
// counts the binding SIDs past the second.
func AppendSteering(dst []byte, s *analyze.Steering) []byte {
	const maxBindingSIDs = 2
	start := len(dst)
	if c := s.Candidate; c != nil {
		dst = appendNumber(append(AppendPolicy(dst, c.Policy), ", preference "...), c.Preference)
	} else if s.HasColor {
		dst = appendNumber(append(dst, "colour "...), s.Color)
	}
	for i, binding := range s.BindingSIDs {
		if len(dst) > start {
			dst = append(dst, ", "...)
		}
		switch {
		case i == maxBindingSIDs:
			return append(appendNumber(append(dst, "and "...), uint32(len(s.BindingSIDs)-i)), " more"...)
		case binding.SID.IsValid():
			dst = binding.SID.AppendTo(append(dst, "binding SID "...))
		default:
			dst = appendNumber(append(dst, "binding SID "...), binding.Label)
		}
	}
	return dst
}

// Steering returns what AppendSteering appends, or "" for nil.
func Steering(s *analyze.Steering) string {
	if s == nil {
		return ""
	}
	return string(AppendSteering(nil, s))
}

// steeringLine returns `SR Policy "gold": colour 100 to 192.0.2.9, preference 200.`,
// or "" if there is nothing that the finding's text has not said.
func steeringLine(f *analyze.Finding) string {
	phrase := Steering(f.Steering)
	if phrase == "" || mentions(f.Text, phrase) {
		return ""
	}
	if c := f.Steering.Candidate; c != nil {
		return PolicyTitle(c.PolicyName) + ": " + phrase + "."
	}
	return "The LSP has " + phrase + "."
}

// mentions does not take "colour 100" for "colour 10".
func mentions(text, phrase string) bool {
	_, rest, found := strings.Cut(text, phrase)
	return found && (rest == "" || strings.ContainsAny(rest[:1], " ,.;)"))
}

// PolicyTitle returns `SR Policy "gold"`, or without a name "SR Policy".
func PolicyTitle(name string) string {
	const longest = 80
	switch {
	case name == "":
		return "SR Policy"
	case len(name) > longest:
		name = name[:longest] + "..."
	}
	return "SR Policy " + strconv.QuoteToGraphic(name)
}

// Origin returns who made a candidate path: "PCEP", "BGP" or "configuration"
// (RFC 9256 §2.3). It returns "" if that was not stated.
func Origin(c *analyze.CandidatePath) string {
	switch c.Origin {
	case 0:
		return ""
	case 10:
		return "PCEP"
	case 20:
		return "BGP"
	case 30:
		return "configuration"
	}
	return fmt.Sprint("origin ", c.Origin)
}

// ActivePhrase says why a policy's active path is taken to be so.
func ActivePhrase(policy analyze.Policy) string {
	if policy.ActiveInferred {
		return "presumed active"
	}
	return "active"
}

// PolicyOfObject returns the SR Policy that an ASSOCIATION object names, if any.
func PolicyOfObject(object *dissect.Association) (id analyze.PolicyID, found bool) {
	for _, tlv := range object.TLVs {
		switch tlv := tlv.(type) {
		case *dissect.PolicyID:
			return analyze.PolicyID{HeadEnd: object.Source, Color: tlv.Color, Endpoint: tlv.Endpoint.Unmap()}, true
		case *dissect.ExtendedAssociationID:
			if tlv.Endpoint.IsValid() {
				return analyze.PolicyID{HeadEnd: object.Source, Color: tlv.Color, Endpoint: tlv.Endpoint.Unmap()}, true
			}
		}
	}
	return id, false
}

// PolicyOfGroup returns the SR Policy that a group's extended ID names, if any (RFC 9862 §4.4).
func PolicyOfGroup(group analyze.GroupID) (id analyze.PolicyID, found bool) {
	const colorSize = 4
	if group.Type != dissect.AssociationSRPolicy || len(group.ExtendedID) < colorSize {
		return id, false
	}
	extended := []byte(group.ExtendedID)
	endpoint, found := netip.AddrFromSlice(extended[colorSize:])
	return analyze.PolicyID{HeadEnd: group.Source, Color: binary.BigEndian.Uint32(extended), Endpoint: endpoint.Unmap()}, found
}

// WithoutPolicies drops the groups that are only how the policies were signalled,
// so that a view shows neither twice. It changes groups.
func WithoutPolicies(groups []analyze.GroupID, policies ...analyze.PolicyID) []analyze.GroupID {
	const juniper, frr = 65505, 65535 // whose groups have the colour in a TLV of their own
	if len(policies) == 0 {
		return groups
	}
	shown := make(map[analyze.PolicyID]bool, len(policies))
	for _, id := range policies {
		id.HeadEnd = netip.Addr{} // a group's source may be unspecified
		shown[id] = true
	}
	return slices.DeleteFunc(groups, func(group analyze.GroupID) bool {
		id, named := PolicyOfGroup(group)
		id.HeadEnd = netip.Addr{}
		return named && shown[id] || group.Type == juniper || group.Type == frr
	})
}
