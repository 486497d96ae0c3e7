package report

import (
	"encoding/binary"
	"errors"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Recording keeps the messages that the HTML report shows and the packets that
// the pcapng report holds, as a pipe or an interface cannot be read twice. Its
// memory is bounded. If it cannot keep them, writing the report fails.
type Recording struct {
	messages, packets spool
	header            []byte
}

// NewRecording returns an empty Recording. Close it after the last report.
func NewRecording() *Recording { return &Recording{} }

// Close frees the temporary files.
func (r *Recording) Close() error { return errors.Join(r.messages.close(), r.packets.close()) }

// A recordedMessage is a Judged message as it is read back.
type recordedMessage struct {
	analyze.Place
	session int
	from    reassembly.Side
	// lsps counts the LSPs that it is about, and lspName and steering are those of the first.
	lsps              int
	lspName, steering []byte
	data              []byte
}

// AddMessage keeps a message, from analyze.Options.OnMessage.
func (r *Recording) AddMessage(m *analyze.Judged) {
	var name, steering string
	if len(m.LSPs) > 0 {
		name, steering = m.LSPs[0].Name, present.Steering(m.LSPs[0].Steering)
	}
	r.header = appendWhen(r.header[:0], m.Event.Frame, m.Event.Time)
	r.header = appendNumbers(r.header, int(m.ID), m.Session.ID(), int(m.Event.From), len(m.LSPs), len(name), len(steering))
	r.header = append(append(r.header, name...), steering...)
	r.messages.add(r.header, m.Event.Data)
}

func (r *Recording) eachMessage(visit func(*recordedMessage)) error {
	var m recordedMessage
	return r.messages.each(func(record []byte) {
		in := recordReader(record)
		m.Frame, m.Time = in.when()
		m.Message, m.session, m.from = analyze.MessageID(in.number()), in.number(), reassembly.Side(in.number())
		m.lsps = in.number()
		nameLength, steeringLength := in.number(), in.number()
		m.lspName, in = in[:nameLength], in[nameLength:]
		m.steering, m.data = in[:steeringLength], in[steeringLength:]
		visit(&m)
	})
}

// AddPackets keeps the packets of a pipeline.Batch.
func (r *Recording) AddPackets(packets []capture.Packet) {
	for i := range packets {
		p := &packets[i]
		r.header = appendNumbers(appendWhen(r.header[:0], p.Frame, p.Time), int(p.Link), p.WireLength)
		r.packets.add(r.header, p.Data)
	}
}

func (r *Recording) eachPacket(visit func(*capture.Packet)) error {
	var p capture.Packet
	return r.packets.each(func(record []byte) {
		in := recordReader(record)
		p.Frame, p.Time = in.when()
		p.Link, p.WireLength = capture.LinkType(in.number()), in.number()
		p.Data = in
		visit(&p)
	})
}

func appendWhen(dst []byte, frame reassembly.Frame, t time.Time) []byte {
	return appendNumbers(binary.AppendVarint(dst, t.Unix()), t.Nanosecond(), frame.File, frame.Number)
}

func appendNumbers(dst []byte, numbers ...int) []byte {
	for _, n := range numbers {
		dst = binary.AppendVarint(dst, int64(n))
	}
	return dst
}

// A recordReader is the unread part of a record.
type recordReader []byte

func (r *recordReader) varint() int64 {
	n, size := binary.Varint(*r)
	*r = (*r)[size:]
	return n
}

func (r *recordReader) number() int { return int(r.varint()) }

func (r *recordReader) when() (reassembly.Frame, time.Time) {
	t := time.Unix(r.varint(), r.varint()).UTC()
	return reassembly.Frame{File: r.number(), Number: r.number()}, t
}
