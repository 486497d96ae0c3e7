package pipeline

import (
	"context"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/capture/capturetest"
)

func TestNamedPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	go func() { _ = os.WriteFile(path, ct.Plain(ct.IPv4().Session()), 0o600) }()
	got := run(t, Input{Files: []File{{Name: path}}})
	got.wantWhole(t, ct.Exchange()...)
	if got.BytesTotal != 0 {
		t.Errorf("a pipe has a size of %d", got.BytesTotal)
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	_, err := Run(t.Context(), Input{Files: files(t, ct.Plain(ct.IPv4().Session())), Save: Save{Path: "/dev/full"}}, discard)
	if err == nil {
		t.Error("no error")
	}
}

// isolate moves the test's goroutine to a network namespace of its own, and
// returns a function that runs ip there.
func isolate(t *testing.T) (ip func(args ...string)) {
	runtime.LockOSThread() // for good, so that the thread ends with the test
	if err := syscall.Unshare(syscall.CLONE_NEWNET); err != nil {
		t.Skip("a network namespace needs root:", err)
	}
	return func(args ...string) {
		if out, err := exec.Command("ip", args...).CombinedOutput(); err != nil {
			t.Skipf("ip %v: %v %s", args, err, out)
		}
	}
}

func TestLiveCaptureIsSavedWhole(t *testing.T) {
	isolate(t)("link", "set", "lo", "up")
	listener, err := net.Listen("tcp", "127.0.0.1:4189")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	ctx, cancel := context.WithCancel(t.Context())
	saved := filepath.Join(t.TempDir(), "saved")

	var got result
	_, err = Run(ctx, Input{Interface: "lo", Save: Save{Path: saved}, Started: func() {
		defer cancel() // what the kernel already holds must still be read
		conn, err := net.Dial("tcp", listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
		_, _ = io.WriteString(conn, ct.Open)
	}}, got.consume)
	if err != nil {
		t.Fatal(err)
	}
	got.wantWhole(t, ct.Message{Data: ct.Open})
	run(t, Input{Files: []File{{Name: saved}}}).wantWhole(t, ct.Message{Data: ct.Open})
}

func TestLiveCaptureEnds(t *testing.T) {
	ip := isolate(t)
	ip("link", "add", "left", "type", "veth", "peer", "name", "right")
	ip("link", "set", "left", "up")
	if got := run(t, Input{Interface: "left", Duration: time.Millisecond}); len(got.Remarks) > 0 || got.Contents != "no packets" {
		t.Errorf("after its duration: %+v", got.Stats)
	}
	run(t, Input{Interface: "left", Duration: time.Minute, Started: func() { ip("link", "delete", "left") }}).
		wantRemark(t, "Interface left went away")
}
