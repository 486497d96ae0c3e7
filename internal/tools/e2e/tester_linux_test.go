package e2e

import (
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net"
	"net/netip"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/tester/link"
	simulated "github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

// scorecard is the part of `test --format json` that these tests read.
type scorecard struct {
	Verdict string
	Cases   []struct {
		Case, Status, Reaction string
		Findings               []finding
	}
}

func (p *process) scorecard(exitCode int) (card scorecard) {
	p.t.Helper()
	if got := p.wait(); got != exitCode {
		p.t.Fatalf("exit code %d, want %d:\n%s", got, exitCode, &p.stdout)
	}
	must(p.t, json.Unmarshal([]byte(p.stdout.String()), &card))
	return card
}

func (c scorecard) outcomes() map[string]string {
	outcomes := map[string]string{}
	for _, each := range c.Cases {
		outcomes[each.Case] = strings.TrimSpace(each.Status + " " + each.Reaction)
	}
	return outcomes
}

// The rows are those that FRR 8.4 and 10.3 share. None leaves pathd deaf, which costs ten seconds each time.
func TestProvokingFRR(t *testing.T) {
	t.Parallel()
	needFRR(t)
	want := map[string]string{
		"rfc8231/5.8.3/update":           "passed accepted",
		"rfc8281/5.3/create":             "passed accepted",
		"rfc8281/5.3/ero-missing":        "failed refused",
		"rfc8281/5.3/name-missing":       "passed refused",
		"rfc8664/5.2.1/implicit-null":    "failed accepted",
		"rfc8745/4.5/second-protection":  "skipped",
		"rfc8281/5.4/delete-unknown-lsp": "passed refused",
	}
	router, controller := twoHosts(t)
	saved := savedPath(t)
	test := start(t, controller, pcepdump(t, append([]string{"test", "pcc", "--listen", pceAddress, "--peer", pccAddress, "--format", "json", "-w", saved},
		slices.Collect(maps.Keys(want))...)...))
	test.stderr.await(t, "listening on")
	startFRR(t, router)
	card := test.scorecard(1)
	if got := card.outcomes(); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	again := checkFiles(t, saved)
	for _, each := range card.Cases {
		for _, f := range each.Findings {
			if !slices.ContainsFunc(again.Findings, func(g finding) bool { return g.Frame == f.Frame && g.Message == f.Message }) {
				t.Errorf("check does not find %+v in the capture", f)
			}
		}
	}

	// pathd still runs, and has only its own LSP.
	after := savedPath(t)
	start(t, controller, pcepdump(t, "test", "pcc", "--listen", pceAddress, "--peer", pccAddress, "--format", "json", "-w", after, "rfc8281/5.4/delete-unknown")).scorecard(0)
	if synchronized, _ := pcepdump(t, "dump", "-Y", "sync", after).Output(); !strings.Contains(string(synchronized), "RED-CP") || strings.Contains(string(synchronized), "pcepdump-test") {
		t.Errorf("pathd's next synchronization is:\n%s", synchronized)
	}
}

// serve plays a stand-in on the connections that next gives, until it gives none.
func serve(device *standin.Device, next func() (link.Conn, error)) {
	buffer := make([]byte, 1<<16)
	for conn, err := next(); err == nil; conn, err = next() {
		session := device.Accept(time.Now())
		for conn.Write(session.Output(), time.Now().Add(patience)) == nil && !session.Ended() {
			count, err := conn.Read(buffer, time.Now().Add(20*time.Millisecond))
			if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
				break
			}
			session.Receive(time.Now(), buffer[:count])
		}
		session.Disconnect()
		conn.Close()
	}
}

func TestProvokingAControllerOverIPv6WithMD5(t *testing.T) {
	t.Parallel()
	const key = "in the lab"
	host, loopback := lab.NewHost(t), netip.IPv6Loopback()
	var listener *link.Listener
	host.Do(func() (err error) {
		listener, err = link.Listen(netip.AddrPortFrom(loopback, 4189), loopback, key)
		return err
	})
	defer listener.Close()
	device := standin.Controller(standin.Everything(loopback), loopback)
	device.Inject(simulated.ErrorMiscoded)
	go serve(device, func() (link.Conn, error) { return listener.Connect(t.Context(), time.Now().Add(patience)) })

	unsigned := start(t, host, pcepdump(t, "test", "pce", "::1", "--connect-timeout", "300ms", "--format", "json", "rfc5440/6.4/request"))
	if card := unsigned.scorecard(3); card.Verdict != "inconclusive" {
		t.Errorf("without the key the verdict is %s", card.Verdict)
	}
	signed := start(t, host, pcepdump(t, "test", "pce", "[::1]:4189", "--tcp-md5", key, "--format", "json", "rfc5440/6.4/endpoints-missing", "rfc8231/6.1/report-ero"))
	want := map[string]string{"rfc5440/6.4/endpoints-missing": "failed refused", "rfc8231/6.1/report-ero-missing": "passed refused"}
	if got := signed.scorecard(1).outcomes(); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCtrlCRemovesTheLSPsAndAStrangerGetsNothing(t *testing.T) {
	t.Parallel()
	host, tester, router := lab.NewHost(t), netip.MustParseAddr("127.0.0.1"), netip.MustParseAddr("127.0.0.2")
	test := start(t, host, pcepdump(t, "test", "pcc", "--listen", "127.0.0.1", "--peer", "127.0.0.2", "--grace", "20s", "--format", "json", "rfc8745/4.5/second-protection"))
	test.stderr.await(t, "listening on")

	var stranger net.Conn
	host.Do(func() (err error) { stranger, err = net.Dial("tcp", "127.0.0.1:4189"); return err })
	defer stranger.Close()
	if got, err := io.ReadAll(stranger); len(got) > 0 || err != nil {
		t.Errorf("a stranger got %x (%v)", got, err)
	}

	var conn link.Conn
	host.Do(func() error {
		dialer, err := link.NewDialer(netip.AddrPortFrom(tester, 4189), router, "")
		if err == nil {
			conn, err = dialer.Connect(t.Context(), time.Now().Add(patience))
		}
		return err
	})
	config, paired, done := standin.Everything(router), make(chan bool, 2), make(chan bool)
	config.Observe = func(situation simulated.Situation, _ string) {
		if situation == simulated.JoinedOnePlusOne {
			paired <- true
		}
	}
	device, conns := standin.Router(config, tester), []link.Conn{conn}
	go func() {
		defer close(done)
		serve(device, func() (conn link.Conn, err error) {
			if len(conns) == 0 {
				return nil, io.EOF
			}
			conn, conns = conns[0], nil
			return conn, nil
		})
	}()
	select {
	case <-paired:
	case <-done:
		t.Fatal("the session ended before the case began")
	}
	card := test.signal(syscall.SIGINT).scorecard(3)
	if <-done; len(device.PCC.LSPs()) != 2 || card.Cases[0].Status != "inconclusive" {
		t.Errorf("the case is %s, and the router is left with %v", card.Cases[0].Status, device.PCC.LSPs())
	}
}
