package analyze

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/reassembly"
)

// An Analyzer judges the sessions of one capture. It is not safe for concurrent use.
type Analyzer struct {
	options Options
	// rules is rulebook, which the rules themselves cannot name.
	rules []*Rule

	lanes [laneCount]*lane

	living  pagedMap[Session] // by connection ID
	byHosts map[hostPair]*Session
	ended   []*Session
	known   acquaintances

	sessions, messages, timesShed int
}

// New returns an Analyzer that has seen nothing.
func New(options Options) *Analyzer {
	return &Analyzer{options: options, rules: rulebook, byHosts: map[hostPair]*Session{}}
}

// Handle takes the next event. A connection's Ended event settles what it left open.
func (a *Analyzer) Handle(event *reassembly.Event) {
	s := a.living.get(uint64(event.Conn.ID))
	if s == nil {
		s = newSession(a.laneFor(event.Conn), event.Conn)
		a.living.set(uint64(event.Conn.ID), s)
	}
	younger := s.younger
	s.lane.handle(s, event, a.number(event))
	if younger != nil {
		younger.lane.sendLateFindings() // this session may have proved it a duplicate
	}
	if event.Kind == reassembly.Message {
		a.limitState(s)
	}
	s.reviewIndependence()
}

func (a *Analyzer) laneFor(conn *reassembly.Connection) *lane {
	l := &a.lanes[uint(conn.ID)%laneCount]
	if a.options.OnMessage != nil {
		l = &a.lanes[0] // they will not run at once, and one keeps more in the cache
	}
	if *l == nil {
		*l = &lane{Analyzer: a}
	}
	return *l
}

// number returns the ID of a Message event, and 0 for any other.
func (a *Analyzer) number(event *reassembly.Event) MessageID {
	if event.Kind != reassembly.Message {
		return 0
	}
	a.messages++
	return MessageID(a.messages)
}

func (a *Analyzer) totalLiveState() (total int) {
	for _, l := range a.lanes {
		if l != nil {
			total += l.liveState
		}
	}
	return total
}

// limitState keeps within Options.MaxLiveState by shedding the largest session.
func (a *Analyzer) limitState(changed *Session) {
	if limit := a.options.MaxLiveState; limit <= 0 || a.totalLiveState() <= limit {
		return
	}
	largest := changed
	for s := range a.living.all {
		if cmp.Or(cmp.Compare(s.size, largest.size), cmp.Compare(largest.id, s.id)) > 0 {
			largest = s
		}
	}
	largest.shed()
	largest.recount()
	largest.lane.sendLateFindings()
	a.timesShed++
}

func (a *Analyzer) retire(s *Session) {
	a.living.delete(uint64(s.conn.ID))
	if hosts := s.hosts(); a.byHosts[hosts] == s {
		delete(a.byHosts, hosts)
		if s.elder != nil && !s.elder.ended {
			a.byHosts[hosts] = s.elder
		}
	}
	if s.elder != nil && s.elder.younger == s {
		s.elder.younger = nil
	}
	if s.younger != nil && s.younger.elder == s {
		s.younger.elder = nil
	}
	s.elder, s.younger = nil, nil
	s.lane.liveState -= s.size
	if s.id != 0 && !a.options.Streaming {
		a.ended = append(a.ended, s)
	}
}

// Result returns what has been concluded so far.
func (a *Analyzer) Result() Result {
	result := Result{Messages: a.messages}
	for _, rule := range rulesByCitation {
		result.Rules = append(result.Rules, RuleResult{Rule: rule})
	}
	for _, l := range a.lanes {
		if l != nil {
			result.add(l)
		}
	}
	for i, counted := range result.Rules {
		result.Rules[i] = counted.withStatus()
	}
	slices.SortStableFunc(result.Findings, func(x, y *Finding) int {
		return cmp.Or(cmp.Compare(x.Frame.File, y.Frame.File), cmp.Compare(x.Frame.Number, y.Frame.Number),
			cmp.Compare(x.Message, y.Message), cmp.Compare(x.Session.id, y.Session.id))
	})

	result.Sessions = slices.AppendSeq(slices.Clone(a.ended), a.living.all)
	result.Sessions = slices.DeleteFunc(result.Sessions, func(s *Session) bool { return s.id == 0 })
	slices.SortFunc(result.Sessions, func(x, y *Session) int { return cmp.Compare(x.id, y.id) })
	if a.timesShed > 0 {
		result.Remarks = append(result.Remarks, fmt.Sprintf(
			"More than %d LSPs, group members and open requests were alive at once, so the state of the largest session was shed. "+
				"Rules that needed it are unknown; narrow the capture with --host.", a.options.MaxLiveState))
	}
	return result
}

func (r *Result) add(l *lane) {
	r.Judged += l.judgedMessages
	r.Findings = append(r.Findings, l.findings...)
	for i := range r.Rules {
		sum := &r.Rules[i]
		counts := l.results[sum.Rule.index]
		sum.Checked, sum.Failed, sum.Unknown = sum.Checked+counts.Checked, sum.Failed+counts.Failed, sum.Unknown+counts.Unknown
	}
}

func (r RuleResult) withStatus() RuleResult {
	switch {
	case r.Failed > 0:
		r.Status = Failed
	case r.Checked > 0:
		r.Status = Passed
	case r.Unknown > 0:
		r.Status = Unknown
	default:
		r.Status = NotExercised
	}
	return r
}
