package track

import (
	"net/netip"
	"slices"
	"strconv"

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

// A Binding is a binding label, or an SRv6 SID.
type Binding struct {
	SID   Address
	Label uint32
	// Early says that it came in a vendor's TLV from before RFC 9604.
	Early bool
}

// maxBindings is how many of an LSP's are kept.
const maxBindings = 16

// BindingOf returns the value of a TE-PATH-BINDING TLV, if it has one of a known type.
func BindingOf(tlv *dissect.PathBinding) (b Binding, ok bool) {
	const lastKnownType = 3
	return Binding{SID: AddressOf(tlv.SID), Label: tlv.Label}, !tlv.Empty && tlv.Type <= lastKnownType
}

func (b Binding) String() string {
	if b.SID != (Address{}) {
		return netip.AddrFrom16(b.SID).String()
	}
	return strconv.Itoa(int(b.Label))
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

// Binds reports that it has the value, in whichever TLV.
func (s *Steering) Binds(value Binding) bool { return slices.ContainsFunc(s.Bindings, value.sameAs) }

func (b Binding) sameAs(other Binding) bool { return b.SID == other.SID && b.Label == other.Label }

func (s *Steering) equal(other *Steering) bool {
	return s.Color == other.Color && s.HasColor == other.HasColor && s.colorAssumed == other.colorAssumed && s.Requested == other.Requested &&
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

// readBindings follows RFC 9604 §5: a value stays until it is withdrawn. In the
// vendors' earlier TLV there is one value, which a report withdraws by leaving it out.
func (e *StatefulEntry) readBindings() {
	after := &e.steering
	if e.Message.Type == dissect.MessagePCRpt && !e.LSP.Remove || dissect.FindTLV[*dissect.BindingLabel](e.LSP.TLVs) != nil {
		after.Bindings = slices.DeleteFunc(after.Bindings, func(b Binding) bool { return b.Early })
	}
	for _, tlv := range e.LSP.TLVs {
		switch tlv := tlv.(type) {
		case *dissect.BindingLabel:
			if tlv.Label != 0 {
				e.bind(Binding{Label: tlv.Label, Early: true})
			}
		case *dissect.PathBinding:
			if value, ok := BindingOf(tlv); ok && tlv.Remove {
				after.Bindings = slices.DeleteFunc(after.Bindings, value.sameAs)
			} else if ok {
				e.bind(value)
			}
		}
	}
}

func (e *StatefulEntry) bind(value Binding) {
	for _, s := range [...]*Steering{&e.stated, &e.steering} {
		if !s.Binds(value) && len(s.Bindings) < maxBindings {
			s.Bindings = append(s.Bindings, value)
		}
	}
}
