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
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// GitHub rejects a whole log that passes one of these.
const (
	maxSARIFResults   = 25_000
	maxSARIFLocations = 1000 // of one result
)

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
	// GitHub ignores suppressions, and would raise an alert for each of these.
	var alerts, suppressed []*analyze.Finding
	for _, f := range r.Result.Findings {
		if r.isSuppressed(f) {
			suppressed = append(suppressed, f)
		} else {
			alerts = append(alerts, f)
		}
	}
	s.value("invocations", []sarifInvocation{r.sarifInvocation(len(alerts), len(suppressed))})
	fingerprints := numberedFingerprints(r.Result.Findings)
	result := func(f *analyze.Finding) sarifResult { return r.sarifResult(f, fingerprints[f]) }
	streamList(s, "results", r.atMost(maxSARIFResults, alerts), result)
	s.object("properties", func() {
		s.value("verdict", r.Outcome.Verdict)
		streamList(s, "suppressedResults", r.atMost(maxSARIFResults, suppressed), result)
		r.streamBaseline(s)
	})
}

func (r *Report) isSuppressed(f *analyze.Finding) bool {
	standing := r.Outcome.Standing(f)
	return standing == gate.Waived || standing == gate.OtherSide
}

// numberedFingerprints numbers each among its equals, whether or not those are shown.
func numberedFingerprints(findings []*analyze.Finding) map[*analyze.Finding]string {
	numbered, seen := make(map[*analyze.Finding]string, len(findings)), map[string]int{}
	for _, f := range findings {
		hash := fingerprint(f)
		seen[hash]++
		numbered[f] = fmt.Sprintf("%s:%d", hash, seen[hash])
	}
	return numbered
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
		Help:                 sarifHelp{newSARIFMessage(help...).Text, strings.Join(convert(help, present.Markdown), "\n\n")},
		HelpURI:              present.CitationURL(rule.Citation),
		DefaultConfiguration: sarifConfiguration{rule.Severity},
		Properties:           sarifRuleProperties{[]string{"pcep", rule.Citation.Document}, result.Status},
	}
}

// sarifInvocation keeps a view from taking an empty list of results for a pass.
func (r *Report) sarifInvocation(alerts, suppressed int) sarifInvocation {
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
	add := func(wanted bool, level analyze.Severity, text string) {
		if wanted {
			notifications = append(notifications, sarifNotification{level, newSARIFMessage(text)})
		}
	}
	add(alerts > maxSARIFResults, analyze.Warning, fmt.Sprintf("The results are the weightiest %d of %d findings; --format json lists all.", maxSARIFResults, alerts))
	add(suppressed > 0, analyze.Note, "Not among the results: "+readable.Count(suppressed, "finding")+" that a waiver or --judge sets aside. See suppressedResults in the run's properties.")
	add(r.Outcome.Baseline != nil, analyze.Note, r.baseline(fewGone).text())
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
		BaselineState:       r.baselineState(f, "new", "unchanged"),
		OccurrenceCount:     f.Count,
		PartialFingerprints: sarifFingerprints{fingerprint, fingerprint},
		Suppressions:        []sarifSuppression{},
		Properties:          present.SteeringJSON(f.Steering),
	}
	for i, evidence := range f.Evidence {
		if evidence.Frame.Number > 0 && len(result.RelatedLocations) < maxSARIFLocations-1 {
			location := newSARIFLocation(evidence.Frame, files)
			location.ID, location.Message = i+1, new(newSARIFMessage(evidence.Label))
			result.RelatedLocations = append(result.RelatedLocations, location)
		}
	}
	lines = append(append(lines, r.support(f)...), f.Citation.String())
	if excuse := r.excuse(f); excuse != "" {
		lines = append(lines, excuse)
	}
	if r.isSuppressed(f) {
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
