package analyze

import (
	"net/netip"
	"slices"
)

// A Router is a PCC across all its sessions. Like them it is live, so take it from a new
// Result after more events.
type Router struct {
	// Address is that of its latest session.
	Address netip.Addr
	// SpeakerID is its SPEAKER-ENTITY-ID as on the wire, or empty.
	SpeakerID string
	// Sessions is in order of start. It is empty for a router that only tried to connect.
	Sessions []*Session
	// Findings holds those on its connections, whichever side is at fault, in order of frame.
	Findings []*Finding
}

// Routers joins the sessions that have one SPEAKER-ENTITY-ID or, where no such ID tells
// them apart, one PCC address. The routers are in order of address.
func (r Result) Routers() []*Router {
	index := routerIndex{byAddress: map[netip.Addr]*Router{}, byID: map[string]*Router{}}
	ofSession := make(map[*Session]*Router, len(r.Sessions))
	for _, s := range r.Sessions {
		router := index.of(s)
		ofSession[s], router.Sessions = router, append(router.Sessions, s)
	}
	for _, f := range r.Findings {
		router := ofSession[f.Session]
		if router == nil {
			router = index.byAddress[f.Session.tracked.PCC().Address()]
		}
		if router == nil {
			router = index.of(f.Session)
		}
		router.Findings = append(router.Findings, f)
	}
	slices.SortStableFunc(index.all, func(a, b *Router) int { return a.Address.Compare(b.Address) })
	return index.all
}

type routerIndex struct {
	all       []*Router
	byAddress map[netip.Addr]*Router
	byID      map[string]*Router
}

func (index *routerIndex) of(s *Session) *Router {
	pcc, id := s.tracked.PCC(), ""
	if c := pcc.Opening.Capabilities; c != nil {
		id = c.SpeakerID
	}
	router := index.byID[id]
	if there := index.byAddress[pcc.Address()]; router == nil && there != nil && (id == "" || there.SpeakerID == "") {
		router = there
	}
	if router == nil {
		router = new(Router)
		index.all = append(index.all, router)
	}
	router.Address, index.byAddress[pcc.Address()] = pcc.Address(), router
	if id != "" {
		router.SpeakerID, index.byID[id] = id, router
	}
	return router
}
