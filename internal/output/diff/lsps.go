package diff

import (
	"net/netip"
	"slices"
)

// compareLSPs walks both lists, which are in order of key.
func (p *pair) compareLSPs() {
	before, after := p.identified(p.before, p.earlier), p.identified(p.after, p.later)
	for len(before)+len(after) > 0 {
		var key string
		if len(after) == 0 || len(before) > 0 && before[0].key() < after[0].key() {
			key = before[0].key()
		} else {
			key = after[0].key()
		}
		b, a := countKey(before, key), countKey(after, key)
		p.compareNamesakes(before[:b], after[:a])
		before, after = before[b:], after[a:]
	}
}

// identified leaves out the LSPs whose names were reported before the capture began.
func (p *pair) identified(r *router, capture *Summary) []lsp {
	nameless := func(l lsp) bool { return l.exists && l.name == "" }
	if r.allLSPs || !slices.ContainsFunc(r.lsps, nameless) {
		return r.lsps
	}
	p.doubt(capture, "%s lacks the names of some LSPs of %s, so those are not compared")
	return slices.DeleteFunc(slices.Clone(r.lsps), nameless)
}

func countKey(lsps []lsp, key string) (n int) {
	for n < len(lsps) && lsps[n].key() == key {
		n++
	}
	return n
}

// compareNamesakes is nearly always given one LSP a side. Of more, those that are alike are the same.
func (p *pair) compareNamesakes(before, after []lsp) {
	if len(before) > 1 || len(after) > 1 {
		before, after = unlike(before, after), unlike(after, before)
	}
	for len(before) > 0 && len(after) > 0 {
		p.compareLSP(&before[0], &after[0])
		before, after = before[1:], after[1:]
	}
	for _, l := range before {
		if p.after.wouldShow(&l) {
			p.add(Change{Kind: Removed, LSP: l.key(), Before: l.state})
		} else {
			p.doubt(p.later, "%s has no whole synchronization of %s, so no LSP there is called removed")
		}
	}
	for _, l := range after {
		if p.before.wouldShow(&l) {
			p.add(Change{Kind: Added, LSP: l.key(), After: l.state, Detail: l.reason})
		} else {
			p.doubt(p.earlier, "%s has no whole synchronization of %s, so no LSP there is called added")
		}
	}
}

// wouldShow needs no synchronization for a request that failed.
func (r *router) wouldShow(l *lsp) bool { return r.allLSPs || !l.exists && r.seenWhole }

// unlike returns the LSPs that have no twin among the others.
func unlike(lsps, others []lsp) (rest []lsp) {
	twins := map[lsp]int{}
	for _, l := range others {
		l.reason = "" // It names a frame.
		twins[l]++
	}
	for _, l := range lsps {
		twin := l
		twin.reason = ""
		if twins[twin]--; twins[twin] < 0 {
			rest = append(rest, l)
		}
	}
	return rest
}

func (p *pair) compareLSP(before, after *lsp) {
	add := func(kind Kind, from, to, detail string) {
		if from != to {
			p.add(Change{Kind: kind, LSP: after.key(), Before: from, After: to, Detail: detail})
		}
	}
	if !before.isUp || !after.isUp || p.switchedOver(before, after) {
		add(State, before.state, after.state, after.reason)
	}
	if !before.exists || !after.exists {
		return
	}
	add(Path, before.path, after.path, "")
	if before.path == after.path && before.recorded != "" && after.recorded != "" {
		add(Path, before.recorded, after.recorded, "as recorded; the intended path is the same")
	}
	add(Delegation, addressText(before.pce), addressText(after.pce), "")
}

// switchedOver reports that the traffic went from one alternative to another. Otherwise up and
// active are one state: routers differ in which they report of an LSP that works.
func (p *pair) switchedOver(before, after *lsp) bool {
	from, to := p.before.carriers[before.alternatives], p.after.carriers[after.alternatives]
	return from != "" && to != "" && from != to
}

func addressText(a netip.Addr) string {
	if !a.IsValid() {
		return ""
	}
	return a.String()
}
