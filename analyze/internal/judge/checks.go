package judge

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Checks say on which facts a rule is judged, and how.
type Checks []func(*Engine, *Rule)

// On returns a check of every fact of one type. A fact that does not occur costs nothing.
func On[F any, P track.Fact[F]](judge func(*Verdict, P)) Checks {
	return Checks{func(e *Engine, rule *Rule) {
		d := track.Note[dispatcher[F, P]](&e.dispatchers)
		if d.engine == nil {
			d.engine = e
			track.TopicOf[F](e.bus).Listen(d.dispatch)
		}
		d.checks = append(d.checks, check[P]{rule, e.tallyOf(rule), judge})
	}}
}

// Among counts each fact of a type as a time that the rule was decided. It suits a
// rule whose own fact occurs only when something is wrong.
func Among[F any]() Checks {
	return Checks{func(e *Engine, rule *Rule) {
		tally := e.tallyOf(rule)
		tally.among = append(tally.among, &track.TopicOf[F](e.bus).Published)
	}}
}

// And joins checks.
func (c Checks) And(more ...Checks) Checks { return slices.Concat(c, slices.Concat(more...)) }

type check[P any] struct {
	rule  *Rule // nil for an observer
	tally *score
	judge func(*Verdict, P)
}

// A dispatcher runs the checks of one type of fact.
type dispatcher[F any, P track.Fact[F]] struct {
	engine *Engine
	checks []check[P]
}

func (d *dispatcher[F, P]) dispatch(fact *F) {
	v := d.engine.verdictOn(P(fact).Origin())
	for i := range d.checks {
		c := &d.checks[i]
		if v.outcome.Blamed && c.rule != nil && c.rule.Secondary {
			return // and so are the rest
		}
		v.rule, v.tally = c.rule, c.tally
		c.judge(v, fact)
	}
}
