// Package workload writes the captures that the benchmarks read.
package workload

import (
	"fmt"
	"io"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
)

// A Kind is a shape of traffic. Each says what its count counts.
type Kind string

// Ordinary traffic, and then the shapes that punish work of more than linear cost.
const (
	// Storm is a controller's restart, with no fault: count/5 LSPs in 1+1 pairs on
	// 100 PCCs are reported and then updated twice, in roughly count messages.
	Storm Kind = "storm"
	// Policies is a Storm of SR Policies on 100 routers with two PCEs each: count/11
	// candidate paths are reported to both, and one PCE moves each three times.
	Policies Kind = "policies"
	// Churn keeps little state alive: its roughly count messages, all legal, are
	// in brief sessions that add and remove LSPs.
	Churn Kind = "churn"
	// Faulty is a Storm without names, so that a fifth of the messages are faults.
	Faulty Kind = "faulty"
	// Haystack is count TCP packets, of which only every thousandth is PCEP: a Keepalive.
	Haystack Kind = "haystack"

	// LSPs is count LSPs in one session.
	LSPs Kind = "lsps"
	// Members is count LSPs in one 1:N group.
	Members Kind = "members"
	// Groups is one LSP in count groups.
	Groups Kind = "groups"
	// Unanswered is count requests (PCUpd, PCInitiate and PCReq) that get no answer.
	Unanswered Kind = "unanswered"
	// Sessions is count sessions at once.
	Sessions Kind = "sessions"
	// Trickle is about count segments of one byte each.
	Trickle Kind = "trickle"
)

// Kinds lists every Kind.
func Kinds() []Kind {
	return []Kind{Storm, Policies, Churn, Faulty, Haystack, LSPs, Members, Groups, Unanswered, Sessions, Trickle}
}

// Write writes a pcap file to w. The same arguments always give the same bytes.
func Write(w io.Writer, kind Kind, count int) error {
	c := fixtures.StreamCapture(w)
	c.Tick = 10 * time.Microsecond
	switch kind {
	case Storm:
		storm(c, count, true)
	case Policies:
		policies(c, count)
	case Churn:
		churn(c, count)
	case Faulty:
		storm(c, count, false)
	case Haystack:
		haystack(c, count)
	case LSPs:
		manyLSPs(c, count)
	case Members:
		manyMembers(c, count)
	case Groups:
		manyGroups(c, count)
	case Unanswered:
		unanswered(c, count)
	case Sessions:
		manySessions(c, count)
	case Trickle:
		trickle(c, count)
	default:
		return fmt.Errorf("no workload is called %q: choose from %v", kind, Kinds())
	}
	return c.Flush()
}
