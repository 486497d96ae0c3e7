package pipeline

import (
	"context"
	"errors"
	"io"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/live"
)

// errLimit ends the reading at MaxMessages or Duration.
var errLimit = errors.New("limit reached")

// readInput returns nil for every normal end.
func (r *reader) readInput(ctx context.Context) error {
	var err error
	if r.live != nil {
		err = r.read(ctx, r.live, 0)
	} else {
		err = r.readFiles(ctx)
	}
	switch {
	case errors.Is(err, live.ErrGone):
		r.remark("Interface " + r.in.Interface + " went away, which ended the capture. To outlast it, capture with -i any.")
	case !errors.Is(err, errLimit):
		return err
	}
	return nil
}

func (r *reader) readFiles(ctx context.Context) error {
	for index := 0; index < len(r.in.Files) && ctx.Err() == nil; index++ {
		if index > 0 {
			r.decoder.NextFile()
		}
		var err error
		if r.file, err = r.in.Files[index].open(); err != nil {
			return err
		}
		err = r.read(ctx, r.file, index)
		r.earlierBytes += r.file.BytesRead()
		r.file = nil
		if damage, ok := errors.AsType[*capture.DamageError](err); ok {
			r.remark(damage.Error())
		} else if err != nil {
			return err
		}
	}
	return nil
}

// read takes the records of source until it ends, and closes it. When ctx ends
// it closes source early, and still takes what source had buffered.
func (r *reader) read(ctx context.Context, source capture.Source, file int) error {
	if r.in.Duration > 0 && !r.readsRegularFile() {
		// A stream may fall silent, and then only the wall clock shows time passing.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, r.in.Duration, errLimit)
		defer cancel()
	}
	defer source.Close()
	defer context.AfterFunc(ctx, func() { source.Close() })()

	var record capture.Record
	for first := true; ; first = false {
		if r.unsent > 0 && !source.Ready() {
			if err := r.showProgress(); err != nil {
				return err
			}
		}
		if err := source.Next(&record); err != nil {
			return endOf(ctx, err)
		}
		if first {
			r.duration.nextFile(record.Time)
		}
		record.Frame.File = file
		if err := r.take(&record); err != nil {
			return err
		}
	}
}

func (r *reader) readsRegularFile() bool {
	if r.file == nil {
		return false
	}
	_, regular := r.file.Size()
	return regular
}

// showProgress passes on all that has been read, before a wait for more.
func (r *reader) showProgress() error {
	if r.saved != nil {
		if err := r.saved.Flush(); err != nil {
			return err
		}
	}
	r.send()
	return nil
}

// endOf interprets the error that ended a source. Once ctx has closed the
// source, that error is only the echo of it.
func endOf(ctx context.Context, err error) error {
	switch {
	case errors.Is(context.Cause(ctx), errLimit):
		return errLimit
	case ctx.Err() == nil && !errors.Is(err, io.EOF):
		return err
	}
	return nil
}
