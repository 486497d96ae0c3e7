package answers

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Clash reports that what a request asks of a group cannot stand beside another member.
type Clash func(asked, other *track.Statement) bool

// Rivalry returns the Claim of a code by which a PCC says that other members stand
// in a request's way. If it is about a limit, one that leaves makes room; otherwise all must go.
func Rivalry(code dissect.ErrorCode, limit bool, clash Clash) judge.Checks {
	return Claims(code, Claim{
		Founded: clash.newRival,
		Watch:   func(x *track.Exchange) func() bool { return clash.watch(x, limit) },
	})
}

// maxRivals bounds the search of a large group.
const maxRivals = 256

// rivals returns the members in a table that clash with the request.
func (clash Clash) rivals(x *track.Exchange, table *track.Table) (found []*track.Member) {
	for _, key := range x.Groups() {
		asked, group := x.Proposal(key), table.Group(key)
		if asked == nil || group == nil {
			continue
		}
		seen := 0
		for m := range group.Members {
			if seen++; seen > maxRivals {
				break
			}
			own := m.Request == x || x.Kind == track.Update && m.Label().Name == x.Label.Name && (x.Label.Name != "" || m.Label().ID == x.Label.ID)
			if !own && clash(asked, &m.Statement) {
				found = append(found, m)
			}
		}
	}
	return found
}

// newRival returns a clashing member of which the request's sender did not know.
func (clash Clash) newRival(x *track.Exchange) Reason {
	own := &x.From.Peer.Table
	toldHere := map[string]bool{}
	for table, s := range Tables(x) {
		for _, m := range clash.rivals(x, table) {
			if table == own {
				toldHere[m.Label().Name] = true
			}
			switch key := m.Group.Key; {
			case table != own && m.Proposed():
				return Reason{fmt.Sprintf("The PCE %s had asked for %s in %s.", s.PCC().Peer.Address(), m.Label(), key), "Other request", m.At}
			case table != own && !toldHere[m.Label().Name]:
				return Reason{fmt.Sprintf("The PCC reported to %s that %s is in %s.", s.PCC().Peer.Address(), m.Label(), key), "Other member", m.At}
			case table == own && !m.Proposed() && m.At.Message > x.Message:
				return Reason{fmt.Sprintf("%s joined %s while the request was on its way.", m.Label(), key), "Other member", m.At}
			}
		}
	}
	return Reason{}
}

func (clash Clash) watch(x *track.Exchange, limit bool) func() bool {
	if !x.Kind.ChangesLSP() {
		return nil // a PCE reads reports in the order in which they changed its groups
	}
	type rival struct {
		*track.Member
		stated track.Statement
	}
	var rivals []rival
	table := &x.From.Peer.Table
	for _, m := range clash.rivals(x, table) {
		if table.Counts(m) {
			rivals = append(rivals, rival{m, m.Statement})
		}
	}
	if len(rivals) == 0 {
		return nil
	}
	// What becomes of a pending request is known to the rule that blamed this one.
	left := func(r rival) bool { return !r.Proposed() && (!table.Counts(r.Member) || r.Statement != r.stated) }
	return func() bool {
		if limit {
			return slices.ContainsFunc(rivals, left)
		}
		return !slices.ContainsFunc(rivals, func(r rival) bool { return !left(r) })
	}
}
