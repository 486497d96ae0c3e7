package rfc8253_test

import (
	"crypto/tls"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func chooseSuite(x *Exchange, suite byte, earns ...Expectation) {
	const tls12 = 0x0303
	x.Dial()
	x.PCCSends(pcep.StartTLS())
	x.PCESends(pcep.StartTLS())
	x.PCCSends(TLSHello(1, tls12, 0, 2, 0, suite, 1, 0))
	x.PCESends(TLSHello(2, tls12, 0, suite, 0), earns...)
}

func tlsPairs() []Pair {
	return []Pair{
		{Rule: "starttls-late", Fires: func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(pcep.StartTLS(), Fault("starttls-late", "25/1"))
			x.PCESends(PCErr(25, 1), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.Cross(pcep.StartTLS(), pcep.Open())
		}},
		{Rule: "starttls-wrong-answer", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.StartTLS())
			x.PCESends(PCErr(25, 1), Warning("starttls-wrong-answer"))
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.StartTLS())
			x.PCESends(PCErr(25, 4), Blameless())
		}},
		{Rule: "tls-version-old", Fires: func(x *Exchange) {
			x.NegotiateTLS(tls.VersionTLS11, Fault("tls-version-old"))
		}, NearMiss: func(x *Exchange) {
			x.NegotiateTLS(tls.VersionTLS12)
		}},
		{Rule: "tls-unencrypted", Fires: func(x *Exchange) {
			chooseSuite(x, 0x3b, Warning("tls-unencrypted"))
		}, NearMiss: func(x *Exchange) {
			chooseSuite(x, 0x3c)
		}},
	}
}

func tlsScenarios() []Scenario {
	return []Scenario{
		{Name: "25/2 is right for a message before the Open", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Keepalive(), Fault("session-open-first"))
			x.PCESends(PCErr(25, 2), Rightly())
		}},
		{Name: "StartTLS may come before the Open", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.StartTLS())
			x.PCESends(pcep.StartTLS())
		}},
		{Name: "a refusal of StartTLS may end with a Close", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.StartTLS())
			x.PCESends(PCErr(25, 3), Blameless())
			x.PCESends(pcep.Close(1))
			x.PCE.Finish()
		}},
		{Name: "StartTLS on a second connection may get Error-Type 9", Script: func(x *Exchange) {
			x.Start()
			x.Session = x.Connect(Router+":50000", Controller)
			x.PCCSends(pcep.StartTLS())
			x.PCESends(PCErr(9, 0), Blameless())
		}},
		{Name: "an old version is the fault of a client that offers no other", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.StartTLS())
			x.PCESends(pcep.StartTLS())
			x.PCCSends(TLSHello(1, tls.VersionTLS11, 0, 2, 0, 0x2f, 1, 0))
			x.PCESends(TLSHello(2, tls.VersionTLS11, 0, 0x2f, 0), Fault("tls-version-old").ByReceiver())
		}},
	}
}
