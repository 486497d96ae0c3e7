package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// An Optional is a value that may be absent.
type Optional[T comparable] struct {
	Value T
	Set   bool
}

// Some returns an Optional that is set.
func Some[T comparable](value T) Optional[T] { return Optional[T]{value, true} }

func (o Optional[T]) or(otherwise T) T {
	if o.Set {
		return o.Value
	}
	return otherwise
}

// EffectiveColor returns the colour of the LSP's policy, or else its own.
func (l *LSP) EffectiveColor() Optional[uint32] {
	return cmp.Or(when(l.Candidate.Exists(), Some(l.Candidate.Policy.Color)), l.Color)
}

// steer changes what leads traffic into the LSP.
func (l *LSP) steer(c Change) {
	l.Color = cmp.Or(c.Color, l.Color)
	if l.Candidate.Exists() {
		l.Candidate.Preference = c.Preference.or(l.Candidate.Preference)
		l.Candidate.DropsIfInvalid = c.DropsIfInvalid.or(l.Candidate.DropsIfInvalid)
	}
	l.rebind(c)
}

// maySendColor follows RFC 9863 §2.
func (s *Session) maySendColor(setup dissect.SetupType) bool {
	return s.agreed(pcepext.CanColor) && (setup == dissect.SetupRSVP || !s.ours.policies)
}

// steeringTLVs returns the TLVs of the LSP object that state the change.
func (c Change) steeringTLVs(dropping bool) (tlvs []pcep.TLV) {
	if c.Color.Set {
		tlvs = append(tlvs, pcepext.Color(c.Color.Value))
	}
	if c.DropsIfInvalid.Set {
		tlvs = append(tlvs, pcepext.Invalidation(dropping, c.DropsIfInvalid.Value))
	}
	return append(tlvs, c.bindingTLVs()...)
}

// readChange returns all that a report or a request states of an LSP.
func (s *Session) readChange(m *dissect.Message, e *dissect.LSPEntry) (Change, Candidate, code) {
	canRemove := m.Type != dissect.MessagePCInitiate
	change, groupFault := s.readGroups(e.Associations, canRemove)
	candidate, policyFault := s.readCandidate(e.Associations, canRemove)
	change.Preference = when(candidate.Exists(), Some(candidate.Preference))
	if t := dissect.FindTLV[*dissect.Color](e.LSP.TLVs); t != nil && s.agreed(pcepext.CanColor) && !candidate.Exists() {
		change.Color = Some(t.Color)
	}
	if t := dissect.FindTLV[*dissect.Invalidation](e.LSP.TLVs); t != nil && s.speaksInvalidation() {
		change.DropsIfInvalid = Some(t.DropEnabled)
	}
	bindingFault := change.readBindings(e.LSP, canRemove, cmp.Or(when(s.atPCE(), badLabel), invalidBinding))
	change.Route, change.attributes = routeOf(m, e.ERO.Subobjects), s.readAttributes(m, e)
	var listFault code
	change.Lists, listFault = s.readLists(m, e)
	return change, candidate, cmp.Or(groupFault, policyFault, bindingFault, listFault)
}

// steer carries out that part of a change, and returns it with the values that the router chose.
func (p *PCC) steer(t *tunnel, c Change) Change {
	if c.Color.Set && t.Color.Set && c.Color != t.Color {
		p.note(Recolored, t.Name)
	}
	if c.Preference.or(t.Candidate.Preference) != t.Candidate.Preference {
		p.note(PreferenceChanged, t.Name)
	}
	switch {
	case len(c.Unbind) > 0:
		p.note(cmp.Or(when(len(c.Bind) > 0, BindingReplaced), BindingWithdrawn), t.Name)
	case len(c.Bind) > 0:
		p.note(Bound, t.Name)
	}
	c.Bind = p.allocate(c.Bind)
	t.steer(c)
	return c
}

// canSteer reports that the router has the features that its operator's change needs.
func (p *PCC) canSteer(t *tunnel, c Change) bool {
	// Juniper's TLV has no R flag: a path has one label, which the next replaces.
	oneLabel := len(c.Bind) == len(c.Unbind) && !slices.ContainsFunc(c.Bind, func(b Binding) bool { return b.Type != BindLabel })
	return (!p.config.Juniper || oneLabel) && (!c.Color.Set || t.Color.Set) &&
		(!c.Preference.Set || t.Candidate.Exists()) && (!c.DropsIfInvalid.Set || t.Candidate.Exists() && p.config.Invalidation)
}

// steeringTLVs returns those of a report.
func (s *pccSession) steeringTLVs(t *tunnel, n news) []pcep.TLV {
	if s.ours.juniper {
		if !s.speaksJuniper() || len(t.Bindings) == 0 {
			return nil
		}
		return []pcep.TLV{pcepext.EarlyBinding(juniperBindingTLV, t.Bindings[0].Label)}
	}
	c := Change{
		Color:          when(s.maySendColor(t.Setup), t.Color),
		DropsIfInvalid: when(t.Candidate.Exists() && s.speaksInvalidation(), Some(t.Candidate.DropsIfInvalid)),
		Bind:           n.steering.Bind, Unbind: n.steering.Unbind,
	}
	if n.inFull || s.pcc.style.repeatsBindings {
		c.Bind = t.Bindings
	}
	return c.steeringTLVs(t.Candidate.Dropping)
}

// canSteer reports that the session can carry the PCE's change.
func (s *pceSession) canSteer(l *LSP, c Change) bool {
	switch {
	case len(c.Bind)+len(c.Unbind) > 0 && (s.theirs.juniper || s.awaitsFor(l, update)):
		return false
	case c.Color.Set && !s.mayAskColor(l.Setup):
		return false
	default:
		return (!c.Preference.Set || l.Candidate.Exists()) && (!c.DropsIfInvalid.Set || l.Candidate.Exists() && s.speaksInvalidation())
	}
}

// mayAskColor reports that the router could also confirm the colour.
func (s *pceSession) mayAskColor(setup dissect.SetupType) bool {
	return s.maySendColor(setup) && (setup == dissect.SetupRSVP || !s.theirs.policies)
}

// learnSteering takes in a report's colour, policy and bindings.
func (s *pceSession) learnSteering(l *LSP, e *dissect.LSPEntry, c Change, candidate Candidate) code {
	if !l.Candidate.Exists() {
		l.Candidate = candidate
	}
	l.steer(c)
	if t := dissect.FindTLV[*dissect.Invalidation](e.LSP.TLVs); t != nil && s.speaksInvalidation() {
		l.Candidate.Dropping = t.Dropping
	}
	if t := dissect.FindTLV[*dissect.BindingLabel](e.LSP.TLVs); t != nil && s.speaksJuniper() {
		l.Bindings = []Binding{{Label: t.Label}}
	}
	// The association is the originator's duty, and another PCE may not know RFC 9862 (§4).
	return when(s.speaksPolicies() && l.Setup != dissect.SetupRSVP && !l.Initiated && !l.Candidate.Exists(), policyMissing)
}
