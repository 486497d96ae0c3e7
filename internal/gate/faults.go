package gate

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// A Fault is all the findings of one Identity in a run.
type Fault struct {
	Identity
	Severity analyze.Severity
	// Text is that of its first finding, or empty if the fault was only counted in another LSP's.
	Text string
}

// A sighting is a finding of this run or of a baseline.
type sighting struct {
	Fault
	session int
	// partial says that the capture lacks some of the session, and so perhaps the names of LSPs.
	partial bool
	plspID  dissect.PLSPID
	// count is how many occurrences it stands for. If namesAll, others has the other LSPs among them.
	count    int
	others   []analyze.LSPRef
	namesAll bool
}

// A faultSet sorts the faults of a run into groups, in order of appearance.
type faultSet struct {
	groups []*faultGroup
	index  map[Identity]*faultGroup
}

// A faultGroup is the faults that differ only in their LSP, which its Identity leaves out.
type faultGroup struct {
	Identity
	lsps   []lspKey
	faults map[lspKey]Fault
	// nameless numbers the LSPs without a name, in each session.
	nameless map[int]map[dissect.PLSPID]int
	// untold counts the occurrences whose LSP the run does not give.
	occurrences, untold int
	lostNames           bool
	// sessionless says that it kept a connection from carrying PCEP.
	sessionless bool
}

// An lspKey is a name or, since a restart changes PLSP-IDs, the nth LSP of a session without one.
// It is zero for a fault that is about no LSP.
type lspKey struct {
	name string
	nth  int
}

// add returns the sighting's group, and the LSPs that it stands for with its own first.
func (set *faultSet) add(s sighting) (*faultGroup, []lspKey) {
	g := set.groupOf(s.Identity)
	keys := []lspKey{g.add(s, s.plspID)}
	for _, lsp := range s.others {
		s.LSP, s.Text = lsp.Name, ""
		keys = append(keys, g.add(s, lsp.PLSPID))
	}
	g.sessionless = g.sessionless || s.session == 0
	if g.occurrences += s.count; !s.namesAll {
		g.untold += max(s.count-1, 0)
	}
	return g, keys
}

func (set *faultSet) groupOf(id Identity) *faultGroup {
	id.LSP = ""
	if set.index == nil {
		set.index = map[Identity]*faultGroup{}
	}
	if set.index[id] == nil {
		set.index[id] = &faultGroup{Identity: id, faults: map[lspKey]Fault{}, nameless: map[int]map[dissect.PLSPID]int{}}
		set.groups = append(set.groups, set.index[id])
	}
	return set.index[id]
}

// like returns the group of the same faults in this set, which may be empty.
func (set *faultSet) like(other *faultGroup) *faultGroup {
	if g := set.index[other.Identity]; g != nil {
		return g
	}
	return new(faultGroup)
}

func (g *faultGroup) add(s sighting, id dissect.PLSPID) lspKey {
	s.LSP = asInJSON(s.LSP)
	key := lspKey{name: s.LSP}
	if s.LSP == "" && id != 0 {
		if g.nameless[s.session] == nil {
			g.nameless[s.session] = map[dissect.PLSPID]int{}
		}
		numbers := g.nameless[s.session]
		if numbers[id] == 0 {
			numbers[id] = len(numbers) + 1
		}
		key.nth, g.lostNames = numbers[id], g.lostNames || s.partial
	}
	if !g.has(key) {
		g.lsps, g.faults[key] = append(g.lsps, key), s.Fault
	}
	return key
}

func (g *faultGroup) has(key lspKey) bool {
	_, found := g.faults[key]
	return found
}

// notIn returns its LSPs that the other lacks.
func (g *faultGroup) notIn(other *faultGroup) (missing []lspKey) {
	for _, key := range g.lsps {
		if !other.has(key) {
			missing = append(missing, key)
		}
	}
	return missing
}
