package tui_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

// A terminal is a tmux server of the test's own, with one shell line running.
type terminal struct {
	t      *testing.T
	socket string
}

// run starts a shell line at 80x24. When it ends, the screen gets its exit status
// and says whether the terminal's settings are as they were.
func run(t *testing.T, directory, line string) terminal {
	t.Helper()
	sockets, err := os.MkdirTemp("", "tmux") // the path of a socket must be short
	if err != nil {
		t.Fatal(err)
	}
	term := terminal{t, filepath.Join(sockets, "socket")}
	script := `before=$(stty -g); ` + line + `; status=$?; [ "$before" = "$(stty -g)" ] && echo "restored, exit $status"; sleep 60`
	term.tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", directory, "env", "LC_ALL=C.UTF-8", "sh", "-c", script)
	t.Cleanup(func() {
		term.tmux("kill-server")
		os.RemoveAll(sockets)
	})
	return term
}

func (term terminal) tmux(arguments ...string) string {
	term.t.Helper()
	out, err := exec.Command("tmux", append([]string{"-u", "-f", os.DevNull, "-S", term.socket}, arguments...)...).CombinedOutput()
	if err != nil {
		term.t.Fatalf("tmux %v: %v: %s", arguments, err, out)
	}
	return string(out)
}

func (term terminal) press(keys ...string) terminal {
	term.tmux(append([]string{"send-keys"}, keys...)...)
	return term
}

func (term terminal) awaits(text string) terminal {
	term.t.Helper()
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		if screen := term.tmux("capture-pane", "-p"); strings.Contains(screen, text) {
			return term
		} else if time.Now().After(deadline) {
			term.t.Fatalf("%q never came to the screen:\n%s", text, screen)
		}
	}
}

// ends checks the exit status, and that the shell has its screen and mouse back.
func (term terminal) ends(status string) {
	term.t.Helper()
	term.awaits("restored, exit " + status)
	if modes := term.tmux("display-message", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"); modes != "0 0 1\n" {
		term.t.Errorf("the alternate screen, the mouse and the cursor are left as %q", modes)
	}
}

func TestTheCommandInATerminal(t *testing.T) {
	lab.Need(t, "tmux")
	directory := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", directory, "../cmd/pcepdump").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if err := os.WriteFile(filepath.Join(directory, "lab.pcap"), fixtures.Demo(), 0o600); err != nil {
		t.Fatal(err)
	}

	t.Run("file", func(t *testing.T) {
		term := run(t, directory, "./pcepdump lab.pcap").awaits("FAIL  lab.pcap")
		term.press("2", "Enter").awaits("PATH-PROTECTION-ASSOCIATION-GROUP")
		term.tmux("resize-window", "-x", "160", "-y", "45")
		term.awaits(" UTC ").press("q").ends("0")
	})
	t.Run("pipe", func(t *testing.T) {
		term := run(t, directory, "cat lab.pcap | ./pcepdump -").awaits("input ended")
		term.press("5").awaits("candidate path").press("C-c").ends("0")
	})
	t.Run("silent pipe", func(t *testing.T) {
		run(t, directory, "mkfifo quiet; ./pcepdump - 0<>quiet").awaits("Waiting on standard input").press("q").ends("0")
	})
	t.Run("interface", func(t *testing.T) {
		if err := exec.Command("unshare", "-n", "ip", "link", "set", "lo", "up").Run(); err != nil {
			t.Skip("needs root, to make a network namespace:", err)
		}
		run(t, directory, "unshare -n sh -c 'ip link set lo up && exec ./pcepdump -i lo -w live.pcapng'").awaits("Waiting on lo").press("q").ends("0")
		check := exec.Command(filepath.Join(directory, "pcepdump"), "check", filepath.Join(directory, "live.pcapng"))
		if out, _ := check.CombinedOutput(); !strings.Contains(string(out), "holds no packets") {
			t.Errorf("the saved file does not read back:\n%s", out)
		}
	})
	t.Run("password first", func(t *testing.T) {
		term := run(t, directory, `stty -echo; (echo Password: >&2; read word; stty echo; [ "$word" = q2 ] && cat lab.pcap) | ./pcepdump -`)
		term.awaits("Password:")
		time.Sleep(time.Second) // longer than the UI waits for a pipe
		term.press("q2", "Enter").awaits("FAIL").press("q").ends("0")
	})
	t.Run("terminated", func(t *testing.T) {
		term := run(t, directory, `sh -c 'echo $$ >pid; exec ./pcepdump lab.pcap'`).awaits("FAIL")
		if out, err := exec.Command("sh", "-c", `kill "$(cat "$0")"`, filepath.Join(directory, "pid")).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		term.ends("0")
	})
	t.Run("not a capture", func(t *testing.T) {
		run(t, directory, "(sleep 1; echo this is no capture but a line of text) | ./pcepdump -").awaits("standard input").ends("2")
	})
}
