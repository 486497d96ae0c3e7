package diff

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A Kind is what changed.
type Kind string

// The kinds.
const (
	Added        Kind = "added"
	Removed      Kind = "removed"
	State        Kind = "state"
	Path         Kind = "path"
	Delegation   Kind = "delegation"
	Capability   Kind = "capability"
	NewFinding   Kind = "new-finding"
	FixedFinding Kind = "fixed-finding"
)

// A Change is one difference. What does not apply to its kind is zero. Text is not escaped.
type Change struct {
	Router netip.Addr
	Kind   Kind
	LSP    string
	// Before and After are empty for nothing, such as no path or no PCE.
	Before, After string
	// Detail is a clause: why an LSP is not up, or what a finding says.
	Detail string

	PCE        netip.Addr
	Capability string
	// Side is who announced the capability, or the offender.
	Side     analyze.Role
	Rule     analyze.RuleID
	Severity analyze.Severity
}

// A Difference is all that changed, by router.
type Difference struct {
	Changes []Change
	doubts  []*doubt
}

// A doubt is something that one capture could not show, of some routers.
type doubt struct {
	// format takes the capture's name and the routers.
	format  string
	capture *Summary
	routers []string
}

// Remarks says what could not be compared.
func (d *Difference) Remarks() (remarks []string) {
	const maxNamed = 8
	for _, each := range d.doubts {
		routers := readable.Plural(len(each.routers), "router") + " " + readable.List(each.routers, maxNamed)
		remarks = append(remarks, fmt.Sprintf(each.format, each.capture.name, routers))
	}
	return remarks
}

// A pair is one router in both captures. In one that lacks it, it is blank.
type pair struct {
	*Difference
	earlier, later *Summary
	before, after  *router
}

// Compare returns what changed from one capture to the other.
func Compare(earlier, later *Summary) *Difference {
	d := new(Difference)
	for _, p := range pairRouters(earlier, later) {
		p.Difference, p.earlier, p.later = d, earlier, later
		if p.before.hasSession != p.after.hasSession {
			p.doubt(p.lacking(p.after.hasSession), "%s has no working session of %s, so no LSP there is compared")
		} else {
			p.compareLSPs()
		}
		if p.before.hasSession && p.after.hasSession && !p.before.seenWhole && !p.after.seenWhole {
			p.doubt(later, "neither %s nor the earlier capture has a whole session of %s, so only the LSPs that both report are compared")
		}
		if p.before.isConnected && p.after.hasSession && !p.after.isConnected {
			p.doubt(later, "%s ends with no session of %s; the LSPs there are as last reported")
		}
		p.compareCapabilities()
		p.compareFindings()
	}
	return d
}

// pairRouters goes by SPEAKER-ENTITY-ID, and then by address.
func pairRouters(earlier, later *Summary) (pairs []pair) {
	byID, byAddress, taken := map[string]*router{}, map[netip.Addr][]*router{}, map[*router]bool{}
	for _, r := range earlier.routers {
		if byAddress[r.address] = append(byAddress[r.address], r); r.speakerID != "" {
			byID[r.speakerID] = r
		}
	}
	for _, r := range later.routers {
		pairs, taken[byID[r.speakerID]] = append(pairs, pair{before: byID[r.speakerID], after: r}), true
	}
	for i := range pairs {
		p := &pairs[i]
		for _, r := range byAddress[p.after.address] {
			if p.before == nil && !taken[r] {
				p.before, taken[r] = r, true
			}
		}
		p.before = cmp.Or(p.before, &router{address: p.after.address})
	}
	for _, r := range earlier.routers {
		if !taken[r] {
			pairs = append(pairs, pair{before: r, after: &router{address: r.address}})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return a.after.address.Compare(b.after.address) })
	return pairs
}

func (p *pair) add(c Change) {
	c.Router = p.after.address
	p.Changes = append(p.Changes, c)
}

func (p *pair) lacking(isEarlier bool) *Summary {
	if isEarlier {
		return p.earlier
	}
	return p.later
}

func (p *pair) doubt(capture *Summary, format string) {
	i := slices.IndexFunc(p.doubts, func(d *doubt) bool { return d.capture == capture && d.format == format })
	if i < 0 {
		i, p.doubts = len(p.doubts), append(p.doubts, &doubt{format: format, capture: capture})
	}
	d, name := p.doubts[i], readable.Address(p.after.address)
	if len(d.routers) == 0 || d.routers[len(d.routers)-1] != name {
		d.routers = append(d.routers, name)
	}
}

func (p *pair) compareFindings() {
	for _, f := range p.after.findingsNotIn(p.before) {
		if !p.before.seenWhole && !f.ofConnection {
			p.doubt(p.earlier, "%s has no whole session of %s, so a new finding there may be an old fault")
		}
		p.add(f.change(NewFinding))
	}
	for _, f := range p.before.findingsNotIn(p.after) {
		if couldShow := p.after.seenWhole || f.ofConnection && p.after.hasSession; !couldShow {
			p.doubt(p.later, "%s has no whole session of %s, so no finding there is called fixed")
			continue
		}
		if !p.later.applied[f.Rule] {
			f.text += "; the later capture did not exercise the rule"
		}
		p.add(f.change(FixedFinding))
	}
}

func (f *finding) change(kind Kind) Change {
	return Change{Kind: kind, LSP: f.LSP, Side: f.Offender, Rule: f.Rule, Severity: f.severity, Detail: f.text}
}

// findingsNotIn lets a finding whose LSP has lost its name to a late start stand for any LSP's.
func (r *router) findingsNotIn(other *router) (missing []finding) {
	known, ofAnyLSP := map[gate.Identity]bool{}, map[gate.Identity]bool{}
	for _, f := range other.findings {
		f.Router = r.address
		known[f.Identity], f.LSP = true, ""
		ofAnyLSP[f.Identity] = ofAnyLSP[f.Identity] || f.unnamed && !other.seenWhole
	}
	for _, f := range r.findings {
		rule := f.Identity
		rule.LSP = ""
		if matchesAll, broken := ofAnyLSP[rule]; !known[f.Identity] && !matchesAll && (!broken || !f.unnamed || r.seenWhole) {
			missing = append(missing, f)
		}
	}
	return missing
}
