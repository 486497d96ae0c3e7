package ui_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/tui/internal/driver"
	"github.com/pcepdump/pcepdump/tui/internal/ui"
)

func flush(t *testing.T, c *fixtures.Capture) {
	t.Helper()
	if err := c.Flush(); err != nil {
		t.Fatal(err)
	}
}

func TestLiveInputIsFollowedUntilTheUserMoves(t *testing.T) {
	t.Parallel()
	u, pipe := watch(t, 0)
	u.sees("Waiting on standard input for PCEP on TCP port 4189.")

	c := fixtures.StreamCapture(pipe)
	s := connect(c)
	s.Sync(tunnel(1, "first"))
	flush(t, c)
	u.awaits("6 messages").sees("following").seesLit("end of sync")

	u.press("k").sees("F follow")
	s.PCC.Send(tunnel(2, "second").Report(0))
	flush(t, c)
	u.awaits("7 messages").seesLit(`"first"`)
	u.press("F").seesLit(`"second"`)

	pipe.Close()
	u.awaits("input ended").Press("q")
	if err := u.Wait(); err != nil {
		t.Errorf("quitting gave %v", err)
	}
}

func TestFilterTakesInAFindingThatIsSettledLater(t *testing.T) {
	t.Parallel()
	u, pipe := watch(t, 0)
	c := fixtures.StreamCapture(pipe)
	s := connect(c)
	s.Sync(tunnel(1, "gold"))
	s.PCE.Send(tunnel(1, "gold").Update(1))
	flush(t, c)
	u.awaits("7 messages").answer("f", "rule").sees("No message matches")

	c.Wait(time.Minute)
	flush(t, c)
	u.awaits("Showing 1 of 11").sees("PCUpd")
}

func TestHeaderSaysWhenOldMessagesHaveGone(t *testing.T) {
	t.Parallel()
	u, pipe := watch(t, 1<<17)
	c := fixtures.StreamCapture(pipe)
	s := connect(c)
	s.Sync(tunnel(1, "old"))
	flush(t, c)
	u.awaits("6 messages").press("g")
	for i := range 2994 {
		s.PCC.Send(tunnel(uint32(2+i%3), fmt.Sprint("new-", i%3)).Report(0))
	}
	flush(t, c)
	u.awaits("3,000 messages").sees("History is full: the oldest", "PASS").lacks("Open")
	u.press("4").sees("1 old up")
	u.press("1 G 4 t").sees("from the history that is left", "new-2").lacks("1 old up")
}

func TestSavingWhileInputGoesOn(t *testing.T) {
	t.Parallel()
	u, pipe := watch(t, 0)
	c := fixtures.StreamCapture(pipe)
	s := connect(c)
	s.Sync()
	var sender sync.WaitGroup
	sender.Go(func() {
		for id := range uint32(195) {
			s.PCC.Send(tunnel(1+id, fmt.Sprint("lsp-", id)).Report(0))
			if err := c.Flush(); err != nil {
				t.Error(err)
			}
			time.Sleep(time.Millisecond)
		}
	})
	u.awaits("PCRpt").answer("s", filepath.Join(t.TempDir(), "r.html")).sees("Saved the report on the")
	u.answer("w", filepath.Join(t.TempDir(), "p.pcapng")).sees("packets to")
	sender.Wait()
	u.awaits("200 messages").sees("PASS")
}

func TestStreamThatFailsStaysOnScreen(t *testing.T) {
	t.Parallel()
	u, pipe := watch(t, 0)
	c := fixtures.StreamCapture(pipe)
	connect(c)
	flush(t, c)
	u.awaits("4 messages")
	pipe.CloseWithError(errors.New("the cable is out"))
	u.awaits("Input failed:").sees("Keepalive").Press("q")
	if err := u.Wait(); err == nil || !strings.Contains(err.Error(), "the cable is out") {
		t.Errorf("the run ended with %v", err)
	}
}

func TestUnreadableInputEndsTheRun(t *testing.T) {
	text := filepath.Join(t.TempDir(), "notes.txt")
	if err := os.WriteFile(text, []byte("this is not a capture, but a line of text\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{text, text + ".missing"} {
		d, _ := driver.Start(ui.Config{Input: pipeline.Input{Files: []pipeline.File{{Name: path}}}, Options: analyze.DefaultOptions()}, 80, 24)
		if err := d.Wait(); err == nil || !strings.Contains(err.Error(), "notes.txt") {
			t.Errorf("%s gave %v", path, err)
		}
	}
}
