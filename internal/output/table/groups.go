package table

import (
	"cmp"
	"encoding/hex"
	"maps"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

type groupRow struct {
	analyze.GroupID
	router                       netip.Addr
	members, working, protection []string
	schemes, breaks              []string
	up, protectionUp             int
}

func groupRows(c *Capture, yield func(*groupRow) bool) {
	for _, router := range c.Result.Routers() {
		for _, row := range groupsOf(router) {
			if !yield(row) {
				return
			}
		}
	}
}

func groupTable() *Table {
	type row = groupRow
	return newTable("groups", groupRows, []column[row]{
		address("router", func(r *row) netip.Addr { return r.router }),
		count("type", func(r *row) int { return int(r.Type) }).shown(onRequest),
		text("kind", func(r *row) string { return r.Type.String() }),
		count("id", func(r *row) int { return int(r.ID) }),
		address("source", func(r *row) netip.Addr { return r.Source }),
		text("global_source", func(r *row) string { return hex.EncodeToString([]byte(r.GlobalSource)) }),
		text("extended_id", func(r *row) string { return hex.EncodeToString([]byte(r.ExtendedID)) }),
		text("protection_type", func(r *row) string { return listCell(r.schemes).text }),
		count("lsps", func(r *row) int { return len(r.members) }),
		count("up", func(r *row) int { return r.up }),
		list("members", func(r *row) []string { return r.members }),
		list("working", func(r *row) []string { return r.working }).shown(onRequest),
		list("protection", func(r *row) []string { return r.protection }),
		list("breaks", func(r *row) []string { return r.breaks }),
		sentence("reason", (*row).reason),
	})
}

func (r *groupRow) reason() string {
	switch {
	case r.Type != dissect.AssociationProtection || r.protectionUp > 0:
		return ""
	case len(r.protection) == 0:
		return "no protection LSP was reported"
	}
	return "no protection LSP is up"
}

// groupsOf builds the groups from the router's LSPs, so each member is as last known.
func groupsOf(router *analyze.Router) []*groupRow {
	rows, index := map[analyze.GroupID]*groupRow{}, memberIndex{}
	for l := range router.LSPs() {
		for _, id := range l.Groups {
			if rows[id] == nil {
				rows[id] = &groupRow{GroupID: id, router: router.Address}
			}
			rows[id].add(&l, index.partsOf(&l, id))
		}
	}
	return slices.SortedFunc(maps.Values(rows), func(a, b *groupRow) int {
		return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.ID, b.ID), a.Source.Compare(b.Source),
			cmp.Compare(a.GlobalSource, b.GlobalSource), cmp.Compare(a.ExtendedID, b.ExtendedID))
	})
}

func (r *groupRow) add(l *analyze.RouterLSP, parts []analyze.Member) {
	if r.members = append(r.members, title(l)); l.IsUp() {
		r.up++
	}
	for _, m := range parts {
		switch m.Role {
		case analyze.Working:
			r.working = append(r.working, title(l))
		case analyze.Protection:
			if r.protection = append(r.protection, title(l)); l.IsUp() {
				r.protectionUp++
			}
		default:
		}
		if m.StatesType {
			r.schemes = appendOnce(r.schemes, m.ProtectionType.String())
		}
		if m.Breaks != nil {
			r.breaks = appendOnce(r.breaks, string(m.Breaks.ID))
		}
	}
}

// A memberIndex asks each session for a group once, however many members it has.
type memberIndex map[sessionGroup][]analyze.Member

type sessionGroup struct {
	session *analyze.Session
	group   analyze.GroupID
}

func (index memberIndex) partsOf(l *analyze.RouterLSP, id analyze.GroupID) []analyze.Member {
	key := sessionGroup{l.Session, id}
	if index[key] == nil {
		group, _ := l.Session.Group(id)
		index[key] = group.Members
	}
	members := index[key]
	first, _ := slices.BinarySearchFunc(members, l.PLSPID, func(m analyze.Member, id dissect.PLSPID) int { return cmp.Compare(m.PLSPID, id) })
	end := first
	for end < len(members) && members[end].PLSPID == l.PLSPID {
		end++
	}
	return members[first:end]
}
