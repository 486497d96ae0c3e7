package analyze

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/dissect"
)

// conduct is what single rules remember of a speaker, beside the state that all share.
type conduct struct {
	// lastOpen is the body of its latest Open, without the session ID.
	lastOpen []byte
	// rangedTypes holds the association types for which that Open has an operator-configured range.
	rangedTypes []dissect.AssociationType
	// counterProposal is its PCErr 1/4, until the peer sends another Open.
	counterProposal *sent
	farewell        *farewell
	// waitJudged and releaseJudged keep the two rules about a lingering connection to one verdict each.
	waitJudged, releaseJudged bool

	lastSRPID uint32
	// lastSyncReport is its latest report of a synchronization that has not ended.
	lastSyncReport mark
	version        reportedVersion

	vectors  []*vector
	promises promises
}

// checkDeadlines judges what the speaker should have done by now.
func (s *Session) checkDeadlines(sp *speaker) {
	s.checkRelease(sp)
	if s.over {
		return
	}
	s.checkSetUpWait(sp)
	s.checkFarewell(sp)
	s.checkSyncEnd(sp)
	s.expireVectors(sp)
	s.expirePromises(sp)
}

// acquaintances is what the analyzer remembers of speakers from one session to the next.
type acquaintances struct {
	// sessionIDs is keyed by speaker.pair.
	sessionIDs map[uint64]usedSessionID
	// identities holds the connection ID that last used each SPEAKER-ENTITY-ID toward a peer.
	identities map[identity]int
}

// A speakerPair is one direction between two hosts.
type speakerPair struct {
	hosts hostPair
	from  netip.Addr
}

// maxAcquaintances bounds each map of acquaintances. Forgetting accuses nobody.
const maxAcquaintances = 1 << 12

func remember[K comparable, V any](known *map[K]V, key K, value V) {
	if *known == nil || len(*known) >= maxAcquaintances {
		*known = map[K]V{}
	}
	(*known)[key] = value
}

func (sp *speaker) address() netip.Addr { return sp.session.conn.Ends[sp.side].Addr() }
