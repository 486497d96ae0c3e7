package analyze

import (
	"math/bits"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A lane judges a share of the sessions, with memory and counts of its own, so
// that several lanes can run at once.
type lane struct {
	*Analyzer
	results        tallies
	judgedMessages int
	liveState      int
	findings       []*Finding
	unsent         []*Finding // not yet given to a callback
	queued         []*Session // those with queued events

	selections [triggerCount]selection

	// Memory that each message reuses.
	decoder        dissect.Decoder
	routeDecoders  [2]dissect.Decoder
	checks         []*check
	checking       int // how many of checks the current event has taken
	judged         Judged
	joining        joining
	scratch        []byte
	spareExchanges []*exchange
	spareQueues    [][]queuedEvent
}

// A tally is a RuleResult in the making.
type tally struct{ Checked, Failed, Unknown int }

// tallies is indexed by Rule.index.
type tallies [maxRules]tally

// rulesFor returns the rules of a trigger that concern a subject with these features.
func (l *lane) rulesFor(on trigger, has feature) []*Rule {
	selected := &l.selections[bits.TrailingZeros32(uint32(on))]
	if selected.rules == nil || selected.features != has {
		l.selectRules(selected, on, has)
	}
	return selected.rules
}

// A selection is the latest result of rulesFor for one trigger.
type selection struct {
	features feature
	rules    []*Rule
	all      map[feature][]*Rule
}

func (l *lane) selectRules(selected *selection, on trigger, has feature) {
	rules, known := selected.all[has]
	if !known {
		rules = slices.DeleteFunc(slices.Clone(l.rules), func(r *Rule) bool {
			return r.on&on == 0 || r.about&^has != 0 || r.strictOnly && !l.options.Strict
		})
		if selected.all == nil {
			selected.all = map[feature][]*Rule{}
		}
		selected.all[has] = rules
	}
	selected.features, selected.rules = has, rules
}

// handle applies an event to its session. id is that of a Message.
func (l *lane) handle(s *Session, event *reassembly.Event, id MessageID) {
	l.checking = 0
	// An answer may lie in a gap, so no wait ends at one. Nor does the end of
	// the capture show that time passed on the connection.
	if event.Kind != reassembly.Gap && event.Kind != reassembly.Ended {
		s.advance(instantOf(event.Time))
	}
	from := &s.speakers[event.From]
	switch event.Kind {
	case reassembly.Message:
		l.handleMessage(s, from, event, id)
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
		l.retire(s)
	case reassembly.Quiet:
	}
	l.sendLateFindings()
}

func (l *lane) handleMessage(s *Session, from *speaker, event *reassembly.Event, id MessageID) {
	s.begin()
	l.sendLateFindings()
	m := l.decoder.Decode(event.Data)
	if !isStartTLS(m) {
		l.judgedMessages++
	}
	judged := &l.judged
	judged.Findings, judged.Answers, judged.LSPs = judged.Findings[:0], judged.Answers[:0], judged.LSPs[:0]

	s.receive(from, m, markOf(event, id), event.Offset)
	s.recount()

	if len(l.unsent) > 0 {
		l.takeFindingsOf(id)
	}
	if l.options.OnMessage != nil {
		judged.ID, judged.Event, judged.Session, judged.Message = id, event, s, m
		l.options.OnMessage(judged)
	}
}

// takeFindingsOf moves the findings about a message from unsent to its Judged.
func (l *lane) takeFindingsOf(id MessageID) {
	l.unsent = slices.DeleteFunc(l.unsent, func(f *Finding) bool {
		if f.Message == id {
			l.judged.Findings = append(l.judged.Findings, f)
		}
		return f.Message == id
	})
}

func (l *lane) sendLateFindings() {
	if len(l.unsent) == 0 {
		return
	}
	if l.options.OnFinding != nil {
		for _, finding := range l.unsent {
			l.options.OnFinding(finding)
		}
	}
	clear(l.unsent)
	l.unsent = l.unsent[:0]
}
