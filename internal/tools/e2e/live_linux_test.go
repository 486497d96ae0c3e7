package e2e

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

const (
	answerWindow     = time.Second
	answerWindowFlag = "--answer-window=1s"
)

// startCheck watches the PCE's link, and saves what it sees at path.
func startCheck(t *testing.T, host *lab.Host, path string, flags ...string) *process {
	t.Helper()
	args := append([]string{"check", "-i", lab.Link, "--format", "json", "-w", path}, flags...)
	return start(t, host, pcepdump(t, args...)).capturing()
}

func savedPath(t *testing.T) string { return filepath.Join(t.TempDir(), "lab.pcapng") }

// nameless returns a PCInitiate that obliges the PCC to answer 10/8.
func nameless(srpID uint32) pcep.Message { return tunnel(0, "").Initiate(srpID) }

func TestEveryEndingGivesTheWholeReportAndFile(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*process, *lab.Host){
		"SIGTERM":        func(p *process, _ *lab.Host) { p.signal(syscall.SIGTERM) },
		"Ctrl-C":         func(p *process, _ *lab.Host) { p.signal(syscall.SIGINT) },
		"interface gone": func(p *process, h *lab.Host) { h.IP("link delete " + lab.Link); p.stdout.await(p.t, "went away") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			router, controller := twoHosts(t)
			saved := savedPath(t)
			check := startCheck(t, controller, saved)
			openSession(t, router, controller, pceAddress, tunnel(1, "red"))
			end(check, controller) // while the kernel still holds the last packets
			live := check.report(0)
			live.expectWholeSession(t, openingMessages+1)
			live.expectSame(t, checkFiles(t, saved))
		})
	}
}

func TestAnAnswerFallsDueOnASilentLink(t *testing.T) {
	t.Parallel()
	router, controller := twoHosts(t)
	saved := savedPath(t)
	check := startCheck(t, controller, saved, answerWindowFlag)
	dump := start(t, router, pcepdump(t, "dump", "-i", "any", "--findings-only", answerWindowFlag)).capturing()
	pcc, pce := openSession(t, router, controller, pceAddress)
	pce.tell(pcc, nameless(1))
	dump.stdout.await(t, "error-missing")

	live := check.signal(syscall.SIGTERM).report(1)
	live.expectFaults(t, "pcc error-missing", "pce initiate-name-missing")
	live.expectSame(t, checkFiles(t, answerWindowFlag, saved))
}

func TestADroppedAnswerIsNotMissing(t *testing.T) {
	t.Parallel()
	router, controller := twoHosts(t)
	saved := savedPath(t)
	check := startCheck(t, controller, saved, answerWindowFlag)
	pcc, pce := openSession(t, router, controller, pceAddress)

	check.signal(syscall.SIGSTOP)
	pce.tell(pcc, nameless(1))
	overflow(t, router, controller)
	pcc.tell(pce, pcep.Error(pcep.SRP(1), pcep.Code(10, 8)))
	time.Sleep(answerWindow / 4) // for the acknowledgement to be dropped too
	check.signal(syscall.SIGCONT)
	time.Sleep(2 * answerWindow)

	live := check.signal(syscall.SIGTERM).report(1)
	live.expectFaults(t, "pce initiate-name-missing")
	if live.Summary.Messages != openingMessages+1 || !strings.Contains(check.stdout.String(), "dropped") {
		t.Errorf("want the answer dropped, and a remark on it:\n%s", &check.stdout)
	}
	live.expectSame(t, checkFiles(t, answerWindowFlag, saved))
}

// overflow sends more than the kernel holds for a capture, in fragments, which
// its filter must pass.
func overflow(t *testing.T, from, to *lab.Host) {
	t.Helper()
	const sink = pceAddress + ":9"
	to.Do(func() error {
		conn, err := net.ListenPacket("udp", sink)
		if err == nil {
			t.Cleanup(func() { conn.Close() })
		}
		return err
	})
	conn, datagram := dial(t, from, "udp", sink), make([]byte, 60000)
	for range 40 << 20 / len(datagram) {
		_, err := conn.Write(datagram)
		must(t, err)
	}
}

