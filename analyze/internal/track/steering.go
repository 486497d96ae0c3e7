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
	return s.Color == other.Color && s.HasColor == other.HasColor && s.Requested == other.Requested &&
		s.Candidate == other.Candidate && slices.Equal(s.Bindings, other.Bindings)
}

// Steered is a stateful entry that has a colour, a policy or a binding, or a TLV about one.
type Steered struct {
	*StatefulEntry
	// Stated is what the entry itself says. Label.Steering is what the LSP has once the
	// entry takes effect, and Known.Steering what it had.
	Stated *Steering
}

// readSteering labels the entry with what its LSP has once the entry takes effect.
func (e *StatefulEntry) readSteering() {
	before := e.Label.Steering.OrNone()
	switch {
	case e.Alive:
	case e.Answers != nil && e.Answers.Kind == Instantiation:
		before = e.Answers.Label.Steering.OrNone().asRequested()
	case e.Message.Type == dissect.MessagePCRpt:
		before = &noSteering // a gap may hide any change
	}
	e.steers = e.steers || len(e.Vendor) > 0 || slices.ContainsFunc(e.Associations, isPolicy)
	if e.steers = e.steers && e.LSP != nil; !e.steers && before == &noSteering {
		e.Label.Steering = nil
		return
	}
	stated, after := &e.stated, &e.steering
	*stated = Steering{Bindings: stated.Bindings[:0]}
	*after = Steering{before.Color, before.HasColor, before.Requested, before.Candidate, append(after.Bindings[:0], before.Bindings...)}
	if e.LSP != nil {
		e.readColor()
		e.readCandidate()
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

// asRequested returns what an LSP is taken to have from the instantiation that made it.
func (s *Steering) asRequested() *Steering {
	if !s.HasColor && !s.Candidate.Exists() {
		return &noSteering
	}
	return &Steering{Color: s.Color, HasColor: s.HasColor, Requested: true, Candidate: s.Candidate}
}

// trustReport drops what was only requested, once the PCC states its own.
func (s *Steering) trustReport() {
	if s.Requested {
		*s = Steering{Bindings: s.Bindings}
	}
}

func (e *StatefulEntry) readColor() {
	if tlv := dissect.FindTLV[*dissect.Color](e.LSP.TLVs); tlv != nil {
		e.steering.trustReport()
		e.stated.Color, e.stated.HasColor = tlv.Color, true
		e.steering.Color, e.steering.HasColor = tlv.Color, true
	}
}
