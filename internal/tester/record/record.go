// Package record turns what the tester's sockets carry into packets, and has the analyzer
// judge them. A capture of those packets therefore gives the same findings.
package record

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/ethernet"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Message is one that the tester or the device sent.
type Message struct {
	*dissect.Message
	ID         analyze.MessageID
	Frame      int
	Time       time.Time
	FromDevice bool
	// Answers lists the earlier messages that the analyzer takes it to answer.
	Answers []analyze.MessageID
}

// A Finding is one of the analyzer's, with its offender in the tester's terms.
type Finding struct {
	*analyze.Finding
	AgainstDevice bool
}

// Options describe a run.
type Options struct {
	Analysis analyze.Options
	// DeviceConnects says that the device is the PCC.
	DeviceConnects bool
	// Save, if set, gets each packet and each tick of the clock.
	Save func(*capture.Record) error
}

// A Recorder follows the connections of one run.
type Recorder struct {
	// Findings grows as they are made.
	Findings []Finding

	analyzer   *analyze.Analyzer
	assembler  *reassembly.Assembler
	deviceSide reassembly.Side
	save       func(*capture.Record) error
	saveErr    error
	frames     int
	packet     []byte
	unread     []*Message
}

// New returns a Recorder.
func New(options Options) *Recorder {
	r := &Recorder{save: options.Save}
	if !options.DeviceConnects {
		r.deviceSide = 1
	}
	options.Analysis.OnMessage, options.Analysis.OnFinding = r.noteMessage, r.noteFinding
	r.analyzer = analyze.New(options.Analysis)
	r.assembler = reassembly.New(reassembly.Options{}, r.analyzer.Handle)
	return r
}

func (r *Recorder) noteMessage(j *analyze.Judged) {
	m := &Message{Message: dissect.Decode(j.Message.Raw), ID: j.ID, Frame: j.Event.Frame.Number, Time: j.Event.Time, FromDevice: j.Event.From == r.deviceSide}
	for _, answer := range j.Answers {
		m.Answers = append(m.Answers, answer.To.Message)
	}
	r.unread = append(r.unread, m)
	for _, f := range j.Findings {
		r.noteFinding(f)
	}
}

func (r *Recorder) noteFinding(f *analyze.Finding) {
	r.Findings = append(r.Findings, Finding{f, f.Offender == r.deviceSide && f.OffenderRole() != analyze.Network})
}

// Take returns the messages since the last call.
func (r *Recorder) Take() (messages []*Message) {
	messages, r.unread = r.unread, nil
	return messages
}

// Frames returns the number of the latest packet.
func (r *Recorder) Frames() int { return r.frames }

// Tick says that nothing has come until now, which lets answers become overdue.
func (r *Recorder) Tick(now time.Time) {
	r.write(&capture.Record{Kind: capture.ClockRecord, Packet: capture.Packet{Time: now}})
	r.assembler.Advance(now)
}

// Finish ends the run. The error is the first of Options.Save.
func (r *Recorder) Finish(now time.Time) (analyze.Result, error) {
	r.Tick(now)
	r.assembler.Flush()
	return r.analyzer.Result(), r.saveErr
}

func (r *Recorder) add(segment *reassembly.Segment) {
	r.frames++
	segment.Frame.Number = r.frames
	if r.save != nil {
		r.packet = ethernet.Append(r.packet[:0], segment)
		r.write(&capture.Record{Packet: capture.Packet{Frame: segment.Frame, Time: segment.Time, Link: ethernet.LinkType, Data: r.packet, WireLength: len(r.packet)}})
	}
	r.assembler.Add(segment)
}

func (r *Recorder) write(record *capture.Record) {
	if r.save != nil && r.saveErr == nil {
		r.saveErr = r.save(record)
	}
}
