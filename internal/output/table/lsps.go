package table

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

type lspRow struct {
	analyze.RouterLSP
	router *analyze.Router
	files  []string
	// route and steering are zero where the LSP has none.
	route    analyze.Route
	steering analyze.Steering
}

func newLSPRow(c *Capture, router *analyze.Router, l analyze.RouterLSP, route analyze.Route) lspRow {
	row := lspRow{RouterLSP: l, router: router, files: c.Files, route: route}
	if l.Steering != nil {
		row.steering = *l.Steering
	}
	return row
}

func lspRows(c *Capture, yield func(*lspRow) bool) {
	var row lspRow
	for _, router := range c.Result.Routers() {
		for l := range router.LSPs() {
			more := true
			present.LatestPath(&l.LSP).InspectRoute(func(route analyze.Route) {
				row = newLSPRow(c, router, l, route)
				more = yield(&row)
			})
			if !more {
				return
			}
		}
	}
}

func lspTable() *Table {
	type row = lspRow
	return newTable("lsps", lspRows, []column[row]{
		address("router", func(r *row) netip.Addr { return r.router.Address }),
		text("name", func(r *row) string { return r.Name }),
		serial("plsp_id", func(r *row) int { return int(r.PLSPID) }),
		text("state", func(r *row) string { return present.LSPState(&r.RouterLSP) }),
		address("source", func(r *row) netip.Addr { return r.Source }),
		address("destination", func(r *row) netip.Addr { return r.Destination }),
		newColumn("path", placesKind, func(r *row) cell { return pathCell(r.route.Intended) }),
		list("segment_lists", func(r *row) []string { return segmentLists(r.route) }),
		newColumn("recorded_path", placesKind, func(r *row) cell { return pathCell(r.route.Actual) }).shown(onRequest),
		text("setup", func(r *row) string { return r.SetupType.String() }).shown(onRequest),
		optional("bandwidth_bps", (*row).bitsPerSecond).shown(onRequest),
		optional("color", func(r *row) (int64, bool) { return int64(r.steering.Color), r.steering.HasColor }),
		text("policy", (*row).policyName).shown(onRequest),
		optional("preference", (*row).preference).shown(onRequest),
		text("binding_sid", func(r *row) string { return bindingSIDs(r.steering.BindingSIDs) }),
		address("delegated_to", func(r *row) netip.Addr { return present.DelegatedTo(&r.RouterLSP) }),
		flag("pce_initiated", func(r *row) bool { return r.PCEInitiated }).shown(onRequest),
		serial("session", func(r *row) int { return r.Session.ID() }).shown(onRequest),
		serial("last_frame", func(r *row) int { return r.Last.Frame.Number }).shown(onRequest),
		timestamp("down_since", func(r *row) analyze.Place { return r.DownSince }).shown(onRequest),
		sentence("reason", func(r *row) string { return present.LSPReason(&r.RouterLSP, r.files) }),
	})
}

func (r *lspRow) bitsPerSecond() (int64, bool) {
	const largest = 1 << 62 // The wire can hold NaN and infinity too.
	if r.route.Bandwidth == nil {
		return 0, false
	}
	bits := 8 * float64(r.route.Bandwidth.BytesPerSecond)
	return int64(bits), bits >= 0 && bits < largest
}

func (r *lspRow) policyName() string {
	if c := r.steering.Candidate; c != nil {
		return c.PolicyName
	}
	return ""
}

func (r *lspRow) preference() (int64, bool) {
	if c := r.steering.Candidate; c != nil {
		return int64(c.Preference), true
	}
	return 0, false
}

const arrow = " > "

func pathCell(route []dissect.Subobject) cell {
	hops := present.Waypoints(route)
	var room [256]byte
	c := cell{text: string(present.AppendRoute(room[:0], hops, arrow, len(hops)))}
	// Unless it has a label stack, the text holds the items already.
	if c.items = strings.Split(c.text, arrow); len(c.items) != len(hops) {
		c.items = make([]string, len(hops))
		for i, hop := range hops {
			c.items[i] = present.Hop(hop)
		}
	}
	return c
}

// segmentLists is empty where the path says it all.
func segmentLists(route analyze.Route) (lists []string) {
	if len(route.SegmentLists) == 1 && len(route.Intended) > 0 {
		return nil
	}
	for _, l := range route.SegmentLists {
		lists = append(lists, present.Segments(l, arrow)+" ("+present.Use(l)+")")
	}
	return lists
}

func bindingSIDs(sids []analyze.BindingSID) string {
	var all []string
	for _, sid := range sids {
		all = appendOnce(all, sid.String())
	}
	return listCell(all).text
}

func appendOnce(items []string, item string) []string {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

// title names an LSP within a list.
func title(l *analyze.RouterLSP) string {
	if l.Name == "" && l.PLSPID != 0 {
		return "PLSP-ID " + strconv.Itoa(int(l.PLSPID))
	}
	return l.Name
}
