package cli

import (
	"os"
	"os/exec"

	"golang.org/x/sys/windows"
)

func isolate(*exec.Cmd) {}

func signalCommand(cmd *exec.Cmd, sig os.Signal) {
	// The console has sent Ctrl-C to the command too, and there is no other signal.
	if sig != os.Interrupt {
		_ = cmd.Process.Kill()
	}
}

// enableEscapes asks the console to interpret colours, and reports whether it will.
func enableEscapes(console *os.File) bool {
	var mode uint32
	handle := windows.Handle(console.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
