package peer

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// lspaLength is that of an LSPA object without TLVs (RFC 5440 §7.11).
const lspaLength = 20

// readAttributes returns an entry's intended attributes, to be repeated by its receiver
// (RFC 8281 §5.3) with the P flag (RFC 9753 §3.2.1.1) and the algorithm (RFC 9933 §5.2) if those are agreed.
func (s *Session) readAttributes(m *dissect.Message, e *dissect.LSPEntry) (objects []pcep.Object) {
	keep := func(h dissect.ObjectHeader, tlvs ...pcep.TLV) {
		object := pcep.RawObject(uint8(h.Class), h.ObjectType, m.Bytes(h.Span)[headerLength:], tlvs...)
		if h.Process && s.agreed(pcepext.CanRelax) {
			object = object.WithP()
		}
		objects = append(objects, object)
	}
	a := e.Intended
	if a.LSPA != nil {
		var tlvs []pcep.TLV
		if t := dissect.FindTLV[*dissect.SRAlgorithm](a.LSPA.TLVs); t != nil && s.speaksAlgorithms(setupOf(e)) {
			tlvs = append(tlvs, pcepext.Algorithm(t.Algorithm, t.Strict))
		}
		bare := a.LSPA.ObjectHeader
		bare.Length = lspaLength
		keep(bare, tlvs...)
	}
	if a.Bandwidth != nil {
		keep(a.Bandwidth.ObjectHeader)
	}
	for _, metric := range a.Metrics {
		keep(metric.ObjectHeader)
	}
	if a.IRO != nil {
		keep(a.IRO.ObjectHeader)
	}
	if a.XRO != nil {
		keep(a.XRO.ObjectHeader)
	}
	return objects
}
