package trial

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// A router's probe is an LSP to an address of its own, since some routers keep only one LSP to a destination.
// A refusal shows as well as a report that the router still reads.
var (
	probeDestination4 = netip.MustParseAddr("203.0.113.250")
	probeDestination6 = netip.MustParseAddr("2001:db8:ffff::250")
)

// probe sends a lawful request, if the device answers those and the session allows one.
func (s *session) probe() *record.Message {
	if !s.run.probeAnswered || !s.canProbe() {
		return nil
	}
	return s.send(Probe, s.newProbe())
}

func (s *session) canProbe() bool {
	stateful := Stateful.In(s.ours) && Stateful.In(s.theirs)
	if !s.accepted || !s.confirmed || s.run.mayAbort() || stateful && !s.lsps.synchronized {
		return false
	}
	return s.run.Device == analyze.PCE || s.agreed(func(c *dissect.StatefulCapability) bool { return c.Instantiation && c.Update })
}

func (s *session) newProbe() *Entry {
	setup := s.run.setupType()
	if s.run.Device == analyze.PCE {
		return s.request(setup)
	}
	e, destination := s.newLSP(setup), probeDestination4
	if s.run.destination().Is6() {
		destination = probeDestination6
	}
	if e.Endpoints.Destination = destination; setup == dissect.SetupRSVP {
		e.Via(Node(destination))
	}
	for _, policy := range e.Associations {
		dissect.FindTLV[*dissect.ExtendedAssociationID](policy.TLVs).Endpoint = destination
	}
	return e
}

// probeAnswers returns the messages that show that the device has read the probe, rightly or not.
func (l *log) probeAnswers(probe *record.Message) []*record.Message {
	return l.since(probe, func(m *record.Message) bool {
		return slices.Contains(m.Answers, probe.ID) || len(probe.Initiations) > 0 && slices.ContainsFunc(m.Reports, func(e dissect.LSPEntry) bool {
			return e.SRP != nil && e.SRP.ID == probe.Initiations[0].SRP.ID
		})
	})
}

func (s *session) probed(probe *record.Message) bool { return len(s.run.log.probeAnswers(probe)) > 0 }
