package diff

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
)

// opens is what a router and one PCE last announced to each other. Either may be nil.
type opens struct {
	pce          netip.Addr
	ofPCC, ofPCE *analyze.Capabilities
}

func (r *router) readOpens(info *analyze.SessionInfo) {
	pce := info.PCE.Address.Addr()
	i := slices.IndexFunc(r.opens, func(o opens) bool { return o.pce == pce })
	if i < 0 {
		i, r.opens = len(r.opens), append(r.opens, opens{pce: pce})
	}
	o := &r.opens[i]
	o.ofPCC, o.ofPCE = cmp.Or(info.PCC.Capabilities, o.ofPCC), cmp.Or(info.PCE.Capabilities, o.ofPCE)
}

type capability struct{ name, value string }

// capabilitiesOf always lists the same names in the same order.
func capabilitiesOf(c *analyze.Capabilities) []capability {
	yes, sr, depth := strconv.FormatBool, cmp.Or(c.SR, &analyze.SRCapabilities{}), ""
	if sr.UnlimitedDepth {
		depth = "unlimited"
	} else if c.SR != nil {
		depth = strconv.Itoa(int(sr.MSD))
	}
	return []capability{
		{"keepalive", fmt.Sprint(c.Keepalive.Seconds(), " s")}, {"dead-timer", fmt.Sprint(c.DeadTimer.Seconds(), " s")},
		{"stateful", yes(c.Stateful)}, {"update", yes(c.Update)}, {"instantiation", yes(c.Instantiation)},
		{"db-version", yes(c.DBVersion)}, {"delta-sync", yes(c.DeltaSync)}, {"triggered-resync", yes(c.TriggeredResync)},
		{"triggered-initial-sync", yes(c.TriggeredInitialSync)}, {"relax", yes(c.Relax)},
		{"setup-types", setOf(c.SetupTypes)}, {"association-types", setOf(c.AssociationTypes)},
		{"color", yes(c.Color)}, {"sr-policy", yes(c.SRPolicy)}, {"p2mp", yes(c.P2MP)}, {"max-paths", strconv.Itoa(c.MaxPaths)},
		{"msd", depth}, {"resolves-nai", yes(sr.ResolvesNAI)},
	}
}

func setOf[T fmt.Stringer](items []T) string {
	var all []string
	for _, item := range items {
		all = append(all, item.String())
	}
	slices.Sort(all)
	return strings.Join(slices.Compact(all), ", ")
}

func (p *pair) compareCapabilities() {
	shared := false
	for _, after := range p.after.opens {
		for _, before := range p.before.opens {
			if before.pce == after.pce {
				shared = true
				p.compareOpens(after.pce, analyze.PCC, before.ofPCC, after.ofPCC)
				p.compareOpens(after.pce, analyze.PCE, before.ofPCE, after.ofPCE)
			}
		}
	}
	// A router that moved to another PCE is held against what it had with the old one.
	if !shared && len(p.before.opens) > 0 && len(p.after.opens) > 0 {
		before, after := p.before.opens[0], p.after.opens[0]
		p.compareOpens(after.pce, analyze.PCC, before.ofPCC, after.ofPCC)
		p.compareOpens(after.pce, analyze.PCE, before.ofPCE, after.ofPCE)
	}
}

func (p *pair) compareOpens(pce netip.Addr, side analyze.Role, before, after *analyze.Capabilities) {
	if (before == nil) != (after == nil) {
		p.doubt(p.lacking(before == nil), "%s lacks an Open of the sessions of %s, so their capabilities are not all compared")
	}
	if before == nil || after == nil {
		return
	}
	old := capabilitiesOf(before)
	for i, c := range capabilitiesOf(after) {
		if c != old[i] {
			p.add(Change{Kind: Capability, PCE: pce, Side: side, Capability: c.name, Before: old[i].value, After: c.value})
		}
	}
}
