package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/cli"
)

var (
	shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```")
	yamlBlock  = regexp.MustCompile("(?ms)^```yaml\n(.*?)^```")
	liveFlag   = regexp.MustCompile(`\s(-i|--interface|-D)\b`)
	// An example that tests a device would send to an address that is not ours, so it only lists its cases.
	testsDevice  = regexp.MustCompile(`^pcepdump test `)
	expectedExit = regexp.MustCompile(`#.*\bexits? (\d)\b`)
)

// A sandbox is a folder in which the repository's fixtures and docs can be read,
// and outputs do no harm.
type sandbox struct {
	*testing.T
	folder string
}

func newSandbox(t *testing.T) sandbox {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need sh")
	}
	s := sandbox{t, t.TempDir()}
	s.link("fixtures", "fixtures")
	s.link("docs", "docs")
	return s
}

func (s sandbox) link(name, path string) {
	target, _ := filepath.Abs(filepath.Join(root, path))
	if err := os.Symlink(target, filepath.Join(s.folder, name)); err != nil {
		s.Fatal(err)
	}
}

func (s sandbox) write(name, text string) {
	if err := os.WriteFile(filepath.Join(s.folder, name), []byte(text), 0o644); err != nil {
		s.Fatal(err)
	}
}

// run runs each line that starts with pcepdump and names no interface, and
// counts them. A line must exit 0, or 1 for check, unless its comment says "exit N".
func (s sandbox) run(script string) (ran int) {
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", " ")) {
		if !strings.HasPrefix(line, "pcepdump ") || liveFlag.MatchString(line) {
			continue
		}
		if testsDevice.MatchString(line) {
			line = strings.Replace(line, " test ", " test --list ", 1)
		}
		cmd := exec.Command("sh", "-c", line)
		cmd.Dir = s.folder
		output, err := cmd.CombinedOutput()
		code, err := exitCode(err)
		ok := code == 0 || code == 1 && strings.HasPrefix(line, "pcepdump check ")
		if expected := expectedExit.FindStringSubmatch(line); expected != nil {
			ok = strconv.Itoa(code) == expected[1]
		}
		if err != nil || !ok {
			s.Errorf("%sexit code %d, %v\n%s", line, code, err, output)
		}
		ran++
	}
	return ran
}

func TestREADMEExamples(t *testing.T) {
	readme, err := os.ReadFile(filepath.Join(root, "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	s, ran := newSandbox(t), 0
	for _, block := range shellBlock.FindAllStringSubmatch(string(readme), -1) {
		ran += s.run(block[1])
	}
	if ran == 0 {
		t.Errorf("found no example to run (%v)", err)
	}
}

func TestTroubleshootingExamples(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "docs", "troubleshooting.md"))
	s, ran := newSandbox(t), 0
	s.link("network.pcap", "fixtures/troubles.pcap")
	for _, block := range shellBlock.FindAllStringSubmatch(string(page), -1) {
		ran += s.run(block[1])
	}
	if ran == 0 {
		t.Errorf("found no example to run (%v)", err)
	}
}

func TestHelpExamples(t *testing.T) {
	s := newSandbox(t)
	s.link("lab.pcap", "fixtures/captures/rules/ppag-overflow-wrong-code.pcap")
	s.link("network.pcap", "fixtures/troubles.pcap")
	s.link("before.pcap", "fixtures/troubles.pcap")
	s.link("after.pcap", "fixtures/troubles.pcap")
	s.write("pasted.txt", "20 02 00 04\n")
	for _, c := range cli.Commands() {
		for _, example := range c.Examples {
			s.run(example.Line + "\n")
		}
	}
}

func TestConfigurationExample(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "docs", "configuration.md"))
	if err != nil {
		t.Fatal(err)
	}
	s := newSandbox(t)
	s.write("pcepdump.yaml", yamlBlock.FindStringSubmatch(string(page))[1])
	s.run("pcepdump check --config pcepdump.yaml fixtures/captures/rules/ppag-overflow-wrong-code.pcap\n")
	for _, f := range cli.Flags() {
		if f.Configurable && !strings.Contains(string(page), "`"+f.Name+"`") {
			t.Errorf("the page lacks the key %s", f.Name)
		}
	}
}
