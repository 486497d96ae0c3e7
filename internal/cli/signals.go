package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// signalEcho is how long a repeat still counts as the same signal.
const signalEcho = time.Second

// An interruption is the cause of a context that a signal ended.
type interruption struct{ os.Signal }

func (i interruption) Error() string { return i.String() }

// untilInterrupted returns a context that the first Ctrl-C, SIGTERM or hang-up
// ends. A second one has its usual effect.
func untilInterrupted(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		select {
		case received := <-signals:
			cancel(interruption{received})
			// timeout(1) and sudo deliver one signal twice.
			time.Sleep(signalEcho)
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}

// interruptedBy returns the signal that ended ctx, or nil.
func interruptedBy(ctx context.Context) os.Signal {
	var cause interruption
	errors.As(context.Cause(ctx), &cause)
	return cause.Signal
}

// surviveClosedPipes turns SIGPIPE into a write error, so that saved files are
// still completed. Unlike ignoring it, this is not passed on to a child.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }
