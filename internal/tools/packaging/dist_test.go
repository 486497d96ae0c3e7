//go:build linux && dist

// These tests read dist/, which takes minutes to build. Run `make distcheck`.

package packaging

import (
	"debug/elf"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var (
	targets = flag.String("targets", "", "each SYSTEM/ARCH that was built")
	rpm     = flag.Bool("rpm", true, "whether RPM packages were built")
)

func released(t *testing.T, pattern string) string {
	t.Helper()
	dist, _ := filepath.Abs(repository + "/dist")
	files, _ := filepath.Glob(dist + "/" + pattern)
	if len(files) != 1 {
		t.Fatalf("%s matches %q, want one file", pattern, files)
	}
	return files[0]
}

func TestReleaseHasEveryFileWithItsChecksum(t *testing.T) {
	checked := run(t, repository+"/dist", "sha256sum", "--check", "SHA256SUMS")
	var patterns []string
	for target := range strings.FieldsSeq(*targets) {
		system, arch, _ := strings.Cut(target, "/")
		patterns = append(patterns, "*_"+system+"_"+arch+".*")
		if system == "linux" {
			patterns = append(patterns, "*_"+arch+".deb")
		}
		if system == "linux" && *rpm {
			patterns = append(patterns, "*."+strings.NewReplacer("amd64", "x86_64", "arm64", "aarch64").Replace(arch)+".rpm")
		}
	}
	if len(patterns) == 0 {
		t.Fatal("no -targets; run `make distcheck`")
	}
	for _, pattern := range patterns {
		if name := filepath.Base(released(t, pattern)); !strings.Contains(checked, name) {
			t.Errorf("%s has no checksum", name)
		}
	}
}

func TestReleaseArchive(t *testing.T) {
	root := t.TempDir()
	run(t, root, "tar", "--strip-components=1", "-xpf", released(t, "*_linux_"+runtime.GOARCH+".tar.gz"))
	expectFiles(t, root, append(manPagesAndSchemas(t, root+"/pcepdump", "", ""),
		"LICENSE", "README.md", "_pcepdump", "pcepdump", "pcepdump.bash", "pcepdump.fish", "pcepdump.service")...)
	expectWorking(t, root+"/pcepdump")
	program, err := elf.Open(root + "/pcepdump")
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	if program.Section(".interp") != nil {
		t.Error("the program is not static")
	}
}

func TestReleaseDebianPackage(t *testing.T) {
	root := t.TempDir() + "/package"
	run(t, "", "dpkg-deb", "--raw-extract", released(t, "*_"+runtime.GOARCH+".deb"), root)
	program := root + "/usr/bin/pcepdump"
	completions := []string{
		"usr/share/bash-completion/completions/pcepdump", "usr/share/fish/vendor_completions.d/pcepdump.fish", "usr/share/zsh/vendor-completions/_pcepdump",
	}
	// With no scripts, installing it cannot enable the service.
	others := []string{"DEBIAN/control", "DEBIAN/md5sums", "usr/bin/pcepdump", "usr/lib/systemd/system/pcepdump.service", "usr/share/doc/pcepdump/copyright"}
	expectFiles(t, root, slices.Concat(others, completions, manPagesAndSchemas(t, program, "usr/share/man/man1/", "usr/share/pcepdump/"))...)
	run(t, root, "md5sum", "--check", "DEBIAN/md5sums")
	expectWorking(t, program)

	for _, name := range commands(t, program) {
		// A command has a branch of its own in bash and zsh, and a condition in fish.
		branch := regexp.MustCompile(`(?m)^\t?` + name + `\)$|'__fish_seen_subcommand_from ` + name + `'`)
		for _, file := range completions {
			if script, err := os.ReadFile(filepath.Join(root, file)); !branch.Match(script) {
				t.Errorf("%s does not complete %s: %v", file, name, err)
			}
		}
	}
}

func TestReleaseInstallsWithGoFromAFreshClone(t *testing.T) {
	clone, bin := t.TempDir(), t.TempDir()
	run(t, repository, "git", "clone", "--quiet", ".", clone)
	run(t, clone, "env", "GOBIN="+bin, "go", "install", "./cmd/pcepdump")
	run(t, bin, "rm", "-rf", clone)
	expectWorking(t, bin+"/pcepdump")
}
