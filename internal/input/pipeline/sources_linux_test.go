package pipeline

import (
	"context"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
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

// runOn is run on a host. Started is called there too, so it must not use the host.
func runOn(ctx context.Context, host *lab.Host, in Input) *result {
	got := new(result)
	host.Do(func() error {
		_, err := Run(ctx, in, got.consume)
		return err
	})
	return got
}

func TestLiveCaptureIsSavedWhole(t *testing.T) {
	host := lab.NewHost(t)
	var listener net.Listener
	host.Do(func() (err error) {
		listener, err = net.Listen("tcp", "127.0.0.1:4189")
		return err
	})
	defer listener.Close()
	ctx, cancel := context.WithCancel(t.Context())
	saved := filepath.Join(t.TempDir(), "saved")

	runOn(ctx, host, Input{Interface: "lo", Save: Save{Path: saved}, Started: func() {
		defer cancel() // what the kernel already holds must still be read
		conn, err := net.Dial("tcp", listener.Addr().String())
		if err != nil {
			t.Error(err)
			return
		}
		t.Cleanup(func() { conn.Close() })
		_, _ = io.WriteString(conn, ct.Open)
	}}).wantWhole(t, ct.Message{Data: ct.Open})
	run(t, Input{Files: []File{{Name: saved}}}).wantWhole(t, ct.Message{Data: ct.Open})
}

func TestLiveCaptureEnds(t *testing.T) {
	host, peer := lab.NewHost(t), lab.NewHost(t)
	lab.Connect(host, "192.0.2.1/24", peer, "192.0.2.2/24")
	if got := runOn(t.Context(), host, Input{Interface: lab.Link, Duration: time.Millisecond}); len(got.Remarks) > 0 || got.Contents != "no packets" {
		t.Errorf("after its duration: %+v", got.Stats)
	}
	// Either end of a veth pair takes the other with it.
	got := runOn(t.Context(), host, Input{Interface: lab.Link, Duration: time.Minute, Started: func() { peer.IP("link delete " + lab.Link) }})
	wantPhrases(t, strings.Join(got.Remarks, " "), "Interface "+lab.Link+" went away")
}
