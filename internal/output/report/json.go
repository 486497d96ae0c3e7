package report

import (
	"bufio"
	"math/bits"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// schemaVersion changes only if a field changes its meaning or goes. Adding one
// needs only an entry in docs/report.schema.json.
const schemaVersion = 1

type jsonTool struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

type jsonSummary struct {
	Packets   int `json:"packets"`
	Messages  int `json:"messages"`
	Errors    int `json:"errors"`
	Warnings  int `json:"warnings"`
	Notes     int `json:"notes"`
	Failing   int `json:"failing"`
	Waived    int `json:"waived"`
	OtherSide int `json:"other_side"`
	Known     int `json:"known"`
	Dropped   int `json:"dropped"`
	Gaps      int `json:"gaps"`
	Snapped   int `json:"snapped"`

	LSPsDown       int `json:"lsps_down"`
	LSPsRefused    int `json:"lsps_refused"`
	LSPsNoPath     int `json:"lsps_no_path"`
	LSPsUnanswered int `json:"lsps_unanswered"`
}

type jsonSettings struct {
	Profile      analyze.Profile                     `json:"profile"`
	Strict       bool                                `json:"strict"`
	FailOn       string                              `json:"fail_on"`
	Judge        string                              `json:"judge,omitempty"`
	Require      []present.JSONText                  `json:"require"`
	Severities   map[analyze.RuleID]analyze.Severity `json:"severities,omitempty"`
	MaxWorking   int                                 `json:"max_working,omitempty"`
	SRLGFlagBit  *int                                `json:"srlg_flag_bit,omitempty"`
	AnswerWindow float64                             `json:"answer_window_seconds"`
	Grace        float64                             `json:"grace_seconds"`
}

// A jsonFinding is a finding with what the policy makes of it.
type jsonFinding struct {
	present.JSONFinding
	Standing gate.Standing `json:"standing,omitempty"`
	Router   netip.Addr    `json:"router"`
	// OtherLSPs is absent, not empty, where they were not noted.
	OtherLSPs []jsonOtherLSP     `json:"other_lsps,omitzero"`
	Baseline  string             `json:"baseline,omitempty"`
	NewLSPs   []present.JSONText `json:"new_lsps,omitempty"`
}

type jsonOtherLSP struct {
	PLSPID dissect.PLSPID   `json:"plsp_id"`
	Name   present.JSONText `json:"name"`
}

type jsonWaiver struct {
	present.JSONWaiver
	Expires string `json:"expires,omitempty"`
}

type jsonRule struct {
	Rule      analyze.RuleID `json:"rule"`
	Status    analyze.Status `json:"status"`
	Checked   int            `json:"checked"`
	Failed    int            `json:"failed"`
	Unknown   int            `json:"unknown"`
	Reference string         `json:"reference"`
}

func writeJSON(out *bufio.Writer, r *Report) error {
	s := &jsonStream{out: out}
	s.object("", func() {
		s.value("schema_version", schemaVersion)
		s.value("verdict", r.Outcome.Verdict)
		streamList(s, "reasons", r.Outcome.Reasons, newJSONText)
		s.value("summary", r.jsonSummary())
		s.value("tool", jsonTool{"pcepdump", r.Version})
		streamList(s, "files", r.Stats.Files, newJSONText)
		s.value("settings", r.jsonSettings())
		s.list("sessions", func() {
			for _, session := range r.Result.Sessions {
				streamSession(s, session, r.Names)
			}
		})
		streamList(s, "findings", r.Result.Findings, r.jsonFinding)
		r.streamBaseline(s)
		streamList(s, "rules", r.Result.Rules, func(result analyze.RuleResult) jsonRule {
			return jsonRule{result.Rule.ID, result.Status, result.Checked, result.Failed, result.Unknown, result.Rule.Citation.String()}
		})
		streamList(s, "unmet_requirements", r.Outcome.Unmet, func(result analyze.RuleResult) analyze.RuleID { return result.Rule.ID })
		streamList(s, "unused_waivers", r.Outcome.UnusedWaivers, newJSONWaiver)
		streamList(s, "expired_waivers", r.Outcome.ExpiredWaivers, newJSONWaiver)
		streamList(s, "remarks", r.remarksByAddress(), newJSONText)
	})
	return s.err
}

func (r *Report) jsonFinding(f *analyze.Finding) jsonFinding {
	novelty, _ := r.Outcome.Baseline.Of(f)
	finding := jsonFinding{
		JSONFinding: present.NamedFindingJSON(f, r.Stats.Files, r.Names), Standing: r.Outcome.Standing(f), Router: gate.RouterOf(f),
		Baseline: r.baselineState(f, "new", "known"), NewLSPs: convert(novelty.NewLSPs, newJSONText),
	}
	if f.Count > 1 && gate.NamesAllLSPs(f) {
		finding.OtherLSPs = convert(f.OtherLSPs, func(lsp analyze.LSPRef) jsonOtherLSP { return jsonOtherLSP{lsp.PLSPID, present.JSONText(lsp.Name)} })
	}
	return finding
}

func newJSONText(text string) present.JSONText { return present.JSONText(text) }

func newJSONWaiver(w gate.Waiver) jsonWaiver {
	waiver := jsonWaiver{JSONWaiver: present.WaiverJSON(w.Waiver)}
	if !w.Expires.IsZero() {
		waiver.Expires = w.Expires.Format(time.DateOnly)
	}
	return waiver
}

func (r *Report) jsonSummary() jsonSummary {
	counts, lsps := r.Outcome.Counts, r.health()
	return jsonSummary{
		Packets: r.Stats.Packets, Messages: r.Result.Messages,
		Errors: counts.Errors, Warnings: counts.Warnings, Notes: counts.Notes,
		Failing: counts.Failing, Waived: counts.Waived, OtherSide: counts.OtherSide, Known: counts.Known,
		Dropped: r.Stats.Dropped, Gaps: r.Stats.Gaps, Snapped: r.Stats.Snapped,
		LSPsDown: lsps.Down, LSPsRefused: lsps.Refused, LSPsNoPath: lsps.NoPath, LSPsUnanswered: lsps.Unanswered,
	}
}

func (r *Report) jsonSettings() jsonSettings {
	policy := r.Outcome.Policy
	settings := jsonSettings{
		Profile:      r.Options.Profile,
		Strict:       r.Options.Strict,
		FailOn:       policy.FailOn.String(),
		Judge:        policy.Judge.String(),
		Require:      convert(policy.Require, newJSONText),
		Severities:   r.Options.Severities,
		MaxWorking:   r.Options.MaxWorking,
		AnswerWindow: r.Options.AnswerWindow.Seconds(),
		Grace:        r.Options.Grace.Seconds(),
	}
	if r.Options.SRLGFlag != 0 {
		settings.SRLGFlagBit = new(bits.LeadingZeros32(r.Options.SRLGFlag))
	}
	return settings
}
