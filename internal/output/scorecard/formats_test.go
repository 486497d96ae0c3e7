package scorecard

import (
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/junit"
	"github.com/pcepdump/pcepdump/internal/tester/cases"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var allFormats = []Format{Text, JSON, JUnit, Markdown, HTML}

func TestParseFormat(t *testing.T) {
	for _, want := range allFormats {
		if got, err := ParseFormat(" " + strings.ToUpper(string(want))); got != want || err != nil {
			t.Errorf("%s gave %q, %v", want, got, err)
		}
	}
	if _, err := ParseFormat("sarif"); err == nil || !strings.Contains(err.Error(), "use text, json, junit, markdown or html") {
		t.Errorf("got %v", err)
	}
}

type fullDisk struct{}

var errFull = errors.New("the disk is full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorIsReturned(t *testing.T) {
	for _, format := range allFormats {
		if err := Write(fullDisk{}, format, reportOf(), present.Style{}); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestTextFromOutsideStaysText(t *testing.T) {
	r := mixed(t, awkward)
	r.Full, r.Result.Address = true, awkward
	command := regexp.MustCompile(`##\w*\[|(?m)^\s*::`)
	for _, format := range allFormats {
		text := render(t, format, r)
		wantAll(t, text, "add-mask")
		wantNone(t, text, "\x1b", "\u202e")
		if found := command.FindString(text); found != "" || !utf8.ValidString(text) {
			t.Errorf("%s is not UTF-8, or has the command %q", format, found)
		}
	}
	wantNone(t, render(t, HTML, r), "<script")
	wantNone(t, regexp.MustCompile("(?s)```text\n.*?\n```\n").ReplaceAllString(render(t, Markdown, r), ""), "<script", "[x](y)", ">|")
	wantAll(t, parseJUnit(t, r).Suites[0].Cases[1].Failure.Text, "</script>]]>|")
	wantAll(t, render(t, Markdown, mixed(t, "a ```` b")), "\n`````text\n")
}

func TestEveryDocumentHasASubject(t *testing.T) {
	for _, document := range groupBy(cases.All(), documentOf) {
		if present.Subject(document.Heading) == "" {
			t.Errorf("%s has no subject", document.Heading)
		}
	}
}

func parseJUnit(t *testing.T, r *Report) (suites junit.Suites) {
	t.Helper()
	if err := xml.Unmarshal([]byte(render(t, JUnit, r)), &suites); err != nil {
		t.Fatal(err)
	}
	return suites
}

func TestJUnitIsGreenOnlyForAPass(t *testing.T) {
	for set := range 1 << len(statuses) {
		r := reportOf()
		for i, status := range statuses {
			if set>>i&1 != 0 {
				r.Result.Outcomes = append(r.Result.Outcomes, plain("rfc5440/6/"+string(status), status, "Because."))
			}
		}
		suites := parseJUnit(t, r)
		if verdict := r.Result.Verdict(); (suites.Failures+suites.Errors == 0) != (verdict == trial.Pass) || (suites.Failures > 0) != (verdict == trial.Fail) {
			t.Errorf("%s: %+v with the verdict %s", tally(r.Result.Outcomes), suites.Totals, verdict)
		}
	}
}

func TestJUnitCases(t *testing.T) {
	wantAll(t, render(t, JUnit, mixed(t, "gold")),
		`<testsuites name="pcepdump test of PCC 192.0.2.1" tests="5" failures="1" errors="1">`,
		`<testsuite name="RFC 8281" tests="4" failures="1" errors="1" skipped="1">`,
		`<testcase name="rfc8281/5.3/ero-missing" classname="RFC 8281" time="1.5">`, `<failure message="The PCC answered`, "[provocation]",
		`<skipped message="Expected to fail. The PCC`, `<error message="It said gold." type="inconclusive">`, `<skipped message="It lacks gold.">`,
		"<system-out>The LSP gold is left.")
}

func TestMarkdown(t *testing.T) {
	wantAll(t, render(t, Markdown, mixed(t, "gold")), "### PCEP test: FAIL\n", "- The LSP gold is left.\n",
		"| `rfc8281/5.3/ero-missing` | PCErr 6/9 (ERO object missing) | PCErr 24/2 (Internal error) | The PCC answered", "`rfc8281/5.3/known` (expected)",
		"[provocation]", "| 1 | It lacks gold. | recv-srlg/3/request |", "**1 passed, 1 failed, 1 expected failure, 1 inconclusive, 1 skipped**")
}

func TestMarkdownFitsAComment(t *testing.T) {
	long := strings.Repeat("<@", 200)
	r, failure := reportOf(), wrongCode(t, router, long)
	r.Full, r.Capture = true, long
	for i, c := range cases.All() {
		reason := fmt.Sprint(i, long)
		r.Result.Outcomes = append(r.Result.Outcomes, failure, plain(c.Name, trial.Skipped, reason), plain(c.Name, trial.Inconclusive, reason))
		r.Result.Remarks = append(r.Result.Remarks, reason)
	}
	text := render(t, Markdown, r)
	if len(text) > 1<<16 || strings.Count(text, "more, in the text") != 5 {
		t.Errorf("%d bytes, and %d lists that say they are cut", len(text), strings.Count(text, "more, in the text"))
	}
}

func TestPageStandsAlone(t *testing.T) {
	r := withNames(t, mixed(t, "gold"))
	text := render(t, HTML, r)
	wantAll(t, text, `<strong id="verdict">fail</strong>`, "<h1>PCC edge-1</h1>", "<dt>Expected</dt><dd>PCErr 6/9 (ERO object missing)</dd>",
		`<div class="from-left"><b>PCInitiate</b> create`, "<td>provocation</td>", `<div class="from-right"><b>PCErr</b> 24/2`, `<tr class="own"><td>13 `,
		"rfc8281.html#section-5.3", "default-src 'none'")
	wantNone(t, text, " src=", "url(", "@import", "ZgotmplZ", router)
	for _, o := range r.Result.Outcomes {
		if strings.Count(text, `id="`+o.Case.Name+`"`) != 1 {
			t.Errorf("%s is not on the page once", o.Case.Name)
		}
	}
}
