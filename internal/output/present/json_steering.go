package present

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze"
)

// A JSONSteering marshals as the keys that say what leads traffic into an LSP.
type JSONSteering struct {
	Color        *uint32    `json:"color,omitempty"`
	Endpoint     netip.Addr `json:"endpoint,omitzero"`
	EndpointName string     `json:"endpoint_name,omitempty"`
	Preference   *uint32    `json:"preference,omitempty"`
	PolicyName   JSONText   `json:"policy_name,omitempty"`
	JSONBindings
}

// JSONBindings marshals as the first binding SID and, if there are several, all of them.
type JSONBindings struct {
	First string   `json:"binding_sid,omitempty"`
	All   []string `json:"binding_sids,omitempty"`
}

// SteeringJSON returns a steering in its JSON form, which for nil has no keys.
func SteeringJSON(s *analyze.Steering) (steering JSONSteering) {
	if s == nil {
		return steering
	}
	if s.HasColor {
		steering.Color = &s.Color
	}
	if c := s.Candidate; c != nil {
		steering.Endpoint, steering.Preference, steering.PolicyName = c.Policy.Endpoint, &c.Preference, JSONText(c.PolicyName)
	}
	steering.JSONBindings = BindingsJSON(s.BindingSIDs)
	return steering
}

// BindingsJSON returns binding SIDs in their JSON form.
func BindingsJSON(sids []analyze.BindingSID) (bindings JSONBindings) {
	if len(sids) > 0 {
		bindings.First = sids[0].String()
	}
	if len(sids) > 1 {
		for _, sid := range sids {
			bindings.All = append(bindings.All, sid.String())
		}
	}
	return bindings
}
