package track

import "github.com/pcepdump/pcepdump/dissect"

// EntryInHand returns the entry that is being read. Only Entry is set, unless it is a report, request or reply.
func (t *Tracker) EntryInHand() *StatefulEntry { return &t.entry }

// IsIdle reports that the entry sets nothing up, whatever path, attributes and associations it carries.
func (e *PathEntry) IsIdle() bool {
	switch e.Kind {
	case SyncTrigger, ControlRequest, Reclamation, Deletion:
		return true
	case Update:
		return !dissect.FindObject[*dissect.LSP](e.Objects).Delegate
	case Report:
		lsp := dissect.FindObject[*dissect.LSP](e.Objects)
		return lsp != nil && lsp.Remove
	}
	return e.Message.Type == dissect.MessagePCRep && e.Has(dissect.ClassNoPath) && !e.Extended // a tree may be found in part
}

// IsIdleAt reports that the receiver need not act on a piece of the entry.
func (e *PathEntry) IsIdleAt(piece dissect.Span) bool {
	h := e.ObjectAt(piece)
	return e.IsIdle() || h != nil && (e.IsUnused(h.Span) || e.IsOptional(h))
}

// ObjectAt returns the object in which a piece begins, or nil.
func (e *Entry) ObjectAt(piece dissect.Span) *dissect.ObjectHeader {
	for _, object := range e.Objects {
		if h := object.Header(); h.Offset <= piece.Offset && piece.Offset < h.End() {
			return h
		}
	}
	return nil
}

// IsOptional reports an object that the receiver of a stateful entry is free to ignore (RFC 9753 §3.2).
// Without the Opens, a P flag on the LSP object is the sign that the flags may count.
func (e *Entry) IsOptional(h *dissect.ObjectHeader) bool {
	t, lsp := e.Message.Type, dissect.FindObject[*dissect.LSP](e.Objects)
	isStateful := t == dissect.MessagePCRpt || t == dissect.MessagePCUpd || t == dissect.MessagePCInitiate
	return isStateful && e.Session.Agreed.Relax != No && lsp != nil && lsp.Process &&
		!h.Process && h.Class != dissect.ClassSRP && h.Class != dissect.ClassERO
}
