package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// An lspHistory is the steps of one LSP, across the sessions of its router.
type lspHistory struct {
	// ref is as the latest message had it.
	ref analyze.LSPRef
	// steering is the latest that it had.
	steering *analyze.Steering
	steps    []Step
	// sessions lists those that told of it.
	sessions []*analyze.Session
	// lead is the session whose reports are believed. Others repeat them, and may be late.
	lead *analyze.Session
	// state is nil while it does not exist, and removed is where it last went.
	state   *lspState
	removed analyze.Place
	// deleting says that a PCE has asked for that.
	deleting bool
	control  control
	// requests holds the IDs of the latest few for it.
	requests []uint32
}

func (h *lspHistory) observe(m *message, ref analyze.LSPRef) {
	if h.ref, h.steering = ref, cmp.Or(ref.Steering, h.steering); !slices.Contains(h.sessions, m.original) {
		h.sessions = append(h.sessions, m.original)
	}
	switch m.Message.Type {
	case dissect.MessagePCRpt:
		h.observeReport(m, m.entriesFor(ref))
	case dissect.MessagePCUpd, dissect.MessagePCInitiate:
		for _, e := range m.entriesFor(ref) {
			if e.SRP != nil {
				h.noteRequest(e.SRP.ID)
				h.deleting = h.deleting || e.SRP.Remove
			}
			h.add(m.step(m.describeRequest(e, ref)))
		}
	case dissect.MessagePCErr:
		for _, e := range m.errorsFor(h.requests) {
			h.deleting = false
			h.add(m.step(m.describeError(&e), "get a PCErr"))
		}
	case dissect.MessagePCNtf:
		h.add(m.step(m.sender()+" cancels the path request", "have a path request cancelled"))
	default:
		h.observeComputation(m, ref)
	}
}

func (h *lspHistory) observeComputation(m *message, ref analyze.LSPRef) {
	for i := range m.Message.Requests {
		if r := &m.Message.Requests[i]; isAbout(r.LSP, ref) && r.RP != nil {
			h.noteRequest(r.RP.RequestID)
			h.add(m.step(describePathRequest(r), ""))
		}
	}
	for i := range m.Message.Replies {
		if r := &m.Message.Replies[i]; isAbout(r.LSP, ref) || r.RP != nil && slices.Contains(h.requests, r.RP.RequestID) {
			text, _ := m.describeReply(r)
			step := m.step(text, "")
			if r.NoPath != nil {
				step.gist = "get no path"
			}
			h.add(step)
		}
	}
}

func (h *lspHistory) noteRequest(id uint32) {
	const kept = 8
	h.requests = append(h.requests[max(0, len(h.requests)+1-kept):], id)
}

func (h *lspHistory) add(step Step) {
	step.lsp = title(h.ref.Name, h.ref.PLSPID)
	h.steps = keep(h.steps, step)
}

func (h *lspHistory) observeReport(m *message, entries []*dissect.LSPEntry) {
	lsp, exists := m.Session.LSP(h.ref.PLSPID)
	if h.lead == nil || lsp.Delegated || h.lead != m.Session && (isLost(h.lead) || !exists) {
		h.lead = m.Session
	}
	var changes []string
	var gist string
	if m.Session == h.lead {
		changes, gist = h.noteState(m, lsp, exists)
		for _, e := range entries {
			if failure := describeFailure(e.LSP); failure != "" {
				changes, gist = append(changes, "reports "+failure), "report an error"
			}
		}
	}
	appeared := len(changes) > 0 && strings.HasPrefix(changes[0], "appears")
	if !exists {
		h.control = control{}
	} else if text, moved := h.control.note(m, lsp.Delegated); text != "" {
		if changes = append(changes, text); !appeared || h.control.moves > 0 {
			gist = moved
		}
	}
	if len(changes) > 0 {
		h.add(m.step("It "+strings.Join(changes, "; "), gist))
	} else if len(m.Answers) > 0 && m.Session == h.lead && exists {
		h.add(m.step("The router answers, with no change", ""))
	}
}

