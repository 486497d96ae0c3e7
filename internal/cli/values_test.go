package cli

import (
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/output/report"
)

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{
		"4096": 4096, "500k": 500_000, "100MB": 100_000_000, "1.5 GiB": 3 << 29,
		"100": 0, "-1G": 0, "MB": 0, "1XB": 0, "NaN": 0, "1e30": 0,
	} {
		var got int64
		if err := parseSize(&got, text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]time.Duration{"0": 0, "1.5": 1500 * time.Millisecond, "30 s": 30 * time.Second, "1h30m": 90 * time.Minute} {
		var got time.Duration
		if err := parseDuration(&got, text); got != want || err != nil {
			t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestSRLGFlagBitCountsFromTheTop(t *testing.T) {
	for bit, want := range map[string]uint32{"0": 0x80000000, "31": 1} {
		if in, err := parse([]string{"check", "--srlg-flag-bit", bit}); err != nil || in.options.SRLGFlag != want {
			t.Errorf("bit %s: got %+v, %v; want the mask %#x", bit, in, err, want)
		}
	}
}

func TestCheckOffersRealFormats(t *testing.T) {
	for _, name := range findCommand("check").Formats {
		if _, err := report.ParseFormat(name); err != nil {
			t.Error(err)
		}
	}
}

func TestProgressWaitsAndCleansUp(t *testing.T) {
	var screen strings.Builder
	start := time.Unix(0, 0)
	p := progress{terminal: &screen, due: start.Add(progressDelay)}
	stats := &intake.Stats{Packets: 7, BytesRead: 1e6, BytesTotal: 4e6}
	for _, elapsed := range []time.Duration{0, progressDelay, progressDelay + time.Millisecond} {
		p.update(start.Add(elapsed), stats, 3)
	}
	p.clear()
	const line = "25% of 4.0 MB: 7 packets, 3 PCEP messages"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; screen.String() != want {
		t.Errorf("got %q", screen.String())
	}
}
