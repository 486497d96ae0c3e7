package analyze

import "slices"

var cipherRules = []*Rule{tlsUnencrypted}

// nullCipherSuites are the registered suites that authenticate and do not encrypt.
var nullCipherSuites = []uint16{
	0x0001, 0x0002, 0x002c, 0x002d, 0x002e, 0x003b, 0x00b0, 0x00b1, 0x00b4, 0x00b5, 0x00b8, 0x00b9,
	0xc001, 0xc006, 0xc00b, 0xc010, 0xc015, 0xc039, 0xc03a, 0xc03b, 0xc0b4, 0xc0b5,
}

var tlsUnencrypted = &Rule{
	ID: "tls-unencrypted", Citation: rfc("8253", "3.4"), Level: Should, Severity: Warning,
	Summary:    "PCEPS with a cipher suite that does not encrypt",
	Meaning:    "A suite that gives confidentiality is recommended (also §7). The finding is the server's, which chose it.",
	Why:        "Anyone on the path can read the network's topology and traffic plan.",
	UsualCause: "A setting for debugging that was left on.",
	on:         onTLS,
	judge: func(c *check) {
		if suite := c.session.tls.CipherSuite; c.breaks(slices.Contains(nullCipherSuites, suite)) {
			c.blame(wholeMessage, "The session uses cipher suite 0x%04x, which does not encrypt.", suite)
		}
	},
}
