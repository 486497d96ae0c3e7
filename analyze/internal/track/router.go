package track

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Router is a PCC across its sessions. Each of them holds what one PCE has been
// told of its LSPs.
type Router struct {
	Address netip.Addr
	// Sessions holds those whose connection has not ended, the oldest first.
	Sessions []*Session
	Notes    Notes
}

// placeOnRouter files a session under the side that is now taken for its PCC.
func (n *Network) placeOnRouter(s *Session) {
	address := s.PCC().Address()
	if s.Router != nil && s.Router.Address == address {
		return
	}
	n.takeOffRouter(s)
	if s.Router = n.routers[address]; s.Router == nil {
		s.Router = &Router{Address: address}
		n.routers[address] = s.Router
	}
	s.Router.Sessions = append(s.Router.Sessions, s)
}

func (n *Network) takeOffRouter(s *Session) {
	r := s.Router
	if r == nil {
		return
	}
	s.Router = nil
	if r.Sessions = slices.DeleteFunc(r.Sessions, func(other *Session) bool { return other == s }); len(r.Sessions) == 0 {
		delete(n.routers, r.Address)
	}
}

// Local reports that the event touches nothing outside the session's router, and
// changes nothing that Local reads. Different routers' local events may be handled
// at the same time, by different Trackers.
func (s *Session) Local(event *reassembly.Event) bool {
	const typeOffset = 1
	switch {
	case s.Router == nil:
		return false
	case event.Kind == reassembly.Acknowledged, event.Kind == reassembly.Quiet:
		return true
	case event.Kind != reassembly.Message || len(event.Data) <= typeOffset:
		return false
	}
	messageType := dissect.MessageType(event.Data[typeOffset])
	proof, _ := roleShownBy(messageType)
	return messageType != dissect.MessageOpen && proof <= s.RoleProof && s.Earlier == nil && s.Later == nil &&
		!s.Speakers[0].Opening.awaitsAcceptance() && !s.Speakers[1].Opening.awaitsAcceptance()
}
