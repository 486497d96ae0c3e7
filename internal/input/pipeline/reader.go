package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/input/transcript"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

// progressRecords is how many records may pass before a batch is sent, however
// empty, so that a long stretch without PCEP shows progress.
const progressRecords = 1 << 15

// A reader is the goroutine that reads, decodes and reassembles.
type reader struct {
	in          Input
	live        capture.Source // nil for files
	saved       *save.Writer   // nil unless packets are saved
	decoder     *capture.Decoder
	assembler   *reassembly.Assembler
	transcripts *transcript.Assembler
	keys        reassembly.KeyLog
	messages    *messageLimit
	duration    *timeLimit
	out         outbox

	stats            intake.Stats
	file             *capture.File // being read
	text             textTally     // of that file
	earlierBytes     int64         // of the files before it
	unsent           int           // records since the latest batch
	assemblerFile    int           // the file that the assembler has reached
	mendedTime       bool          // has been remarked on
	assemblerRemarks int           // how many of them are in stats
}

func newReader(in Input) *reader {
	r := &reader{in: in, out: newOutbox(), messages: newMessageLimit(in.MaxMessages)}
	if len(in.Files) > 0 {
		r.duration = newTimeLimit(in.Duration)
	}
	r.decoder = capture.NewDecoder(capture.Options{Ports: in.Ports, Hosts: in.Hosts, Segment: r.segment, Remark: r.remark})
	r.assembler = reassembly.New(reassembly.Options{KeyLog: &r.keys}, r.event)
	r.assembler.AddPorts(in.Ports...)
	r.transcripts = transcript.New(r.event)
	return r
}

// run reads the whole input. Whatever ends it, the last batch is sent.
func (r *reader) run(ctx context.Context) error {
	err := r.readInput(ctx)
	if r.saved != nil {
		err = cmp.Or(err, r.saved.Close())
		if r.saved.Spared() {
			r.remark("There was no packet to save, so " + r.in.Save.Path + " is as it was.")
		}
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

const outageRemark = "The capture's interface was down or had no carrier for a time, and saw nothing then. " +
	"Check its link, or capture on another."

func dropRemark(dropped int) string {
	what := fmt.Sprintf("%d packets were", dropped)
	if dropped == 1 {
		what = "1 packet was"
	}
	return what + " dropped during the capture, and any PCEP lost counts as a gap. " +
		"Capture less traffic, or on a less busy machine."
}

func (r *reader) take(record *capture.Record) error {
	if !r.duration.admits(record.Time) || r.in.isPastLastFrame(record.Frame) {
		return errLimit
	}
	switch record.Kind {
	case capture.PacketRecord:
		r.stats.Packets++
		if record.TimeMended {
			r.noteMendedTime(record.Frame)
		}
		if r.live != nil && r.saved != nil {
			// Findings point into the saved file, which lacks the packets of other hosts.
			record.Frame.Number = r.saved.Packets() + 1
		}
		r.decoder.Add(&record.Packet)
	case capture.ClockRecord:
		r.enterFile(record.Frame.File)
		if blind := record.Blind; record.Dropped > 0 {
			r.stats.Dropped += record.Dropped
			r.assembler.Blind(blind.Since, blind.Until, reassembly.Dropped)
		} else if !blind.IsZero() {
			r.remark(outageRemark)
			r.assembler.Blind(blind.Since, blind.Until, reassembly.LinkDown)
		}
		if !record.Time.IsZero() {
			r.assembler.Advance(record.Time)
		}
	case capture.TextRecord:
		r.takeText(record)
	case capture.SecretsRecord:
		if r.keys.Add(record.Data) != nil {
			r.remark("The TLS secrets inside " + r.stats.Files[record.Frame.File] +
				" are not a key log and were ignored. Give the key log with --keylog.")
		}
	}
	if err := r.save(record); err != nil {
		return err
	}
	if r.in.Tap != nil && record.Kind != capture.PacketRecord {
		r.in.Tap.Record(record)
	}
	if r.messages.reached() {
		return errLimit
	}
	if r.unsent++; r.unsent >= progressRecords {
		r.send()
	}
	return nil
}

// save writes a record that has been decoded, unless it is a packet of other hosts.
func (r *reader) save(record *capture.Record) error {
	if r.saved == nil || record.Kind == capture.TextRecord {
		return nil
	}
	if record.Kind != capture.PacketRecord || len(r.in.Hosts) == 0 {
		return r.saved.Write(record)
	}
	for _, packet := range r.decoder.OfHosts() {
		if err := r.saved.Write(&capture.Record{Packet: packet}); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) segment(s *reassembly.Segment, carriers []capture.Packet) {
	if r.in.KeepPackets {
		for i := range carriers {
			r.out.addPacket(&carriers[i])
		}
	}
	if r.in.Tap != nil {
		r.in.Tap.Segment(s, carriers)
	}
	r.enterFile(s.Frame.File)
	r.assembler.Add(s)
	r.takeAssemblerRemarks()
	if r.out.isFull() {
		r.send()
	}
}

// enterFile moves the assembler on only when it gets something from a later
// file, since the decoder may still release segments of the one before.
func (r *reader) enterFile(file int) {
	for ; r.assemblerFile < file; r.assemblerFile++ {
		r.assembler.NextFile()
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
