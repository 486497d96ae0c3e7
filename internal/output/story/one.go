package story

import "github.com/pcepdump/pcepdump/analyze"

// NewRecorderOf follows exactly one LSP of a router or, for nil, the router. It is to
// be given the messages of that router alone.
func NewRecorderOf(router *analyze.Router, l *analyze.RouterLSP) *Recorder {
	var subject Subject
	if isKnown(l) {
		subject.only = keyOf(l.Name, l.PLSPID)
		return NewRecorder(subject)
	}
	for _, s := range router.Sessions {
		if address := s.Address(pccSide(s)).Addr(); !subject.isAddress(address) {
			subject.addresses = append(subject.addresses, address)
		}
	}
	return NewRecorder(subject)
}

// TellOf returns the story of what NewRecorderOf was given, as that stands now.
func (r *Recorder) TellOf(router *analyze.Router, l *analyze.RouterLSP, files []string) Story {
	t, histories := teller{r, files}, r.historiesOf(router)
	if !isKnown(l) {
		return t.tellRouter(router, histories)
	}
	h := &lspHistory{ref: analyze.LSPRef{PLSPID: l.PLSPID, Name: l.Name}, sessions: []*analyze.Session{l.Session}}
	for _, history := range histories {
		if recorded := history.lsps[keyOf(l.Name, l.PLSPID)]; recorded != nil {
			h = recorded
		}
	}
	return t.tellLSP(router, h, l)
}

// isKnown is false for a path request that names no LSP, which is a part of its router's story.
func isKnown(l *analyze.RouterLSP) bool { return l != nil && keyOf(l.Name, l.PLSPID) != lspKey{} }
