package connection

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// A pair is what the rules remember of two hosts across their connections.
type pair struct {
	calls calls
	// lastRefusal and lastUnanswered are findings after which no connection has been made yet.
	lastRefusal, lastUnanswered *judge.Finding
	// connected is when the lower address last made a connection, and when the higher did.
	connected [2]track.Instant
	endings   endings
}

type pairs struct {
	judge.Memory[track.Hosts, *pair]
}

// pairOf is only for facts of events that are not Local.
func pairOf(s *track.Session) *pair {
	all, hosts := track.Note[pairs](&s.Network.Notes), s.Hosts()
	p, found := all.Get(hosts)
	if !found {
		p = new(pair)
		all.Set(hosts, p)
	}
	return p
}

// rank is 0 for the side with the lower address, and 1 for the other.
func rank(sp *track.Speaker) int {
	if ends := sp.Session.Conn.Ends; ends[sp.Side].Compare(ends[sp.Peer.Side]) > 0 {
		return 1
	}
	return 0
}

// against returns a verdict on a side, at a packet or message.
func against(v *judge.Verdict, sp *track.Speaker, at track.Mark) *judge.Verdict {
	return v.About(sp, at, track.Label{})
}

func between(earlier, later track.Mark) string {
	return phrase.Seconds(max(later.Time.Since(earlier.Time), time.Duration(0)))
}

// noteRecovery tells a finding about failed calls that a later one got through.
func noteRecovery(failure **judge.Finding, at track.Mark) {
	if f := *failure; f != nil && f.OnChange != nil {
		f.Because("Afterwards", at, "A later attempt was accepted.").OnChange()
	}
	*failure = nil
}
