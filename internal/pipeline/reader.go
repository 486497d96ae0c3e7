package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/internal/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// progressRecords is how many records may pass before a batch is sent, however
// empty, so that a long stretch without PCEP shows progress.
const progressRecords = 1 << 15

// errLimit ends the reading at MaxMessages or Duration.
var errLimit = errors.New("limit reached")

// A reader is the goroutine that reads, decodes and reassembles.
type reader struct {
	in        Input
	decoder   *capture.Decoder
	assembler *reassembly.Assembler
	keys      reassembly.KeyLog
	messages  *messageLimit
	duration  *timeLimit
	out       outbox

	stats            Stats
	file             *capture.File // being read
	earlierBytes     int64         // of the files before it
	unsent           int           // records since the latest batch
	assemblerRemarks int           // how many of them are in stats
}

func newReader(in Input) *reader {
	r := &reader{in: in, out: newOutbox(), messages: newMessageLimit(in.MaxMessages), duration: newTimeLimit(in.Duration)}
	r.decoder = capture.NewDecoder(capture.Options{Ports: in.Ports, Hosts: in.Hosts, Segment: r.segment, Remark: r.remark})
	r.assembler = reassembly.New(reassembly.Options{KeyLog: &r.keys}, r.event)
	return r
}

// run reads the whole input. Whatever ends it, the last batch is sent.
func (r *reader) run(ctx context.Context) error {
	err := r.readFiles(ctx)
	if errors.Is(err, errLimit) {
		err = nil
	}
	r.assembler.Flush()
	r.takeAssemblerRemarks()
	r.decoder.Finish()
	if r.stats.Dropped > 0 {
		r.remark(dropRemark(r.stats.Dropped))
	}
	r.stats.Contents = r.decoder.Contents()
	r.send()
	return err
}

func dropRemark(dropped int) string {
	what := fmt.Sprintf("%d packets were", dropped)
	if dropped == 1 {
		what = "1 packet was"
	}
	return what + " dropped during the capture, and any PCEP lost counts as a gap. " +
		"Capture less traffic, or on a less busy machine."
}

func (r *reader) readFiles(ctx context.Context) error {
	for index, file := range r.in.Files {
		if ctx.Err() != nil {
			break
		}
		if index > 0 {
			r.decoder.NextFile()
			r.assembler.NextFile()
		}
		var err error
		if r.file, err = file.open(); err != nil {
			return err
		}
		err = r.read(ctx, r.file, index)
		r.earlierBytes += r.file.BytesRead()
		r.file = nil
		if damage := new(capture.DamageError); errors.As(err, &damage) {
			r.remark(damage.Error())
		} else if err != nil {
			return err
		}
	}
	return nil
}

// read takes the records of source until it ends or ctx does, and closes it.
func (r *reader) read(ctx context.Context, source capture.Source, file int) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer source.Close()
	context.AfterFunc(ctx, func() { source.Close() })

	var record capture.Record
	for first := true; ; first = false {
		var err error
		if source.Ready() {
			err = source.Next(&record)
		} else {
			err = r.await(source, &record, stop)
		}
		switch {
		case err == nil:
		case errors.Is(context.Cause(ctx), errLimit):
			return errLimit
		case errors.Is(err, io.EOF) || ctx.Err() != nil:
			return nil
		default:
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

// await shows what has been read so far, then waits for the next record. While
// a stream is silent, the wall clock stands in for capture time.
func (r *reader) await(source capture.Source, record *capture.Record, stop context.CancelCauseFunc) error {
	if r.unsent > 0 {
		r.send()
	}
	if r.duration != nil {
		defer time.AfterFunc(r.duration.left, func() { stop(errLimit) }).Stop()
	}
	return source.Next(record)
}

func (r *reader) take(record *capture.Record) error {
	if !r.duration.admits(record.Time) {
		return errLimit
	}
	switch record.Kind {
	case capture.PacketRecord:
		r.stats.Packets++
		r.decoder.Add(&record.Packet)
	case capture.ClockRecord:
		if record.Dropped > 0 {
			r.stats.Dropped += record.Dropped
			r.assembler.Interrupt()
		}
		if !record.Time.IsZero() {
			r.assembler.Advance(record.Time)
		}
	case capture.SecretsRecord:
		if r.keys.Add(record.Data) != nil {
			r.remark("The TLS secrets inside " + r.stats.Files[record.Frame.File] +
				" are not a key log and were ignored. Give the key log with --keylog.")
		}
	}
	if r.messages.reached() {
		return errLimit
	}
	if r.unsent++; r.unsent >= progressRecords {
		r.send()
	}
	return nil
}

func (r *reader) segment(s *reassembly.Segment, carriers []capture.Packet) {
	if r.in.KeepPackets {
		for i := range carriers {
			r.out.addPacket(&carriers[i])
		}
	}
	r.assembler.Add(s)
	r.takeAssemblerRemarks()
	if r.out.isFull() {
		r.send()
	}
}

func (r *reader) event(e *reassembly.Event) {
	if r.messages != nil {
		if e = r.messages.admit(e); e == nil {
			return
		}
	}
	if e.Kind == reassembly.Gap && e.Cause != reassembly.LateStart {
		r.stats.Gaps++
	}
	r.out.addEvent(e)
	if r.out.isFull() {
		r.send()
	}
}

func (r *reader) remark(text string) {
	if !slices.Contains(r.stats.Remarks, text) {
		// Batches on their way share the old array, so it is never written again.
		r.stats.Remarks = append(slices.Clip(r.stats.Remarks), text)
	}
}

func (r *reader) takeAssemblerRemarks() {
	for _, text := range r.assembler.Remarks()[r.assemblerRemarks:] {
		r.remark(text)
		r.assemblerRemarks++
	}
}

func (r *reader) send() {
	r.stats.Snapped, r.stats.BytesRead = r.decoder.Snapped(), r.earlierBytes
	if r.file != nil {
		r.stats.BytesRead += r.file.BytesRead()
	}
	r.unsent = 0
	r.out.send(&r.stats)
}
