package ruletest

import (
	"crypto/tls"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// InitiateNameless sends a PCInitiate for which 10/8 is owed.
func (x *Exchange) InitiateNameless(srpID uint32, alsoEarns ...Expectation) {
	x.PCESends(LSP(srpID).Named("").Initiate(srpID), append(alsoEarns, Fault("initiate-name-missing", "10/8"))...)
}

// StartOverflowing starts a session, and sends a report for which 26/10 is owed.
func (x *Exchange) StartOverflowing(alsoEarns ...Expectation) {
	x.Start(Working(1))
	x.PCCSends(Working(2).Report(0), append(alsoEarns, Fault("ppag-1plus1-overflow", "26/10"))...)
}

// NegotiateTLS has the PCC offer TLS 1.2, and the PCE choose a version.
func (x *Exchange) NegotiateTLS(version uint16, earns ...Expectation) {
	x.Dial()
	x.PCCSends(pcep.StartTLS())
	x.PCESends(pcep.StartTLS())
	x.PCCSends(TLSHello(1, tls.VersionTLS12, 0, 2, 0, 0x2f, 1, 0))
	x.PCESends(TLSHello(2, version, 0, 0x2f, 0), earns...)
}
