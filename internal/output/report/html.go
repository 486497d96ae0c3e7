package report

import (
	"bufio"
	"crypto/sha256"
	_ "embed" // for the page
	"encoding/base64"
	"fmt"
	"html/template"
	"math/bits"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/page"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Limits that keep the page quick to open and small enough to send.
const (
	maxHTMLFindings = 2000
	maxHTMLSessions = 200
	maxHTMLTroubles = 50
	// The first findings also show the messages of their evidence.
	maxHTMLFindingsInFull = 200
	fewFindings           = 8
)

var (
	//go:embed page/page.html
	pageTemplate string
	//go:embed page/page.js
	pageScript string
)

// A pageContent is what the template shows. All its text is safe to print.
type pageContent struct {
	Style      template.CSS
	Script     template.JS
	ScriptHash string

	Input, Period, Extent, Settings, Version string
	Outcome                                  *gate.Outcome
	Tally                                    string
	Reasons, Remarks                         []string

	// Faults is the summary of a large capture.
	Faults    []faultRow
	Troubles  *troubles
	Baseline  *baselineSummary
	Timeline  *timeline
	Documents []pageDocument
	// Broken is an index to the findings, when there are many.
	Broken   []pageRule
	Sessions []pageSession
	Findings []pageFinding
	Groups   []drawing
	Policies []policyTree
	// These say what is left out, or are empty.
	OmittedSessions, OmittedFindings, OmittedGroups, OmittedPolicies string
}

type pageSession struct {
	analyze.SessionInfo
	PCCName, PCEName string
	Seen             string
	Findings         int
}

type pageFinding struct {
	*analyze.Finding
	Role                         analyze.Role
	Who, Where, When, What, Name string
	Repeats                      string
	Support                      []string
	Excuse                       string
	Standing                     gate.Standing
	URL                          string
	Ladder                       page.Ladder
	Messages                     []decodedMessage
}

func writeHTML(out *bufio.Writer, r *Report) error {
	layout, err := page.Parse(pageTemplate)
	if err != nil {
		return err
	}
	// A browser hashes the script after it has normalized line ends.
	script := strings.ReplaceAll(pageScript, "\r", "")
	hash := sha256.Sum256([]byte(script))
	p := pageContent{
		Style: page.Style(), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
		Input: inputPhrase(r.Stats.Files), Period: r.periodPhrase(), Extent: r.extentPhrase(),
		Settings: r.settingsPhrase(), Version: r.Version,
		Outcome: &r.Outcome, Tally: r.findingsPhrase(), Reasons: r.reasons(), Remarks: r.remarks(),
		Documents: r.pageDocuments(), Troubles: r.troubles(maxHTMLTroubles), Baseline: r.baseline(manyGone),
	}
	if r.isLarge() {
		p.Faults = convert(r.faults(), r.faultRow)
	}
	// The excerpts and the timeline each go through the whole recording, so they do it at once.
	shown := r.notable(r.Result.Findings, maxHTMLFindings)
	var excerpts *excerpts
	var excerptsErr error
	var reading sync.WaitGroup
	reading.Go(func() { excerpts, excerptsErr = readExcerpts(r.Recording, shown) })
	p.Timeline, err = r.drawTimeline()
	reading.Wait()
	if err := firstError(err, excerptsErr); err != nil {
		return err
	}
	if len(r.Result.Findings) > fewFindings {
		p.Broken = brokenRules(p.Documents)
	}
	p.addSessions(r)
	p.addFindings(r, shown, excerpts)
	var omitted int
	if p.Groups, omitted = r.drawGroups(); omitted > 0 {
		p.OmittedGroups = "Not drawn: " + readable.Count(omitted, "more group") + "; --format json lists all."
	}
	if p.Policies, omitted = r.drawPolicies(); omitted > 0 {
		p.OmittedPolicies = fmt.Sprintf("Not drawn: %d more; --format json lists all.", omitted)
	}
	return layout.Execute(out, &p)
}

func (p *pageContent) addSessions(r *Report) {
	counts := map[*analyze.Session]int{}
	for _, f := range r.Result.Findings {
		counts[f.Session] += f.Count
	}
	shown := r.notableSessions(maxHTMLSessions)
	p.Sessions = convert(shown, func(session *analyze.Session) pageSession {
		info := session.Info()
		return pageSession{info, r.Names.Of(info.PCC.Address.Addr()), r.Names.Of(info.PCE.Address.Addr()), sessionPhrase(session), counts[session]}
	})
	p.OmittedSessions = r.omittedSessionsPhrase(shown, "--format json")
}

func (p *pageContent) addFindings(r *Report, shown []*analyze.Finding, excerpts *excerpts) {
	if omitted := len(r.Result.Findings) - len(shown); omitted > 0 {
		p.OmittedFindings = "Not shown: " + readable.Count(omitted, "more finding") + "; --format json lists all."
	}
	var decoder dissect.Decoder
	files := r.Stats.Files
	for i, f := range shown {
		finding := pageFinding{
			Finding: f, Role: f.OffenderRole(), Who: r.offender(f),
			Where: present.Frame(f.Frame, files), When: present.Timestamp(f.Time), What: r.say(f.Text),
			Name:    readable.Shorten(readable.Escape(f.LSPName), 200),
			Support: r.support(f),
			Excuse:  r.excuse(f), Standing: r.Outcome.Standing(f), URL: present.CitationURL(f.Citation),
			Repeats: present.Repeats(f), Ladder: excerpts.ladder(f, &decoder, r.Names),
		}
		decoded := map[*recordedMessage]bool{}
		for _, place := range excerptPlaces(f) {
			if m := excerpts.message(f, place); m != nil && !decoded[m] && (len(decoded) == 0 || i < maxHTMLFindingsInFull) {
				decoded[m] = true
				finding.Messages = append(finding.Messages, decodeMessage(&decoder, present.Frame(m.Frame, files), m.data, place.Span, r.Names))
			}
		}
		p.Findings = append(p.Findings, finding)
	}
}

// End shows an end of the session, which a text may not give.
func (pageSession) End(end netip.AddrPort) string { return readable.End(end) }

// periodPhrase says when the messages were captured, or returns "".
func (r *Report) periodPhrase() string {
	first, last := r.period()
	if first.IsZero() {
		return ""
	}
	layout := time.DateTime
	if first.Year() == 1970 { // a text gave no date
		layout = time.TimeOnly
	}
	return fmt.Sprintf("%s UTC, for %s", first.UTC().Format(layout), last.Sub(first).Round(time.Millisecond))
}

// settingsPhrase gives the flags that would repeat the check.
func (r *Report) settingsPhrase() string {
	options, policy, defaults := r.Options, r.Outcome.Policy, analyze.DefaultOptions()
	flags := fmt.Sprintf("--profile %s --fail-on %s", options.Profile, policy.FailOn)
	add := func(wanted bool, flag string) {
		if wanted {
			flags += " " + flag
		}
	}
	add(options.Strict, "--strict")
	add(policy.Judge != gate.Judge{}, "--judge "+policy.Judge.String())
	add(len(policy.Require) > 0, "--require "+strings.Join(policy.Require, " --require "))
	if policy.Baseline != nil {
		flags += " --baseline " + policy.Baseline.Path
	}
	add(options.MaxWorking != 0, fmt.Sprint("--max-working ", options.MaxWorking))
	add(options.SRLGFlag != 0, fmt.Sprint("--srlg-flag-bit ", bits.LeadingZeros32(options.SRLGFlag)))
	add(options.AnswerWindow != defaults.AnswerWindow, "--answer-window "+options.AnswerWindow.String())
	add(options.Grace != defaults.Grace, "--grace "+options.Grace.String())
	add(len(options.Severities) > 0, "and the configured severity of "+readable.Count(len(options.Severities), "rule"))
	return readable.Escape(flags)
}
