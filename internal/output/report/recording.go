package report

import (
	"errors"
	"sync"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/spool"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Recording keeps the messages that the HTML report shows and the packets that
// the pcapng report holds, as a pipe or an interface cannot be read twice. Its
// memory is bounded. If it cannot keep them, writing the report fails.
type Recording struct {
	messages, packets spool.Spool
	// turn guards messages, in which only those of one session are sure to be in order.
	turn sync.Mutex
}

// usualHeader is room for what a record says about its bytes.
const usualHeader = 256

// NewRecording returns an empty Recording. Close it after the last report.
func NewRecording() *Recording { return &Recording{} }

// Close frees the temporary files.
func (r *Recording) Close() error { return errors.Join(r.messages.Close(), r.packets.Close()) }

// A recordedMessage is a Judged message as it is read back.
type recordedMessage struct {
	analyze.Place
	session int
	from    reassembly.Side
	// unattributed says that from means nothing.
	unattributed bool
	// lsps counts the LSPs that it is about, and lspName and steering are those of the first.
	lsps              int
	lspName, steering []byte
	data              []byte
}

// AddMessage keeps a message. It may be called for several sessions at once.
func (r *Recording) AddMessage(m *analyze.Judged) {
	var name, steering string
	if len(m.LSPs) > 0 {
		name, steering = m.LSPs[0].Name, present.Steering(m.LSPs[0].Steering)
	}
	header := appendWhen(make([]byte, 0, usualHeader), m.Event.Frame, m.Event.Time)
	header = spool.AppendNumbers(header, int(m.ID), m.Session.ID(), int(m.Event.From), int(m.Event.Cause), len(m.LSPs), len(name), len(steering))
	header = append(append(header, name...), steering...)
	r.turn.Lock()
	defer r.turn.Unlock()
	r.messages.Add(header, m.Event.Data)
}

func (r *Recording) eachMessage(visit func(*recordedMessage)) error {
	var m recordedMessage
	return r.messages.Each(func(record []byte) {
		in := spool.Fields(record)
		m.Frame, m.Time = readWhen(&in)
		m.Message, m.session, m.from = analyze.MessageID(in.Number()), in.Number(), reassembly.Side(in.Number())
		m.unattributed, m.lsps = reassembly.Cause(in.Number()) == reassembly.Unattributed, in.Number()
		nameLength, steeringLength := in.Number(), in.Number()
		m.lspName, in = in[:nameLength], in[nameLength:]
		m.steering, m.data = in[:steeringLength], in[steeringLength:]
		visit(&m)
	})
}

// AddPackets keeps the packets of a pipeline.Batch.
func (r *Recording) AddPackets(packets []capture.Packet) {
	header := make([]byte, 0, usualHeader)
	for i := range packets {
		p := &packets[i]
		header = spool.AppendNumbers(appendWhen(header[:0], p.Frame, p.Time), int(p.Link), p.WireLength)
		r.packets.Add(header, p.Data)
	}
}

func (r *Recording) eachPacket(visit func(*capture.Packet)) error {
	var p capture.Packet
	return r.packets.Each(func(record []byte) {
		in := spool.Fields(record)
		p.Frame, p.Time = readWhen(&in)
		p.Link, p.WireLength = capture.LinkType(in.Number()), in.Number()
		p.Data = in
		visit(&p)
	})
}

func appendWhen(dst []byte, frame reassembly.Frame, t time.Time) []byte {
	return spool.AppendTime(spool.AppendNumbers(dst, frame.File, frame.Number, present.Line(frame)), t)
}

func readWhen(in *spool.Fields) (reassembly.Frame, time.Time) {
	return reassembly.Frame{File: in.Number(), Number: in.Number(), IsLine: in.Number() != 0}, in.Time()
}
