//go:build linux && dist

// These tests read dist/, which takes minutes to build. Run `make distcheck`.

package packaging

import (
	"debug/elf"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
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

func TestEverythingIsThereWithItsChecksum(t *testing.T) {
	checked := run(t, repository+"/dist", "sha256sum", "--check", "SHA256SUMS")
	for _, pattern := range []string{
		"*_linux_amd64.tar.gz", "*_linux_arm64.tar.gz", "*_darwin_amd64.tar.gz", "*_darwin_arm64.tar.gz",
		"*_windows_amd64.zip", "*_windows_arm64.zip", "*_amd64.deb", "*_arm64.deb", "*.x86_64.rpm", "*.aarch64.rpm",
	} {
		if name := filepath.Base(released(t, pattern)); !strings.Contains(checked, name) {
			t.Errorf("%s has no checksum", name)
		}
	}
}

func TestArchive(t *testing.T) {
	root := t.TempDir()
	run(t, root, "tar", "--strip-components=1", "-xpf", released(t, "*_linux_"+runtime.GOARCH+".tar.gz"))
	expectFiles(t, root, "LICENSE", "README.md", "_pcepdump", "pcepdump", "pcepdump.1", "pcepdump.bash", "pcepdump.fish", "pcepdump.service",
		"report.schema.json", "test.schema.json")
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

func TestDebianPackage(t *testing.T) {
	lab.Need(t, "dpkg-deb")
	root := t.TempDir()
	run(t, root, "dpkg-deb", "--raw-extract", released(t, "*_"+runtime.GOARCH+".deb"), "package")
	// With no scripts, installing it cannot enable the service.
	expectFiles(t, root+"/package", "DEBIAN/control", "DEBIAN/md5sums",
		"usr/bin/pcepdump", "usr/lib/systemd/system/pcepdump.service", "usr/share/bash-completion/completions/pcepdump",
		"usr/share/doc/pcepdump/copyright", "usr/share/fish/vendor_completions.d/pcepdump.fish",
		"usr/share/man/man1/pcepdump.1", "usr/share/pcepdump/report.schema.json", "usr/share/pcepdump/test.schema.json",
		"usr/share/zsh/vendor-completions/_pcepdump")
	expectWorking(t, root+"/package/usr/bin/pcepdump")
}

func TestGoInstallFromAFreshClone(t *testing.T) {
	clone, bin := t.TempDir(), t.TempDir()
	run(t, repository, "git", "clone", "--quiet", ".", clone)
	run(t, clone, "env", "GOBIN="+bin, "go", "install", "./cmd/pcepdump")
	run(t, bin, "rm", "-rf", clone)
	expectWorking(t, bin+"/pcepdump")
}
