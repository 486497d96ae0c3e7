package answers

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// liesInOptionalObject reports a fault in an object that the receiver of a stateful entry
// is free to ignore (RFC 9753 §3.2). Without the Opens, a P flag on the LSP object is the
// sign that the flags may count.
func liesInOptionalObject(e *track.Entry, fault *judge.Finding) bool {
	const associationError = 26
	t, lsp := e.Message.Type, dissect.FindObject[*dissect.LSP](e.Objects)
	isStateful := t == dissect.MessagePCRpt || t == dissect.MessagePCUpd || t == dissect.MessagePCInitiate
	if !isStateful || e.Session.Agreed.Relax == track.No || lsp == nil || !lsp.Process {
		return false
	}
	// A clash in a group may be shown at the LSP's identifiers.
	ofGroup := len(fault.Expected) > 0 && judge.PCErr(associationError, 0).Cover(fault.Expected[0])
	optional := false
	for _, object := range e.Objects {
		h := object.Header()
		holdsFault := h.Offset <= fault.Span.Offset && fault.Span.Offset < h.End()
		if ofGroup && h.Class == dissect.ClassAssociation || !ofGroup && holdsFault {
			if h.Process || h.Class == dissect.ClassSRP || h.Class == dissect.ClassERO {
				return false
			}
			optional = true
		}
	}
	return optional
}

// liesInParametersOfTrigger reports a fault in what follows the flags of a synchronization trigger,
// which the PCC must ignore (RFC 8232 §5.2, §6.2).
func liesInParametersOfTrigger(d *track.Done, fault *judge.Finding) bool {
	const headerAndFlags = 8
	return d.Request != nil && d.Request.Kind == track.SyncTrigger && fault.Span.Offset >= dissect.FindObject[*dissect.LSP](d.Objects).Offset+headerAndFlags
}
