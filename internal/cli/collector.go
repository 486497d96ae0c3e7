package cli

import (
	"os"
	"runtime/debug"
)

// tuneCollector keeps memory near what is live. Go's default lets the heap grow to twice that.
func tuneCollector() { setGCPercent(50) }

// collectSeldom is for a command that keeps next to nothing and makes much garbage.
func collectSeldom() { setGCPercent(400) }

// setGCPercent leaves the user's choice alone.
func setGCPercent(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
