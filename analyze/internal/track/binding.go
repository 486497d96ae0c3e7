package track

import (
	"net/netip"
	"slices"
	"strconv"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Binding is a binding label, or an SRv6 SID.
type Binding struct {
	SID   Address
	Label uint32
	// Early says that it came only in a vendor's TLV from before RFC 9604.
	Early bool
}

// MaxBindings is how many of an LSP's are kept.
const MaxBindings = 16

// The binding types of RFC 9604 §4.
const (
	BindsLabel = iota
	BindsLabelEntry
	BindsSID
	BindsStructuredSID
)

// BindingOf returns the value of a TE-PATH-BINDING TLV, if it has one of a known type. The SID :: is none.
func BindingOf(tlv *dissect.PathBinding) (b Binding, ok bool) {
	return Binding{SID: AddressOf(tlv.SID), Label: tlv.Label}, !tlv.Empty && tlv.Type <= BindsStructuredSID && !tlv.SID.IsUnspecified()
}

// IsLabel reports that it is no SRv6 SID.
func (b Binding) IsLabel() bool { return b.SID == Address{} }

func (b Binding) String() string {
	if !b.IsLabel() {
		return netip.AddrFrom16(b.SID).String()
	}
	return strconv.Itoa(int(b.Label))
}

func (b Binding) sameAs(other Binding) bool { return b.SID == other.SID && b.Label == other.Label }

// Binds reports that it has the value, in whichever TLV.
func (s *Steering) Binds(value Binding) bool { return slices.ContainsFunc(s.Bindings, value.sameAs) }

// BindingTLVs yields the TE-PATH-BINDING TLVs of its LSP object.
func (e *StatefulEntry) BindingTLVs(yield func(*dissect.PathBinding) bool) {
	for _, tlv := range e.LSP.TLVs {
		if binding, ok := tlv.(*dissect.PathBinding); ok && !yield(binding) {
			return
		}
	}
}

// Withdraws reports that the TLV has the R flag, which a PCInitiate does not use (RFC 9604 §4).
func (e *StatefulEntry) Withdraws(tlv *dissect.PathBinding) bool {
	return tlv.Remove && e.Message.Type != dissect.MessagePCInitiate
}

// readBindings follows RFC 9604 §5: a value stays until it is withdrawn. Withdrawals
// come first, since one entry may give a value up and bind it again under another type.
func (e *StatefulEntry) readBindings() {
	e.readEarlyBinding()
	for tlv := range e.BindingTLVs {
		if value, ok := BindingOf(tlv); ok && e.Withdraws(tlv) {
			e.steering.Bindings = slices.DeleteFunc(e.steering.Bindings, value.sameAs)
		}
	}
	for tlv := range e.BindingTLVs {
		if value, ok := BindingOf(tlv); ok && !e.Withdraws(tlv) {
			e.stated.bind(value)
			if !e.removesPath() {
				e.steering.bind(value)
			}
		}
	}
}

// removesPath reports the removal of a known LSP's path, whose bindings need not be those of the one that stays.
func (e *StatefulEntry) removesPath() bool {
	return e.Message.Type == dissect.MessagePCRpt && e.LSP.Remove && e.Alive
}

// readEarlyBinding reads the vendors' TLV. It has one value, which a report withdraws by leaving it out.
func (e *StatefulEntry) readEarlyBinding() {
	after, tlv := &e.steering, dissect.FindTLV[*dissect.BindingLabel](e.LSP.TLVs)
	if e.removesPath() || tlv == nil && e.Message.Type != dissect.MessagePCRpt {
		return
	}
	after.Bindings = slices.DeleteFunc(after.Bindings, func(b Binding) bool { return b.Early })
	if tlv != nil && tlv.Label != 0 {
		value := Binding{Label: tlv.Label, Early: true}
		e.stated.bind(value)
		after.bind(value)
	}
}

func (s *Steering) bind(value Binding) {
	if i := slices.IndexFunc(s.Bindings, value.sameAs); i >= 0 {
		s.Bindings[i].Early = s.Bindings[i].Early && value.Early
	} else if len(s.Bindings) < MaxBindings {
		s.Bindings = append(s.Bindings, value)
	}
}

// AllReportsSeenOf reports that the capture holds every report of a living LSP, and
// so all that a PCC need say only once.
func (t *Table) AllReportsSeenOf(l *LSP) bool {
	return t.Whole() && t.Alive(l) && !l.resignalled && l.FirstSeen >= t.pcc.Session.First.Message
}

// A WantedBinding is what a TE-PATH-BINDING TLV asks a PCC to allocate.
type WantedBinding struct {
	Value Binding
	// Any leaves the value to the PCC: a label if AnyLabel, and else an SRv6 SID.
	Any, AnyLabel bool
}

// Grants reports that it has what was asked for.
func (s *Steering) Grants(wanted WantedBinding) bool {
	if wanted.Any {
		return slices.ContainsFunc(s.Bindings, func(b Binding) bool { return b.IsLabel() == wanted.AnyLabel })
	}
	return s.Binds(wanted.Value)
}

func (e *StatefulEntry) wantedBindings() (wanted []WantedBinding) {
	for tlv := range e.BindingTLVs {
		switch value, ok := BindingOf(tlv); {
		case e.Withdraws(tlv), len(wanted) == MaxBindings:
		case ok:
			wanted = append(wanted, WantedBinding{Value: value})
		case tlv.Empty && tlv.Type <= BindsStructuredSID && !e.LSP.PCEAllocation:
			wanted = append(wanted, WantedBinding{Any: true, AnyLabel: tlv.Type < BindsSID})
		}
	}
	return wanted
}

// BindingAnswered is the Confirmed of a request that has Asked.Bindings.
type BindingAnswered struct{ *Reported }
