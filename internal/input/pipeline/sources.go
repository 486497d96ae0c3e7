package pipeline

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"sync/atomic"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/live"
)

// errLimit ends the reading at MaxMessages or Duration.
var errLimit = errors.New("limit reached")

// readInput returns nil for every normal end.
func (r *reader) readInput(ctx context.Context) error {
	var err error
	if r.live != nil {
		err = r.readLive(ctx)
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

// readLive ends with ctx, and still takes what the kernel holds.
func (r *reader) readLive(ctx context.Context) error {
	defer context.AfterFunc(ctx, func() { r.live.Close() })()
	if err := r.read(r.live, 0); ctx.Err() == nil && !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (r *reader) readFiles(ctx context.Context) error {
	for index, file := range r.in.Files {
		if ctx.Err() != nil {
			r.noteInterruption("before " + file.Name)
			break
		}
		if index > 0 {
			r.decoder.NextFile()
		}
		var err error
		if r.file, err = file.open(); err != nil {
			return err
		}
		err = r.readFile(ctx, index)
		r.endText(r.stats.Files[index])
		r.earlierBytes += r.file.BytesRead()
		r.file = nil
		if err != nil {
			return err
		}
	}
	return nil
}

// readFile reads the open file, and notes whatever of it stays unread.
func (r *reader) readFile(ctx context.Context, index int) error {
	stop := stopWith(ctx, r.file)
	defer stop.release()
	err := r.read(r.file, index)
	damage, damaged := errors.AsType[*capture.DamageError](err)
	switch {
	case damaged && damage.Harm != capture.Cut:
		r.noteDamage(damage)
	case !damaged && !errors.Is(err, io.EOF) && (ctx.Err() == nil || !errors.Is(err, fs.ErrClosed)):
		return err
	case ctx.Err() != nil && stop.leftUnread(err):
		r.noteInterruption("in " + r.stats.Files[index] + " " + capture.After(r.file.Frame()))
	case damaged:
		r.remark(damage.Error())
	}
	return nil
}

// read takes the records of source until it ends, and closes it.
func (r *reader) read(source capture.Source, file int) error {
	defer source.Close()
	var expired atomic.Bool
	if r.in.Duration > 0 && !r.readsRegularFile() {
		// A stream may fall silent, and then only the wall clock shows time passing.
		defer time.AfterFunc(r.in.Duration, func() {
			expired.Store(true)
			source.Close()
		}).Stop()
	}

	var record capture.Record
	for first := true; ; first = false {
		if r.unsent > 0 && !source.Ready() {
			if err := r.showProgress(); err != nil {
				return err
			}
		}
		if err := source.Next(&record); err != nil {
			if expired.Load() && !errors.As(err, new(*capture.DamageError)) {
				return errLimit
			}
			return err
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
