package report

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

var readableFormats = allFormats[:len(allFormats)-1]

func TestParseFormat(t *testing.T) {
	for _, format := range allFormats {
		if got, err := ParseFormat(strings.ToUpper(string(format))); got != format || err != nil {
			t.Errorf("%s gave %q, %v", format, got, err)
		}
	}
	if _, err := ParseFormat("xml"); err == nil || !strings.Contains(err.Error(), "junit") {
		t.Errorf("got %v, want the list of formats", err)
	}
}

func TestEqualInputGivesEqualBytes(t *testing.T) {
	first, second := check(t, tunedPolicy(t), demo()), check(t, tunedPolicy(t), demo())
	for _, format := range allFormats {
		if want := render(t, format, first); render(t, format, second) != want || render(t, format, first) != want {
			t.Errorf("%s differs between runs", format)
		}
	}
}

func TestOutsideTextCannotActOnATerminal(t *testing.T) {
	policy := tunedPolicy(t)
	policy.Waivers[0].Reason, policy.Waivers[1].LSP = awkwardName, awkwardName
	r := check(t, policy, named(awkwardName, faultyCapture(awkwardName).Pcap()), demo())
	r.Outcome.FailFor(awkwardName)
	for _, format := range readableFormats {
		text := render(t, format, r)
		unprintable := strings.IndexFunc(text, func(r rune) bool { return r != '\n' && !strconv.IsGraphic(r) })
		if unprintable >= 0 || !utf8.ValidString(text) {
			t.Errorf("%s has text that does not print, at byte %d", format, unprintable)
		}
		wantAll(t, text, "window.ran=1")
	}
}

func TestExcusedFindingsAndIdleWaiversStayVisible(t *testing.T) {
	r := check(t, tunedPolicy(t), lab(faultyCapture("lsp-3")))
	for _, format := range readableFormats {
		t.Run(string(format), func(t *testing.T) {
			text := render(t, format, r)
			wantAll(t, text, "release 9", "is unused", "expired on 2026-05-31", "second working LSP")
			if format != JSON {
				wantAll(t, text, "Waived: fixed in release 9", "Not counted: --judge pce", "Required, but")
			}
		})
	}
}

func TestEveryFormatSaysWhyItIsInconclusive(t *testing.T) {
	r := check(t, gate.Policy{}, lab(fixtures.NewCapture()))
	for _, format := range readableFormats {
		wantAll(t, strings.ToLower(render(t, format, r)), "inconclusive", "holds no packets")
	}
}

type fullDisk struct{}

var errFull = errors.New("no space")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorsAreReturned(t *testing.T) {
	r := check(t, gate.Policy{}, demo())
	for _, format := range allFormats {
		if err := Write(fullDisk{}, format, r, present.Style{}); !errors.Is(err, errFull) {
			t.Errorf("%s gave %v", format, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, kind := range []workload.Kind{workload.Storm, workload.Faulty} {
		var capture bytes.Buffer
		if err := workload.Write(&capture, kind, 1_000_000); err != nil {
			b.Fatal(err)
		}
		r := check(b, gate.Policy{}, named("large.pcap", capture.Bytes()))
		for _, format := range allFormats {
			b.Run(string(kind)+"/"+string(format), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := Write(io.Discard, format, r, present.Style{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
