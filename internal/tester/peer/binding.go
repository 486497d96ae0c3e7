package peer

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// A BindingType says how a binding is encoded (RFC 9604 §4).
type BindingType uint8

// The first two are for a label, and the others for an SRv6 SID.
const (
	BindLabel BindingType = iota
	BindLabelEntry
	BindSID
	BindStructuredSID
)

const (
	firstUnreservedLabel = 16
	firstDynamicLabel    = 24000
	unknownBehavior      = 0  // RFC 9604 §4.1
	endB6Encaps          = 14 // RFC 8986 §10.2
	juniperBindingTLV    = 60
)

// A Binding is a binding label or SID. One with neither asks the router to choose.
type Binding struct {
	Type  BindingType
	Label uint32
	SID   netip.Addr
}

func (b Binding) empty() bool { return b.Label == 0 && !b.SID.IsValid() }

func (b Binding) sameValue(other Binding) bool { return b.Label == other.Label && b.SID == other.SID }

// String returns the label or the SID.
func (b Binding) String() string {
	if b.SID.IsValid() {
		return b.SID.String()
	}
	return fmt.Sprint(b.Label)
}

func (b Binding) tlv() pcep.TLV {
	switch {
	case b.empty():
		return pcepext.EmptyBinding(uint8(b.Type))
	case b.Type == BindLabel:
		return pcepext.BindingLabel(b.Label)
	case b.Type == BindLabelEntry:
		return pcepext.BindingLabelEntry(b.Label)
	case b.Type == BindSID:
		return pcepext.BindingSID(b.SID.String())
	default:
		return pcepext.BindingStructuredSID(b.SID.String(), endB6Encaps, pcepext.Structure{48, 48, 32, 0})
	}
}

func (c Change) bindingTLVs() (tlvs []pcep.TLV) {
	for _, b := range c.Unbind {
		tlvs = append(tlvs, pcepext.Unbind(b.tlv()))
	}
	for _, b := range c.Bind {
		tlvs = append(tlvs, b.tlv())
	}
	return tlvs
}

// readBindings adds an LSP object's TE-PATH-BINDING TLVs to the change. A PCInitiate's R flag is ignored (RFC 9604 §4).
func (c *Change) readBindings(l *dissect.LSP, canRemove bool, reservedLabel code) code {
	for _, tlv := range l.TLVs {
		t, ok := tlv.(*dissect.PathBinding)
		if !ok {
			continue
		}
		switch b := (Binding{BindingType(t.Type), t.Label, t.SID}); {
		case t.Remove && canRemove:
			c.Unbind = append(c.Unbind, b)
		case !t.Empty && b.Type < BindSID && b.Label < firstUnreservedLabel:
			return reservedLabel
		case !t.Empty && b.Type == BindStructuredSID && (t.Behavior == unknownBehavior || checkStructure(t.Structure) != lawful):
			return invalidStructure
		case !b.empty() && slices.ContainsFunc(c.Bind, func(other Binding) bool { return other.sameValue(b) && other.Type != b.Type }):
			return bindingTypesMixed
		default:
			c.Bind = append(c.Bind, b)
		}
	}
	return lawful
}

// rebind changes the LSP's bindings. One that is not named stays (RFC 9604 §5).
func (l *LSP) rebind(c Change) {
	var kept []Binding
	for _, b := range slices.Concat(l.Bindings, c.Bind) {
		if !slices.Contains(c.Unbind, b) && !slices.Contains(kept, b) {
			kept = append(kept, b)
		}
	}
	l.Bindings = kept
}

func (l *LSP) checkUnbinding(c Change) code {
	return when(slices.ContainsFunc(c.Unbind, func(b Binding) bool { return !slices.Contains(l.Bindings, b) }), bindingNotHeld)
}

// checkBindings follows RFC 9604 §5. Only the paths of one policy share a value (RFC 9256 §6.1).
func (p *PCC) checkBindings(t *tunnel, c Change) code {
	taken := slices.ContainsFunc(p.tunnels, func(other *tunnel) bool {
		if other == t || t.Candidate.Exists() && t.Candidate.Policy == other.Candidate.Policy {
			return false
		}
		return slices.ContainsFunc(other.Bindings, func(held Binding) bool {
			return slices.ContainsFunc(c.Bind, held.sameValue)
		})
	})
	return cmp.Or(t.checkUnbinding(c), when(taken, bindingTaken), when(slices.ContainsFunc(c.Bind, Binding.empty) && p.mishap(), noBindingLeft))
}

// allocate gives a value to each binding that lacks one.
func (p *PCC) allocate(bindings []Binding) []Binding {
	bindings = slices.Clone(bindings)
	for i, b := range bindings {
		if !b.empty() {
			continue
		}
		if p.lastBinding++; b.Type < BindSID {
			bindings[i].Label = firstDynamicLabel + uint32(p.lastBinding)
		} else {
			node := p.config.Address.As16()[15]
			bindings[i].SID = netip.AddrFrom16([16]byte{0x20, 0x01, 0x0d, 0xb8, 0xd0, 11: node, 14: byte(p.lastBinding >> 8), 15: byte(p.lastBinding)})
		}
	}
	return bindings
}
