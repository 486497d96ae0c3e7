package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/cli"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

func TestReferenceIsFresh(t *testing.T) {
	const docs = "../../../docs"
	pages, err := reference(docs)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range pages {
		if got, _ := os.ReadFile(filepath.Join(docs, name)); string(got) != want {
			t.Errorf("docs/%s is stale; run: go generate ./internal/cli", name)
		}
	}
}

// runIn runs a tool in a folder of freshly generated files, and returns its output.
func runIn(t *testing.T, tool string, args ...string) string {
	t.Helper()
	lab.Need(t, tool)
	cmd := exec.Command(tool, args...)
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "HOME="+cmd.Dir)
	if err := run([]string{cmd.Dir}); err != nil {
		t.Fatal(err)
	}
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, output)
	}
	return string(output)
}

func TestEachCommandsManPageShowsItsFlags(t *testing.T) {
	for _, c := range cli.Commands() {
		text := runIn(t, "groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=120n", manName(c)+".1")
		if strings.Contains(text, "warning: ") {
			t.Error(text)
		}
		for _, f := range c.Flags() {
			if !strings.Contains(text, f.Synopsis()) {
				t.Errorf("%s.1 lacks %s", manName(c), f.Synopsis())
			}
		}
	}
}

// completions are lines as typed, and the one word that each should be offered.
func completions() map[string]string {
	return map[string]string{
		"pcepdump ch":                     "check",
		"pcepdump show pol":               "policies",
		"pcepdump test pcc":               "pcc",
		"pcepdump check --fail":           "--fail-on",
		"pcepdump check --format ju":      "junit",
		"pcepdump dump --format j":        "json",
		"pcepdump explain ppag-1plus1-ov": "ppag-1plus1-overflow",
		"pcepdump check pcepdump.fi":      "pcepdump.fish",
	}
}

func TestBashCompletes(t *testing.T) {
	const script = `source pcepdump.bash; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]}-1)); _pcepdump; echo "${COMPREPLY[@]}"`
	for line, want := range completions() {
		if got := runIn(t, "bash", "-c", script, "bash", line); got != want+"\n" {
			t.Errorf("%s: got %q, want %s", line, got, want)
		}
	}
}

func TestFishCompletes(t *testing.T) {
	for line, want := range completions() {
		got := runIn(t, "fish", "--no-config", "-c", "source pcepdump.fish; complete -C $argv[1] | cut -f 1", line)
		if got != want+"\n" {
			t.Errorf("%s: got %q, want %s", line, got, want)
		}
	}
}

// zsh completes only at a terminal, so this checks what the script asks of it.
func TestZshOffersTheCommandsFlags(t *testing.T) {
	got := runIn(t, "zsh", "-fc", `_arguments() { print -l -- "$@" }; words=(pcepdump dump -); CURRENT=3; source ./_pcepdump`)
	if !strings.Contains(got, "]:FORMAT:(text json)\n") || !strings.Contains(got, "\n--findings-only[") || strings.Contains(got, "--fail-on") {
		t.Error(got)
	}
}

func TestFlagsStayWholeInMarkdown(t *testing.T) {
	if got, want := markdown("by -COLUMN or --tcp-md5"), "by `-COLUMN` or `--tcp-md5`"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for line := range strings.Lines(commandReference()) {
		if strings.HasPrefix(line, "| `-") && strings.Count(line, "|")-strings.Count(line, `\|`) != 4 {
			t.Errorf("this row has not three cells: %s", line)
		}
	}
}
