package e2e

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

// patience bounds every wait. Only a failing test uses it up.
const patience = 30 * time.Second

var (
	binaryDir string
	// build is put off until a test gets far enough to need it.
	build = sync.OnceValues(func() ([]byte, error) {
		return exec.Command("go", "build", "-o", binaryDir, "../../../cmd/pcepdump").CombinedOutput()
	})
)

func TestMain(m *testing.M) {
	var err error
	if binaryDir, err = os.MkdirTemp("", "pcepdump-e2e"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binaryDir)
	m.Run()
}

func pcepdump(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	if output, err := build(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return exec.Command(filepath.Join(binaryDir, "pcepdump"), args...)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eventually polls until check has no complaint.
func eventually(t testing.TB, check func() error) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		err := check()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
}

// output is what a running process has written so far.
type output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

func (o *output) await(t testing.TB, text string) {
	t.Helper()
	eventually(t, func() error {
		if !strings.Contains(o.String(), text) {
			return fmt.Errorf("no %q in the output:\n%s", text, o)
		}
		return nil
	})
}

// A process runs on a host, and at the latest ends with the test.
type process struct {
	t              testing.TB
	command        *exec.Cmd
	stdout, stderr output
	done           chan struct{}
}

func start(t testing.TB, host *lab.Host, command *exec.Cmd) *process {
	t.Helper()
	p := &process{t: t, command: command, done: make(chan struct{})}
	if command.Stdout == nil {
		command.Stdout = &p.stdout
	}
	command.Stderr, command.WaitDelay = &p.stderr, time.Second
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{}
	}
	command.SysProcAttr.Pdeathsig = syscall.SIGKILL
	host.Do(command.Start)
	go func() {
		_ = command.Wait() // wait reads the exit code
		close(p.done)
	}()
	t.Cleanup(func() {
		_ = command.Process.Kill() // it may have ended
		<-p.done
		if t.Failed() {
			t.Logf("%s\n%s", command, &p.stderr)
		}
	})
	return p
}

// capturing waits until the host has a packet socket that takes all protocols.
func (p *process) capturing() *process {
	p.t.Helper()
	eventually(p.t, func() error {
		sockets, err := os.ReadFile(fmt.Sprintf("/proc/%d/net/packet", p.command.Process.Pid))
		must(p.t, err)
		if !bytes.Contains(sockets, []byte(" 0003 ")) {
			return fmt.Errorf("%s does not capture", p.command)
		}
		return nil
	})
	return p
}

func (p *process) signal(s syscall.Signal) *process {
	p.t.Helper()
	must(p.t, p.command.Process.Signal(s))
	return p
}

// wait returns the exit code.
func (p *process) wait() int {
	p.t.Helper()
	select {
	case <-p.done:
	case <-time.After(patience):
		p.t.Fatalf("%s does not end", p.command)
	}
	return p.command.ProcessState.ExitCode()
}
