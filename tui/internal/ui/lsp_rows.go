package ui

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// An lspRow is an LSP of a router, or a request for one that failed. It is small, as there may be a million.
type lspRow struct {
	router  *analyze.Router
	session *analyze.Session
	id      dissect.PLSPID
	// troubled is nil for one that is up.
	troubled *analyze.RouterLSP
}

// lspRowsOf returns the rows of a router by PLSP-ID, and last those that have none.
func lspRowsOf(router *analyze.Router) (rows []lspRow) {
	if len(router.Sessions) == 1 {
		// With nothing to join or to explain, the session's own list is far quicker.
		if h := router.Health(); h.Pending+h.Down+h.Refused+h.NoPath+h.Unanswered == 0 {
			rows = make([]lspRow, 0, h.Up)
			for _, id := range router.Sessions[0].PLSPIDs() {
				rows = append(rows, lspRow{router: router, session: router.Sessions[0], id: id})
			}
			return rows
		}
	}
	for l := range router.LSPs() {
		row := lspRow{router: router, session: l.Session, id: l.PLSPID}
		if !l.IsUp() {
			row.troubled = new(l)
		}
		rows = append(rows, row)
	}
	slices.SortStableFunc(rows, func(a, b lspRow) int { return cmp.Compare(uint32(a.id)-1, uint32(b.id)-1) })
	return rows
}

// read returns the LSP, and whether it is still there.
func (r lspRow) read() (l *analyze.RouterLSP, exists bool) {
	if r.troubled != nil {
		return r.troubled, true
	}
	l = &analyze.RouterLSP{Session: r.session}
	l.LSP, exists = r.session.LSP(r.id)
	path := present.LatestPath(&l.LSP)
	l.PLSPID, l.Source, l.Destination = r.id, path.Source, path.Destination
	return l, exists
}

// is reports whether the row has that name or, where either has none, that PLSP-ID.
func (r lspRow) is(ref analyze.LSPRef) bool {
	if l, _ := r.read(); l.Name != "" && ref.Name != "" {
		return l.Name == ref.Name
	}
	return r.id == ref.PLSPID
}

// refTo leaves out the steering, so that subjects can be compared.
func refTo(lsp analyze.LSP) analyze.LSPRef { return analyze.LSPRef{PLSPID: lsp.PLSPID, Name: lsp.Name} }
