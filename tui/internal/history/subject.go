package history

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
)

// A Subject is a session, or one LSP of it.
type Subject struct {
	Session *analyze.Session
	// LSP is zero for the whole session. One that was refused has only a name.
	// It has no Steering, so that subjects can be compared.
	LSP analyze.LSPRef
}

// About returns a test for the messages about a subject.
func (h *History) About(subject Subject) func(analyze.MessageID) bool {
	reader := h.NewReader()
	concerns := func(lsp analyze.LSPRef) bool {
		if lsp.PLSPID != 0 && subject.LSP.PLSPID != 0 {
			return lsp.PLSPID == subject.LSP.PLSPID
		}
		// A PCInitiate names its LSP before there is a PLSP-ID.
		return lsp.Name != "" && lsp.Name == subject.LSP.Name
	}
	return func(id analyze.MessageID) bool {
		return h.Brief(id).Session == subject.Session &&
			(subject.LSP == analyze.LSPRef{} || slices.ContainsFunc(reader.ReadLinks(id).LSPs, concerns))
	}
}