func TestRotatedFilesReadBackAsOneCapture(t *testing.T) {
	t.Parallel()
	router, controller := twoHosts(t)
	saved := savedPath(t)
	check := startCheck(t, controller, saved, "--rotate-size=1KiB", answerWindowFlag)
	var tunnels []pcep.Tunnel
	for id := range uint16(60) {
		tunnels = append(tunnels, tunnel(id+1, fmt.Sprint("lsp-", id)))
	}
	pcc, pce := openSession(t, router, controller, pceAddress, tunnels...)
	pce.tell(pcc, tunnels[0].Update(1))
	time.Sleep(answerWindow * 3 / 2)
	live := check.signal(syscall.SIGTERM).report(0)
	live.expectFaults(t, "pcc update-unanswered")

	files := rotated(t, saved)
	if len(files) < 10 {
		t.Fatalf("got only %q", files)
	}
	read := checkFiles(t, append(files, answerWindowFlag)...)
	read.expectWholeSession(t, openingMessages+len(tunnels)+1)
	read.expectFaults(t, "pcc update-unanswered")
}

func TestAnAnswerBetweenTwoRunsIsNotMissing(t *testing.T) {
	t.Parallel()
	router, controller := twoHosts(t)
	saved := savedPath(t)
	first := startCheck(t, controller, saved, "--rotate-size=1MB")
	pcc, pce := openSession(t, router, controller, pceAddress)
	pce.tell(pcc, nameless(1))
	time.Sleep(answerWindow / 4) // for the acknowledgement
	first.signal(syscall.SIGTERM).report(1)

	pcc.tell(pce, pcep.Error(pcep.SRP(1), pcep.Code(10, 8)))
	time.Sleep(answerWindow / 4)
	second := startCheck(t, controller, saved, "--rotate-size=1MB")
	dial(t, router, "tcp", pceAddress+":4189") // so that the second run has packets to save
	time.Sleep(3 * answerWindow)
	second.signal(syscall.SIGTERM).wait()

	files := rotated(t, saved)
	if len(files) != 2 {
		t.Fatalf("got %q, want a file from each run", files)
	}
	checkFiles(t, append(files, "--answer-window=3s")...).expectFaults(t, "pce initiate-name-missing")
}

func rotated(t *testing.T, path string) []string {
	t.Helper()
	files, err := filepath.Glob(strings.TrimSuffix(path, ".pcapng") + "-*.pcapng")
	must(t, err)
	return files
}

func TestCapturingTakesOnlyOneCapability(t *testing.T) {
	t.Parallel()
	router, controller := twoHosts(t)
	asNobody := func(capabilities ...uintptr) *process {
		const nobody = 65534
		command := pcepdump(t, "check", "-i", lab.Link, "--format", "json")
		must(t, os.Chmod(binaryDir, 0o755))
		must(t, os.Chmod(command.Path, 0o755))
		command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}, AmbientCaps: capabilities}
		return start(t, controller, command)
	}

	refused := asNobody()
	if code, remedy := refused.wait(), "setcap cap_net_raw+ep "+refused.command.Path; code != 2 || !strings.Contains(refused.stderr.String(), remedy) {
		t.Errorf("got exit code %d, want 2 and %q", code, remedy)
	}
	allowed := asNobody(unix.CAP_NET_RAW).capturing()
	openSession(t, router, controller, pceAddress)
	allowed.signal(syscall.SIGTERM).report(0).expectWholeSession(t, openingMessages)
}

func TestInterfacesAreListed(t *testing.T) {
	t.Parallel()
	_, host := twoHosts(t)
	list := start(t, host, pcepdump(t, "-D"))
	if code := list.wait(); code != 0 || !strings.Contains(list.stdout.String(), pceAddress) {
		t.Errorf("-D ended with %d and lists:\n%s", code, &list.stdout)
	}
	unknown := start(t, host, pcepdump(t, "check", "-i", "eth9"))
	if code := unknown.wait(); code != 2 || !strings.Contains(unknown.stderr.String(), lab.Link) {
		t.Errorf("got exit code %d, want 2 and the real interfaces", code)
	}
}
