package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/cli"
	"github.com/pcepdump/pcepdump/internal/input/live"
)

const root = "../.."

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"pcepdump": main, "converse": converse})
}

// TestTranscripts runs testdata/*.txtar. Besides testscript's own, they have:
//
//	status N COMMAND...  run a command, which must exit with N
//	revoke FILE          write a capture of an update 5 s after a revocation
//	[live]               true where loopback can be captured
//	$RULES, $TRANSPORT   folders of captures
//	$HOST                a loopback address that no other test uses
func TestTranscripts(t *testing.T) {
	captures, err := filepath.Abs(filepath.Join(root, "fixtures", "captures"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": status, "revoke": revoke},
		Condition:           condition,
		Setup: func(env *testscript.Env) error {
			env.Setenv("RULES", filepath.Join(captures, "rules"))
			env.Setenv("TRANSPORT", filepath.Join(captures, "transport"))
			env.Setenv("KEPT_CONFIG", filepath.Join(captures, root, "internal", "config", "testdata", "version-1.yaml"))
			env.Setenv("HOST", fmt.Sprintf("127.%d.%d.2", 1+rand.IntN(250), rand.IntN(250)))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND...")
	}
	got, err := exitCode(ts.Exec(args[1], args[2:]...))
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit code %d, want %s", got, args[0])
	}
}

func revoke(ts *testscript.TestScript, _ bool, args []string) {
	c, open := fixtures.NewCapture(), pcep.Open(pcep.Stateful(pcep.CanUpdate))
	report := func(flags pcep.LSPFlags) pcep.Message {
		return pcep.Report(pcep.LSP(1, pcep.Up|flags, pcep.Name("a"), pcep.Identifiers("192.0.2.1", "192.0.2.9", 1, 1)), pcep.ERO())
	}
	s := c.Connect("192.0.2.1", "192.0.2.100")
	s.Open(open, open)
	s.PCC.Send(report(pcep.Sync|pcep.Delegate), pcep.EndOfSync(), report(0))
	c.Silence(5 * time.Second)
	s.PCE.Send(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate), pcep.ERO()))
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), c.Pcap(), 0o644))
}

func exitCode(err error) (int, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil
	}
	return 0, err
}

func condition(name string) (bool, error) {
	if name != "live" {
		return false, fmt.Errorf("unknown condition %q", name)
	}
	source, err := live.Open(live.Options{Interface: "lo"})
	return err == nil && source.Close() == nil, nil
}

func TestTranscriptsCoverTheInterface(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	var all, accepted strings.Builder
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all.Write(text)
		// A flag that is only ever refused has not been shown to work.
		for _, line := range regexp.MustCompile(`(?m)^(\[\S+\] )*(! )?(exec|status [013]) pcepdump .*`).FindAll(text, -1) {
			fmt.Fprintf(&accepted, "%s \n", line)
		}
	}
	for _, f := range cli.Flags() {
		used := strings.Contains(accepted.String(), " --"+f.Name+" ") || f.Short != "" && strings.Contains(accepted.String(), " -"+f.Short+" ")
		if !used {
			t.Errorf("no transcript uses --%s", f.Name)
		}
	}
	for _, name := range cli.Names() {
		if !strings.Contains(accepted.String(), "pcepdump "+name+" ") {
			t.Errorf("no transcript runs %s", name)
		}
	}
	for code := range cli.ExitCodes() {
		if !strings.Contains(all.String(), fmt.Sprintf("status %d pcepdump ", code)) {
			t.Errorf("no transcript expects exit code %d", code)
		}
	}
}
