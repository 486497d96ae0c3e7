package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/internal/intake"
)

// A short read shows no progress, and a long one does not flicker.
const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
)

// A progress keeps one line of a terminal up to date. Its zero value shows nothing.
type progress struct {
	terminal io.Writer
	due      time.Time
	shown    int // characters on the line
}

func newProgress(wanted bool) *progress {
	if !wanted || !isScreen(os.Stderr) {
		return &progress{}
	}
	return &progress{terminal: os.Stderr, due: time.Now().Add(progressDelay)}
}

func (p *progress) update(now time.Time, stats *intake.Stats, messages int) {
	if p.terminal == nil || now.Before(p.due) {
		return
	}
	p.due = now.Add(progressInterval)
	text := fmt.Sprintf("%d packets, %d PCEP messages", stats.Packets, messages)
	if stats.BytesTotal > 0 {
		text = fmt.Sprintf("%d%% of %.1f MB: %s", min(100, 100*stats.BytesRead/stats.BytesTotal), float64(stats.BytesTotal)/1e6, text)
	}
	fmt.Fprintf(p.terminal, "\r%-*s", p.shown, text)
	p.shown = max(p.shown, len(text))
}

// clear makes way for other output.
func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprint(p.terminal, "\r"+strings.Repeat(" ", p.shown)+"\r")
		p.shown = 0
	}
}
