package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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
	testsDevice     = regexp.MustCompile(`\stest\s`)
	expectedExit    = regexp.MustCompile(`#.*\bexits? (\d)\b`)
	indentedCommand = regexp.MustCompile(`(?m)^    pcepdump .*`)
)

// taskPages must each show a command that runs here. install.md has none that can.
var taskPages = []string{
	"README.md", "troubleshooting.md", "tui.md", "check.md", "evidence.md", "lab.md", "ci.md", "monitoring.md", "text.md", "captures.md",
}

// A sandbox is a folder in which the repository's fixtures and docs can be read,
// the files that the examples name exist, and outputs do no harm.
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
	for _, name := range []string{"lab.pcap", "lab.pcapng.zst", "accepted.pcap", "tests.pcap", "ring-1.pcap", "pcep-0000000001.pcapng"} {
		s.link(name, "fixtures/captures/rules/ppag-overflow-wrong-code.pcap")
	}
	for _, name := range []string{"network.pcap", "before.pcap", "after.pcap"} {
		s.link(name, "fixtures/troubles.pcap")
	}
	s.write("pasted.txt", "20 02 00 04\n")
	s.link("buffer-dump.txt", "internal/input/transcript/testdata/tcpdump-X.txt.gz")
	s.write("karaf.log", "received: 200a0018 20100010 00001011 00110004 676f6c64 07100004\n") // a report of "gold"
	s.write("keys.log", "CLIENT_RANDOM "+strings.Repeat("00", 32)+" "+strings.Repeat("00", 48)+"\n")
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
		line = testsDevice.ReplaceAllString(line, " test --list ")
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

// TestManualExamples runs what the pages show. TestHelpExamples covers commands.md.
func TestManualExamples(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	pages = slices.DeleteFunc(pages, func(page string) bool { return filepath.Base(page) == "commands.md" })
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		name := filepath.Base(page)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text := readPage(t, page)
			if line := indentedCommand.FindString(text); line != "" {
				t.Errorf("put this in an sh block, so that it is run: %s", line)
			}
			s, ran := newSandbox(t), 0
			for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
				ran += s.run(block[1])
			}
			if ran == 0 && slices.Contains(taskPages, name) {
				t.Error("found no example to run")
			}
		})
	}
}

func TestHelpExamples(t *testing.T) {
	s := newSandbox(t)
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
