package analyze

import (
	"bytes"

	"github.com/pcepdump/pcepdump/dissect"
)

var disjointPathRules = []*Rule{disjointPathsOverlap, disjointObjectiveSeveral}

// A promise is a path that the PCE gave as diverse from the rest of its group.
type promise struct {
	group  groupKey
	label  lspLabel
	ero    []byte
	wanted dissect.Disjointness
	// stated says that it rests on DISJOINTNESS-STATUS, and not on the T flag.
	stated bool
	at     mark
	span   dissect.Span
	epochs [2]epoch
}

// promises holds each group's latest promise until the answer window has passed.
type promises struct {
	latest map[groupKey]*promise
	order  queue[*promise]
}

// promisedBy returns the diversity that an association of a request vouches for.
func promisedBy(object *dissect.Association) (wanted dissect.Disjointness, stated bool) {
	if status := dissect.FindTLV[*dissect.DisjointnessStatus](object.TLVs); status != nil && !status.ShortestPath {
		wanted, stated = status.Disjointness, true
	}
	// A path with the P flag is computed first, and it is for the others to avoid it.
	switch asked := dissect.FindTLV[*dissect.DisjointnessConfiguration](object.TLVs); {
	case asked != nil && asked.ShortestPath:
		return dissect.Disjointness{}, false
	case asked != nil && asked.Strict:
		return asked.Disjointness, false
	}
	return wanted, stated
}

var disjointPathsOverlap = &Rule{
	ID: "disjoint-paths-overlap", Citation: rfc("8800", "5.2"), Level: Must, Severity: Warning,
	Summary: "The PCE puts two members of a disjoint group on a shared node, link or SRLG",
	Meaning: "With the T flag the PCE must give no path rather than one that is not diverse, and DISJOINTNESS-STATUS claims only what was achieved. " +
		"It is told for a group of two delegated LSPs that still overlap one answer window after the PCE's latest request. " +
		"Labels and end points prove nothing, and only an unnumbered hop or an SR adjacency proves a shared link.",
	Why:        "One failure takes down both paths, and the PCC was told that it would not.",
	UsualCause: "The PCE relaxes the constraint in spite of the flag, or copies the configuration into the status.",
	on:         onUpdate | onInstantiate,
	judge: func(c *check) {
		for _, object := range c.entry.Associations {
			if object.Type != dissect.AssociationDisjoint {
				continue
			}
			// A request that promises nothing may have relaxed the group.
			delete(c.sender.conduct.promises.latest, groupKeyOf(object))
			if c.removes(object) || len(intendedHops(c.entry)) == 0 {
				continue
			}
			if wanted, stated := promisedBy(object); wanted.Link || wanted.Node || wanted.SRLG {
				ero := c.entry.ERO.Span
				c.sender.conduct.promises.add(&promise{
					groupKeyOf(object), c.label, bytes.Clone(c.message.Bytes(ero)), wanted, stated, c.at, ero, c.session.epochs(),
				})
				c.session.watchUntil(c.at.time.add(c.options.AnswerWindow))
			}
		}
	},
}

func (p *promises) add(made *promise) {
	remember(&p.latest, made.group, made)
	if p.order.len() == maxAcquaintances {
		p.order.pop()
	}
	p.order.push(made)
}

func (s *Session) expirePromises(pce *speaker) {
	all := &pce.conduct.promises
	for all.order.len() > 0 && s.passed(all.order.first().at.time.add(s.options.AnswerWindow)) {
		if p := all.order.pop(); all.latest[p.group] == p {
			delete(all.latest, p.group)
			c := s.checkAt(pce, p.at)
			c.rule, c.label = disjointPathsOverlap, p.label
			c.judgePromise(p)
		}
	}
}

func (c *check) judgePromise(p *promise) {
	ours, theirs := p.members(&c.receiver.asPCC)
	if !c.knows(ours != nil && theirs != nil && p.epochs == c.session.epochs() && c.hasSettled(ours) && c.hasSettled(theirs)) {
		return
	}
	// The stored objects begin with a header and the ERO. If that is another, the path is not the PCE's doing.
	const headerSize = 4
	path := ours.livePath()
	if !c.knows(len(path.objects) > 2*headerSize && bytes.HasPrefix(path.objects[2*headerSize:], p.ero[headerSize:])) {
		return
	}
	shared := c.session.lane.breachOf(p.wanted, path.view(), theirs.livePath().view())
	if !c.breaks(shared != "") {
		return
	}
	ground := "the group has the T flag"
	if p.stated {
		ground = "the PCE's DISJOINTNESS-STATUS says that they are diverse"
	}
	c.blame(p.span, "In disjoint %s, %s and %s share %s, though %s.", p.group, ours.label(), theirs.label(), shared, ground).
		because("Other member", theirs.lsp.last, "")
}

// members returns the LSP that was promised and its partner, if the group is just those two.
// A PCE may keep only part of a larger group diverse (RFC 8800 §5.1).
func (p *promise) members(t *lspTable) (ours, theirs *member) {
	g := t.groups.get(p.group)
	if g == nil || g.first == g.last || g.first.next != g.last || g.reported != 2 {
		return nil, nil
	}
	g.refresh(t.pcc.epoch)
	for _, pair := range [...][2]*member{{g.first, g.last}, {g.last, g.first}} {
		if l := pair[0].lsp; l.id == p.label.id || p.label.id == 0 && l.name == p.label.name {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}

// hasSettled reports that the member is the PCE's to steer, and is not in the middle of a move.
func (c *check) hasSettled(m *member) bool {
	l := m.lsp
	_, pending := c.session.ledger.byLSP[lspKey{uint32(c.sender.side), l.id}]
	quiet := c.session.now.since(l.last.time) >= c.options.AnswerWindow/2
	return m.counted() && l.delegated && !l.returned && !pending && quiet && m.livePath() != nil
}

var disjointObjectiveSeveral = &Rule{
	ID: "disjoint-objective-several", Citation: rfc("8800", "5.3"), Level: Should, Severity: Note,
	Summary:    "A disjoint association with more than one objective function",
	Meaning:    "Its OF-List should have one code. The receiver reads only the first.",
	Why:        "The others are silently ignored.",
	UsualCause: "The list from the Open is sent.",
	on:         onJoin, about: disjointGroup, repeat: habit,
	judge: func(c *check) {
		object := c.join.object
		if object == nil || object.Type != dissect.AssociationDisjoint || c.blamed {
			return
		}
		if tlv := dissect.FindTLV[*dissect.ObjectiveFunctionList](object.TLVs); tlv != nil && c.breaks(len(tlv.Functions) > 1) {
			c.blame(tlv.Span, "Disjoint group %d has %d objective functions; only the first counts.", object.ID, len(tlv.Functions))
		}
	},
}
