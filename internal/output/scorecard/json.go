package scorecard

import (
	"encoding/json"
	"io"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// schemaVersion rises only when a field changes its meaning or goes. docs/test.schema.json describes them.
const schemaVersion = 1

type jsonReport struct {
	SchemaVersion int                `json:"schema_version"`
	Verdict       trial.Verdict      `json:"verdict"`
	Summary       jsonSummary        `json:"summary"`
	Tool          jsonTool           `json:"tool"`
	Device        jsonDevice         `json:"device"`
	Started       string             `json:"started"`
	Seconds       float64            `json:"seconds"`
	Capture       present.JSONText   `json:"capture,omitempty"`
	Cases         []jsonCase         `json:"cases"`
	Remarks       []present.JSONText `json:"remarks"`
}

type jsonSummary struct {
	Cases            int `json:"cases"`
	Passed           int `json:"passed"`
	Failed           int `json:"failed"`
	ExpectedFailures int `json:"expected_failures"`
	Inconclusive     int `json:"inconclusive"`
	Skipped          int `json:"skipped"`
}

type jsonTool struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

type jsonDevice struct {
	Role    analyze.Role     `json:"role"`
	Address present.JSONText `json:"address"`
	Name    string           `json:"name,omitempty"`
}

type jsonCase struct {
	Case           string                  `json:"case"`
	Title          string                  `json:"title"`
	Status         trial.Status            `json:"status"`
	Rule           analyze.RuleID          `json:"rule,omitempty"`
	Reason         present.JSONText        `json:"reason,omitempty"`
	Reaction       trial.Reaction          `json:"reaction,omitempty"`
	Seconds        float64                 `json:"seconds"`
	Frames         []int                   `json:"frames"`
	ExpectedErrors []present.JSONErrorCode `json:"expected_errors"`
	ObservedErrors []present.JSONErrorCode `json:"observed_errors"`
	Findings       []present.JSONFinding   `json:"findings"`
	OtherFindings  []present.JSONFinding   `json:"other_findings"`
	Ladder         []jsonStep              `json:"ladder"`
}

type jsonStep struct {
	Frame   int              `json:"frame"`
	Time    string           `json:"time"`
	From    string           `json:"from"`
	Type    string           `json:"type,omitempty"`
	Summary present.JSONText `json:"summary,omitempty"`
	Event   present.JSONText `json:"event,omitempty"`
	Purpose trial.Purpose    `json:"purpose,omitempty"`
}

func writeJSON(out io.Writer, r *Report) error {
	result := r.Result
	report := jsonReport{
		SchemaVersion: schemaVersion, Verdict: result.Verdict(),
		Summary: jsonSummary{
			Cases: len(result.Outcomes), Passed: result.Count(trial.Passed), Failed: result.Count(trial.Failed),
			ExpectedFailures: result.Count(trial.ExpectedFailure), Inconclusive: result.Count(trial.Inconclusive), Skipped: result.Count(trial.Skipped),
		},
		Tool:    jsonTool{"pcepdump", r.Version},
		Device:  jsonDevice{result.Device, present.JSONText(result.Address), r.deviceName()},
		Started: present.Timestamp(result.Started), Seconds: seconds(result.Took), Capture: present.JSONText(r.Capture),
		Cases: []jsonCase{}, Remarks: []present.JSONText{},
	}
	for _, o := range result.Outcomes {
		report.Cases = append(report.Cases, r.jsonCase(o))
	}
	for _, remark := range result.Remarks {
		report.Remarks = append(report.Remarks, present.JSONText(remark))
	}
	return jsonEncoder(out).Encode(report)
}

func jsonEncoder(out io.Writer) *json.Encoder {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder
}

func seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }

// deviceName allows for a port in the address.
func (r *Report) deviceName() string {
	if end, err := netip.ParseAddrPort(r.Result.Address); err == nil {
		return r.Names.Of(end.Addr())
	}
	address, _ := netip.ParseAddr(r.Result.Address)
	return r.Names.Of(address)
}

func (r *Report) jsonCase(o *trial.Outcome) jsonCase {
	c := jsonCase{
		Case: o.Case.Name, Title: o.Case.Title, Status: o.Status, Rule: o.Case.Breaks,
		Reason: present.JSONText(o.Reason), Reaction: o.Reaction, Seconds: seconds(o.Took), Frames: append([]int{}, o.Frames...),
		ExpectedErrors: present.ErrorCodesJSON(o.Expected), ObservedErrors: present.ErrorCodesJSON(o.Observed),
		Findings: r.jsonFindings(o.Findings), OtherFindings: r.jsonFindings(o.Aside), Ladder: []jsonStep{},
	}
	for _, step := range o.Ladder {
		c.Ladder = append(c.Ladder, newJSONStep(step))
	}
	return c
}

func (r *Report) jsonFindings(findings []*analyze.Finding) []present.JSONFinding {
	list := make([]present.JSONFinding, len(findings))
	for i, f := range findings {
		list[i] = present.NamedFindingJSON(f, r.files(), r.Names)
	}
	return list
}

func newJSONStep(step trial.Step) jsonStep {
	s := jsonStep{Frame: step.Frame, Time: present.Timestamp(step.Time), From: "tester", Event: present.JSONText(step.Event), Purpose: step.Purpose}
	if step.FromDevice {
		s.From = "device"
	}
	if step.Message != nil {
		s.Type, s.Summary = step.Message.Type.String(), present.JSONText(summaryOf(step))
	}
	return s
}
