package track

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Router is a PCC across its sessions: those from one address, or with one
// SPEAKER-ENTITY-ID. Each of them holds what one PCE has been told of its LSPs.
// Several PCCs can hide behind one address, so Session.Beside has the last word.
type Router struct {
	// Sessions holds those whose connection has not ended, the oldest first.
	Sessions []*Session
	Notes    Notes

	names []routerName
	// previous holds ended sessions whose state may outlive them, the latest last.
	previous []*Session
	groupSources
}

// HasOtherSessions reports that it has more than one, counting ended ones that are kept.
func (r *Router) HasOtherSessions() bool { return len(r.Sessions)+len(r.previous) > 1 }

// A routerName is an address or a SPEAKER-ENTITY-ID, within one capture.
type routerName struct {
	capture int
	address netip.Addr
	id      string
}

// routers holds those that have a session, or the state of one that has ended.
type routers struct {
	byName map[routerName]*Router
	// kept holds the ended sessions that routers keep, the oldest first, and keptLSPs counts theirs.
	kept     queue[keptSession]
	keptLSPs int
}

func newRouters() routers { return routers{byName: map[routerName]*Router{}} }

// maxRouterNames is how many addresses and IDs a router is found by, and
// maxSiblings how many sessions of one address are compared with each other.
const (
	maxRouterNames = 8
	maxSiblings    = 16
)

// placeOnRouter files a session under the side that is now taken for its PCC.
func (n *Network) placeOnRouter(s *Session) {
	pcc := s.PCC()
	names := []routerName{{capture: s.Conn.Capture, address: pcc.Address()}}
	if id := pcc.speakerID(); id != "" {
		names = slices.Insert(names, 0, routerName{capture: s.Conn.Capture, id: id})
	}
	r := cmp.Or(n.routers.byName[names[0]], n.routers.byName[names[len(names)-1]], new(Router))
	if s.Router != r {
		n.takeOffRouter(s)
		s.Router, r.Sessions = r, append(r.Sessions, s)
	}
	for _, name := range names {
		if n.routers.byName[name] == nil && len(r.names) < maxRouterNames {
			n.routers.byName[name], r.names = r, append(r.names, name)
		}
	}
}

func (sp *Speaker) speakerID() string {
	if c := sp.Opening.Capabilities; c != nil {
		return c.SpeakerID
	}
	return ""
}

func (n *Network) takeOffRouter(s *Session) {
	if r := s.Router; r != nil {
		s.Router, r.Sessions = nil, slices.DeleteFunc(r.Sessions, func(other *Session) bool { return other == s })
		n.dropIfIdle(r)
	}
}

func (n *Network) dropIfIdle(r *Router) {
	if len(r.Sessions) == 0 {
		n.shared.release(r)
	}
	if len(r.Sessions)+len(r.previous) == 0 {
		for _, name := range r.names {
			delete(n.routers.byName, name)
		}
		r.names = nil
	}
}

// Local reports that the event touches nothing outside the session's Company, and
// changes nothing that Local or Company reads. Local events of different companies
// may be handled at the same time, by different Trackers.
func (s *Session) Local(event *reassembly.Event) bool {
	const typeOffset = 1
	switch {
	case s.Router == nil, event.Cause == reassembly.Unattributed:
		return false
	case s.Speakers[0].awaitsProof(), s.Speakers[1].awaitsProof():
		return false // findings about connections are folded across routers, in order
	case event.Kind == reassembly.Acknowledged, event.Kind == reassembly.Quiet:
		return true
	case event.Kind != reassembly.Message || len(event.Data) <= typeOffset:
		return false
	}
	messageType := dissect.MessageType(event.Data[typeOffset])
	proof, _ := roleShownBy(messageType)
	return messageType != dissect.MessageOpen && proof <= s.RoleProof && s.Earlier == nil && s.Later == nil &&
		!s.Speakers[0].Opening.awaitsAcceptance() && !s.Speakers[1].Opening.awaitsAcceptance() &&
		s.Router.knowsEverySource(event.Data)
}

// Company returns the notes of the sessions whose events must stay in order with
// this one's: those of its router, or of all routers that may share a group.
func (s *Session) Company() *Notes {
	if s.Router.sharing {
		return &s.Network.shared.notes
	}
	return &s.Router.Notes
}
