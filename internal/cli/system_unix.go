//go:build unix

package cli

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a command its own process group, so that a signal reaches all
// that it starts. At a terminal it must stay in ours, to read the keyboard.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: !isTerminal(os.Stdin)}
}

func signalCommand(cmd *exec.Cmd, sig os.Signal) {
	number, _ := sig.(syscall.Signal)
	// An error means that it has ended already.
	switch {
	case cmd.SysProcAttr.Setpgid:
		_ = syscall.Kill(-cmd.Process.Pid, number)
	case sig != os.Interrupt: // the terminal has sent Ctrl-C to the whole group
		_ = cmd.Process.Signal(sig)
	}
}

func enableEscapes(*os.File) bool { return true }
