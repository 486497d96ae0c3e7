package report

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
)

// A JSONFinding marshals as one element of a JSON report's "findings".
type JSONFinding struct {
	Rule            analyze.RuleID   `json:"rule"`
	Severity        analyze.Severity `json:"severity"`
	Session         int              `json:"session"`
	Offender        analyze.Role     `json:"offender"`
	OffenderAddress string           `json:"offender_address"`
	File            jsonText         `json:"file"`
	Frame           int              `json:"frame"`
	Time            string           `json:"time,omitempty"`
	*jsonSpan
	RelatedFrames  []int           `json:"related_frames"`
	Count          int             `json:"count"`
	Message        jsonText        `json:"message"`
	Reference      string          `json:"reference"`
	ExpectedErrors []jsonErrorCode `json:"expected_errors"`
	ObservedErrors []jsonErrorCode `json:"observed_errors"`
	PLSPID         dissect.PLSPID  `json:"plsp_id,omitempty"`
	LSPName        jsonText        `json:"lsp_name,omitempty"`
	Evidence       []jsonEvidence  `json:"evidence"`
	Waiver         *jsonWaiver     `json:"waiver,omitempty"`
	// Standing is set only in a report, as it needs a policy.
	Standing gate.Standing `json:"standing,omitempty"`
}

type jsonSpan struct {
	Offset int `json:"offset"`
	Length int `json:"length"`
}

type jsonErrorCode struct {
	Type  int `json:"type"`
	Value int `json:"value"`
}

type jsonEvidence struct {
	Label string   `json:"label"`
	File  jsonText `json:"file,omitempty"`
	Frame int      `json:"frame,omitempty"`
	Time  string   `json:"time,omitempty"`
	*jsonSpan
	Message jsonText `json:"message"`
}

type jsonWaiver struct {
	Rule    analyze.RuleID `json:"rule"`
	Reason  jsonText       `json:"reason"`
	Peer    string         `json:"peer,omitempty"`
	LSP     jsonText       `json:"lsp,omitempty"`
	Expires string         `json:"expires,omitempty"`
}

// FindingJSON returns a finding in its JSON form. Files names the inputs.
func FindingJSON(f *analyze.Finding, files []string) JSONFinding {
	finding := JSONFinding{
		Rule:            f.Rule.ID,
		Severity:        f.Severity,
		Session:         f.Session.ID(),
		Offender:        f.Session.Role(f.Offender),
		OffenderAddress: f.Session.Address(f.Offender).String(),
		File:            jsonText(fileName(f.Frame, files)),
		Frame:           f.Frame.Number,
		Time:            jsonTime(f.Time),
		jsonSpan:        newJSONSpan(f.Span),
		RelatedFrames:   []int{},
		Count:           f.Count,
		Message:         jsonText(f.Text),
		Reference:       f.Citation.String(),
		ExpectedErrors:  jsonErrorCodes(f.Expected),
		ObservedErrors:  jsonErrorCodes(f.Observed),
		PLSPID:          f.PLSPID,
		LSPName:         jsonText(f.LSPName),
		Evidence:        make([]jsonEvidence, len(f.Evidence)),
	}
	for i, e := range f.Evidence {
		finding.Evidence[i] = jsonEvidence{
			Label: e.Label, Frame: e.Frame.Number, Time: jsonTime(e.Time), jsonSpan: newJSONSpan(e.Span), Message: jsonText(e.Text),
		}
		if e.Frame.Number == 0 {
			continue
		}
		finding.Evidence[i].File = jsonText(fileName(e.Frame, files))
		if e.Frame != f.Frame && !slices.Contains(finding.RelatedFrames, e.Frame.Number) {
			finding.RelatedFrames = append(finding.RelatedFrames, e.Frame.Number)
		}
	}
	if f.Waiver != nil {
		finding.Waiver = new(newJSONWaiver(gate.Waiver{Waiver: *f.Waiver}))
	}
	return finding
}

func jsonTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return timestamp(t)
}

func newJSONSpan(span dissect.Span) *jsonSpan {
	if span == (dissect.Span{}) {
		return nil
	}
	return &jsonSpan{span.Offset, span.Length}
}

func jsonErrorCodes(codes []dissect.ErrorCode) []jsonErrorCode {
	return convert(codes, func(code dissect.ErrorCode) jsonErrorCode { return jsonErrorCode{int(code.Type), int(code.Value)} })
}

func newJSONWaiver(w gate.Waiver) jsonWaiver {
	waiver := jsonWaiver{Rule: w.Rule, Reason: jsonText(w.Reason), LSP: jsonText(w.LSP)}
	if w.Peer.IsValid() {
		waiver.Peer = w.Peer.String()
	}
	if !w.Expires.IsZero() {
		waiver.Expires = w.Expires.Format(time.DateOnly)
	}
	return waiver
}

// convert maps a slice. The result is never nil, so it marshals as a list.
func convert[From, To any](items []From, each func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = each(item)
	}
	return converted
}
