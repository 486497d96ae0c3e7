package ui_test

import (
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
)

func TestAConnectionThatIsNoSessionShowsInFindings(t *testing.T) {
	c := fixtures.NewCapture()
	c.Unanswered("192.0.2.8", "192.0.2.100", 0)
	open(t, c.Pcap()).sees("No session came up").press("2").sees("Network between PCC 192.0.2.8").lacks("session 0")
	connect(c)
	open(t, c.Pcap()).press("2").sees("connection-unanswered").press("6").sees("Keepalive")
}
