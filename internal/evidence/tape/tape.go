// Package tape records what reassembly was given, so that any part of it can be
// judged again, also after it came from a pipe.
package tape

import (
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/spool"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An Entry is a segment with the packets that carried it, or else a clock record.
type Entry struct {
	Segment reassembly.Segment
	Packets []capture.Packet
	Clock   capture.Record
}

// IsClock reports that the entry is no segment.
func (e *Entry) IsClock() bool { return len(e.Packets) == 0 }

// File returns the index of the input that the entry is from.
func (e *Entry) File() int {
	if e.IsClock() {
		return e.Clock.Frame.File
	}
	return e.Segment.Frame.File
}

// A Source visits entries in order. Each is valid until its visit returns.
type Source func(visit func(*Entry)) error

// A Tape is a list of entries, in bounded memory.
type Tape struct {
	*Reading
	records spool.Spool
	length  int
	record  []byte // reused
}

// New returns an empty Tape. Close it after use.
func New(reading *Reading) *Tape { return &Tape{Reading: reading} }

// Close frees the temporary file.
func (t *Tape) Close() error { return t.records.Close() }

// Len counts the entries.
func (t *Tape) Len() int { return t.length }

// Segment adds a segment, as a pipeline.Tap.
func (t *Tape) Segment(s *reassembly.Segment, carriers []capture.Packet) {
	t.record = appendSegment(t.record[:0], s, carriers)
	t.add(t.record)
}

// Record adds a clock record, or takes TLS secrets, as a pipeline.Tap.
func (t *Tape) Record(r *capture.Record) {
	switch r.Kind {
	case capture.ClockRecord:
		t.record = appendClock(t.record[:0], r)
		t.add(t.record)
	case capture.SecretsRecord:
		_ = t.Keys.Add(r.Data) // the pipeline tells of bad ones
	}
}

func (t *Tape) add(record []byte) {
	t.records.Add(record)
	t.length++
}

// Each is the tape as a Source.
func (t *Tape) Each(visit func(*Entry)) error {
	var e Entry
	return t.records.Each(func(record []byte) {
		e.read(record)
		visit(&e)
	})
}

// Filter returns a new tape of the entries to keep.
func (t *Tape) Filter(keep func(*Entry) bool) (*Tape, error) {
	part := New(t.Reading)
	var e Entry
	err := t.records.Each(func(record []byte) {
		if e.read(record); keep(&e) {
			part.add(record)
		}
	})
	if err != nil {
		part.Close()
		return nil, err
	}
	return part, nil
}
