package report

import (
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"github.com/pcepdump/pcepdump/internal/gate"
)

// As after: docker run --read-only -v ./report:/report
func TestMountedFileIsWritten(t *testing.T) {
	r, directory := check(t, gate.Policy{}, demo()), t.TempDir()
	outside, container := filepath.Join(directory, "outside"), filepath.Join(directory, "container")
	inside := filepath.Join(container, "report")
	must(t, os.Mkdir(container, 0o755))
	must(t, firstError(os.WriteFile(outside, nil, 0o600), os.WriteFile(inside, nil, 0o600)))

	runtime.LockOSThread() // for good, so that the thread ends with the test, and its mounts too
	if err := syscall.Unshare(syscall.CLONE_NEWNS); err != nil {
		t.Skip("needs a mount namespace:", err)
	}
	must(t, syscall.Mount("", "/", "", syscall.MS_REC|syscall.MS_PRIVATE, ""))
	must(t, syscall.Mount(container, container, "", syscall.MS_BIND, ""))
	defer func() { must(t, syscall.Unmount(container, syscall.MNT_DETACH)) }()
	must(t, syscall.Mount(outside, inside, "", syscall.MS_BIND, ""))
	protect := func(path string) {
		must(t, syscall.Mount("", path, "", syscall.MS_REMOUNT|syscall.MS_BIND|syscall.MS_RDONLY, ""))
	}

	for _, format := range []Format{JSON, Text} {
		must(t, firstError(CheckPath(inside), WriteFile(inside, format, r)))
		if readFile(t, outside) != render(t, format, r) {
			t.Errorf("the mounted file lacks the %v report", format)
		}
		wantFiles(t, container, "report")
		protect(container)
	}
	protect(inside)
	if CheckPath(inside) == nil {
		t.Error("a read-only mount would fail only after the run")
	}
}
