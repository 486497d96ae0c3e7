package filter

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// A scope is a message, or one report of it.
type scope struct {
	*analyze.Judged
	objects []dissect.Object
	partial bool // objects are those of one report among several
}

// values collects what a field holds in a scope, untyped as expr-lang takes it.
type values []any

func (v *values) add(more ...any) { *v = append(*v, more...) }

// A reader adds a field's values. An absent field has none.
type reader func(scope, *values)

type value interface{ int | string | bool }

func single[V value](get func(scope) V) reader {
	return func(s scope, v *values) { v.add(get(s)) }
}

// each reads a value from every object of type O.
func each[O dissect.Object, V value](get func(O) V) reader {
	return func(s scope, v *values) {
		for _, object := range s.objects {
			if object, ok := object.(O); ok {
				v.add(get(object))
			}
		}
	}
}

// eachTLV reads a value from every TLV of type T.
func eachTLV[T dissect.TLV, V value](get func(T) V) reader {
	return func(s scope, v *values) {
		for _, object := range s.objects {
			for _, tlv := range object.Header().TLVs {
				if tlv, ok := tlv.(T); ok {
					v.add(get(tlv))
				}
			}
		}
	}
}

// eachHop reads from every subobject of the intended and the actual routes.
func eachHop(read func(dissect.Subobject, *values)) reader {
	return func(s scope, v *values) {
		for _, object := range s.objects {
			var hops []dissect.Subobject
			switch route := object.(type) {
			case *dissect.ERO:
				hops = route.Hops()
			case *dissect.RRO:
				hops = route.Hops()
			}
			for _, hop := range hops {
				read(hop, v)
			}
		}
	}
}

func source(s scope) string      { return s.Event.Conn.Ends[s.Event.From].Addr().String() }
func destination(s scope) string { return s.Event.Conn.Ends[s.Event.From.Peer()].Addr().String() }

// concerns reports whether the scope is about an LSP of its message.
func (s scope) concerns(lsp analyze.LSPRef) bool {
	if !s.partial {
		return true
	}
	object := dissect.FindObject[*dissect.LSP](s.objects)
	if object == nil || object.PLSPID != lsp.PLSPID {
		return false
	}
	// An LSP that is yet to be created has only its name.
	name := dissect.FindTLV[*dissect.SymbolicPathName](object.TLVs)
	return object.PLSPID != 0 || name != nil && string(name.Name) == lsp.Name
}

// readNames takes the names that the analyzer knows and those on the wire.
func readNames(s scope, v *values) {
	for _, lsp := range s.LSPs {
		if lsp.Name != "" && s.concerns(lsp) {
			v.add(lsp.Name)
		}
	}
	eachTLV(func(t *dissect.SymbolicPathName) string { return string(t.Name) })(s, v)
}

// readPLSPIDs includes the LSP of a PCErr that has only an SRP-ID.
func readPLSPIDs(s scope, v *values) {
	each(func(o *dissect.LSP) int { return int(o.PLSPID) })(s, v)
	if len(*v) > 0 || s.partial {
		return
	}
	for _, lsp := range s.LSPs {
		if lsp.PLSPID != 0 {
			v.add(int(lsp.PLSPID))
		}
	}
}

// readStates leaves out requests and the end-of-sync marker, whose O field says nothing.
func readStates(s scope, v *values) {
	if s.Message.Type != dissect.MessagePCRpt {
		return
	}
	for _, object := range s.objects {
		if lsp, ok := object.(*dissect.LSP); ok && lsp.PLSPID != 0 {
			v.add(lsp.State.String())
		}
	}
}

// readRemovals gives one value for each LSP object: its R flag or its SRP's.
func readRemovals(s scope, v *values) {
	requested := false
	for _, object := range s.objects {
		switch object := object.(type) {
		case *dissect.SRP:
			requested = object.Remove
		case *dissect.LSP:
			v.add(requested || object.Remove)
			requested = false
		}
	}
}

func readHopAddresses(hop dissect.Subobject, v *values) {
	var addresses [3]netip.Addr
	switch hop := hop.(type) {
	case *dissect.PrefixHop:
		addresses[0] = hop.Address
	case *dissect.UnnumberedHop:
		addresses[0] = hop.RouterID
	case *dissect.SRHop:
		addresses = [3]netip.Addr{hop.Local, hop.Remote}
	case *dissect.SRv6Hop:
		addresses = [3]netip.Addr{hop.SID, hop.Local, hop.Remote}
	}
	for _, address := range addresses {
		if address.IsValid() {
			v.add(address.String())
		}
	}
}

func readLabel(hop dissect.Subobject, v *values) {
	if hop, ok := hop.(*dissect.SRHop); ok && hop.MPLS && !hop.NoSID {
		v.add(int(hop.Label()))
	}
}

func readSRLGs(hop dissect.Subobject, v *values) {
	if hop, ok := hop.(*dissect.SRLGHop); ok {
		for _, id := range hop.IDs {
			v.add(int(id))
		}
	}
}

func readEnterprises(s scope, v *values) {
	each(func(o *dissect.VendorInformation) int { return int(o.Enterprise) })(s, v)
	eachTLV(func(t *dissect.VendorInformationTLV) int { return int(t.Enterprise) })(s, v)
}

func readDelays(s scope, v *values) {
	for _, answer := range s.Answers {
		if present.HasTime(s.Event.Time) {
			v.add(answer.Delay.Seconds())
		}
	}
}

func readRules(s scope, v *values) {
	for _, finding := range slices.Concat(s.Findings, s.Unlisted) {
		v.add(string(finding.Rule.ID))
	}
}

func readSeverities(s scope, v *values) {
	for _, finding := range slices.Concat(s.Findings, s.Unlisted) {
		v.add(string(finding.Severity))
	}
}
