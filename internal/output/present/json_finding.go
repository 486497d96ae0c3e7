package present

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
)

// A JSONFinding marshals as a finding, alike in a report and in a dump.
type JSONFinding struct {
	Rule            analyze.RuleID   `json:"rule"`
	Severity        analyze.Severity `json:"severity"`
	Session         int              `json:"session"`
	Offender        analyze.Role     `json:"offender"`
	OffenderAddress netip.AddrPort   `json:"offender_address"`
	OffenderName    string           `json:"offender_name,omitempty"`
	File            JSONText         `json:"file"`
	Frame           int              `json:"frame"`
	Line            int              `json:"line,omitempty"`
	Time            string           `json:"time,omitempty"`
	*jsonSpan
	RelatedFrames  []int           `json:"related_frames"`
	Count          int             `json:"count"`
	Message        JSONText        `json:"message"`
	Reference      string          `json:"reference"`
	ExpectedErrors []JSONErrorCode `json:"expected_errors"`
	ObservedErrors []JSONErrorCode `json:"observed_errors"`
	PLSPID         dissect.PLSPID  `json:"plsp_id,omitempty"`
	LSPName        JSONText        `json:"lsp_name,omitempty"`
	JSONSteering
	Evidence []jsonEvidence `json:"evidence"`
	Waiver   *JSONWaiver    `json:"waiver,omitempty"`
}

type jsonSpan struct {
	Offset int `json:"offset"`
	Length int `json:"length"`
}

// A JSONErrorCode marshals as a PCErr code.
type JSONErrorCode struct {
	Type  int `json:"type"`
	Value int `json:"value"`
}

type jsonEvidence struct {
	Label string   `json:"label"`
	File  JSONText `json:"file,omitempty"`
	Frame int      `json:"frame,omitempty"`
	Line  int      `json:"line,omitempty"`
	Time  string   `json:"time,omitempty"`
	*jsonSpan
	Message JSONText `json:"message"`
}

// A JSONWaiver marshals as what a waiver covers, and why.
type JSONWaiver struct {
	Rule   analyze.RuleID `json:"rule"`
	Reason JSONText       `json:"reason"`
	Peer   string         `json:"peer,omitempty"`
	LSP    JSONText       `json:"lsp,omitempty"`
}

// FindingJSON returns a finding in its JSON form. Files names the inputs.
func FindingJSON(f *analyze.Finding, files []string) JSONFinding {
	finding := JSONFinding{
		Rule:            f.Rule.ID,
		Severity:        f.Severity,
		Session:         f.Session.ID(),
		Offender:        f.OffenderRole(),
		OffenderAddress: f.Session.Address(f.Offender),
		File:            JSONText(FileName(f.Frame, files)),
		Frame:           f.Frame.Number,
		Line:            Line(f.Frame),
		Time:            Timestamp(f.Time),
		jsonSpan:        newJSONSpan(f.Span),
		RelatedFrames:   []int{},
		Count:           f.Count,
		Message:         JSONText(f.Text),
		Reference:       f.Citation.String(),
		ExpectedErrors:  ErrorCodesJSON(f.Expected),
		ObservedErrors:  ErrorCodesJSON(f.Observed),
		PLSPID:          f.PLSPID,
		LSPName:         JSONText(f.LSPName),
		JSONSteering:    SteeringJSON(f.Steering),
		Evidence:        make([]jsonEvidence, len(f.Evidence)),
	}
	for i, e := range f.Evidence {
		finding.Evidence[i] = jsonEvidence{
			Label: e.Label, Frame: e.Frame.Number, Line: Line(e.Frame), Time: Timestamp(e.Time), jsonSpan: newJSONSpan(e.Span), Message: JSONText(e.Text),
		}
		if e.Frame.Number == 0 {
			continue
		}
		finding.Evidence[i].File = JSONText(FileName(e.Frame, files))
		if e.Frame != f.Frame && !slices.Contains(finding.RelatedFrames, e.Frame.Number) {
			finding.RelatedFrames = append(finding.RelatedFrames, e.Frame.Number)
		}
	}
	if f.Waiver != nil {
		finding.Waiver = new(WaiverJSON(*f.Waiver))
	}
	return finding
}

// NamedFindingJSON is FindingJSON with names beside the addresses. Its sentences stay as they are.
func NamedFindingJSON(f *analyze.Finding, files []string, known *names.Names) JSONFinding {
	finding := FindingJSON(f, files)
	finding.OffenderName, finding.EndpointName = known.Of(f.Session.Address(f.Offender).Addr()), known.Of(finding.Endpoint)
	return finding
}

func newJSONSpan(span dissect.Span) *jsonSpan {
	if span == (dissect.Span{}) {
		return nil
	}
	return &jsonSpan{span.Offset, span.Length}
}

// ErrorCodesJSON returns codes in their JSON form.
func ErrorCodesJSON(codes []dissect.ErrorCode) []JSONErrorCode {
	list := make([]JSONErrorCode, len(codes)) // never nil, so it marshals as a list
	for i, code := range codes {
		list[i] = JSONErrorCode{int(code.Type), int(code.Value)}
	}
	return list
}

// WaiverJSON returns a waiver in its JSON form.
func WaiverJSON(w analyze.Waiver) JSONWaiver {
	waiver := JSONWaiver{Rule: w.Rule, Reason: JSONText(w.Reason), LSP: JSONText(w.LSP)}
	if w.Peer.IsValid() {
		waiver.Peer = w.Peer.String()
	}
	return waiver
}
