package track

import "github.com/pcepdump/pcepdump/reassembly"

// RolesShown reports that something speaks for who is the PCC: a message, who
// connected, or the ports.
func (s *Session) RolesShown() bool {
	ends := &s.Conn.Ends
	return s.RoleProof > ByGuess || s.TLS != nil || (ends[0].Port() == reassembly.Port) != (ends[1].Port() == reassembly.Port)
}

// BesideOtherRouters reports that its PCE has a living session with another router
// in the same capture. It reads only what no Local event changes.
func (s *Session) BesideOtherRouters() bool {
	pce := s.PCC().Peer.Address()
	for other := range s.Network.Living {
		if other.Router != nil && other.Router != s.Router && other.Conn.Capture == s.Conn.Capture && other.PCC().Peer.Address() == pce {
			return true
		}
	}
	return false
}
