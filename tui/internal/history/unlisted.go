package history

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// unlisted keeps the faults past Options.MaxListed in a few bytes each, which go with their messages.
type unlisted struct {
	kinds []faultKind
	index map[faultKind]uint32
	text  string // stands for the words of each
	// ofLSP has the first of the worst about each LSP, and swept its size when it was last swept.
	ofLSP map[lspKey]lspFault
	swept int
}

// A faultKind is what many faults have in common.
type faultKind struct {
	rule     *analyze.Rule
	citation analyze.Citation
	severity analyze.Severity
	offender reassembly.Side
	waiver   *analyze.Waiver
}

type faultRecord struct {
	kind                    uint32 // index in unlisted.kinds
	lsp                     dissect.PLSPID
	message, offset, length uint16 // message is an index in page.messages
}

type lspKey struct {
	session *analyze.Session
	id      dissect.PLSPID
}

type lspFault struct {
	kind    uint32
	message analyze.MessageID
}

func (h *History) keepUnlisted(f *analyze.Finding) {
	u, kind := &h.unlisted, h.kindOf(f)
	if key := (lspKey{f.Session, f.PLSPID}); f.PLSPID != 0 {
		if known, found := u.ofLSP[key]; !found || words.Rank(f.Severity) > words.Rank(u.kinds[known.kind].severity) {
			u.ofLSP[key] = lspFault{kind, f.Message}
		}
	}
	if !h.Has(f.Message) {
		return
	}
	p, first, end := h.faultsOf(f.Message)
	if slices.ContainsFunc(p.faults[first:end], func(r faultRecord) bool { return r.kind == kind }) {
		return
	}
	before := p.size()
	p.faults = slices.Insert(p.faults, end, faultRecord{kind, f.PLSPID, p.indexOf(f.Message), uint16(f.Span.Offset), uint16(f.Span.Length)})
	if p != &h.log.open {
		h.log.size += p.size() - before
	}
}

func (h *History) kindOf(f *analyze.Finding) uint32 {
	u, kind := &h.unlisted, faultKind{f.Rule, f.Citation, f.Severity, f.Offender, f.Waiver}
	if u.index == nil {
		u.index, u.ofLSP = map[faultKind]uint32{}, map[lspKey]lspFault{}
		u.text = fmt.Sprintf("The same fault again. Only the first %d of a session are listed in full.", h.options.MaxListed)
	}
	if _, known := u.index[kind]; !known {
		u.index[kind], u.kinds = uint32(len(u.kinds)), append(u.kinds, kind)
	}
	return u.index[kind]
}

func (p *page) indexOf(id analyze.MessageID) uint16 { return uint16(int(id) - 1 - p.messagesBefore) }

// faultsOf returns where the records of a message that is kept are.
func (h *History) faultsOf(id analyze.MessageID) (p *page, first, end int) {
	p, _ = h.log.message(id)
	first, _ = slices.BinarySearchFunc(p.faults, p.indexOf(id), func(r faultRecord, index uint16) int { return cmp.Compare(r.message, index) })
	for end = first; end < len(p.faults) && p.faults[end].message == p.indexOf(id); {
		end++
	}
	return p, first, end
}

func (h *History) appendUnlisted(findings []*analyze.Finding, id analyze.MessageID) []*analyze.Finding {
	if len(h.unlisted.kinds) == 0 || !h.Has(id) {
		return findings
	}
	p, first, end := h.faultsOf(id)
	for _, r := range p.faults[first:end] {
		f := h.findingOf(r.kind, id, lspKey{h.Brief(id).Session, r.lsp})
		f.Span = dissect.Span{Offset: int(r.offset), Length: int(r.length)}
		findings = append(findings, f)
	}
	return findings
}

// UnlistedAbout returns the first of the worst faults of an LSP that are past the cap, or nil.
func (h *History) UnlistedAbout(session *analyze.Session, id dissect.PLSPID) *analyze.Finding {
	key := lspKey{session, id}
	if fault, found := h.unlisted.ofLSP[key]; found {
		return h.findingOf(fault.kind, fault.message, key)
	}
	return nil
}

func (h *History) findingOf(index uint32, id analyze.MessageID, about lspKey) *analyze.Finding {
	kind := &h.unlisted.kinds[index]
	f := &analyze.Finding{
		Rule: kind.rule, Citation: kind.citation, Severity: kind.severity, Offender: kind.offender, Waiver: kind.waiver,
		Session: about.session, PLSPID: about.id, Text: h.unlisted.text, Count: 1,
	}
	if f.Message = id; h.Has(id) {
		brief := h.Brief(id)
		f.Frame, f.Time = brief.Frame, brief.Time
	}
	return f
}

// forgetUnlisted drops the LSPs that have gone along with their messages, each time that there are twice as many.
func (h *History) forgetUnlisted() {
	if u := &h.unlisted; len(u.ofLSP) > 2*u.swept {
		maps.DeleteFunc(u.ofLSP, func(key lspKey, fault lspFault) bool {
			if h.Has(fault.message) {
				return false
			}
			_, exists := key.session.LSP(key.id)
			return !exists
		})
		u.swept = len(u.ofLSP)
	}
}
