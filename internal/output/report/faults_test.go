package report

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
)

const fleetSize = 500

func fleetAddress(i int) string { return fmt.Sprintf("10.0.%d.%d", i/250, i%250+1) }

func fleet(script func(i int, s *fixtures.Session)) *fixtures.Capture {
	c := fixtures.NewCapture()
	for i := range fleetSize {
		script(i, pair(c, fleetAddress(i)))
	}
	return c
}

func isOfTheDozen(i int) bool { return i%42 == 7 }

// dozenAtFault has a note on every router, an LSP down on every tenth, and two errors on each of a dozen.
func dozenAtFault() *fixtures.Capture {
	return fleet(func(i int, s *fixtures.Session) {
		state := pcep.Up
		if i%10 == 0 {
			state = 0
		}
		s.PCC.Send(pcep.Report(pcep.LSP(9, state, pcep.Name("noted"), pcep.Identifiers(pcc, pce, 9, 1)).WithP(), pcep.ERO(pcep.Hops(pce)...)))
		if isOfTheDozen(i) {
			s.PCC.Send(member(1, "renamed", pcep.Working(pcep.OnePlusOne), "198.51.100.1").Report(0))
			s.PCC.Send(pcep.Tunnel{PLSPID: 20, Flags: pcep.Up, Source: pcc, Destination: pce, TunnelID: 20}.Via(pcep.Hops(pce)...).Report(0))
		}
	})
}

func mentions(text, address string) bool {
	return regexp.MustCompile(regexp.QuoteMeta(address) + `\b`).MatchString(text)
}

func TestALargeReportIsShortAndNamesEveryRouterAtFault(t *testing.T) {
	r := check(t, gate.Policy{}, lab(dozenAtFault()))
	text, markdown, html := render(t, Text, r), render(t, Markdown, r), render(t, HTML, r)
	if lines := strings.Count(text, "\n"); lines > 200 {
		t.Errorf("%d lines:\n%s", lines, text)
	}
	summary, _, _ := strings.Cut(text, "\n\n")
	_, closing, _ := strings.Cut(text, "Routers at fault: ")
	for i := range fleetSize {
		if address := fleetAddress(i); isOfTheDozen(i) {
			wantAll(t, strings.Join(strings.Fields(summary), " "), "error PCC "+address+" name-changed 1 "+pce)
			wantAll(t, markdown, "| error | PCC "+address+" | `name-changed` | 1 |")
			wantAll(t, html, `data-query="name-changed `+address+`"`)
			if !mentions(closing, address) {
				t.Errorf("the verdict does not name %s", address)
			}
		}
	}
	if !regexp.MustCompile(`^Severity .*\n(error .*\n){24}note +500 PCCs +stateful-object-flags .*\n  10.0.0.1, 10.0.0.2, 10.0.0.3 and 497 more\n`).MatchString(summary) {
		t.Errorf("the summary is:\n%s", summary)
	}
	wantAll(t, text, "more findings; --full lists all", "LSPs: 50 down", "And 45 more. In all, 50 routers are affected.", "pcepdump show lsps FILE")

	r.Full = true
	full := render(t, Text, r)
	for pattern, want := range map[string]int{`\nSession `: fleetSize, `  frame \d+  PC`: len(r.Result.Findings), ` is down`: 50, `\nnote +PCC \S+ +stateful-object-flags`: fleetSize, `\n *And \d`: 0} {
		if got := len(regexp.MustCompile(pattern).FindAllString(full, -1)); got != want {
			t.Errorf("the full report has %q %d times, want %d", pattern, got, want)
		}
	}
}

func TestAFaultOfThePCEIsOneRowAndEveryFailingRouterIsNamed(t *testing.T) {
	r := check(t, gate.Policy{}, lab(fleet(func(_ int, s *fixtures.Session) { overflow(s, "lsp-3") })))
	text, markdown := render(t, Text, r), render(t, Markdown, r)
	summary, rest, _ := strings.Cut(text, "\n\n")
	wantAll(t, strings.Join(strings.Fields(summary), " "), "error PCE 192.0.2.100 error-code-wrong 500 500 PCCs", "error 500 PCCs ppag-1plus1-overflow 500")
	if rows, findings := strings.Count(summary, "PCE "+pce), strings.Count(rest, "error  error-code-wrong"); rows != 1 || findings != 1 || strings.Count(text, "\n") > 200 {
		t.Errorf("%d rows and %d findings name the PCE in:\n%s", rows, findings, text)
	}
	for i := range fleetSize {
		if !mentions(summary, fleetAddress(i)) || !mentions(markdown, fleetAddress(i)) {
			t.Fatalf("%s is not named", fleetAddress(i))
		}
	}
}

func TestTheSummarySaysWhatDoesNotCount(t *testing.T) {
	text := render(t, Text, check(t, tunedPolicy(t), lab(manyFaults(11, "lsp-3"))))
	wantAll(t, text, "\nerror (waived) ", "\nerror (not counted) ")
	if strings.Contains(text, "Routers at fault") {
		t.Errorf("routers that --judge leaves out are blamed:\n%s", text)
	}
}
