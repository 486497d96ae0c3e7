package analyze

import "github.com/pcepdump/pcepdump/dissect"

// A pairCondition is a state of a working and a protection LSP that is normal in
// passing, and a fault of its rule only once it has lasted the answer window.
type pairCondition struct {
	rule  *Rule
	holds func(a *lane, working, protection *member) bool
}

var pairConditions = [...]pairCondition{
	{ppagSplitDelegation, delegationIsSplit},
	{ppagNotDisjoint, pathsOverlap},
}

// A watch times one pairCondition in one group.
type watch struct {
	watchKey
	table               *lspTable
	working, protection *member
	at                  mark // the report that began it
	label               lspLabel
	due                 instant
}

type watchKey struct {
	group     *group
	condition int // in pairConditions
}

// maxPartners is how many members of the other role a changed member is compared with.
const maxPartners = 64

// reviewPairs starts and stops the watches on an LSP that has changed.
func (c *check) reviewPairs(l *lsp) {
	for m := l.memberships; m != nil; m = m.nextOfLSP {
		if m.proposed || m.group.key.kind != dissect.AssociationProtection {
			continue
		}
		if m.group.refresh(c.table.pcc.epoch); !m.counted() {
			continue
		}
		for condition := range pairConditions {
			c.reviewPair(m, watchKey{m.group, condition})
		}
	}
}

func (c *check) reviewPair(m *member, key watchKey) {
	t, s := c.table, c.session
	if w := t.watches[key]; w != nil {
		if w.stillHolds() {
			return
		}
		delete(t.watches, key)
	}
	condition := &pairConditions[key.condition]
	partners, compared := isProtecting, 0
	if m.protecting {
		partners = isWorking
	}
	m.group.withTrait(partners, func(partner *member) bool {
		if partner.proposed {
			return true
		}
		working, protection := m, partner
		if m.protecting {
			working, protection = partner, m
		}
		if !condition.holds(s.lane, working, protection) {
			s.lane.results[condition.rule.index].Checked++
			compared++
			return compared < maxPartners
		}
		w := &watch{key, t, working, protection, c.at, c.label, s.now.add(c.options.AnswerWindow)}
		if t.watches == nil {
			t.watches = map[watchKey]*watch{}
		}
		t.watches[key] = w
		s.watches.push(w)
		s.watchUntil(w.due)
		return false
	})
}

func (w *watch) current() bool { return w.table.watches[w.watchKey] == w }

func (w *watch) stillHolds() bool {
	w.group.refresh(w.table.pcc.epoch)
	return w.working.counted() && w.protection.counted() && !w.working.protecting && w.protection.protecting &&
		pairConditions[w.condition].holds(w.table.pcc.session.lane, w.working, w.protection)
}

func (t *lspTable) unwatch(g *group) {
	for condition := range pairConditions {
		delete(t.watches, watchKey{g, condition})
	}
}

func (s *Session) expireWatches() {
	for s.watches.len() > 0 && !s.over && s.passed(s.watches.first().due) {
		// A watch that has been told stays in its table, so that it is told once.
		if w := s.watches.pop(); w.current() && w.stillHolds() {
			c := s.checkAt(w.table.pcc, w.at)
			c.pair, c.label = w, w.label
			c.judge(pairConditions[w.condition].rule)
		}
	}
}

// dropWatches gives up on the states that have not lasted long enough to tell.
func (s *Session) dropWatches() {
	for s.watches.len() > 0 {
		if w := s.watches.pop(); w.current() {
			s.lane.results[pairConditions[w.condition].rule.index].Unknown++
		}
	}
}
