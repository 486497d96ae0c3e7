package ruletest

import (
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// A second PCE, and a second head-end.
const (
	Standby     = "192.0.2.101"
	OtherRouter = "192.0.2.2"
)

// StartBetween is Start for any two speakers. It returns the session, on which the exchange goes on.
func (x *Exchange) StartBetween(pcc, pce string, tunnels ...pcep.Tunnel) *fixtures.Session {
	x.Session = x.Connect(pcc, pce)
	x.Open(PCCOpen(), PCEOpen())
	x.Sync(tunnels...)
	return x.Session
}

// On goes on with another session.
func (x *Exchange) On(s *fixtures.Session) *Exchange {
	x.Session = s
	return x
}

// Unplugged ends a session without a packet that the capture sees.
func (x *Exchange) Unplugged(s *fixtures.Session) {
	x.Miss(func() { s.PCC.Reset() })
}
