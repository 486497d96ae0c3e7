package report

import (
	"fmt"
	"net/netip"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// How many fixed faults a format lists, and as many untested ones.
const (
	fewGone  = 10
	manyGone = 200
)

// A baselineSummary is the comparison with the baseline in words that are safe to print.
type baselineSummary struct {
	Tally string
	// Lists has the fixed faults and the untested ones, if there are any.
	Lists []goneList
}

type goneList struct {
	Title string
	Lines []string
}

// baseline returns nil if there is none.
func (r *Report) baseline(limit int) *baselineSummary {
	c := r.Outcome.Baseline
	if c == nil {
		return nil
	}
	summary := &baselineSummary{Tally: fmt.Sprintf("%d new, %d known, %d fixed", c.New, c.Known, len(c.Fixed))}
	if len(c.Fixed) > 0 {
		summary.Lists = append(summary.Lists, goneList{"Fixed since the baseline", linesOf(c.Fixed, limit, r.faultPhrase)})
	}
	if len(c.Untested) > 0 {
		summary.Tally += fmt.Sprintf(", %d not tested again", len(c.Untested))
		summary.Lists = append(summary.Lists, goneList{"In the baseline, and not tested again", linesOf(c.Untested, limit, func(f gate.UntestedFault) string {
			return r.faultPhrase(f.Fault) + ": " + f.Why
		})})
	}
	return summary
}

func linesOf[T any](faults []T, limit int, phrase func(T) string) []string {
	lines := convert(faults[:min(limit, len(faults))], phrase)
	if len(faults) > limit {
		lines = append(lines, fmt.Sprintf("And %d more; --format json lists all", len(faults)-limit))
	}
	return lines
}

// faultPhrase returns `error name-changed by the PCC, router 192.0.2.1, LSP "gold"`.
func (r *Report) faultPhrase(f gate.Fault) string {
	offender := string(f.Offender)
	if f.Offender != analyze.Network {
		offender = strings.ToUpper(offender)
	}
	phrase := fmt.Sprintf("%s %s by the %s, router %s", f.Severity, f.Rule, offender, r.Names.Show(f.Router))
	if f.LSP != "" {
		phrase += ", LSP " + quotedLSP(f.LSP)
	}
	return readable.Printable(phrase)
}

func quotedLSP(name string) string {
	if name == "" {
		return "an LSP without a name"
	}
	return strconv.Quote(readable.Shorten(name, 80))
}

// text returns lines without their indentation, or "" for a nil summary.
func (s *baselineSummary) text() string {
	if s == nil {
		return ""
	}
	text := "Baseline: " + s.Tally + "."
	for _, list := range s.Lists {
		text += "\n" + list.Title + ":\n  " + strings.Join(list.Lines, "\n  ")
	}
	return text
}

// noveltyPhrase says how a finding compares with the baseline, or returns "".
func (r *Report) noveltyPhrase(f *analyze.Finding) string {
	const maxNamed = 5
	novelty, compared := r.Outcome.Baseline.Of(f)
	switch {
	case !compared:
		return ""
	case novelty.Known:
		return "Known: it is in the baseline."
	case novelty.OwnIsKnown:
		return "New: this one is in the baseline, but it also stands for the same fault of " + readable.List(convert(novelty.NewLSPs, quotedLSP), maxNamed) + "."
	}
	return "New: it is not in the baseline."
}

// baselineState returns one of two words, or "" for a finding that was not compared.
func (r *Report) baselineState(f *analyze.Finding, ifNew, ifKnown string) string {
	switch novelty, compared := r.Outcome.Baseline.Of(f); {
	case !compared:
		return ""
	case novelty.Known:
		return ifKnown
	}
	return ifNew
}

type jsonFault struct {
	Rule       present.JSONText `json:"rule"`
	Severity   present.JSONText `json:"severity"`
	Offender   present.JSONText `json:"offender"`
	Router     netip.Addr       `json:"router"`
	RouterName string           `json:"router_name,omitempty"`
	LSPName    present.JSONText `json:"lsp_name,omitempty"`
	Message    present.JSONText `json:"message,omitempty"`
	Reason     string           `json:"reason,omitempty"`
}

// streamBaseline writes nothing if there is none.
func (r *Report) streamBaseline(s *jsonStream) {
	c := r.Outcome.Baseline
	if c == nil {
		return
	}
	s.object("baseline", func() {
		s.value("file", present.JSONText(r.Outcome.Policy.Baseline.Path))
		s.value("new", c.New)
		s.value("known", c.Known)
		streamList(s, "fixed", c.Fixed, func(f gate.Fault) jsonFault { return r.jsonFault(f, "") })
		streamList(s, "untested", c.Untested, func(f gate.UntestedFault) jsonFault { return r.jsonFault(f.Fault, f.Why) })
	})
}

// jsonFault trusts no string, since all come from the baseline's file.
func (r *Report) jsonFault(f gate.Fault, reason string) jsonFault {
	return jsonFault{
		present.JSONText(f.Rule), present.JSONText(f.Severity), present.JSONText(f.Offender),
		f.Router, r.Names.Of(f.Router), present.JSONText(f.LSP), present.JSONText(f.Text), reason,
	}
}
