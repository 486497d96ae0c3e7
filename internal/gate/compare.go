package gate

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/intake"
)

// A Comparison sets a run beside its baseline. It counts faults, not occurrences, and leaves out what is waived.
type Comparison struct {
	New, Known int
	// Assumed counts the known faults that were matched by their number, for lack of their LSP's name.
	Assumed int
	// Fixed and Untested are the baseline's faults that this run lacks. It could not have shown the untested.
	Fixed    []Fault
	Untested []UntestedFault

	findings map[*analyze.Finding]Novelty
}

// An UntestedFault is one of the baseline that may or may not be fixed.
type UntestedFault struct {
	Fault
	// Why is a clause.
	Why string
}

// Novelty is how a finding compares with the baseline.
type Novelty struct {
	// Known says that the baseline has every fault that the finding stands for.
	Known bool
	// NewLSPs names the other LSPs that it stands for and that are new; "" is one without a name.
	NewLSPs []string
	// OwnIsKnown says that only those make it new.
	OwnIsKnown bool
}

// Of returns false for a waived finding, and if there is no Comparison.
func (c *Comparison) Of(f *analyze.Finding) (novelty Novelty, compared bool) {
	if c != nil {
		novelty, compared = c.findings[f]
	}
	return novelty, compared
}

type groupLSP struct {
	group *faultGroup
	lsp   lspKey
}

// A comparer holds a run's faults while it makes the Comparison.
type comparer struct {
	Comparison
	baseline       *Baseline
	faults, waived faultSet
	isNew          map[groupLSP]bool
	// stillThere has the baseline's faults that a fault without a name may be.
	stillThere map[groupLSP]bool
}

func (b *Baseline) compare(result analyze.Result, stats intake.Stats) *Comparison {
	c := &comparer{baseline: b, isNew: map[groupLSP]bool{}, stillThere: map[groupLSP]bool{}}
	sessions, routers := map[netip.Addr][]*analyze.Session{}, map[*analyze.Session]netip.Addr{}
	partial := map[*analyze.Session]bool{}
	for _, s := range result.Sessions {
		info := s.Info()
		router := b.routerOf(SpeakerID(&info), info.PCC.Address.Addr())
		sessions[router], routers[s], partial[s] = append(sessions[router], s), router, !info.Complete
	}
	type placed struct {
		group *faultGroup
		lsps  []lspKey
	}
	places := map[*analyze.Finding]placed{}
	for _, f := range result.Findings {
		router, inSession := routers[f.Session]
		if !inSession {
			router = RouterOf(f)
		}
		if s := sightingOf(router, f, partial[f.Session]); f.Waiver != nil {
			c.waived.add(s)
		} else {
			group, lsps := c.faults.add(s)
			places[f] = placed{group, lsps}
		}
	}
	for _, g := range c.faults.groups {
		c.findNew(g)
	}
	c.findings = make(map[*analyze.Finding]Novelty, len(places))
	for f, place := range places {
		c.findings[f] = c.noveltyOf(place.group, place.lsps)
	}
	for _, g := range b.faults.groups {
		c.findGone(g, whyUntested(g, sessions[g.Router], result, stats))
	}
	return new(c.Comparison)
}

func sightingOf(router netip.Addr, f *analyze.Finding, partial bool) sighting {
	return sighting{
		Fault: Fault{IdentityOf(router, f), f.Severity, f.Text}, session: f.Session.ID(), partial: partial,
		plspID: f.PLSPID, count: f.Count, others: f.OtherLSPs, namesAll: NamesAllLSPs(f),
	}
}

func (c *comparer) findNew(now *faultGroup) {
	then := c.baseline.faults.like(now)
	unmatched, gone := now.notIn(then), then.notIn(now)
	goneNamed := slices.DeleteFunc(slices.Clone(gone), func(key lspKey) bool { return key.name == "" })
	goneNameless := slices.DeleteFunc(gone, func(key lspKey) bool { return key.nth == 0 })
	// What the baseline only counted may be any LSP's, but more occurrences than it had are new.
	untold := min(then.untold, len(unmatched)-max(now.occurrences-then.occurrences, 0))
	// If the baseline's sessions kept every LSP that it names, they kept those that it counted.
	mustHaveExisted := !slices.ContainsFunc(then.lsps, func(key lspKey) bool { return !c.existed(then, key) })
	c.Known += len(now.lsps)
	for _, key := range unmatched {
		switch {
		// A late start loses the names of LSPs, in either run.
		case now.lostNames && key.nth > 0 && len(goneNamed) > 0:
			c.stillThere[groupLSP{then, goneNamed[0]}], goneNamed = true, goneNamed[1:]
		case then.lostNames && key.name != "" && len(goneNameless) > 0:
			c.stillThere[groupLSP{then, goneNameless[0]}], goneNameless = true, goneNameless[1:]
		case untold > 0 && (!mustHaveExisted || c.existed(then, key)):
			untold--
		default:
			c.isNew[groupLSP{now, key}] = true
			c.New, c.Known = c.New+1, c.Known-1
			continue
		}
		if now.faults[key].Severity != analyze.Note {
			c.Assumed++
		}
	}
}

func (c *comparer) existed(g *faultGroup, key lspKey) bool {
	return c.baseline.lsps[routerLSP{g.Router, key.name}]
}

func (c *comparer) noveltyOf(g *faultGroup, lsps []lspKey) Novelty {
	n := Novelty{OwnIsKnown: !c.isNew[groupLSP{g, lsps[0]}]}
	for _, key := range lsps[1:] {
		if c.isNew[groupLSP{g, key}] {
			n.NewLSPs = append(n.NewLSPs, key.name)
		}
	}
	n.Known = n.OwnIsKnown && n.NewLSPs == nil
	return n
}

// findGone takes why the run could not have shown the group's faults, or "".
func (c *comparer) findGone(then *faultGroup, why string) {
	now, waived := c.faults.like(then), c.waived.like(then)
	if why == "" && now.untold+waived.untold > 0 {
		why = "a note of this run stands for LSPs that it does not name"
	}
	for _, key := range then.notIn(now) {
		switch {
		case waived.has(key), c.stillThere[groupLSP{then, key}]:
		case why == "":
			c.Fixed = append(c.Fixed, then.faults[key])
		default:
			c.Untested = append(c.Untested, UntestedFault{then.faults[key], why})
		}
	}
}

// whyUntested says why the sessions of the group's router could not have shown its faults, or returns "".
func whyUntested(g *faultGroup, sessions []*analyze.Session, result analyze.Result, stats intake.Stats) string {
	var whole, decided, lostBytes bool
	for _, s := range sessions {
		info := s.Info()
		if info.Complete && info.State != analyze.Opening {
			whole, decided = true, decided || s.Decided(g.Rule)
		}
		lostBytes = lostBytes || !info.Complete && info.PCC.Capabilities != nil && info.PCE.Capabilities != nil
	}
	switch {
	case !slices.ContainsFunc(result.Rules, func(r analyze.RuleResult) bool { return r.Rule.ID == g.Rule }):
		return "this run has no such rule"
	case len(stats.Unread) > 0:
		return "part of the input was not read"
	case len(sessions) == 0:
		return "the capture has no session of the router"
	case !whole || lostBytes:
		return "the capture lacks part of the router's sessions"
	case !decided && !g.sessionless:
		return "the rule was not decided for the router"
	}
	return ""
}
