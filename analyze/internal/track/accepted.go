package track

import "github.com/pcepdump/pcepdump/dissect"

// AcceptedRequest returns the update or instantiation that the entry is the first report of,
// if the PCC takes it on and no later request may have replaced it. Otherwise it returns nil.
func (e *PathEntry) AcceptedRequest() *Exchange {
	x := e.Answers
	if e.Kind != Report || x == nil || x.Kind != Update && x.Kind != Instantiation || !x.SurelyPending() || x.Returns || x.HasSuccessor() {
		return nil
	}
	lsp := dissect.FindObject[*dissect.LSP](e.Objects)
	if lsp == nil || lsp.Remove || x.Kind == Update && !lsp.Delegate || dissect.FindTLV[*dissect.LSPErrorCode](lsp.TLVs) != nil {
		return nil
	}
	return x
}
