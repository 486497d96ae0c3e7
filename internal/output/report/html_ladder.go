package report

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/page"
	"github.com/pcepdump/pcepdump/internal/readable"
)

var sides = map[analyze.Role]page.Side{analyze.PCC: page.Left, analyze.PCE: page.Right}

// ladder returns the exchange around a finding, with times from it.
func (e *excerpts) ladder(f *analyze.Finding, decoder *dissect.Decoder, known *names.Names) page.Ladder {
	info := f.Session.Info()
	l := page.Ladder{
		OfLines: f.Frame.IsLine,
		Left:    page.End{Role: "PCC", Name: known.Show(info.PCC.Address.Addr())},
		Right:   page.End{Role: "PCE", Name: known.Show(info.PCE.Address.Addr())},
	}
	previous := 0
	for _, t := range e.around(f) {
		if m := e.messages[t]; m != nil {
			if skipped := t.nth - previous - 1; previous > 0 && skipped > 0 {
				l.Rungs = append(l.Rungs, page.Rung{Detail: readable.Count(skipped, "other message")})
			}
			previous = t.nth
			message := decoder.Decode(m.data)
			r := newRung(f, m.Place)
			r.From, r.Label, r.Detail = sides[f.Session.Role(m.from)], message.Type.String(), known.In(gist(message, m))
			if m.unattributed {
				r.From = sides[analyze.UnknownRole]
			}
			l.Rungs = append(l.Rungs, r)
		}
		for _, place := range excerptPlaces(f) {
			if place.Message == 0 && e.turns[keyOf(f, place)] == t {
				r := newRung(f, place)
				r.Detail = "TCP segment, no whole message"
				l.Rungs = append(l.Rungs, r)
			}
		}
	}
	return l
}

func newRung(f *analyze.Finding, place analyze.Place) page.Rung {
	r := page.Rung{Frame: place.Frame.Number}
	if present.HasTime(f.Time) {
		r.Offset = offsetPhrase(place.Time.Sub(f.Time))
	}
	if keyOf(f, place) == keyOf(f, f.Place) {
		r.Own, r.Tag = true, "Finding"
		return r
	}
	for _, evidence := range f.Evidence {
		if keyOf(f, place) == keyOf(f, evidence.Place) {
			r.Tag = evidence.Label
			break
		}
	}
	return r
}

func offsetPhrase(d time.Duration) string {
	switch {
	case d == 0:
		return ""
	case d.Abs() < time.Millisecond:
		return fmt.Sprintf("%+d µs", d.Microseconds())
	case d.Abs() < time.Second:
		return fmt.Sprintf("%+d ms", d.Milliseconds())
	default:
		return fmt.Sprintf("%+.1f s", d.Seconds())
	}
}

// gist says in a few words what a message is about.
func gist(message *dissect.Message, m *recordedMessage) string {
	var parts []string
	if refusal := dissect.FindObject[*dissect.Error](message.Objects); refusal != nil {
		parts = append(parts, refusal.Code.String()+" ("+refusal.Code.Name()+")")
	}
	if closing := dissect.FindObject[*dissect.Close](message.Objects); closing != nil {
		parts = append(parts, closing.Reason.String())
	}
	lsp := dissect.FindObject[*dissect.LSP](message.Objects)
	switch {
	case len(m.lspName) > 0:
		parts = append(parts, strconv.QuoteToGraphic(readable.Shorten(string(m.lspName), 32)))
	case lsp != nil && lsp.PLSPID != 0:
		parts = append(parts, fmt.Sprintf("PLSP-ID %d", lsp.PLSPID))
	case lsp != nil && len(message.Reports) > 0:
		parts = append(parts, "end of sync")
	}
	if len(m.steering) > 0 {
		parts = append(parts, string(m.steering))
	}
	if m.lsps > 1 {
		parts = append(parts, readable.Count(m.lsps-1, "more LSP"))
	}
	if srp := dissect.FindObject[*dissect.SRP](message.Objects); srp != nil && srp.ID != 0 {
		parts = append(parts, fmt.Sprint("SRP-ID ", srp.ID))
	}
	if rp := dissect.FindObject[*dissect.RP](message.Objects); rp != nil {
		parts = append(parts, fmt.Sprint("request ", rp.RequestID))
	}
	return strings.Join(parts, ", ")
}
