package ui_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/tui/internal/ui"
)

// openFile shows lab.pcap from a directory of the test's own.
func openFile(t *testing.T) *user {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("lab.pcap", lab(), 0o600); err != nil {
		t.Fatal(err)
	}
	u := start(t, ui.Config{Input: pipeline.Input{Files: []pipeline.File{{Name: "lab.pcap"}}}, Options: analyze.DefaultOptions()}, 80, 24)
	u.Settle()
	return u
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSaveReportInEachFormat(t *testing.T) {
	u := openFile(t).press("s").sees("lab-report.html").press("Esc")
	for path, sign := range map[string]string{
		"r.html": "<html", "r.txt": "FAIL", "r.json": `"verdict"`, "r.xml": "<testsuite", "r.sarif": `"runs"`, "r.md": "|", "r.pcapng": "\n\r\r\n",
	} {
		u.answer("s", path).sees("Saved the report to " + path)
		if text := string(read(t, path)); !strings.Contains(text, sign) || !strings.Contains(text, "ppag-1plus1-overflow") {
			t.Errorf("%s lacks %q or the finding:\n%s", path, sign, text)
		}
	}
	u.answer("s", "r.doc").sees("no report format ends in .doc")
}

func TestSavedPacketsAreJudgedTheSame(t *testing.T) {
	for _, u := range []*user{openFile(t), open(t, lab())} {
		u.answer("w", "again.pcapng").sees("Saved 27 packets to again.pcapng.")
		open(t, read(t, "again.pcapng")).sees("✗ 2 errors 12 messages")
		os.Remove("again.pcapng")
	}
}

func TestSavingAsksBeforeItReplaces(t *testing.T) {
	u := openFile(t)
	if err := os.WriteFile("mine.txt", []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, key := range []string{"s", "w"} {
		u.answer(key, "mine.txt").sees("mine.txt exists.").press("Enter").sees("Nothing was saved.")
	}
	if text := read(t, "mine.txt"); string(text) != "mine" {
		t.Errorf("the file became %q", text)
	}
	u.answer("s", "mine.txt").press("y Enter").sees("Saved the report")
}

func TestSavingNeverReplacesTheInput(t *testing.T) {
	u := openFile(t)
	if err := os.Link("lab.pcap", "alias.pcapng"); err != nil {
		t.Skip("no hard links here:", err)
	}
	u.answer("w", "lab.pcap").sees("is in use by this run").press("Esc")
	u.answer("s", "./alias.pcapng").sees("is in use by this run").press("Esc")
	u.answer("w", "nowhere/x.pcapng").sees("there is no directory nowhere")
	if !bytes.Equal(read(t, "lab.pcap"), lab()) {
		t.Error("the input changed")
	}
}

func TestSavingPacketsOfAFileThatHasChangedFails(t *testing.T) {
	u := openFile(t)
	os.Remove("lab.pcap")
	u.answer("w", "out.pcapng").sees("Not saved", "lab.pcap has changed")
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestCopy(t *testing.T) {
	u := open(t, lab()).press("c")
	if text := u.screen().Clipboard; !strings.Contains(text, "Frame 4  Open") || !strings.Contains(text, "Keepalive: 30 s") {
		t.Errorf("a message was copied as %q", text)
	}
	if text := u.press("2 c").screen().Clipboard; !strings.Contains(text, "ppag-1plus1-overflow") || !strings.Contains(text, "RFC 8745 §4.5") {
		t.Errorf("a finding was copied as %q", text)
	}
	u.press("C").sees("Select this with the mouse", "error ppag-1plus1-overflow frame 24").lacks("2 Findings")
}
