package peer

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// checkObjects finds an object that must be processed and is not known (RFC 5440 §7.2).
func checkObjects(e *dissect.Entry) (c code) {
	for _, object := range e.Objects {
		if h := object.Header(); h.Process {
			c = cmp.Or(c, when(!h.Class.Assigned(), unknownObject), when(!h.Class.TypeAssigned(h.ObjectType), unknownObjectType))
		}
	}
	return c
}

// refusesExtras sends the PCErr that an entry's vendor information earns, if any. A speaker
// knows no enterprise, so P decides in a PCReq (RFC 7470 §2), and in a stateful
// message if that is agreed (RFC 9752 §2, RFC 9753 §3.4).
func (s *Session) refusesExtras(m *dissect.Message, objects []dissect.Object, request ...pcep.Object) bool {
	heedsP := m.Type == dissect.MessagePCReq || m.Type != dissect.MessagePCRep && s.agreed(pcepext.CanRelax)
	for _, vendor := range all[*dissect.VendorInformation](objects) {
		if vendor.Process && heedsP || s.owner.commits(VendorRefused) {
			var culprits []pcep.Object
			if !s.owner.commits(VendorNotEchoed) {
				culprits = append(culprits, m.Bytes(vendor.Span))
			}
			s.refuseFor(unsupportedObject, request, culprits)
			return true
		}
	}
	c := s.owner.objectsToTLVs(objects)
	if c != lawful {
		s.refuse(c, request...)
	}
	return c != lawful
}

// objectsToTLVs returns the PCErr that a fault sends for a TLV that is to be ignored (RFC 5440 §7.1, RFC 7470 §3).
func (p *speaker) objectsToTLVs(objects []dissect.Object) code {
	for _, object := range objects {
		for _, tlv := range object.Header().TLVs {
			if _, vendor := tlv.(*dissect.VendorInformationTLV); vendor && p.commits(VendorRefused) {
				return unsupportedParameter
			}
			if !tlv.Header().TLVType.Assigned() && p.commits(UnknownTLVRefused) {
				return malformedObject
			}
		}
	}
	return lawful
}

// isMandatory reports that objects of the class need P in a message of the type (RFC 9753 §3.2).
func isMandatory(t dissect.MessageType, class dissect.ObjectClass) bool {
	request := t == dissect.MessagePCUpd || t == dissect.MessagePCInitiate
	return (request || t == dissect.MessagePCRpt) && (class == dissect.ClassLSP || class == dissect.ClassERO) || request && class == dissect.ClassSRP
}

func (s *Session) checkMandatory(m *dissect.Message, e *dissect.LSPEntry) code {
	return when(s.agreed(pcepext.CanRelax) && slices.ContainsFunc(e.Objects, func(o dissect.Object) bool {
		return isMandatory(m.Type, o.Header().Class) && !o.Header().Process
	}), pFlagClear)
}

func (s *Session) markMandatory(message pcep.Message) pcep.Message {
	if !s.agreed(pcepext.CanRelax) {
		return message
	}
	m := dissect.Decode(message)
	for _, object := range m.Objects {
		if h := object.Header(); isMandatory(m.Type, h.Class) {
			message = message.Patch(h.Offset, pcep.Object(m.Bytes(h.Span)).WithP()...)
		}
	}
	return message
}
