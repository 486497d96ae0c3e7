package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/connection"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/multipath"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/recvsrlg"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc5440"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc7470"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8231"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8232"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8253"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8281"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8306"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8408"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8623"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8664"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8697"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8745"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc8800"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9059"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9603"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9604"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9752"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9753"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9862"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9863"
	"github.com/pcepdump/pcepdump/analyze/internal/rules/rfc9933"
)

// rulebook lists the documents. Rules about the same fact are judged in this order.
var rulebook = judge.NewRulebook(
	rfc5440.Document,
	rfc7470.Document,
	rfc9752.Document,
	rfc8231.Document,
	rfc8232.Document,
	rfc8253.Document,
	rfc8281.Document,
	rfc8306.Document,
	rfc8408.Document,
	rfc8623.Document,
	rfc8664.Document,
	rfc9603.Document,
	rfc9933.Document,
	rfc9753.Document,
	rfc8697.Document,
	rfc8745.Document,
	rfc8800.Document,
	rfc9604.Document,
	multipath.Document,
	rfc9862.Document,
	rfc9863.Document,
	rfc9059.Document,
	recvsrlg.Document,
	connection.TCP,
	connection.Sessions,
)

// rules is in the order of the rulebook.
var rules = describe(rulebook)

var rulesByCitation = slices.SortedStableFunc(slices.Values(rules), func(a, b *Rule) int { return a.Citation.compare(b.Citation) })

func describe(book *judge.Rulebook) (described []*Rule) {
	for _, r := range book.Rules {
		described = append(described, &Rule{
			ID: RuleID(r.ID), Citation: Citation(r.Citation()), Level: Level(r.Level), Severity: Severity(r.Severity), Errors: r.Owes,
			Summary: r.Summary, Meaning: r.Meaning, Why: r.Why, UsualCause: r.UsualCause, source: r,
		})
	}
	return described
}

// ruleOf returns nil for nil.
func ruleOf(r *judge.Rule) *Rule {
	if r == nil {
		return nil
	}
	return rules[r.Index()]
}
