// Package pipeline joins capture and reassembly: files, streams or an interface
// go in, and batches of events come out.
package pipeline

import (
	"context"
	"errors"

	"github.com/pcepdump/pcepdump/internal/intake"
)

// batches is how many Batches circulate: enough that neither goroutine waits
// for the other over a short uneven stretch.
const batches = 4

// Run reads in and calls consume, on the caller's goroutine, with each Batch.
// The last Batch has the final Stats, which Run also returns.
//
// Cancelling ctx is a normal end: every connection still gets its Ended event
// and the saved file is whole. Stats.Unread says if that, or damage, cost any input.
// If consume fails, Run stops and returns that error.
func Run(ctx context.Context, in Input, consume func(*Batch) error) (intake.Stats, error) {
	r := newReader(in)
	if err := r.open(); err != nil {
		return r.stats, err
	}
	if in.Started != nil {
		in.Started()
	}
	err := r.serve(ctx, consume)
	return r.stats, err
}

// serve reads an open input on another goroutine, and consumes on this one.
func (r *reader) serve(ctx context.Context, consume func(*Batch) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var readErr, consumeErr error
	go func() {
		defer close(r.out.full)
		readErr = r.run(ctx)
	}()
	for b := range r.out.full {
		if consumeErr == nil {
			if consumeErr = consume(&b.Batch); consumeErr != nil {
				cancel()
			}
		}
		r.out.free <- b
	}
	if consumeErr != nil && readErr != nil {
		return errors.Join(consumeErr, readErr)
	}
	if consumeErr != nil {
		return consumeErr
	}
	return readErr
}
