// Package diff says what changed between two captures. Each is first cut down to a
// Summary, so that only one analyzer is in memory at a time.
package diff

import (
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// A Summary is what Compare needs of a capture. It refers to nothing of the analyzer's.
type Summary struct {
	name    string
	routers []*router
	// applied has the rules that held or were broken.
	applied map[analyze.RuleID]bool
}

type router struct {
	address   netip.Addr
	speakerID string
	// lsps is in order of key.
	lsps     []lsp
	findings []finding
	opens    []opens
	// carriers gives, for each set of alternatives, the keys of those that are active.
	carriers map[string]string

	hasSession, isConnected bool
	// seenWhole says that the capture followed it to the end from the start of a session,
	// and allLSPs that it also saw every LSP that the router has.
	seenWhole, allLSPs bool
}

type lsp struct {
	// name is empty where ends stands for it.
	name, ends     string
	state, reason  string
	path, recorded string
	// alternatives names its SR Policy or protection group, or is empty.
	alternatives string
	pce          netip.Addr
	exists, isUp bool
}

func (l *lsp) key() string { return l.name + l.ends }

type finding struct {
	gate.Identity
	severity analyze.Severity
	text     string
	// unnamed says that it is about an LSP whose name the capture lacks.
	unnamed bool
	// ofConnection says that its connection carried no PCEP.
	ofConnection bool
}

// Summarize takes the result of the capture in the named file.
func Summarize(result analyze.Result, name string) *Summary {
	s := &Summary{name: name, applied: map[analyze.RuleID]bool{}}
	for _, r := range result.Rules {
		s.applied[r.Rule.ID] = r.Checked > 0
	}
	for _, from := range result.Routers() {
		r := &router{address: from.Address, speakerID: from.SpeakerID, carriers: map[string]string{}}
		r.readSessions(from)
		r.readLSPs(from)
		r.readFindings(from)
		s.routers = append(s.routers, r)
	}
	return s
}

func (r *router) readSessions(from *analyze.Router) {
	var worked []analyze.SessionInfo
	latest := map[netip.Addr]int{}
	for _, s := range from.Sessions {
		info := s.Info()
		r.readOpens(&info)
		r.isConnected = r.isConnected || info.State != analyze.Closed && info.Silence == ""
		// An attempt that failed in the Opens hides nothing. The last may only seem to have.
		mayHaveGoneOn := info.State == analyze.Opening && s == from.Sessions[len(from.Sessions)-1]
		if mayHaveGoneOn || info.LSPs > 0 || info.PCC.Messages > 1 && info.PCE.Messages > 1 || info.PCC.Capabilities == nil {
			worked, latest[info.PCE.Address.Addr()] = append(worked, info), info.ID
		}
	}
	var whole, listed coverage
	for _, info := range worked {
		// A router that restarts may leave a session without an end.
		lives := info.State != analyze.Closed && info.Silence == "" && latest[info.PCE.Address.Addr()] == info.ID
		whole.add(&info, info.Complete && info.State != analyze.Opening, lives)
		listed.add(&info, info.AllLSPs, lives)
	}
	r.hasSession, r.seenWhole, r.allLSPs = len(worked) > 0, whole.holds(), listed.holds()
}

// A coverage follows a router's sessions in order of start, and says whether the good ones
// make up for the others. It goes by time, since messages behind a gap are numbered late.
type coverage struct {
	// until is how long a good one lasted, and heard its last message.
	until, heard int64
	// lastStart is the start of the last bad one, and lastLoss the end of one that lost the router's bytes.
	lastStart, lastLoss int64
}

func (c *coverage) add(info *analyze.SessionInfo, good, lives bool) {
	first, last := info.First.Time.UnixMicro(), info.Last.Time.UnixMicro()
	switch {
	case good && lives:
		c.until, c.heard = math.MaxInt64, max(c.heard, last)
	case good:
		c.until, c.heard = max(c.until, last), max(c.heard, last)
	default:
		if c.lastStart = first; info.PCC.Gaps > 0 {
			c.lastLoss = max(c.lastLoss, last)
		}
	}
}

// holds distrusts a good session that was last heard before another lost bytes: a loss at its very end leaves no gap.
func (c *coverage) holds() bool { return c.until > c.lastStart && c.heard >= c.lastLoss }

const arrow = " > "

func (r *router) readLSPs(from *analyze.Router) {
	h := from.Health()
	r.lsps = make([]lsp, 0, h.Up+h.Pending+h.Down+h.Refused+h.NoPath+h.Unanswered)
	for l := range from.LSPs() {
		kept := lsp{
			name: strings.Clone(l.Name), state: present.LSPState(&l), reason: present.LSPReason(&l, nil), pce: present.DelegatedTo(&l),
			alternatives: alternativesOf(&l), exists: l.Failure == "", isUp: l.IsUp(),
		}
		present.LatestPath(&l.LSP).InspectRoute(kept.readRoute)
		if l.Name == "" {
			kept.ends = "unnamed"
			if l.Destination.IsValid() {
				kept.ends += ", to " + l.Destination.String()
			}
		}
		if kept.alternatives != "" && kept.exists && l.State == dissect.StateActive {
			r.carriers[kept.alternatives] += kept.key() + "\n"
		}
		r.lsps = append(r.lsps, kept)
	}
	slices.SortStableFunc(r.lsps, func(a, b lsp) int { return strings.Compare(a.key(), b.key()) })
}

// readRoute sorts the segment lists, whose order means nothing.
func (l *lsp) readRoute(route analyze.Route) {
	var room [256]byte
	var lists []string
	all := present.SegmentLists(route)
	for _, list := range all {
		list.Hops = present.Waypoints(list.Hops)
		text := present.AppendSegments(room[:0], list, arrow, len(list.Hops))
		if len(all) > 1 {
			text = append(present.AppendUse(append(text, " ("...), list), ')')
		}
		lists = append(lists, string(text))
	}
	slices.Sort(lists)
	l.path = strings.Join(lists, " and ")
	l.recorded = l.path // Where they are the same, one copy does for both.
	if recorded := present.AppendRoute(room[:0], present.Waypoints(route.Actual), arrow, len(route.Actual)); string(recorded) != l.path {
		l.recorded = string(recorded)
	}
}

// alternativesOf goes by a protected LSP's tail end, since a restart may renumber its group.
func alternativesOf(l *analyze.RouterLSP) string {
	switch {
	case l.Steering != nil && l.Steering.Candidate != nil:
		return l.Steering.Candidate.Policy.String()
	case slices.ContainsFunc(l.Groups, func(g analyze.GroupID) bool { return g.Type == dissect.AssociationProtection }):
		return l.Destination.String()
	}
	return ""
}

// readFindings keeps the first of each identity.
func (r *router) readFindings(from *analyze.Router) {
	seen := map[gate.Identity]bool{}
	for _, f := range from.Findings {
		if id := gate.IdentityOf(r.address, f); !seen[id] && f.Waiver == nil {
			text := fmt.Sprintf("%s (%s)", strings.TrimSuffix(f.Text, "."), present.Frame(f.Frame, nil))
			seen[id], r.findings = true, append(r.findings, finding{id, f.Severity, text, f.PLSPID != 0 && f.LSPName == "", f.Session.ID() == 0})
		}
	}
}
