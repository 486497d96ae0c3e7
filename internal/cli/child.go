package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

const (
	// drainTime lets the last messages of a command's sessions, and the answers
	// to them, reach the capture.
	drainTime = 300 * time.Millisecond
	// killDelay is how long a command has to obey a signal.
	killDelay = 5 * time.Second
)

// runChild runs the command after --, and returns a sentence if it did not
// succeed. If ctx ends first, it stops the command.
func runChild(ctx context.Context, words []string) (failure string) {
	name := fmt.Sprintf("The command %q", strings.Join(words, " "))
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stderr, os.Stderr
	isolate(cmd)
	if err := cmd.Start(); err != nil {
		return fmt.Sprintf("%s could not start: %v.", name, startCause(err))
	}
	defer time.Sleep(drainTime)

	var err error
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		err = cmd.Wait()
	}()
	select {
	case <-ended:
		if err != nil {
			return fmt.Sprintf("%s failed: %v.", name, err)
		}
		return ""
	case <-ctx.Done():
	}

	sig, why := interruptedBy(ctx), "pcepdump was interrupted"
	if sig == nil {
		sig, why = syscall.SIGTERM, "the capture ended"
	}
	// A further signal must not end pcepdump and leave the command behind.
	held := make(chan os.Signal, 1)
	signal.Notify(held, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(held)
	signalCommand(cmd, sig)
	select {
	case <-ended:
	case <-time.After(killDelay):
		signalCommand(cmd, os.Kill)
	}
	return fmt.Sprintf("%s was still running when %s, and was stopped.", name, why)
}

func startCause(err error) error {
	var lookup *exec.Error
	var start *fs.PathError
	switch {
	case errors.As(err, &start):
		return start.Err
	case errors.As(err, &lookup):
		return lookup.Err
	}
	return err
}
