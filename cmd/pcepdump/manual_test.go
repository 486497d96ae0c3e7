package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func readPage(t *testing.T, path string) string {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestSampleOutputIsReal(t *testing.T) {
	for _, sample := range []struct{ page, after, command, capture string }{
		{"README.md", "## Find out why", "why lon-fra", "../../troubles.pcap"},
		{"README.md", "## Check a capture", "check", "ppag-overflow-wrong-code.pcap"},
		{"docs/check.md", "## Reading the report", "check", "ppag-overflow-wrong-code.pcap"},
		{"docs/reports.md", "## The text of dump", "dump", "initiate-without-name.pcap"},
	} {
		_, text, _ := strings.Cut(readPage(t, filepath.Join(root, sample.page)), sample.after)
		_, text, _ = strings.Cut(text, "```text\n")
		text, _, _ = strings.Cut(text, "```")
		text, _, _ = strings.Cut(text, "Rules: ") // each new rule changes these counts
		output, err := exec.Command("pcepdump", append(strings.Fields(sample.command), filepath.Join(root, "fixtures/captures/rules", sample.capture))...).Output()
		if text == "" || !strings.Contains(string(output), text) {
			t.Errorf("%s shows:\n%s\nbut pcepdump %s prints (%v):\n%s", sample.page, text, sample.command, err, output)
		}
	}
}
