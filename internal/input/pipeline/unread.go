package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	// pipeGrace is how long a pipe is still read after an interrupt. Ctrl-C reaches
	// tcpdump too, which then writes its last packets.
	pipeGrace = 100 * time.Millisecond
	// maxBacklog is half of what a pipe holds. A live capture, which we keep up
	// with, has less waiting than that.
	maxBacklog = 32 << 10
)

// A stopper closes a file when its context ends.
type stopper struct {
	file    *capture.File
	release func() bool
	readAt  chan int64 // how many bytes had been read by then
}

func stopWith(ctx context.Context, file *capture.File) stopper {
	s := stopper{file: file, readAt: make(chan int64, 1)}
	s.release = context.AfterFunc(ctx, func() {
		s.readAt <- file.BytesRead()
		if _, regular := file.Size(); regular {
			file.Close()
		} else {
			time.AfterFunc(pipeGrace, func() { file.Close() })
		}
	})
	return s
}

// leftUnread reports, once the context has ended and the file with it, that the
// file had more to give. A pipe that was idle between two packets had not: that
// is a live capture, which has no other end.
func (s stopper) leftUnread(end error) bool {
	if _, regular := s.file.Size(); regular {
		return !errors.Is(end, io.EOF)
	}
	readAt := <-s.readAt
	return s.file.InsideRecord() || s.file.BytesRead()-readAt >= maxBacklog
}

func (r *reader) noteInterruption(place string) {
	if !r.stats.Interrupted {
		r.stats.Interrupted = true
		r.noteUnread("Reading was interrupted " + place + ", and the rest of the input was not read.")
	}
}

func (r *reader) noteDamage(damage *capture.DamageError) {
	r.remark(damage.Error())
	if damage.Harm == capture.Corrupt {
		r.stats.Corrupt = true
		r.noteUnread(fmt.Sprintf("The damage to %s may be anywhere in it, so no finding of this run can be trusted.", damage.Name))
		return
	}
	r.noteUnread(fmt.Sprintf("The rest of %s, from the damage %s, was not read.", damage.Name, capture.After(damage.Frame)))
}

func (r *reader) noteMendedTime(frame reassembly.Frame) {
	if !r.mendedTime {
		r.mendedTime = true
		r.remark(fmt.Sprintf("The time of frame %d in %s is far from that of its neighbours, so it and any like it were given theirs. "+
			"If the file may be damaged, copy it again.", frame.Number, r.stats.Files[frame.File]))
	}
}

func (r *reader) noteUnread(text string) {
	// Batches on their way share the old array, so it is never written again.
	r.stats.Unread = append(slices.Clip(r.stats.Unread), text)
}
