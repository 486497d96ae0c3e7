package analyze

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An Analyzer judges the sessions of one capture. It is not safe for concurrent use.
type Analyzer struct {
	options   Options
	byTrigger [triggerCount][]*Rule
	results   []RuleResult // by Rule.index

	living   map[int]*Session // by connection ID
	byHosts  map[hostPair]*Session
	ended    []*Session
	sessions int
	known    acquaintances

	messages, judgedMessages int
	findings                 []*Finding
	unsent                   []*Finding // not yet given to a callback
	liveState, timesShed     int

	// Memory that each message reuses.
	decoder        dissect.Decoder
	routeDecoders  [2]dissect.Decoder
	checks         []*check
	checking       int // how many of checks the current event has taken
	judged         Judged
	joining        joining
	scratch        []byte
	spareExchanges []*exchange
}

// New returns an Analyzer that has seen nothing.
func New(options Options) *Analyzer {
	a := &Analyzer{options: options, living: map[int]*Session{}, byHosts: map[hostPair]*Session{}}
	for _, rule := range rulebook {
		a.results = append(a.results, RuleResult{Rule: rule})
		for i := range a.byTrigger {
			if rule.on&(1<<i) != 0 && (options.Strict || !rule.strictOnly) {
				a.byTrigger[i] = append(a.byTrigger[i], rule)
			}
		}
	}
	return a
}

// Handle takes the next event. A connection's Ended event settles what it left open.
func (a *Analyzer) Handle(event *reassembly.Event) {
	s := a.living[event.Conn.ID]
	if s == nil {
		s = newSession(a, event.Conn)
		a.living[event.Conn.ID] = s
	}
	a.checking = 0
	// An answer may lie in a gap, so no wait ends at one. Nor does the end of
	// the capture show that time passed on the connection.
	if event.Kind != reassembly.Gap && event.Kind != reassembly.Ended {
		s.advance(instantOf(event.Time))
	}
	from := &s.speakers[event.From]
	switch event.Kind {
	case reassembly.Message:
		a.handleMessage(s, from, event)
	case reassembly.Acknowledged:
		from.acknowledge(event.Offset)
	case reassembly.Unframed:
		s.unframed(from, event)
	case reassembly.Gap:
		from.noteGap(event.Cause, instantOf(event.Time))
	case reassembly.Finished, reassembly.Reset:
		s.disconnect(from, event)
	case reassembly.Secured:
		s.secure(event)
	case reassembly.Ended:
		s.end(event.Cause)
		a.retire(s)
	case reassembly.Quiet:
	}
	a.sendLateFindings()
}

func (a *Analyzer) handleMessage(s *Session, from *speaker, event *reassembly.Event) {
	s.begin()
	a.sendLateFindings()
	a.messages++
	id := MessageID(a.messages)
	judged := &a.judged
	judged.ID, judged.Event, judged.Session = id, event, s
	judged.Message = a.decoder.Decode(event.Data)
	judged.Findings, judged.Answers, judged.LSPs = judged.Findings[:0], judged.Answers[:0], judged.LSPs[:0]
	if !isStartTLS(judged.Message) {
		a.judgedMessages++
	}

	s.receive(from, judged.Message, markOf(event, id), event.Offset)
	a.limitState(s)

	a.unsent = slices.DeleteFunc(a.unsent, func(f *Finding) bool {
		if f.Message == id {
			judged.Findings = append(judged.Findings, f)
		}
		return f.Message == id
	})
	if a.options.OnMessage != nil {
		a.options.OnMessage(judged)
	}
}

func (a *Analyzer) sendLateFindings() {
	if len(a.unsent) == 0 {
		return
	}
	if a.options.OnFinding != nil {
		for _, finding := range a.unsent {
			a.options.OnFinding(finding)
		}
	}
	clear(a.unsent)
	a.unsent = a.unsent[:0]
}

// limitState keeps within Options.MaxLiveState by shedding the largest session.
func (a *Analyzer) limitState(changed *Session) {
	changed.recount()
	if limit := a.options.MaxLiveState; limit <= 0 || a.liveState <= limit {
		return
	}
	largest := changed
	for _, s := range a.living {
		if cmp.Or(cmp.Compare(s.size, largest.size), cmp.Compare(largest.id, s.id)) > 0 {
			largest = s
		}
	}
	largest.shed()
	largest.recount()
	a.timesShed++
}

func (a *Analyzer) retire(s *Session) {
	delete(a.living, s.conn.ID)
	if hosts := s.hosts(); a.byHosts[hosts] == s {
		delete(a.byHosts, hosts)
		if s.elder != nil && !s.elder.ended {
			a.byHosts[hosts] = s.elder
		}
	}
	s.elder, s.younger = nil, nil
	a.liveState -= s.size
	if s.id != 0 && !a.options.Streaming {
		a.ended = append(a.ended, s)
	}
}

// Result returns what has been concluded so far.
func (a *Analyzer) Result() Result {
	result := Result{Messages: a.messages, Judged: a.judgedMessages, Findings: slices.Clone(a.findings)}

	result.Sessions = slices.AppendSeq(slices.Clone(a.ended), maps.Values(a.living))
	result.Sessions = slices.DeleteFunc(result.Sessions, func(s *Session) bool { return s.id == 0 })
	slices.SortFunc(result.Sessions, func(x, y *Session) int { return cmp.Compare(x.id, y.id) })

	slices.SortStableFunc(result.Findings, func(x, y *Finding) int {
		return cmp.Or(cmp.Compare(x.Frame.File, y.Frame.File), cmp.Compare(x.Frame.Number, y.Frame.Number), cmp.Compare(x.Message, y.Message))
	})
	for _, rule := range rulesByCitation {
		result.Rules = append(result.Rules, a.results[rule.index].withStatus())
	}
	if a.timesShed > 0 {
		result.Remarks = append(result.Remarks, fmt.Sprintf(
			"More than %d LSPs, group members and open requests were alive at once, so the state of the largest session was shed. "+
				"Rules that needed it are unknown; narrow the capture with --host.", a.options.MaxLiveState))
	}
	return result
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
