package story

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// MaxSteps is how many steps of one LSP are kept. Past it the older half is dropped.
const MaxSteps = 10_000

// A Recorder follows a subject through the messages of a capture.
type Recorder struct {
	subject Subject
	routers map[routerKey]*routerHistory
	// ofSession saves asking a session for its router at each message.
	ofSession map[*analyze.Session]*routerHistory
}

type routerKey struct {
	address   netip.Addr
	speakerID string
}

// A routerHistory holds those LSPs of a router that are followed.
type routerHistory struct {
	lsps  map[lspKey]*lspHistory
	order []*lspHistory
	// unnamed holds the steps of path requests that name no LSP.
	unnamed []Step
}

// An lspKey is a name or, for an LSP that has none, its PLSP-ID.
type lspKey struct {
	name string
	id   dissect.PLSPID
}

func keyOf(name string, id dissect.PLSPID) lspKey {
	if name != "" {
		id = 0
	}
	return lspKey{name, id}
}

// NewRecorder returns one whose Observe is to be an Analyzer's OnMessage.
func NewRecorder(subject Subject) *Recorder {
	return &Recorder{subject: subject, routers: map[routerKey]*routerHistory{}, ofSession: map[*analyze.Session]*routerHistory{}}
}

// Observe takes the next message.
func (r *Recorder) Observe(j *analyze.Judged) { r.ObserveAgain(j, j.Session) }

// ObserveAgain takes a message that a second analyzer has replayed. The story is then
// about the original session, and the routers of the first analyzer.
func (r *Recorder) ObserveAgain(j *analyze.Judged, original *analyze.Session) {
	m := message{Judged: j, pcc: pccSide(j.Session), original: original}
	wholeRouter := r.subject.isAddress(j.Session.Address(m.pcc).Addr())
	if j.Message.Type == dissect.MessageOpen {
		delete(r.ofSession, original) // it may give an ID
	}
	for i, ref := range j.LSPs {
		key := keyOf(ref.Name, ref.PLSPID)
		known := r.ofSession[original]
		if !wholeRouter && !r.subject.isLSP(ref) && !r.subject.isPolicy(ref.Steering) && (known == nil || known.lsps[key] == nil) {
			continue
		}
		if !slices.ContainsFunc(j.LSPs[i+1:min(len(j.LSPs), i+maxRepeats)], func(later analyze.LSPRef) bool { return keyOf(later.Name, later.PLSPID) == key }) {
			r.routerOf(original).lsp(key).observe(&m, ref)
		}
	}
	if len(j.LSPs) == 0 && len(r.subject.addresses) > 0 {
		r.observeUnnamed(&m, wholeRouter)
	}
}

// maxRepeats is how far ahead a message is searched for another entry of the same LSP.
const maxRepeats = 8

func (r *Recorder) routerOf(s *analyze.Session) *routerHistory {
	if r.ofSession[s] == nil {
		pcc := s.Info().PCC
		key := routerKey{address: pcc.Address.Addr()}
		if c := pcc.Capabilities; c != nil && c.SpeakerID != "" {
			key = routerKey{speakerID: c.SpeakerID}
		}
		if r.routers[key] == nil {
			r.routers[key] = &routerHistory{lsps: map[lspKey]*lspHistory{}}
		}
		r.ofSession[s] = r.routers[key]
	}
	return r.ofSession[s]
}

func (h *routerHistory) lsp(key lspKey) *lspHistory {
	if h.lsps[key] == nil {
		h.lsps[key] = &lspHistory{}
		h.order = append(h.order, h.lsps[key])
	}
	return h.lsps[key]
}

// historiesOf returns what was recorded in the sessions of a router.
func (r *Recorder) historiesOf(router *analyze.Router) (all []*routerHistory) {
	for _, s := range router.Sessions {
		if h := r.ofSession[s]; h != nil && !slices.Contains(all, h) {
			all = append(all, h)
		}
	}
	return all
}

// observeUnnamed follows the path requests of routers that, like FRR, name no LSP in them.
func (r *Recorder) observeUnnamed(m *message, wholeRouter bool) {
	if !wholeRouter {
		return
	}
	h := r.routerOf(m.original)
	for i := range m.Message.Requests {
		h.unnamed = keep(h.unnamed, m.step(describePathRequest(&m.Message.Requests[i]), "path requests"))
	}
	for i := range m.Message.Replies {
		text, gist := m.describeReply(&m.Message.Replies[i])
		h.unnamed = keep(h.unnamed, m.step(text, gist))
	}
	for i := range m.Message.Errors {
		h.unnamed = keep(h.unnamed, m.step(m.describeError(&m.Message.Errors[i]), "PCErrs"))
	}
}

func keep(steps []Step, next Step) []Step {
	if len(steps) == MaxSteps {
		steps = slices.Delete(steps, 0, MaxSteps/2)
		steps[0].Text = "(Earlier steps are not kept.) " + steps[0].Text
	}
	return append(steps, next)
}

func pccSide(s *analyze.Session) reassembly.Side {
	if s.Role(0) == analyze.PCC {
		return 0
	}
	return 1
}

func pceOf(s *analyze.Session) netip.Addr { return s.Address(pccSide(s).Peer()).Addr() }
