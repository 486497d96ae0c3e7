//go:build unix

package packaging

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

const repository = "../../.."

func run(t *testing.T, dir string, args ...string) string {
	t.Helper()
	command := exec.Command(args[0], args[1:]...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}

// expectFiles compares the files under root, which must all be readable by everyone.
func expectFiles(t *testing.T, root string, want ...string) {
	t.Helper()
	var got []string
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		got = append(got, name)
		info, err := entry.Info()
		if err == nil && (info.Size() == 0 || info.Mode()&0o066 != 0o044) {
			t.Errorf("%s has mode %v and %d bytes", name, info.Mode(), info.Size())
		}
		return err
	})
	slices.Sort(got)
	slices.Sort(want)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("%v: got  %q\nwant %q", err, got, want)
	}
}

// commands returns those that the program's help lists.
func commands(t *testing.T, program string) (names []string) {
	t.Helper()
	_, list, _ := strings.Cut(run(t, "", program, "--help"), "\nCommands:\n")
	list, _, _ = strings.Cut(list, "\n\n")
	for _, match := range regexp.MustCompile(`(?m)^  (\w+) `).FindAllStringSubmatch(list, -1) {
		names = append(names, match[1])
	}
	if !slices.Contains(names, "check") {
		t.Fatalf("the help lists these commands: %q", names)
	}
	return names
}

// manPagesAndSchemas returns a page for each command and all the JSON Schemas, in these folders.
func manPagesAndSchemas(t *testing.T, program, pages, schemas string) []string {
	t.Helper()
	files := []string{pages + "pcepdump.1"}
	for _, name := range commands(t, program) {
		files = append(files, pages+"pcepdump-"+name+".1")
	}
	sources, _ := filepath.Glob(repository + "/docs/*.schema.json")
	if len(sources) == 0 {
		t.Fatal("docs/ has no schemas")
	}
	for _, source := range sources {
		files = append(files, schemas+filepath.Base(source))
	}
	return files
}

// expectWorking has the program check a capture, away from the repository.
func expectWorking(t *testing.T, program string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "lab.pcap"), fixtures.Demo(), 0o600); err != nil {
		t.Fatal(err)
	}
	if report := run(t, dir, program, "check", "--fail-on", "never", "lab.pcap"); !strings.Contains(report, "error-code-wrong") {
		t.Errorf("%s misses the demo's faults:\n%s", program, report)
	}
}

func TestMakeInstall(t *testing.T) {
	lab.Need(t, "make")
	root := t.TempDir()
	places := []string{"DESTDIR=" + root, "PREFIX=/opt/net", "BUILD=" + t.TempDir()}
	run(t, repository, append([]string{"make", "install", "VERSION=1.2.3"}, places...)...)
	prefix := root + "/opt/net"
	program := prefix + "/bin/pcepdump"
	expectFiles(t, prefix, append(manPagesAndSchemas(t, program, "share/man/man1/", "share/pcepdump/"),
		"bin/pcepdump", "lib/systemd/system/pcepdump.service", "share/bash-completion/completions/pcepdump", "share/doc/pcepdump/LICENSE",
		"share/fish/vendor_completions.d/pcepdump.fish", "share/zsh/site-functions/_pcepdump")...)
	expectWorking(t, program)
	if version := run(t, root, program, "--version"); !strings.Contains(version, "1.2.3") {
		t.Errorf("the version is %q", version)
	}

	unit := prefix + "/lib/systemd/system/pcepdump.service"
	text, err := os.ReadFile(unit)
	_, arguments, found := strings.Cut(string(text), "\nExecStart=/opt/net/bin/pcepdump ")
	if err != nil || !found {
		t.Fatalf("the unit does not start the installed program: %v\n%s", err, text)
	}
	// Bad flags are refused even beside --help.
	arguments, _, _ = strings.Cut(arguments, "\n")
	run(t, root, append([]string{program}, strings.Fields(strings.NewReplacer("${INTERFACE}", "any", "$OPTIONS", "--help").Replace(arguments))...)...)
	t.Run("systemd accepts the unit", func(t *testing.T) {
		lab.Need(t, "systemd-analyze")
		if err := os.WriteFile(unit, []byte(strings.ReplaceAll(string(text), "/opt/net", prefix)), 0o600); err != nil {
			t.Fatal(err)
		}
		// It only warns of a setting that it does not know.
		if complaints := run(t, root, "systemd-analyze", "verify", "--man=no", unit); strings.Contains(complaints, "pcepdump") {
			t.Error(complaints)
		}
	})

	run(t, repository, append([]string{"make", "uninstall"}, places...)...)
	expectFiles(t, root)
}
