package history

import (
	"cmp"
	"maps"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/backstage"
)

// A part is some whole companies, which are replayed without the rest. Of the
// others it is given only the few events that are not local, such as the Opens.
type part struct {
	connections []*connection
	rerun       *rerun // nil to start afresh
	// ready says that it stands at the moment, and result then has its own sessions and findings.
	ready  bool
	result analyze.Result
}

// An Order is how a view lists sessions.
type Order int

// The orders.
const (
	ByStart Order = iota
	ByAddress
)

// A division deals the connections of a capture out to parts.
type division struct {
	parts   []*part
	members map[int]member // by connection
	inOrder [2][]*connection
	// first and end number the events that were kept when it was made.
	first, end int
}

type member struct {
	*connection
	part *part
}

// divide keeps neighbouring routers together, as they are on screen together. Every part
// repeats the common events, so it gets so many times as many of its own.
func (h *History) divide(ownPerCommon int) division {
	d := division{members: map[int]member{}, first: h.log.firstEvent(), end: h.log.endEvent()}
	d.inOrder[ByStart] = slices.SortedFunc(maps.Values(h.connections), func(a, b *connection) int { return cmp.Compare(a.ID, b.ID) })
	d.inOrder[ByAddress] = slices.Clone(d.inOrder[ByStart])
	slices.SortFunc(d.inOrder[ByAddress], func(a, b *connection) int { return a.pcc().Compare(b.pcc()) })

	common := d.end
	for _, c := range d.inOrder[ByStart] {
		h.ties.note(c, h.inside) // another's event may have made one
		common -= c.localEvents
	}
	events := map[*connection]int{}
	for _, c := range d.inOrder[ByStart] {
		events[h.ties.company(c)] += c.localEvents
	}
	partOf, room := map[*connection]*part{}, 0
	for _, c := range d.inOrder[ByAddress] {
		company := h.ties.company(c)
		if partOf[company] == nil {
			if room <= 0 {
				d.parts, room = append(d.parts, new(part)), ownPerCommon*common
			}
			partOf[company], room = d.parts[len(d.parts)-1], room-events[company]
		}
		p := partOf[company]
		d.members[c.ID], p.connections = member{c, p}, append(p.connections, c)
	}
	return d
}

// extendTo takes in the events of a later division. Only a part that is the whole in both can go on.
func (d *division) extendTo(later division) {
	if len(d.parts) != 1 || len(later.parts) != 1 {
		*d = later
		return
	}
	whole := d.parts[0]
	for id, m := range later.members {
		if _, known := d.members[id]; !known {
			d.members[id], whole.connections = member{m.connection, whole}, append(whole.connections, m.connection)
			if whole.rerun != nil {
				whole.rerun.add(m.connection)
			}
		}
	}
	d.end = later.end
}

// pcc returns the address of its router, as far as a message has shown that.
func (c *connection) pcc() netip.Addr {
	if c.role == analyze.PCE {
		return c.Ends[1].Addr()
	}
	return c.Ends[0].Addr()
}

// around returns the parts by how near to a session they are listed. The session may be nil.
func (d *division) around(session *analyze.Session, order Order) (parts []*part) {
	listed, taken := d.inOrder[order], map[*part]bool{}
	middle := 0
	if session != nil {
		middle = max(slices.Index(listed, d.members[backstage.ConnectionOf(session)].connection), 0)
	}
	for distance := 0; len(parts) < len(d.parts); distance++ {
		for _, i := range [...]int{max(middle-distance, 0), min(middle+distance, len(listed)-1)} {
			if p := d.members[listed[i].ID].part; !taken[p] {
				taken[p], parts = true, append(parts, p)
			}
		}
	}
	return parts
}

// seek makes ready to go to another event. What has not been given a later one need not start again.
func (p *part) seek(end int) {
	p.ready, p.result = false, analyze.Result{}
	if p.rerun != nil && p.rerun.reached > end {
		p.rerun = nil
	} else if p.rerun != nil {
		p.rerun.next = min(p.rerun.next, end)
	}
}

func (p *part) advance(h *History, end int, room *workspace, deadline time.Time) {
	if p.rerun == nil {
		p.rerun = h.newRerun(h.options, p.connections)
		p.rerun.amongOthers = true
	}
	if p.ready = p.rerun.advance(end, room, deadline); p.ready {
		all := p.rerun.analyzer.Result()
		isOther := func(s *analyze.Session) bool { return !p.rerun.own[backstage.ConnectionOf(s)] }
		p.result.Sessions = slices.DeleteFunc(all.Sessions, isOther)
		p.result.Findings = slices.DeleteFunc(all.Findings, func(f *analyze.Finding) bool { return isOther(f.Session) })
	}
}
