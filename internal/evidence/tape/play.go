package tape

import (
	"errors"
	"io"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Reading is what it takes to read a capture as the user did.
type Reading struct {
	Ports []uint16 // PCEP ports besides 4189
	Keys  reassembly.KeyLog
}

// A Player turns entries into events. It takes them for those of one file, as
// they will be once they are written.
type Player struct{ *reassembly.Assembler }

// NewPlayer returns one that calls handle with each event.
func (r *Reading) NewPlayer(handle func(*reassembly.Event)) Player {
	a := reassembly.New(reassembly.Options{KeyLog: &r.Keys}, handle)
	a.AddPorts(r.Ports...)
	return Player{a}
}

// Play plays all of a source. It first shows each entry to before, unless that is nil.
func (p Player) Play(source Source, before func(*Entry)) error {
	defer p.Flush()
	return source(func(e *Entry) {
		if before != nil {
			before(e)
		}
		if e.IsClock() {
			p.tick(&e.Clock)
		} else {
			p.Add(&e.Segment)
		}
	})
}

func (p Player) tick(clock *capture.Record) {
	if blind := clock.Blind; clock.Dropped > 0 {
		p.Blind(blind.Since, blind.Until, reassembly.Dropped)
	} else if !blind.IsZero() {
		p.Blind(blind.Since, blind.Until, reassembly.LinkDown)
	}
	if !clock.Time.IsZero() {
		p.Advance(clock.Time)
	}
}

// Decode is a capture file as a Source, for one use.
func (r *Reading) Decode(file io.Reader) Source {
	return func(visit func(*Entry)) error {
		decoder := capture.NewDecoder(capture.Options{
			Ports: r.Ports, Remark: func(string) {},
			Segment: func(s *reassembly.Segment, carriers []capture.Packet) { visit(&Entry{Segment: *s, Packets: carriers}) },
		})
		return EachRecord(file, func(record *capture.Record) {
			if record.Kind == capture.PacketRecord {
				decoder.Add(&record.Packet)
			} else {
				visit(&Entry{Clock: *record})
			}
		})
	}
}

// EachRecord visits the records of a capture file.
func EachRecord(file io.Reader, visit func(*capture.Record)) error {
	source := capture.NewStream("the extract", file)
	defer source.Close()
	var record capture.Record
	for {
		if err := source.Next(&record); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		visit(&record)
	}
}
