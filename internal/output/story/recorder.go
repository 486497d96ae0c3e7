package story

import (
	"cmp"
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
	speakerID string
	// lsps has each under its name, and under its PLSP-IDs.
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
	if len(j.LSPs) > 0 && len(r.routers) > 0 {
		r.routerOf(original) // another of its sessions may have shown the subject
	}
	for i, ref := range j.LSPs {
		key, h := keyOf(ref.Name, ref.PLSPID), r.ofSession[original].find(ref)
		if h == nil && !wholeRouter && !r.subject.isLSP(ref) && !r.subject.isPolicy(ref.Steering) ||
			slices.ContainsFunc(j.LSPs[i+1:min(len(j.LSPs), i+maxRepeats)], func(later analyze.LSPRef) bool { return keyOf(later.Name, later.PLSPID) == key }) {
			continue
		}
		r.routerOf(original).follow(h, &ref).observe(&m, ref)
	}
	if len(j.LSPs) == 0 && len(r.subject.addresses) > 0 {
		r.observeUnnamed(&m, wholeRouter)
	}
}

// maxRepeats is how far ahead a message is searched for another entry of the same LSP.
const maxRepeats = 8

// routerOf joins sessions as analyze.Result.Routers does.
func (r *Recorder) routerOf(s *analyze.Session) *routerHistory {
	if h := r.ofSession[s]; h != nil {
		return h
	}
	pcc := s.Info().PCC
	byAddress, byID := routerKey{address: pcc.Address.Addr()}, routerKey{}
	if c := pcc.Capabilities; c != nil {
		byID.speakerID = c.SpeakerID
	}
	h := r.routers[byID]
	if there := r.routers[byAddress]; h == nil && there != nil && (byID.speakerID == "" || there.speakerID == "") {
		h = there
	}
	if h == nil {
		h = &routerHistory{lsps: map[lspKey]*lspHistory{}}
	}
	if r.routers[byAddress], r.ofSession[s] = h, h; byID.speakerID != "" {
		r.routers[byID], h.speakerID = h, byID.speakerID
	}
	return h
}

// find returns the history of an LSP, or nil. A session that the capture joined late
// may give no name, and its LSP is then the one that last had its PLSP-ID.
func (h *routerHistory) find(ref analyze.LSPRef) *lspHistory {
	if h == nil {
		return nil
	}
	if found := h.lsps[keyOf(ref.Name, ref.PLSPID)]; found != nil && (ref.Name != "" || found.ref.Name == "" || found.state != nil) {
		return found
	}
	if numbered := h.lsps[keyOf("", ref.PLSPID)]; numbered != nil && numbered.ref.Name == "" && numbered.state != nil {
		return numbered
	}
	return nil
}

// follow files an LSP's history, which may be nil, under what the message calls it, and completes its name.
func (h *routerHistory) follow(history *lspHistory, ref *analyze.LSPRef) *lspHistory {
	if history == nil {
		history = new(lspHistory)
		h.order = append(h.order, history)
	}
	if ref.Name = cmp.Or(ref.Name, history.ref.Name); ref.Name != "" {
		h.lsps[keyOf(ref.Name, 0)] = history
	}
	if ref.PLSPID != 0 {
		h.lsps[keyOf("", ref.PLSPID)] = history
	}
	return history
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
