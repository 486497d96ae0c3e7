package analyze

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An Analyzer judges the sessions of one capture. It is not safe for concurrent use.
type Analyzer struct {
	options Options
	judging judge.Options
	network *track.Network
	// workers has one for each processor that has had work. The first serves Handle.
	workers []*worker
	dealt   dealer

	pairs pairFindings
	// worked says that a connection which has ended was not failing.
	worked              bool
	ended               []*Session
	messages, timesShed int
}

// New returns an Analyzer that has seen nothing.
func New(options Options) *Analyzer {
	a := &Analyzer{options: options, judging: options.forJudge()}
	a.pairs.streaming = options.Streaming
	a.network = track.NewNetwork(a.judging.Settings)
	a.workers = []*worker{newWorker(a)}
	return a
}

// Handle takes the next event. A connection's Ended event settles what it left open.
func (a *Analyzer) Handle(event *reassembly.Event) { a.handleAlone(0, event) }

func (a *Analyzer) handleAlone(index int, event *reassembly.Event) {
	s := a.network.Find(event.Conn.ID)
	if s == nil {
		s = a.network.Add(event.Conn)
	}
	w := a.workers[0]
	w.decoded[0].decode(event, w.options)
	w.handle(s, event, a.number(event), &w.decoded[0])
	switch event.Kind {
	case reassembly.Message:
		a.limitState()
	case reassembly.Ended:
		a.worked = a.worked || !s.Failing()
		if s.ID != 0 && !a.options.Streaming {
			a.ended = append(a.ended, sessionOf(s))
		}
		a.network.Retire(s)
	}
	w.observer.handled(index, event)
}

// number returns the ID of a Message event, and 0 for any other.
func (a *Analyzer) number(event *reassembly.Event) track.MessageID {
	if event.Kind != reassembly.Message {
		return 0
	}
	a.messages++
	return track.MessageID(a.messages)
}

func (a *Analyzer) liveState() (total int) {
	for _, w := range a.workers {
		total += w.tracker.Held
	}
	return total
}

// limitState keeps within Options.MaxLiveState by shedding the largest session.
func (a *Analyzer) limitState() {
	if limit := a.options.MaxLiveState; limit <= 0 || a.liveState() <= limit {
		return
	}
	largest := slices.MaxFunc(slices.Collect(a.network.Living), func(x, y *track.Session) int {
		return cmp.Or(cmp.Compare(x.Size, y.Size), cmp.Compare(y.ID, x.ID))
	})
	a.workers[0].tracker.Shed(largest)
	a.workers[0].deliver(0)
	a.timesShed++
}

// Result returns what has been concluded so far.
func (a *Analyzer) Result() Result {
	result := Result{Messages: a.messages, Sessions: slices.Clone(a.ended), Remarks: a.pairs.remarks()}
	worked := a.worked
	for s := range a.network.Living {
		worked = worked || !s.Failing()
		if s.ID != 0 {
			result.Sessions = append(result.Sessions, sessionOf(s))
		}
	}
	if !worked {
		result.NeverUp = slices.Clone(a.pairs.keptDown)
	}
	slices.SortFunc(result.Sessions, func(x, y *Session) int { return cmp.Compare(x.ID(), y.ID()) })
	for _, s := range result.Sessions {
		result.Findings = append(result.Findings, s.findings...)
	}
	result.Findings = append(result.Findings, a.pairs.listed...)
	slices.SortStableFunc(result.Findings, func(x, y *Finding) int {
		return cmp.Or(cmp.Compare(x.Frame.File, y.Frame.File), cmp.Compare(x.Frame.Number, y.Frame.Number), cmp.Compare(x.Message, y.Message))
	})
	for _, w := range a.workers {
		result.Judged += w.tracker.Read
	}
	result.Rules = make([]RuleResult, 0, len(rules)+len(a.options.CustomRules))
	for _, rule := range rulesByCitation {
		result.Rules = append(result.Rules, a.resultOf(rule, rule.source))
	}
	for i, custom := range a.options.CustomRules {
		result.Rules = append(result.Rules, a.resultOf(custom.Rule, a.judging.Custom[i]))
	}
	if a.timesShed > 0 {
		result.Remarks = append(result.Remarks, fmt.Sprintf(
			"More than %d LSPs, group members and open requests were alive at once, so the state of the largest session was dropped. "+
				"Rules that needed it could not be decided; narrow the capture with --host.", a.options.MaxLiveState))
	}
	return result
}

func (a *Analyzer) resultOf(rule *Rule, source *judge.Rule) RuleResult {
	r := RuleResult{Rule: rule, Status: NotExercised}
	for _, w := range a.workers {
		tally := w.engine.Tally(source)
		r.Checked, r.Failed, r.Unknown = r.Checked+tally.Checked, r.Failed+tally.Failed, r.Unknown+tally.Unknown
	}
	switch {
	case r.Failed > 0:
		r.Status = Failed
	case r.Checked > 0:
		r.Status = Passed
	case r.Unknown > 0:
		r.Status = Unknown
	}
	return r
}
