//go:build linux || darwin

package ui

import (
	"os"

	"golang.org/x/sys/unix"
)

// passwordIsAsked reports whether the terminal reads lines without echo, as it
// does at the prompt of sudo or ssh.
func passwordIsAsked() bool {
	terminal, err := os.Open("/dev/tty")
	if err != nil {
		return false
	}
	defer terminal.Close()
	state, err := unix.IoctlGetTermios(int(terminal.Fd()), getTermios)
	return err == nil && state.Lflag&(unix.ECHO|unix.ICANON) == unix.ICANON
}
