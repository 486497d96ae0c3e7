package report

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestFindingText(t *testing.T) {
	r := check(t, gate.Policy{}, lab(cleanCapture()))
	session := r.Result.Sessions[0]
	f := &analyze.Finding{
		Rule: analyze.FindRule("error-code-wrong"), Severity: analyze.Error, Session: session, Offender: session.Info().PCE.Side,
		Place: analyze.Place{Frame: reassembly.Frame{File: 1, Number: 20}}, Count: 1,
		Text:     "Answered 26/9; 26/10 is required.",
		Evidence: []analyze.Evidence{{Place: analyze.Place{Frame: reassembly.Frame{Number: 18}}, Label: "Cause", Text: "A second working LSP."}},
		Citation: analyze.Citation{Document: "RFC 8745", Section: "4.5"},
	}
	for _, test := range []struct {
		files []string
		style present.Style
		want  string
	}{
		{nil, present.Style{}, `error  error-code-wrong  frame 20  PCE 192.0.2.100
  Answered 26/9; 26/10 is required.
  Cause, frame 18: A second working LSP.
  RFC 8745 §4.5
`},
		{[]string{"a.pcap", "b.pcap"}, present.Style{Width: 36}, `error  error-code-wrong  frame 20 of b.pcap  PCE 192.0.2.100
  Answered 26/9; 26/10 is required.
  Cause, frame 18 of a.pcap: A
    second working LSP.
  RFC 8745 §4.5
`},
	} {
		if got := present.FindingText(f, test.files, test.style); got != test.want {
			t.Errorf("got:\n%swant:\n%s", got, test.want)
		}
	}
}

func TestFaultSaysWhichAnswerItCalledFor(t *testing.T) {
	r := check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))
	wantAll(t, present.FindingText(r.Result.Findings[0], nil, present.Style{}), "(frame 12).\n  The PCE answered with PCErr 26/9 (")
}

func TestFindingSaysHowManyItStandsFor(t *testing.T) {
	r := check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))
	r.Result.Findings[0].Count = 50
	for _, format := range []Format{Text, JUnit, SARIF, Markdown, HTML, Pcapng} {
		wantAll(t, render(t, format, r), "and 49 more like it")
	}
}

func TestTextNamesTheFileAmongSeveral(t *testing.T) {
	text := render(t, Text, check(t, gate.Policy{}, named("a.pcap", cleanCapture().Pcap()), named("b.pcap", faultyCapture("lsp-3").Pcap())))
	wantAll(t, text, "4189  from frame 4 of b.pcap\n", "frame 20 of b.pcap  PCE", "Cause, frame 18: ")
}

func TestTextOpensWithSessionsAndClosesWithTheVerdict(t *testing.T) {
	text := render(t, Text, check(t, gate.Policy{}, lab(faultyCapture("lsp-3"))))
	shape := regexp.MustCompile(`^Session 1  PCC 192.0.2.1:4189  PCE 192.0.2.100:4189
  9 messages, 3 LSPs, 1 group; (?s:.*)
FAIL  2 errors, 0 warnings, 0 notes
  PCC at fault: ppag-1plus1-overflow.
  PCE at fault: error-code-wrong.
Read: 9 messages, 1 session, 21 packets
Rules: \d+ passed, 2 failed, \d+ unknown, \d+ not exercised
$`)
	if !shape.MatchString(text) {
		t.Errorf("got:\n%s", text)
	}
}

func TestColourOnlyAddsEscapes(t *testing.T) {
	r := check(t, gate.Policy{}, demo())
	var coloured strings.Builder
	if err := Write(&coloured, Text, r, present.Style{Colour: true}); err != nil {
		t.Fatal(err)
	}
	wantAll(t, coloured.String(), "\x1b[1;31mFAIL\x1b[0m")
	if regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured.String(), "") != render(t, Text, r) {
		t.Error("the coloured report has other text")
	}
}

func TestTextKeepsFaultsInSightAmongManySessions(t *testing.T) {
	c := fixtures.NewCapture()
	for i := range 50 {
		s := pair(c, fmt.Sprint("10.0.0.", i+1))
		s.PCC.Send(pcep.Report(pcep.LSP(9, 0, pcep.Name("noted"), pcep.Identifiers(pcc, pce, 9, 1)).WithP(), pcep.ERO()))
	}
	overflow(pair(c, pcc), "lsp-3")
	var late *fixtures.Session
	c.Miss(func() { late = pair(c, "10.0.1.1") })
	late.PCC.Send(pcep.Keepalive())

	text := render(t, Text, check(t, gate.Policy{}, lab(c)))
	wantAll(t, text, "Session 51  PCC 192.0.2.1", "And 42 more sessions, 1 of them incomplete", "  session 51\n",
		"And 49 more findings; --full lists all.")
}

func TestTextSaysWhyASessionIsIncomplete(t *testing.T) {
	c := fixtures.NewCapture()
	var s *fixtures.Session
	c.Miss(func() { s = pair(c, pcc) })
	s.PCC.Send(pcep.Keepalive())
	if text := render(t, Text, check(t, gate.Policy{}, lab(c))); !regexp.MustCompile(`\n  Incomplete: \w+ `).MatchString(text) {
		t.Errorf("got:\n%s", text)
	}
}

func TestMarkdownKeepsItsTable(t *testing.T) {
	text := render(t, Markdown, check(t, gate.Policy{}, lab(faultyCapture(awkwardName))))
	wantAll(t, text, "### PCEP check: FAIL", "| error | `error-code-wrong` | PCE 192.0.2.100 | frame 20 |", "&lt;script&gt;", `\[x\](y)`)
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "| error") && strings.Count(line, "|")-strings.Count(line, `\|`) != 6 {
			t.Errorf("not five cells: %s", line)
		}
		if strings.Contains(line, "<script") || strings.Contains(line, "@me") {
			t.Errorf("live markup: %s", line)
		}
	}
}

func TestMarkdownFitsAComment(t *testing.T) {
	long := strings.Repeat("<@", 500)
	policy := gate.Policy{Waivers: []gate.Waiver{{Waiver: analyze.Waiver{Rule: "error-code-wrong", Reason: long}}}}
	for i := range 30 {
		policy.Waivers = append(policy.Waivers, gate.Waiver{Waiver: analyze.Waiver{Rule: "name-changed", LSP: fmt.Sprint(i, long)}})
	}
	text := render(t, Markdown, check(t, policy, named(long, manyFaults(60, long).Pcap()), demo()))
	wantAll(t, text, "`error-code-wrong`", "`ppag-not-disjoint`", "more, in the text", "more remarks", "more sessions")
	if len(text) > 65536 {
		t.Errorf("%d bytes", len(text))
	}
}
