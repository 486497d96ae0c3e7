package analyze

import (
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/connection"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

const (
	// maxPairs is how many findings of a rule are listed for connections that are no
	// session. It keeps a scan of the PCEP port from growing the result.
	maxPairs = 1000
	// retellAfter is when a stream tells again of trouble that goes on.
	retellAfter = 10 * time.Minute
)

// pairFindings folds the findings of the connection rules into one for each pair
// of addresses. Workers share it, since any session may add to a finding.
type pairFindings struct {
	sync.Mutex
	streaming bool
	// began is when the findings that are held began to gather, if streaming.
	began time.Time

	byPair map[pairKey]*pairFinding
	listed []*Finding
	// sessionless counts those of them that maxPairs limits, and unlisted what it has left out.
	sessionless map[ruleAndWaiver]int
	unlisted    map[RuleID]int
	// keptDown holds the rules that were broken and can be why no session comes up.
	keptDown []RuleID
}

// Waived findings are kept apart, so that they crowd no others out.
type ruleAndWaiver struct {
	rule   *Rule
	waiver *Waiver
}

type pairKey struct {
	ruleAndWaiver
	hosts    track.Hosts
	offender netip.Addr
}

// A pairFinding is a first occurrence, which stands for the rest.
type pairFinding struct {
	*Finding
	// own is how much of the Evidence is that of the first. The rest is rewritten as more occur.
	own   int
	last  Place
	later []Evidence
}

// fold takes an occurrence, and reports whether it is a finding of its own.
func (p *pairFindings) fold(f *Finding, found *judge.Finding) (isNew bool) {
	p.Lock()
	defer p.Unlock()
	if p.byPair == nil || p.streaming && f.Time.Sub(p.began) > retellAfter {
		p.began, p.byPair, p.sessionless = f.Time, map[pairKey]*pairFinding{}, map[ruleAndWaiver]int{}
	}
	if connection.KeepsDown(found.Rule) && !slices.Contains(p.keptDown, f.Rule.ID) {
		p.keptDown = append(p.keptDown, f.Rule.ID)
	}
	key := pairKey{ruleAndWaiver{f.Rule, f.Waiver}, found.Offender.Session.Hosts(), found.Offender.Address()}
	first, seen := p.byPair[key]
	switch {
	case seen:
		first.Count, first.last, first.later = first.Count+f.Count, f.Place, nil
		first.retell()
	case !p.hasRoomFor(f, key.ruleAndWaiver):
		found.OnChange = nil
		return false
	default:
		first = &pairFinding{Finding: f, own: len(f.Evidence)}
		if p.byPair[key] = first; !p.streaming {
			p.listed = append(p.listed, f)
		}
	}
	p.follow(first, found)
	return !seen
}

func (p *pairFindings) hasRoomFor(f *Finding, kind ruleAndWaiver) bool {
	if f.Session.ID() != 0 {
		return true
	}
	if p.sessionless[kind] < maxPairs {
		p.sessionless[kind]++
		return true
	}
	if p.unlisted == nil {
		p.unlisted = map[RuleID]int{}
	}
	p.unlisted[f.Rule.ID] += f.Count
	return false
}

// follow passes on what is later added to an occurrence.
func (p *pairFindings) follow(first *pairFinding, found *judge.Finding) {
	counted, known := found.Count, len(found.Evidence)
	found.OnChange = func() {
		p.Lock()
		defer p.Unlock()
		first.Count, counted, first.later = first.Count+found.Count-counted, found.Count, nil
		for _, e := range found.Evidence[known:] {
			first.later = append(first.later, evidenceOf(e))
		}
		first.retell()
	}
}

func (f *pairFinding) retell() {
	f.Evidence = slices.Clip(f.Evidence[:f.own])
	if f.last != (Place{}) {
		text := fmt.Sprintf("%d times in all, the last %s after this one.", f.Count, phrase.Seconds(f.last.Time.Sub(f.Time).Abs()))
		f.Evidence = append(f.Evidence, Evidence{Place: f.last, Label: "Again", Text: text})
	}
	f.Evidence = append(f.Evidence, f.later...)
}

func (p *pairFindings) remarks() (remarks []string) {
	for _, rule := range slices.Sorted(maps.Keys(p.unlisted)) {
		remarks = append(remarks, fmt.Sprintf(
			"More than %d pairs of addresses gave the finding %s, as in a scan of the port, so %d further occurrences are not listed; narrow the capture with --host.",
			maxPairs, rule, p.unlisted[rule]))
	}
	return remarks
}
