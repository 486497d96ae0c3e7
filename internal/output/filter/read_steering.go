package filter

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// As with names, each reader takes what the analyzer knows and what is on the wire.
// Only the wire has the policy of a PCReq, and what a message withdraws.

func (s scope) eachSteering(visit func(*analyze.Steering)) {
	for _, lsp := range s.LSPs {
		if lsp.Steering != nil && s.concerns(lsp) {
			visit(lsp.Steering)
		}
	}
}

func (s scope) eachCandidate(visit func(*analyze.CandidatePath)) {
	s.eachSteering(func(steering *analyze.Steering) {
		if steering.Candidate != nil {
			visit(steering.Candidate)
		}
	})
}

func (s scope) eachStatedPolicy(visit func(analyze.PolicyID)) {
	for _, object := range s.objects {
		if association, ok := object.(*dissect.Association); ok {
			if id, named := present.PolicyOfObject(association); named {
				visit(id)
			}
		}
	}
}

func readColors(s scope, v *values) {
	s.eachSteering(func(steering *analyze.Steering) {
		if steering.HasColor {
			v.add(int(steering.Color))
		}
	})
	s.eachStatedPolicy(func(id analyze.PolicyID) { v.add(int(id.Color)) })
	eachTLV(func(t *dissect.Color) int { return int(t.Color) })(s, v)
}

func readEndpoints(s scope, v *values) {
	s.eachCandidate(func(c *analyze.CandidatePath) { v.add(c.Policy.Endpoint.String()) })
	s.eachStatedPolicy(func(id analyze.PolicyID) { v.add(id.Endpoint.String()) })
}

func readPreferences(s scope, v *values) {
	s.eachCandidate(func(c *analyze.CandidatePath) { v.add(int(c.Preference)) })
	eachTLV(func(t *dissect.Preference) int { return int(t.Preference) })(s, v)
}

func readPolicyNames(s scope, v *values) {
	s.eachCandidate(func(c *analyze.CandidatePath) {
		if c.PolicyName != "" {
			v.add(c.PolicyName)
		}
	})
	eachTLV(func(t *dissect.PolicyName) string { return string(t.Name) })(s, v)
}

func readBindingSIDs(s scope, v *values) {
	s.eachSteering(func(steering *analyze.Steering) {
		for _, sid := range steering.BindingSIDs {
			v.add(sid.String())
		}
	})
	for _, object := range s.objects {
		for _, tlv := range object.Header().TLVs {
			if binding, ok := tlv.(*dissect.PathBinding); ok && (binding.Label != 0 || binding.SID.IsValid()) {
				v.add(analyze.BindingSID{Label: binding.Label, SID: binding.SID}.String())
			}
		}
	}
}

// readBound takes only what the analyzer knows, so a binding that is withdrawn does not count.
func readBound(s scope, v *values) {
	for _, lsp := range s.LSPs {
		if s.concerns(lsp) {
			v.add(lsp.Steering != nil && s.isBound(lsp.Steering))
		}
	}
}

// isBound looks at the whole policy, since a router may report its binding with one candidate path only.
func (s scope) isBound(steering *analyze.Steering) bool {
	if len(steering.BindingSIDs) > 0 || steering.Candidate == nil {
		return len(steering.BindingSIDs) > 0
	}
	policy, _ := s.Session.Policy(steering.Candidate.Policy)
	return len(policy.BindingSIDs) > 0
}
