package table

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// neverUp is the state of a router that only tried to connect, or to open a session.
const neverUp = "never-up"

type routerRow struct {
	*analyze.Router
	analyze.Health
	state, reason string
	pces          []string
}

func routerRows(c *Capture, yield func(*routerRow) bool) {
	for _, router := range c.Result.Routers() {
		if !yield(newRouterRow(router, c.Files)) {
			return
		}
	}
}

func routerTable() *Table {
	type row = routerRow
	return newTable("routers", routerRows, []column[row]{
		address("router", func(r *row) netip.Addr { return r.Address }),
		text("speaker_id", func(r *row) string { return r.SpeakerID }).shown(onRequest),
		text("state", func(r *row) string { return r.state }),
		newColumn("pces", placesKind, func(r *row) cell { return listCell(r.pces) }),
		count("sessions", func(r *row) int { return len(r.Sessions) }),
		count("lsps", func(r *row) int { return r.Up + r.Pending + r.Down }),
		count("up", func(r *row) int { return r.Up }),
		count("pending", func(r *row) int { return r.Pending }).shown(unlessZero),
		count("down", func(r *row) int { return r.Down }),
		count("refused", func(r *row) int { return r.Refused }).shown(unlessZero),
		count("no_path", func(r *row) int { return r.NoPath }).shown(unlessZero),
		count("unanswered", func(r *row) int { return r.Unanswered }).shown(unlessZero),
		count("delegated", func(r *row) int { return r.Delegated }).shown(onRequest),
		count("errors", func(r *row) int { return r.against(analyze.PCC, analyze.Error) }),
		count("warnings", func(r *row) int { return r.against(analyze.PCC, analyze.Warning) }),
		count("pce_errors", func(r *row) int { return r.against(analyze.PCE, analyze.Error) }).shown(unlessZero),
		count("pce_warnings", func(r *row) int { return r.against(analyze.PCE, analyze.Warning) }).shown(unlessZero),
		sentence("reason", func(r *row) string { return r.reason }),
	})
}

func (r *routerRow) against(offender analyze.Role, severity analyze.Severity) (n int) {
	for _, f := range r.Findings {
		if f.Severity == severity && f.Waiver == nil && f.OffenderRole() == offender {
			n += f.Count
		}
	}
	return n
}

// bestFirst ranks the states of a router's sessions. The router has the best.
var bestFirst = []string{string(analyze.Up), string(analyze.Synchronizing), string(analyze.Encrypted), string(analyze.Opening), silent, string(analyze.Closed), neverUp}

func newRouterRow(router *analyze.Router, files []string) *routerRow {
	r := &routerRow{Router: router, Health: router.Health(), state: neverUp}
	var best *analyze.Session
	for _, s := range router.Sessions {
		info := s.Info()
		state := sessionState(&info)
		if info.State == analyze.Closed && !cameUp(&info) {
			state = neverUp
		}
		if slices.Index(bestFirst, state) <= slices.Index(bestFirst, r.state) {
			r.state, best = state, s
		}
		r.pces = appendOnce(r.pces, readable.Address(info.PCE.Address.Addr()))
	}
	var trouble *analyze.Finding
	for _, f := range router.Findings {
		if f.Session.ID() == 0 {
			r.pces = appendOnce(r.pces, readable.Address(f.Session.Info().PCE.Address.Addr()))
		}
		if r.isExplainedBy(f, best) {
			trouble = f
		}
	}
	if trouble != nil {
		r.reason = strings.TrimSuffix(trouble.Text, ".") + " (" + present.Frame(trouble.Frame, files) + ")"
	} else if best != nil {
		r.reason = ending(new(best.Info()), files)
	}
	return r
}

// cameUp reports that a session got past its Opens, which with a refusal take two messages a side.
func cameUp(info *analyze.SessionInfo) bool {
	return info.LSPs > 0 || info.Synchronized.Message != 0 || info.PCC.Messages > 1 && info.PCE.Messages > 1
}

// isExplainedBy reports that a finding says why the router has no session that works.
func (r *routerRow) isExplainedBy(f *analyze.Finding, best *analyze.Session) bool {
	switch {
	case f.Severity == analyze.Note:
		return r.state == neverUp && f.Rule.ID == "error-reported"
	case r.state == neverUp:
		return true
	case f.Session.ID() == 0:
		return r.state == string(analyze.Closed) && f.Time.After(best.Info().Last.Time)
	}
	return f.Session == best && r.state != string(analyze.Up) && (strings.HasPrefix(string(f.Rule.ID), "connection-") || f.Rule.ID == "session-never-up")
}