// isLost reports that a session has ended, or that a side has fallen silent for too long.
func isLost(s *analyze.Session) bool {
	info := s.Info()
	return info.State == analyze.Closed || info.Silence != ""
}

func (h *lspHistory) noteState(m *message, lsp analyze.LSP, exists bool) (changes []string, gist string) {
	before := h.state
	if !exists {
		if h.state = nil; before == nil && h.removed.Message != 0 {
			return nil, ""
		}
		h.removed = m.place()
		return []string{"is removed"}, "are removed"
	}
	h.state, h.deleting = stateOf(m.Session, lsp), h.deleting && before != nil
	if before == nil {
		return append([]string{"appears, " + lsp.State.String()}, h.state.describe()...), ""
	}
	switch wasUp, isUp := isUp(before.state), isUp(lsp.State); {
	case wasUp && !isUp:
		gist = "stop being up"
	case isUp && !wasUp:
		gist = "come up"
	}
	return h.state.since(before), gist
}

func isUp(state dissect.OperationalState) bool {
	return state == dissect.StateUp || state == dissect.StateActive
}

// lspState is an LSP in the words that its changes are told in.
type lspState struct {
	state                               dissect.OperationalState
	path, recorded, bandwidth, steering string
	groups                              []string
}

func stateOf(s *analyze.Session, lsp analyze.LSP) *lspState {
	state := &lspState{state: lsp.State}
	route := present.LatestPath(&lsp).Route()
	state.path, state.recorded = present.IntendedPath(route, arrow), present.Route(route.Actual, arrow)
	if b := route.Bandwidth; b != nil && b.BytesPerSecond > 0 {
		state.bandwidth = present.Bandwidth(b)
	}
	if lsp.Steering != nil {
		state.steering = lsp.Steering.String()
	}
	for _, id := range lsp.Groups {
		if id.Type != dissect.AssociationSRPolicy && (id.Type <= dissect.AssociationSRPolicy || candidateOf(lsp.Steering) == nil) {
			state.groups = append(state.groups, membership(s, id, lsp.PLSPID))
		}
	}
	return state
}

func membership(s *analyze.Session, id analyze.GroupID, lsp dissect.PLSPID) string {
	text := fmt.Sprintf("%s group %d", id.Type, id.ID)
	if id.Type != dissect.AssociationProtection {
		return text
	}
	group, _ := s.Group(id)
	if i := slices.IndexFunc(group.Members, func(m analyze.Member) bool { return m.PLSPID == lsp }); i >= 0 {
		return text + " as " + string(group.Members[i].Role)
	}
	return text
}

func (s *lspState) describe() (parts []string) {
	if s.steering != "" {
		parts = append(parts, s.steering)
	}
	if parts = append(parts, "no path"); s.path != "" {
		parts[len(parts)-1] = "path " + s.path
	}
	for _, group := range s.groups {
		parts = append(parts, "in "+group)
	}
	return parts
}

func (s *lspState) since(before *lspState) (changes []string) {
	note := func(changed bool, text string) {
		if changed {
			changes = append(changes, text)
		}
	}
	note(s.state != before.state, "is now "+s.state.String())
	note(s.path != before.path && s.path != "", "has the path "+s.path)
	note(s.path != before.path && s.path == "", "has no path")
	note(s.recorded != before.recorded && s.recorded != "" && s.recorded != s.path, "really takes "+s.recorded)
	note(s.bandwidth != before.bandwidth && s.bandwidth != "", "holds "+s.bandwidth)
	note(s.steering != before.steering && s.steering != "", "has "+s.steering)
	for _, group := range before.groups {
		note(!slices.Contains(s.groups, group), "is no longer in "+group)
	}
	for _, group := range s.groups {
		note(!slices.Contains(before.groups, group), "joins "+group)
	}
	return changes
}
