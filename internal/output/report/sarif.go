package report

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

func writeSARIF(out *bufio.Writer, r *Report) error {
	s := &jsonStream{out: out}
	s.object("", func() {
		s.value("$schema", sarifSchema)
		s.value("version", "2.1.0")
		s.list("runs", func() {
			s.object("", func() { r.streamSARIFRun(s) })
		})
	})
	return s.err
}

func (r *Report) streamSARIFRun(s *jsonStream) {
	s.object("tool", func() {
		s.object("driver", func() {
			s.value("name", "pcepdump")
			s.value("version", r.Version)
			streamList(s, "rules", r.Result.Rules, newSARIFRule)
		})
	})
	s.value("invocations", []sarifInvocation{r.sarifInvocation()})
	seen := map[string]int{}
	streamList(s, "results", r.Result.Findings, func(f *analyze.Finding) sarifResult {
		identity := fingerprint(f)
		seen[identity]++
		return r.sarifResult(f, fmt.Sprintf("%s:%d", identity, seen[identity]))
	})
	s.object("properties", func() { s.value("verdict", r.Outcome.Verdict) })
}

// fingerprint hashes what stays the same when a test is run again: not the
// frame, the time, the port, the session or the file. It must never change.
func fingerprint(f *analyze.Finding) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%s\x00%s\x00%s\x00%s",
		f.Rule.ID, f.OffenderRole(), f.Session.Address(f.Offender).Addr(), f.LSPName))
	return fmt.Sprintf("%x", sum[:8])
}

func newSARIFRule(result analyze.RuleResult) sarifRule {
	rule := result.Rule
	help := []string{rule.Meaning}
	if rule.Why != "" {
		help = append(help, "Why it matters: "+rule.Why)
	}
	if rule.UsualCause != "" {
		help = append(help, "Usual cause: "+rule.UsualCause)
	}
	help = append(help, fmt.Sprintf("%s (%s)", rule.Citation, rule.Level))
	return sarifRule{
		ID:                   rule.ID,
		ShortDescription:     newSARIFMessage(rule.Summary),
		FullDescription:      newSARIFMessage(rule.Meaning),
		Help:                 sarifHelp{newSARIFMessage(help...).Text, strings.Join(convert(help, escapeMarkdown), "\n\n")},
		HelpURI:              citationURL(rule.Citation),
		DefaultConfiguration: sarifConfiguration{rule.Severity},
		Properties:           sarifRuleProperties{[]string{"pcep", rule.Citation.Document}, result.Status},
	}
}

// sarifInvocation keeps a view from taking an empty list of results for a pass.
func (r *Report) sarifInvocation() sarifInvocation {
	notifications := []sarifNotification{}
	for _, reason := range r.reasons() {
		notifications = append(notifications, sarifNotification{analyze.Error, newSARIFMessage(reason)})
	}
	if len(r.Outcome.Unmet) == 0 && len(r.reasonsBeyondRules()) == 0 {
		notifications = notifications[:0] // The results say it all, and an error here would mean that the run broke.
	}
	successful := len(notifications) == 0
	for _, remark := range r.remarks() {
		notifications = append(notifications, sarifNotification{analyze.Warning, newSARIFMessage(remark)})
	}
	return sarifInvocation{successful, notifications}
}

func (r *Report) sarifResult(f *analyze.Finding, fingerprint string) sarifResult {
	files := r.Stats.Files
	lines := []string{r.findingLine(f)}
	result := sarifResult{
		RuleID:              f.Rule.ID,
		RuleIndex:           slices.IndexFunc(r.Result.Rules, func(result analyze.RuleResult) bool { return result.Rule == f.Rule }),
		Level:               f.Severity,
		Locations:           []sarifLocation{newSARIFLocation(f.Frame, files)},
		OccurrenceCount:     f.Count,
		PartialFingerprints: sarifFingerprints{fingerprint, fingerprint},
		Suppressions:        []sarifSuppression{},
		Properties:          present.SteeringJSON(f.Steering),
	}
	for i, evidence := range f.Evidence {
		if evidence.Frame.Number > 0 {
			location := newSARIFLocation(evidence.Frame, files)
			location.ID, location.Message = i+1, new(newSARIFMessage(evidence.Label))
			result.RelatedLocations = append(result.RelatedLocations, location)
		}
	}
	lines = append(append(lines, r.support(f)...), f.Citation.String())
	if standing := r.Outcome.Standing(f); standing == gate.Waived || standing == gate.OtherSide {
		lines = append(lines, r.excuse(f))
		result.Suppressions = append(result.Suppressions, sarifSuppression{"external", "accepted", r.excuse(f)})
	}
	result.Message = newSARIFMessage(lines...)
	return result
}

// newSARIFLocation gives the frame as the line, which views need and a capture lacks.
func newSARIFLocation(frame reassembly.Frame, files []string) (location sarifLocation) {
	name := present.FileName(frame, files)
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(name))}
	if filepath.IsAbs(name) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	location.PhysicalLocation.ArtifactLocation.URI = uri.String()
	location.PhysicalLocation.Region.StartLine = max(frame.Number, 1)
	return location
}

// Even plain text has placeholders and links (SARIF §3.11.5 and §3.11.6).
var (
	sarifPlaceholders = strings.NewReplacer("{", "{{", "}", "}}")
	sarifLinks        = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`)
)

func newSARIFMessage(lines ...string) sarifMessage {
	text := sarifPlaceholders.Replace(strings.Join(lines, "\n"))
	if strings.Contains(text, "](") {
		text = sarifLinks.Replace(text)
	}
	return sarifMessage{text}
}
