package report

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

func TestTsharkShowsTheComments(t *testing.T) {
	if _, err := exec.LookPath("tshark"); err != nil {
		t.Skip("tshark is not installed")
	}
	c := fixtures.NewCapture()
	otherTraffic := c.Connect(pcc+":50000", pce+":80").PCC.Send([]byte("GET / HTTP/1.1\r\n\r\n")) + 1
	cause, answer := overflow(pair(c, pcc), "lsp-3")
	path := savedReport(t, Pcapng, check(t, gate.Policy{}, lab(c)))

	out, err := exec.Command("tshark", "-n", "-r", path, "-Y", "frame.comment", "-T", "fields", "-e", "frame.number", "-e", "pcep.msg", "-e", "frame.comment").Output()
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, string(out),
		fmt.Sprintf("%d\t10\terror  ppag-1plus1-overflow  frame %d  PCC 192.0.2.1: ", cause-otherTraffic, cause),
		fmt.Sprintf("%d\t6\terror  error-code-wrong  frame %d  PCE 192.0.2.100: ", answer-otherTraffic, answer),
		fmt.Sprintf("(In this file, frame %d is %d, frame %d is %d", answer, answer-otherTraffic, cause, cause-otherTraffic))
	if lines := bytes.Count(out, []byte("\n")); lines != 2 {
		t.Errorf("%d packets have comments, want 2", lines)
	}
}

func TestPcapngHoldsEveryFindingAndIsJudgedTheSame(t *testing.T) {
	eachFixture(t, func(t *testing.T, r *Report) {
		saved := render(t, Pcapng, r)
		for _, f := range r.Result.Findings {
			if !strings.Contains(saved, present.FindingHeading(f, r.Stats.Files, present.Style{})) {
				t.Errorf("no comment for %s", f.Rule.ID)
			}
		}
		if len(r.Stats.Files) > 1 {
			return // Unrelated captures do not join into one.
		}
		again := check(t, r.Outcome.Policy, named("again.pcapng", []byte(saved)))
		if again.Result.Messages != r.Result.Messages || again.Outcome.Counts != r.Outcome.Counts {
			t.Errorf("%d messages and %+v became %d and %+v", r.Result.Messages, r.Outcome.Counts, again.Result.Messages, again.Outcome.Counts)
		}
	})
}

func TestLargeRecordingSpillsAndLeavesNothing(t *testing.T) {
	directory := t.TempDir()
	t.Setenv("TMPDIR", directory)
	t.Setenv("TMP", directory)
	r := check(t, gate.Policy{}, largeCapture())
	if again := check(t, gate.Policy{}, named("again.pcapng", []byte(render(t, Pcapng, r)))); again.Stats.Packets != r.Stats.Packets {
		t.Errorf("%d packets became %d", r.Stats.Packets, again.Stats.Packets)
	}
	if got := strings.Count(render(t, HTML, r), `<tr class="own">`); got != len(r.Result.Findings) {
		t.Errorf("%d of %d findings have their message", got, len(r.Result.Findings))
	}
	r.Recording.Close()
	wantFiles(t, directory)
}

func TestRecordingThatCannotBeKeptFailsTheReport(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	r := check(t, gate.Policy{}, largeCapture())
	for _, format := range []Format{HTML, Pcapng} {
		if err := Write(&bytes.Buffer{}, format, r, present.Style{}); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
			t.Errorf("%s gave %v", format, err)
		}
	}
}

func largeCapture() pipeline.File { return lab(manyFaults(30, strings.Repeat("n", 60_000))) }
