package analyze

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/internal/backstage"
	"github.com/pcepdump/pcepdump/reassembly"
)

func init() {
	backstage.Of = func(a interface{ Handle(*reassembly.Event) }) backstage.Analyzer {
		return &insider{Analyzer: a.(*Analyzer)}
	}
	backstage.ConnectionOf = func(s interface{ ID() int }) int { return s.(*Session).tracked.Conn.ID }
}

// An insider is a backstage.Analyzer.
type insider struct {
	*Analyzer
	retired track.Retired
}

func (a *insider) CountLocal(next []reassembly.Event) int {
	for i := range next {
		if s := a.network.Find(next[i].Conn.ID); s == nil || !s.Local(&next[i]) {
			return i
		}
	}
	return len(next)
}

func (a *insider) HandleLocal(events []reassembly.Event, ids []int) {
	inTurn := a.options.OnMessage != nil || len(a.options.CustomRules) > 0 || !a.hasRoomFor(events)
	for i := range events {
		if ids != nil {
			a.NumberNext(ids[i])
		}
		if event := &events[i]; inTurn {
			a.Handle(event)
		} else {
			a.dealt.deal(dealtEvent{a.network.Find(event.Conn.ID), event, a.number(event), i})
		}
	}
	a.playHands()
}

func (a *insider) NumberNext(id int) { a.messages = id - 1 }

func (a *insider) AppendTies(ties []backstage.Tie, connection int) []backstage.Tie {
	s := a.network.Find(connection)
	if s == nil {
		return ties
	}
	pcc := s.PCC()
	both := [2]netip.Addr{pcc.Address(), pcc.Peer.Address()}
	if both[1].Less(both[0]) {
		both[0], both[1] = both[1], both[0]
	}
	ties = append(ties, backstage.Tie{Addresses: both}, backstage.Tie{Addresses: [2]netip.Addr{pcc.Address()}})
	if c := pcc.Opening.Capabilities; c != nil && c.SpeakerID != "" {
		ties = append(ties, backstage.Tie{SpeakerID: c.SpeakerID})
	}
	if s.Router != nil {
		ties = append(ties, backstage.Tie{Company: track.Note[backstage.Company](s.Company())})
	}
	return ties
}

func (a *insider) TiesAll() bool {
	for _, s := range a.ended[a.retired.Sessions:] {
		a.retired.Add(s.tracked)
	}
	return a.timesShed > 0 || !a.retired.CanAllBeKept() || len(a.options.CustomRules) > 0
}
