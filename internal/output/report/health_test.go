package report

import (
	"net/netip"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/names"
)

func troubled(t *testing.T) *Report {
	r := check(t, gate.Policy{}, pipeline.File{Name: "../../../fixtures/troubles.pcap"})
	r.InputArgs = []string{"troubles.pcap"}
	return r
}

func TestAPassSaysWhichLSPsAreInTrouble(t *testing.T) {
	r := troubled(t)
	for _, format := range []Format{Text, Markdown, HTML} {
		text := render(t, format, r)
		wantAll(t, text, "LSPs: 2 down, 1 refused, 1 without a path, 1 up", "on 192.0.2.1 is down: the PCE sent an empty path (frame 30).",
			"24/1 (Unacceptable instantiation parameters)", "pcepdump why blue troubles.pcap", "1 with warnings, 1 with notes")
		if failed := regexp.MustCompile(`\d failed|failed \d`).FindString(text); failed != "" {
			t.Errorf("%s says %q of a pass", format, failed)
		}
	}
	wantAll(t, render(t, JSON, r), `"lsps_down":2,"lsps_refused":1,"lsps_no_path":1,"lsps_unanswered":0`)
	if text := render(t, Text, check(t, gate.Policy{}, lab(cleanCapture()))); strings.Contains(text, "LSPs:") || strings.Contains(text, "why") {
		t.Errorf("sound LSPs are remarked on:\n%s", text)
	}
}

func TestAShellReadsTheCommandAsMeant(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("needs sh")
	}
	const file = "Bob's $HOME *.pcap"
	r := &Report{InputArgs: []string{file}}
	for name, want := range map[string]string{
		"gold": "gold", "gold\x00": "gold", "to Köln #2": "to Köln #2", "$(echo x); *": "$(echo x); *", "~": "~",
		"": pcc, "-o": pcc, "it's": pcc, `a\`: pcc, "a&b": pcc, "a\nb": pcc, "a\xff": pcc, "a’b": pcc, strings.Repeat("a", 200): pcc,
	} {
		command := r.command("why", whySubject(name, netip.MustParseAddr(pcc)))
		got, err := exec.Command(shell, "-c", `pcepdump() { printf '%s|' "$@"; }; `+command).Output()
		if string(got) != "why|"+want+"|"+file+"|" {
			t.Errorf("%s gave %q, %v", command, got, err)
		}
	}
	r.InputArgs = []string{"a\nb.pcap"}
	if got := r.command("why", "gold"); got != "pcepdump why gold FILE" {
		t.Errorf("got %q", got)
	}
}

func TestNamesStandForAddresses(t *testing.T) {
	known, err := names.Parse([]byte("192.0.2.1 lon-pe1\n192.0.2.100 ctl\n192.0.2.9 fra-pe1\n198.51.100.52 p2\n198.51.100.1 p1\n"))
	must(t, err)
	faulty, policies := check(t, gate.Policy{}, lab(faultyCapture("192.0.2.9"))), troubled(t)
	faulty.Names, policies.Names = known, known
	for format, want := range map[Format][]string{
		Text:     {"PCC lon-pe1:4189  PCE ctl:4189", `"192.0.2.9" is a second`},
		Markdown: {"| PCE ctl |", "`lon-pe1:4189`"},
		JUnit:    {`message="PCE ctl, frame 20`},
		SARIF:    {"PCE ctl, frame 20", fingerprint(faulty.Result.Findings[0])},
		HTML:     {"<b>PCE ctl</b>", "PCC <code>lon-pe1</code>", "ctl <code>192.0.2.100:4189</code>", ">p1</text>", ">fra-pe1</text>", "192.0.2.9 (fra-pe1)", "<b>lon-pe1</b> to ctl"},
		JSON:     {`"pcc": "192.0.2.1:4189"`, `"pcc_name": "lon-pe1"`, `"pce_name": "ctl"`, `"offender_name":"ctl"`, `"source_name":"lon-pe1"`},
	} {
		wantAll(t, render(t, format, faulty), want...)
	}
	wantAll(t, render(t, Text, policies), `"lon-fra" on lon-pe1 is down`, " at p2 (frame 24)")
	wantAll(t, render(t, HTML, policies), "head-end lon-pe1", "colour 100 to fra-pe1")
	wantAll(t, render(t, JSON, policies), "to 192.0.2.100:4189 was refused", `"head_end_name":"lon-pe1"`, `"endpoint_name":"fra-pe1"`)
	for _, r := range []*Report{faulty, policies} {
		must(t, closedSchema(t).Validate(parseJSON(t, render(t, JSON, r))))
	}
}
