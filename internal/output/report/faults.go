package report

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const (
	// A capture with more sessions or findings than these is too large to take in without a summary.
	maxPlainSessions = 10
	maxPlainFindings = 20
	// Past maxFaultRows, the rules that most offenders break get one row each.
	maxFaultRows = 60
	// These limit the names in a row of findings that do not fail the check.
	maxNamedWarned = 24
	maxNamedNoted  = 3
	maxNamedPeers  = 2
)

func (r *Report) isLarge() bool {
	return len(r.Result.Sessions) > maxPlainSessions || len(r.Result.Findings) > maxPlainFindings
}

// A fault is the findings of one rule against one offender or, once folded, against several.
type fault struct {
	faultKind
	offenders []netip.Addr
	peers     map[netip.Addr]bool
	first     *analyze.Finding
	count     int
}

type faultKind struct {
	rule     *analyze.Rule
	role     analyze.Role
	severity analyze.Severity
	standing gate.Standing
}

// faults sums up the findings by offender and rule, the worst first. Unless the report
// is full, it folds rows until they are few.
func (r *Report) faults() []*fault {
	type key struct {
		faultKind
		offender netip.Addr
	}
	var faults []*fault
	index := map[key]*fault{}
	for _, f := range r.Result.Findings {
		k := key{faultKind{f.Rule, f.OffenderRole(), f.Severity, r.Outcome.Standing(f)}, f.Session.Address(f.Offender).Addr()}
		row := index[k]
		if row == nil {
			row = &fault{faultKind: k.faultKind, offenders: []netip.Addr{k.offender}, peers: map[netip.Addr]bool{}, first: f}
			index[k], faults = row, append(faults, row)
		}
		row.count += f.Count
		row.peers[f.Session.Address(f.Offender.Peer()).Addr()] = true
	}
	if !r.Full {
		faults = r.fold(faults)
	}
	slices.SortStableFunc(faults, func(a, b *fault) int {
		return cmp.Or(r.weight(b.first)-r.weight(a.first), b.count-a.count, a.offenders[0].Compare(b.offenders[0]))
	})
	return faults
}

// fold joins the rows of one kind, starting with the kinds that matter least and have the most rows.
func (r *Report) fold(faults []*fault) (rows []*fault) {
	var kinds [][]*fault
	index := map[faultKind]int{}
	for _, f := range faults {
		if _, found := index[f.faultKind]; !found {
			index[f.faultKind], kinds = len(kinds), append(kinds, nil)
		}
		kinds[index[f.faultKind]] = append(kinds[index[f.faultKind]], f)
	}
	slices.SortStableFunc(kinds, func(a, b []*fault) int { return cmp.Or(r.weight(a[0].first)-r.weight(b[0].first), len(b)-len(a)) })
	surplus := len(faults) - maxFaultRows
	for _, alike := range kinds {
		joined := alike[0]
		if surplus <= 0 && (joined.severity != analyze.Note || len(alike) <= maxNamedNoted) {
			rows = append(rows, alike...)
			continue
		}
		for _, f := range alike[1:] {
			joined.offenders, joined.count = append(joined.offenders, f.offenders...), joined.count+f.count
			maps.Copy(joined.peers, f.peers)
		}
		slices.SortFunc(joined.offenders, netip.Addr.Compare)
		rows, surplus = append(rows, joined), surplus-len(alike)+1
	}
	return rows
}

// A faultRow is a fault in words. Members names the offenders of a folded one.
type faultRow struct {
	Severity           analyze.Severity
	Standing           gate.Standing
	Rule               analyze.RuleID
	Who, Peer, Members string
	Count              int
	// Query finds its findings in the HTML page.
	Query string
}

func (r *Report) faultRow(f *fault) faultRow {
	row := faultRow{Severity: f.severity, Standing: f.standing, Rule: f.rule.ID, Count: f.count, Query: string(f.rule.ID)}
	role, peer := strings.ToUpper(string(f.role)), "PCC"
	if f.first.Session.Role(f.first.Offender) == analyze.PCC {
		peer = "PCE"
	}
	row.Peer = readable.Count(len(f.peers), peer)
	if len(f.peers) <= maxNamedPeers {
		row.Peer = strings.Join(convert(slices.SortedFunc(maps.Keys(f.peers), netip.Addr.Compare), r.Names.Show), ", ")
	}
	offenders := convert(f.offenders, r.Names.Show)
	switch {
	case len(offenders) == 1 && f.role == analyze.Network:
		row.Who = "network to " + offenders[0]
	case len(offenders) == 1:
		row.Who, row.Query = role+" "+offenders[0], row.Query+" "+offenders[0]
	case f.role == analyze.Network:
		row.Who = "network to " + readable.Count(len(offenders), "host")
	default:
		row.Who = readable.Count(len(offenders), role)
	}
	if len(offenders) > 1 {
		row.Members = readable.List(offenders, f.namesShown())
	}
	return row
}

func (f *fault) namesShown() int {
	switch {
	case f.standing == gate.Failing:
		return len(f.offenders)
	case f.severity == analyze.Note:
		return maxNamedNoted
	default:
		return maxNamedWarned
	}
}

// Grade returns the severity, and why it does not count.
func (row faultRow) Grade() string {
	switch row.Standing {
	case gate.Waived:
		return fmt.Sprint(row.Severity, " (waived)")
	case gate.Known:
		return fmt.Sprint(row.Severity, " (known)")
	case gate.OtherSide:
		return fmt.Sprint(row.Severity, " (not counted)")
	default:
		return string(row.Severity)
	}
}

// routersAtFault names the PCCs that fail the check, in order of address.
func (r *Report) routersAtFault(faults []*fault) []string {
	var routers []netip.Addr
	for _, f := range faults {
		if f.role == analyze.PCC && f.standing == gate.Failing {
			routers = append(routers, f.offenders...)
		}
	}
	slices.SortFunc(routers, netip.Addr.Compare)
	return convert(slices.Compact(routers), r.Names.Show)
}

// examples returns the first finding of each fault. Every rule gets one place before any gets a second.
func examples(faults []*fault) []*analyze.Finding {
	var firsts, others []*analyze.Finding
	seen := map[faultKind]bool{}
	for _, f := range faults {
		if seen[f.faultKind] {
			others = append(others, f.first)
		} else {
			seen[f.faultKind], firsts = true, append(firsts, f.first)
		}
	}
	return append(firsts, others...)
}
