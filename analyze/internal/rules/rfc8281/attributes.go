package rfc8281

import (
	"cmp"
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var attributesDiffer = &judge.Rule{
	ID: "initiate-attributes-differ", Section: "5.3", Level: judge.Must, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "An LSP is reported without the bandwidth, priorities or affinities that were asked for",
	Meaning: "The PCC must use the attributes of an instantiation or an update, and show them in its report. " +
		"The report that answers it is compared, if the LSP is up by then and no error code declines the request. " +
		"A later report within the answer window (--answer-window) may put an update right.",
	Why:        "The PCE counts on a reservation that may not exist.",
	UsualCause: "The PCC applies a template of its own, or leaves attributes out of its reports.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Confirmed) {
		x := r.Answers
		if x.Attributes == (track.Attributes{}) || !track.IsUp(r.LSP.State) || r.LSP.Remove || x.HasSuccessor() ||
			x.Kind == track.Update && (x.Returns || !r.LSP.Delegate) || declines(r.Reported) {
			return
		}
		differences := attributeDifferences(x.Attributes, r.LSPEntry)
		if !v.Breaks(len(differences) > 0) {
			return
		}
		answer := attributeAnswer{x.Attributes, differences, r.Label, x.Mark}
		if x.Kind != track.Update {
			answer.blame(v)
			return
		}
		// The first answer may be of the old path, while the new one is signalled.
		pending, s, stamp := track.Note[attributeAnswer](&r.Known.Notes), r.Session, x.Stamp
		*pending = answer
		v.AtOrEnd(s.Now.Add(v.AnswerWindow), func(v *judge.Verdict, _ bool) {
			if pending.request == answer.request && v.Knows(s.NoGapSince(stamp)) {
				answer.blame(v)
			}
		})
	}).And(
		judge.On(func(_ *judge.Verdict, r *track.Reported) {
			if pending := pendingAttributes(r.Known); pending != nil && !r.LSP.Remove && (declines(r) || len(attributeDifferences(pending.asked, r.LSPEntry)) == 0) {
				*pending = attributeAnswer{}
			}
		}),
		judge.On(func(_ *judge.Verdict, u *track.UpdateRequested) {
			if pending := pendingAttributes(u.Known); pending != nil {
				*pending = attributeAnswer{}
			}
		}),
	),
}

func declines(r *track.Reported) bool {
	return dissect.FindTLV[*dissect.LSPErrorCode](r.LSP.TLVs) != nil
}

// An attributeAnswer is a report whose attributes are not those of its request.
type attributeAnswer struct {
	asked       track.Attributes
	differences []attributeDifference
	label       track.Label
	request     track.Mark
}

// pendingAttributes returns the one that a later report of the LSP may still put right, or nil.
func pendingAttributes(l *track.LSP) *attributeAnswer {
	if l != nil {
		if pending := track.Noted[attributeAnswer](&l.Notes); pending != nil && len(pending.differences) > 0 {
			return pending
		}
	}
	return nil
}

func (a *attributeAnswer) blame(v *judge.Verdict) {
	for _, d := range a.differences {
		v.Cause(d.attribute)
		if d.reported == "" {
			v.Blame(judge.WholeMessage, "The PCC reports %s without the %s that the PCE asked for (%s).", a.label, d.attribute, d.asked).Beside("Request", a.request)
		} else {
			v.Blame(d.at, "The PCC reports %s with %s %s; the request was for %s.", a.label, d.attribute, d.reported, d.asked).Beside("Request", a.request)
		}
	}
}

// An attributeDifference has no reported value if the report leaves the attribute out.
type attributeDifference struct {
	attribute, asked, reported string
	at                         dissect.Span
}

func attributeDifferences(asked track.Attributes, report *dissect.LSPEntry) (found []attributeDifference) {
	if asked.Bandwidth > 0 && !reflects(report.Intended.Bandwidth, asked.Bandwidth) && !reflects(report.Actual.Bandwidth, asked.Bandwidth) {
		d := attributeDifference{attribute: "bandwidth", asked: phrase.Bandwidth(asked.Bandwidth)}
		if shown := cmp.Or(report.Intended.Bandwidth, report.Actual.Bandwidth); shown != nil {
			d.reported, d.at = phrase.Bandwidth(shown.BytesPerSecond), shown.Span
		}
		found = append(found, d)
	}
	if !asked.HasLSPA {
		return found
	}
	lspa := cmp.Or(report.Intended.LSPA, report.Actual.LSPA)
	if lspa == nil {
		return append(found, attributeDifference{attribute: "priorities and affinities", asked: "an LSPA object"})
	}
	if lspa.SetupPriority != asked.SetupPriority || lspa.HoldingPriority != asked.HoldingPriority {
		const both = "%d and %d"
		found = append(found, attributeDifference{
			"setup and holding priorities", fmt.Sprintf(both, asked.SetupPriority, asked.HoldingPriority), fmt.Sprintf(both, lspa.SetupPriority, lspa.HoldingPriority), lspa.Span,
		})
	}
	if lspa.ExcludeAny != asked.ExcludeAny || lspa.IncludeAny != asked.IncludeAny || lspa.IncludeAll != asked.IncludeAll {
		const masks = "exclude-any %#x, include-any %#x, include-all %#x"
		found = append(found, attributeDifference{
			"affinities", fmt.Sprintf(masks, asked.ExcludeAny, asked.IncludeAny, asked.IncludeAll), fmt.Sprintf(masks, lspa.ExcludeAny, lspa.IncludeAny, lspa.IncludeAll), lspa.Span,
		})
	}
	return found
}

// reflects allows for a PCC that keeps bandwidth in whole kilobits, or rounds it.
func reflects(reported *dissect.Bandwidth, asked float32) bool {
	const kilobit = 125
	tolerance := max(kilobit, asked/100)
	return reported != nil && reported.BytesPerSecond >= asked-tolerance && reported.BytesPerSecond <= asked+tolerance
}
