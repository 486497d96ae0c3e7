package judge

import (
	"reflect"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Checks say on which facts a rule is judged, and how. Each enters itself in the Rulebook.
type Checks []func(*Rulebook, *Rule)

// On returns a check of every fact of one type. A fact that does not occur costs nothing.
func On[F any, P track.Fact[F]](judge func(*Verdict, P)) Checks {
	return Checks{func(book *Rulebook, rule *Rule) {
		topic := reflect.TypeFor[*track.Topic[*F]]()
		d, found := book.dockets[topic].(*docketOf[F, P])
		if !found {
			d = new(docketOf[F, P])
			book.dockets[topic] = d
		}
		d.rules, d.judges = append(d.rules, rule), append(d.judges, judge)
	}}
}

// Among counts each fact of a type as a time that the rule was decided. It suits a
// rule whose own fact occurs only when something is wrong.
func Among[F any]() Checks {
	return Checks{func(_ *Rulebook, rule *Rule) {
		rule.among = append(rule.among, func(b *track.Bus) int { return track.TopicOf[F](b).Published })
	}}
}

// And joins checks.
func (c Checks) And(more ...Checks) Checks { return slices.Concat(c, slices.Concat(more...)) }

func (c Checks) enter(book *Rulebook, rule *Rule) {
	for _, enter := range c {
		enter(book, rule)
	}
}

// A docket is the checks of one type of fact. All engines share it.
type docket interface {
	// open has an engine judge the facts of the docket's own track.Topic.
	open(e *Engine, topic any)
}

type docketOf[F any, P track.Fact[F]] struct {
	rules  []*Rule // nil for an observer
	judges []func(*Verdict, P)
}

type check[P any] struct {
	score *score
	judge func(*Verdict, P)
}

func (d *docketOf[F, P]) open(e *Engine, topic any) {
	primary, secondary := make([]check[P], 0, len(d.rules)), []check[P](nil)
	for i, rule := range d.rules {
		switch c := (check[P]{e.scoreOf(rule), d.judges[i]}); {
		case rule != nil && rule.StrictOnly && !e.options.Strict:
		case rule != nil && rule.Secondary:
			secondary = append(secondary, c)
		default:
			primary = append(primary, c)
		}
	}
	topic.(*track.Topic[*F]).Listen(func(fact *F) {
		v := e.verdictOn(P(fact).Origin())
		for _, c := range primary {
			v.score = c.score
			c.judge(v, fact)
		}
		for _, c := range secondary {
			if v.outcome.Blamed {
				return
			}
			v.score = c.score
			c.judge(v, fact)
		}
	})
}
