package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Steering is what leads traffic into an LSP: its colour, its SR Policy and its
// binding SIDs. One that a Label or an LSP points to never changes.
type Steering struct {
	// Color is from a COLOR TLV (RFC 9863). That of a policy is in Candidate.
	Color    uint32
	HasColor bool
	// colorAssumed is to Color what assumed is to a CandidatePath.
	colorAssumed bool
	// Requested says that the colour and the policy are from the instantiation, and in no report.
	Requested bool
	Candidate CandidatePath
	Bindings  []Binding
}

// noSteering is shared, and never written.
var noSteering Steering

// OrNone returns an empty one for nil.
func (s *Steering) OrNone() *Steering {
	if s == nil {
		return &noSteering
	}
	return s
}

func (s *Steering) equal(other *Steering) bool {
	return s.Color == other.Color && s.HasColor == other.HasColor && s.colorAssumed == other.colorAssumed && s.Requested == other.Requested &&
		s.Candidate == other.Candidate && slices.Equal(s.Bindings, other.Bindings)
}

// Steered is a stateful entry that has a colour, a policy or a binding, or a TLV about one.
// An LSP-ERROR-CODE is such a TLV, since it may say why one was not taken up.
type Steered struct {
	*StatefulEntry
	// Stated is what the entry itself says. Label.Steering is what the LSP has once the
	// entry takes effect, and Known.Steering what it had.
	Stated *Steering
}

// Colored is a Steered whose LSP object has a COLOR TLV.
type Colored struct {
	*Steered
	TLV *dissect.Color
}

// AllocatedByPCE is a Steered with the P flag and a TE-PATH-BINDING TLV, without which the flag means nothing (RFC 9604 §8).
type AllocatedByPCE struct{ *Steered }

func (t *Tracker) publishSteering(e *StatefulEntry) {
	PublishFrom(&t.outlets.steered, &t.Bus, Steered{e, &e.stated})
	s := t.outlets.steered.fact
	if tlv := dissect.FindTLV[*dissect.Color](e.LSP.TLVs); tlv != nil {
		PublishFrom(&t.outlets.colored, &t.Bus, Colored{s, tlv})
	}
	if e.LSP.PCEAllocation && dissect.FindTLV[*dissect.PathBinding](e.LSP.TLVs) != nil {
		Publish(&t.Bus, &AllocatedByPCE{s})
	}
}

// Fails reports that the entry is a report with an LSP-ERROR-CODE.
func (e *StatefulEntry) Fails() bool {
	return e.Kind == Report && dissect.FindTLV[*dissect.LSPErrorCode](e.LSP.TLVs) != nil
}

// ColoredLater reports that a later entry of the message gives a member this colour.
func (j *Joined) ColoredLater(m *Member, color uint32) bool {
	return m.LSP != nil && m.Table() == j.Table && slices.ContainsFunc(j.laterEntries(), func(later dissect.LSPEntry) bool {
		if later.LSP == nil || later.LSP.PLSPID != m.LSP.ID {
			return false
		}
		tlv := dissect.FindTLV[*dissect.Color](later.LSP.TLVs)
		return tlv != nil && tlv.Color == color
	})
}

// readSteering labels the entry with what its LSP has once the entry takes effect.
func (e *StatefulEntry) readSteering() {
	before := e.Label.Steering.OrNone()
	switch {
	case e.Alive:
	case e.Answers != nil && e.Answers.Kind == Instantiation:
		before = e.Answers.Label.Steering.OrNone().asRequested()
	case e.Known != nil && e.Label.Name != e.Known.Name:
		before = &noSteering // in a gap, the PLSP-ID went to another LSP
	case e.Kind == Report:
		before = before.acrossGap()
	}
	e.steers = e.steers || len(e.Vendor) > 0 || slices.ContainsFunc(e.Associations, isPolicy)
	if e.steers = e.steers && e.LSP != nil; !e.steers && before == &noSteering && !e.confirmsSteering() {
		e.Label.Steering = nil
		return
	}
	stated, after := &e.stated, &e.steering
	*stated = Steering{Bindings: stated.Bindings[:0]}
	after.copyColorAndCandidate(before)
	after.Bindings = append(after.Bindings[:0], before.Bindings...)
	if e.LSP != nil {
		e.readColorAndCandidate(before)
		e.readBindings()
	}
	switch {
	case after.equal(&noSteering):
		e.Label.Steering = nil
	case after.equal(before):
		e.Label.Steering = before
	default:
		e.Label.Steering = new(*after)
		e.Label.Steering.Bindings = append([]Binding(nil), after.Bindings...)
	}
}
