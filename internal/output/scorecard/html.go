package scorecard

import (
	_ "embed" // for the page
	"html/template"
	"io"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/page"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// fewFailures is how many the page shows open.
const fewFailures = 3

var (
	//go:embed page/page.html
	pageTemplate string
	//go:embed page/cases.css
	casesStyle string
)

// A pageContent is what the template shows. All its text is safe to print.
type pageContent struct {
	Style                            template.CSS
	Device, Extent, Capture, Version string
	Verdict                          trial.Verdict
	Why, Tally                       string
	Remarks                          []string
	Documents                        []pageGroup
	Sections                         []pageSection
}

// A pageSection is the cases of one status.
type pageSection struct {
	Status  trial.Status
	Heading string
	Count   int
	Groups  []pageGroup
}

type pageGroup struct {
	Heading, Subject string
	// Folded says that the heading is a reason, which stands for the cases.
	Folded bool
	Cases  []pageCase
}

type pageCase struct {
	*trial.Case
	Status          trial.Status
	Open            bool
	Headline, URL   string
	Citation        analyze.Citation
	Facts           []fact
	Findings, Aside []pageFinding
	Ladder          page.Ladder
}

type pageFinding struct {
	*analyze.Finding
	Where, What, Waived string
	Support             []string
}

func writeHTML(out io.Writer, r *Report) error {
	layout, err := page.Parse(pageTemplate)
	if err != nil {
		return err
	}
	p := pageContent{
		Style: page.Style() + template.CSS(casesStyle), Device: r.device(), Extent: r.extent(), Capture: readable.Escape(r.Capture), Version: r.Version,
		Verdict: r.Result.Verdict(), Why: r.verdictPhrase(), Tally: tally(r.Result.Outcomes), Remarks: r.remarks(),
	}
	shown := map[*trial.Outcome]pageCase{}
	for _, o := range r.Result.Outcomes {
		shown[o] = r.pageCase(o)
	}
	p.Documents = pageGroups(byDocument(r.Result.Outcomes), shown, false)
	for _, status := range []trial.Status{trial.Failed, trial.Inconclusive, trial.ExpectedFailure, trial.Skipped, trial.Passed} {
		groups, folded := byDocument(having(r.Result.Outcomes, status)), status == trial.Inconclusive || status == trial.Skipped
		if folded {
			groups = r.byReason(status)
		}
		if len(groups) > 0 {
			p.Sections = append(p.Sections, pageSection{status, statusHeadings[status], r.Result.Count(status), pageGroups(groups, shown, folded)})
		}
	}
	return layout.Execute(out, &p)
}

func pageGroups(groups []group[*trial.Outcome], shown map[*trial.Outcome]pageCase, folded bool) []pageGroup {
	all := make([]pageGroup, len(groups))
	for i, g := range groups {
		all[i] = pageGroup{Heading: g.Heading, Subject: present.Subject(g.Heading), Folded: folded}
		for _, o := range g.Items {
			all[i].Cases = append(all[i].Cases, shown[o])
		}
	}
	return all
}

func (r *Report) pageCase(o *trial.Outcome) pageCase {
	c := pageCase{
		Case: o.Case, Status: o.Status, Open: o.Status == trial.Failed && r.Result.Count(trial.Failed) <= fewFailures,
		Citation: citationOf(o.Case), Facts: r.facts(o),
		Findings: r.pageFindings(o.Findings), Aside: r.pageFindings(o.Aside), Ladder: r.pageLadder(o),
	}
	c.URL = present.CitationURL(c.Citation)
	if o.Status == trial.Failed || o.Status == trial.ExpectedFailure {
		c.Headline = r.headline(o)
	}
	return c
}

func (r *Report) pageFindings(findings []*analyze.Finding) (shown []pageFinding) {
	for _, f := range findings {
		finding := pageFinding{Finding: f, Where: present.Frame(f.Frame, r.files()), What: r.say(f.Text), Waived: present.Waiver(f)}
		for _, line := range present.Support(f, r.files()) {
			finding.Support = append(finding.Support, r.Names.In(line))
		}
		shown = append(shown, finding)
	}
	return shown
}

func (r *Report) pageLadder(o *trial.Outcome) page.Ladder {
	ladder := page.Ladder{Left: page.End{Role: "Tester"}, Right: page.End{Role: r.role(), Name: r.say(r.Result.Address)}}
	for _, each := range r.ladder(o) {
		shown := page.Rung{Frame: each.Frame, Label: each.Type, Detail: each.Detail, Tag: string(each.Purpose), Own: each.AtFault}
		if each.Offset != "" {
			shown.Offset = each.Offset + " s"
		}
		if each.AtFault {
			shown.Tag = "finding"
		}
		switch {
		case each.Type == "":
		case each.FromDevice:
			shown.From = page.Right
		default:
			shown.From = page.Left
		}
		ladder.Rungs = append(ladder.Rungs, shown)
	}
	return ladder
}
