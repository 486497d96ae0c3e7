package lab

import (
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// A Host is a network namespace with its loopback up. It has no name and no way
// out, and it goes when the test ends, however that happens.
type Host struct {
	t      testing.TB
	thread int
	work   chan func()
}

// NewHost makes a Host, or skips the test if it cannot.
func NewHost(t testing.TB) *Host {
	t.Helper()
	Need(t, "ip")
	h := &Host{t: t, work: make(chan func())}
	entered := make(chan error)
	go h.serve(entered)
	if err := <-entered; err != nil {
		t.Skipf("needs root, to make a network namespace: %v", err)
	}
	t.Cleanup(func() { close(h.work) })
	h.IP("link set lo up")
	return h
}

// serve never unlocks its thread, so the thread ends with it.
func (h *Host) serve(entered chan<- error) {
	runtime.LockOSThread()
	if h.thread = unix.Gettid(); h.thread == unix.Getpid() {
		// The main thread never ends, and stands for the whole process.
		retried := make(chan error)
		go h.serve(retried)
		err := <-retried
		runtime.UnlockOSThread()
		entered <- err
		return
	}
	err := unix.Unshare(unix.CLONE_NEWNET)
	entered <- err
	if err == nil {
		for job := range h.work {
			job()
		}
	}
}

// Do runs job on the host, and fails the test if it fails. The sockets and
// processes that it makes stay there.
func (h *Host) Do(job func() error) {
	h.t.Helper()
	done := make(chan error)
	h.work <- func() { done <- job() }
	if err := <-done; err != nil {
		h.t.Fatal(err)
	}
}

// IP runs commands of ip(8).
func (h *Host) IP(commands ...string) {
	h.t.Helper()
	h.Do(func() error {
		ip := exec.Command("ip", "-batch", "-")
		ip.Stdin = strings.NewReader(strings.Join(commands, "\n") + "\n")
		if output, err := ip.CombinedOutput(); err != nil {
			return fmt.Errorf("ip %q: %w: %s", commands, err, output)
		}
		return nil
	})
}

// Link is the name of the interface that Connect gives each host.
const Link = "lab0"

// Connect joins two hosts by a veth pair, with an address such as 192.0.2.1/24 for each.
func Connect(a *Host, addressA string, b *Host, addressB string) {
	a.t.Helper()
	a.IP(fmt.Sprintf("link add %s type veth peer name %[1]s netns %d", Link, b.thread))
	a.IP("address add "+addressA+" dev "+Link, "link set "+Link+" up")
	b.IP("address add "+addressB+" dev "+Link, "link set "+Link+" up")
}
