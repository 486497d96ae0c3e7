package track

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// Settings are the times by which the tracker reads a capture.
type Settings struct {
	// AnswerWindow is how long a receiver has to answer.
	AnswerWindow time.Duration
	// Grace is how long a speaker has to act on what it has acknowledged in TCP.
	Grace time.Duration
}

// A Network is the routers and sessions of one capture. Only an event that is not
// Session.Local changes it.
type Network struct {
	Settings
	Notes Notes

	living   pagedMap[Session] // by connection ID
	byHosts  map[Hosts]*Session
	routers  routers
	shared   sharedGroups
	sessions int
}

// NewNetwork returns a Network of which nothing is known.
func NewNetwork(settings Settings) *Network {
	return &Network{Settings: settings, byHosts: map[Hosts]*Session{}, routers: newRouters(), shared: newSharedGroups()}
}

// Find returns the session of a connection that has not ended, or nil.
func (n *Network) Find(connectionID int) *Session { return n.living.get(uint64(connectionID)) }

// Add returns the session of a new connection.
func (n *Network) Add(conn *reassembly.Connection) *Session {
	s := newSession(n, conn)
	n.living.set(uint64(conn.ID), s)
	return s
}

// Living yields the sessions whose connection has not ended, in no particular order.
func (n *Network) Living(yield func(*Session) bool) { n.living.all(yield) }

// begin numbers a connection that has shown PCEP, and places it among the others.
func (n *Network) begin(s *Session) {
	n.sessions++
	s.ID = n.sessions
	hosts := s.Hosts()
	// Two that are both still opening are a collision (RFC 5440 Appendix A).
	if earlier := n.byHosts[hosts]; earlier != nil && !earlier.Over && earlier.SetUp() {
		s.Earlier, earlier.Later = earlier, s
	}
	n.byHosts[hosts] = s
	n.placeOnRouter(s)
}

// Retire lets go of all but what a report shows, once the connection has ended.
func (n *Network) Retire(s *Session) {
	n.living.delete(uint64(s.Conn.ID))
	if hosts := s.Hosts(); n.byHosts[hosts] == s {
		delete(n.byHosts, hosts)
		if s.Earlier != nil && !s.Earlier.ended {
			n.byHosts[hosts] = s.Earlier
		}
	}
	if s.Earlier != nil && s.Earlier.Later == s {
		s.Earlier.Later = nil
	}
	if s.Later != nil && s.Later.Earlier == s {
		s.Later.Earlier = nil
	}
	n.retireFromRouter(s)
	s.standIn = nil
	s.Earlier, s.Later, s.Notes, s.exchanges, s.alarms = nil, nil, Notes{}, exchanges{}, nil
	for i := range s.Speakers {
		sp := &s.Speakers[i]
		sp.recentAcks, sp.Notes, sp.untilHeard = queue[ack]{}, Notes{}, nil
		sp.Table.keepOnlyWhatIsShown()
	}
}

// Hosts is the two addresses of a session in a fixed order, with the port of its
// service, which tells apart PCEs that share a host. The same addresses in an
// unrelated file, or in another VLAN, are other hosts.
type Hosts struct {
	low, high netip.Addr
	port      uint16
	capture   int
	scope     reassembly.Scope
}

// Hosts returns who the session is between.
func (s *Session) Hosts() Hosts {
	low, high := s.Conn.Ends[0], s.Conn.Ends[1]
	if low.Compare(high) > 0 {
		low, high = high, low
	}
	return Hosts{low.Addr(), high.Addr(), s.servicePort(), s.Conn.Capture, s.Conn.Scope}
}

// servicePort is PCEP's own if that may be the one called, since a caller's can be lower. Else it is the lower.
func (s *Session) servicePort() uint16 {
	first, second := s.Conn.Ends[0].Port(), s.Conn.Ends[1].Port()
	if second == reassembly.Port || first == reassembly.Port && !s.Conn.Handshake {
		return reassembly.Port
	}
	return min(first, second)
}
