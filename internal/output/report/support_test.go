package report

import (
	"bytes"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const (
	pcc = "192.0.2.1"
	pce = "192.0.2.100"
)

var allFormats = []Format{Text, JSON, JUnit, SARIF, Markdown, HTML, Pcapng}

// awkwardName has something that is special in each format.
const awkwardName = "<script>window.ran=1</script>]]>|`*[x](y)@me{0}\x1b[2J\n\u202e\u009b\xff"

// check runs the whole path from captures to a Report, as the command does.
func check(t testing.TB, policy gate.Policy, files ...pipeline.File) *Report {
	t.Helper()
	r := &Report{Options: analyze.DefaultOptions(), Version: "1.0.0", Recording: NewRecording()}
	t.Cleanup(func() { r.Recording.Close() })
	r.Options.Waivers, r.Options.OnMessage = policy.ActiveWaivers(), r.Recording.AddMessage
	if policy.Baseline != nil {
		r.Options.Traced = policy.Baseline.Rules()
	}
	analyzer := analyze.New(r.Options)
	var err error
	r.Stats, err = pipeline.Run(t.Context(), pipeline.Input{Files: files, KeepPackets: true}, func(batch *pipeline.Batch) error {
		r.Recording.AddPackets(batch.Packets)
		for i := range batch.Events {
			analyzer.Handle(&batch.Events[i])
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	r.Result = analyzer.Result()
	r.Outcome = gate.Decide(r.Result, r.Stats, policy)
	return r
}

func named(name string, capture []byte) pipeline.File {
	return pipeline.File{Name: name, Reader: bytes.NewReader(capture)}
}

func lab(c *fixtures.Capture) pipeline.File { return named("lab.pcap", c.Pcap()) }

func demo() pipeline.File { return named("demo.pcap", fixtures.Demo()) }

func render(t testing.TB, f Format, r *Report) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, f, r, present.Style{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, readable.Shorten(text, 3000))
		}
	}
}

func member(id uint32, name string, role pcep.TLV, hops ...string) pcep.Tunnel {
	tunnel := pcep.Tunnel{PLSPID: id, Name: name, Flags: pcep.Delegate | pcep.Up, Source: pcc, Destination: "192.0.2.9", TunnelID: 5, LSPID: uint16(id)}
	return tunnel.In(pcep.Association(1, 7, pcc, role)).Via(pcep.Hops(hops...)...)
}

// pair adds a session with a sound 1+1 group.
func pair(c *fixtures.Capture, address string) *fixtures.Session {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.AssociationTypes(1))
	s := c.Connect(address, pce)
	s.Open(open, open)
	s.Sync(member(1, "lsp-1", pcep.Working(pcep.OnePlusOne), "198.51.100.1"), member(2, "lsp-2", pcep.Protecting(pcep.OnePlusOne), "198.51.100.2"))
	return s
}

// overflow has the PCC add a second working LSP, and the PCE refuse it with the wrong code.
func overflow(s *fixtures.Session, name string) (cause, answer int) {
	cause = s.PCC.Send(member(3, name, pcep.Working(pcep.OnePlusOne), "198.51.100.3").Report(0))
	return cause, s.PCE.Send(pcep.Error(pcep.Code(26, 9)))
}

func cleanCapture() *fixtures.Capture {
	c := fixtures.NewCapture()
	pair(c, pcc)
	return c
}

func faultyCapture(name string) *fixtures.Capture {
	c := fixtures.NewCapture()
	overflow(pair(c, pcc), name)
	return c
}

// manyFaults has two errors in each session.
func manyFaults(sessions int, name string) *fixtures.Capture {
	c := fixtures.NewCapture()
	for i := range sessions {
		overflow(pair(c, fleetAddress(i)), name)
	}
	return c
}

// eachFixture visits the reports of all the project's captures, and of the
// cases that they lack.
func eachFixture(t *testing.T, visit func(*testing.T, *Report)) {
	paths, _ := filepath.Glob("../../../fixtures/captures/*/*.pcap*")
	if len(paths) == 0 {
		t.Fatal("the fixtures have moved")
	}
	run := func(name string, policy gate.Policy, files ...pipeline.File) {
		t.Run(name, func(t *testing.T) { visit(t, check(t, policy, files...)) })
	}
	for _, path := range paths {
		run(filepath.Base(path), gate.Policy{}, pipeline.File{Name: path})
	}
	run("demo", gate.Policy{}, demo())
	run("empty", gate.Policy{}, lab(fixtures.NewCapture()))
	run("awkward", gate.Policy{}, named(awkwardName, faultyCapture(awkwardName).Pcap()), demo())
	run("policies", gate.Policy{}, lab(policyCapture(awkwardName)))
	run("tuned", tunedPolicy(t), lab(faultyCapture("lsp-3")))
}

// tunedPolicy excuses both errors of faultyCapture, and requires a rule that it does not exercise.
func tunedPolicy(t *testing.T) gate.Policy {
	judge, err := gate.ParseJudge("pce")
	if err != nil {
		t.Fatal(err)
	}
	today := time.Date(2026, time.June, 1, 0, 0, 0, 0, time.UTC)
	return gate.Policy{Judge: judge, Require: []string{"initiate-name-missing"}, Today: today, Waivers: []gate.Waiver{
		{Waiver: analyze.Waiver{Rule: "error-code-wrong", Reason: "fixed in\nrelease 9"}},
		{Waiver: analyze.Waiver{Rule: "name-changed", Reason: "idle", Peer: netip.MustParseAddr(pcc), LSP: "lsp-9"}},
		{Waiver: analyze.Waiver{Rule: "error-missing", Reason: "old"}, Expires: today.AddDate(0, 0, -1)},
	}}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func savedReport(t *testing.T, f Format, r *Report) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "report."+string(f))
	if err := WriteFile(path, f, r); err != nil {
		t.Fatal(err)
	}
	return path
}
