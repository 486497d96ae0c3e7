package trial

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// An Entry is a request, report or reply that a case may change before it is sent.
// An object that is nil is left out.
type Entry struct {
	Type         dissect.MessageType
	SRP          *dissect.SRP
	RP           *dissect.RP
	LSP          *dissect.LSP
	Endpoints    *dissect.Endpoints
	Associations []*dissect.Association
	// Lead stands just before the ERO, and Tail at the end.
	Lead []dissect.Object
	ERO  *dissect.ERO
	RRO  *dissect.RRO
	Tail []dissect.Object
}

// Bare returns a message of just these objects.
func Bare(kind dissect.MessageType, objects ...dissect.Object) *Entry {
	return &Entry{Type: kind, Tail: objects}
}

// Edit calls change, for what no other method does.
func (e *Entry) Edit(change func(*Entry)) *Entry {
	change(e)
	return e
}

// With adds objects at the end.
func (e *Entry) With(objects ...dissect.Object) *Entry {
	e.Tail = append(e.Tail, objects...)
	return e
}

// WithTLV adds TLVs to the LSP object.
func (e *Entry) WithTLV(tlvs ...dissect.TLV) *Entry {
	e.LSP.TLVs = append(e.LSP.TLVs, tlvs...)
	return e
}

// In adds associations.
func (e *Entry) In(groups ...*dissect.Association) *Entry {
	e.Associations = append(e.Associations, groups...)
	return e
}

// Via replaces the route: that of the RRO too, if there is one.
func (e *Entry) Via(hops ...dissect.Subobject) *Entry {
	e.ERO.Subobjects = hops
	if e.RRO != nil {
		e.RRO.Subobjects = hops
	}
	return e
}

// Without takes out the object of a class, other than those in Lead and Tail.
func (e *Entry) Without(class dissect.ObjectClass) *Entry {
	switch class {
	case dissect.ClassSRP:
		e.SRP = nil
	case dissect.ClassRP:
		e.RP = nil
	case dissect.ClassLSP:
		e.LSP = nil
	case dissect.ClassEndpoints:
		e.Endpoints = nil
	case dissect.ClassAssociation:
		e.Associations = nil
	case dissect.ClassERO:
		e.ERO = nil
	case dissect.ClassRRO:
		e.RRO = nil
	}
	return e
}

// WithoutTLV takes the TLVs of a type out of the entry's LSP object.
func WithoutTLV[T dissect.TLV](e *Entry) *Entry {
	e.LSP.TLVs = Remove[T](e.LSP.TLVs)
	return e
}

// Remove returns the TLVs that are not of a type.
func Remove[T dissect.TLV](tlvs []dissect.TLV) []dissect.TLV {
	return slices.DeleteFunc(slices.Clone(tlvs), isOfType[T])
}

func isOfType[T dissect.TLV](tlv dissect.TLV) bool {
	_, is := tlv.(T)
	return is
}

// Identifiers returns the LSP-IDENTIFIERS of a report, or nil.
func (e *Entry) Identifiers() *dissect.LSPIdentifiers {
	return dissect.FindTLV[*dissect.LSPIdentifiers](e.LSP.TLVs)
}

// objects puts them in the order of the message's grammar (RFC 8697 §6.3).
func (e *Entry) objects() []dissect.Object {
	var groups []dissect.Object
	for _, a := range e.Associations {
		groups = append(groups, a)
	}
	path := slices.Concat(e.Lead, present(e.ERO), present(e.RRO))
	switch e.Type {
	case dissect.MessagePCReq, dissect.MessagePCRep:
		return slices.Concat(present(e.RP), present(e.Endpoints), present(e.LSP), groups, path, e.Tail)
	case dissect.MessagePCInitiate:
		return slices.Concat(present(e.SRP), present(e.LSP), present(e.Endpoints), path, groups, e.Tail)
	default:
		return slices.Concat(present(e.SRP), present(e.LSP), groups, path, e.Tail)
	}
}

func present[T interface {
	comparable
	dissect.Object
}](object T) []dissect.Object {
	var none T
	if object == none {
		return nil
	}
	return []dissect.Object{object}
}

// encode makes one message of entries of one type.
func encode(entries []*Entry) ([]byte, error) {
	m := dissect.Message{Type: entries[0].Type}
	for _, e := range entries {
		m.Objects = append(m.Objects, e.objects()...)
	}
	return m.MarshalBinary()
}

// instantiates reports that the entry asks a router for a new LSP.
func (e *Entry) instantiates() bool {
	return e.Type == dissect.MessagePCInitiate && (e.SRP == nil || !e.SRP.Remove)
}
