package pipeline

import (
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A batch is sent when it has this many events or packets, or this many bytes.
const (
	batchItems = 4096
	batchBytes = 512 << 10
)

// A batch is a Batch with the memory that its Data fields point into.
type batch struct {
	Batch
	bytes []byte
}

func (b *batch) addEvent(e *reassembly.Event) {
	b.Events = append(b.Events, *e)
	if e.Data != nil {
		b.Events[len(b.Events)-1].Data = b.keep(e.Data)
	}
}

func (b *batch) addPacket(p *capture.Packet) {
	b.Packets = append(b.Packets, *p)
	b.Packets[len(b.Packets)-1].Data = b.keep(p.Data)
}

func (b *batch) keep(data []byte) []byte {
	start := len(b.bytes)
	b.bytes = append(b.bytes, data...)
	return b.bytes[start:len(b.bytes):len(b.bytes)]
}

func (b *batch) isFull() bool {
	return len(b.Events) >= batchItems || len(b.Packets) >= batchItems || len(b.bytes) >= batchBytes
}

// An outbox passes batches to the consumer, which passes them back.
type outbox struct {
	*batch     // being filled
	full, free chan *batch
}

func newOutbox() outbox {
	o := outbox{batch: new(batch), full: make(chan *batch, batches), free: make(chan *batch, batches)}
	for range batches - 1 {
		o.free <- new(batch)
	}
	return o
}

func (o *outbox) send(stats *intake.Stats) {
	o.Stats = *stats
	o.full <- o.batch
	o.batch = <-o.free
	o.Events, o.Packets, o.bytes = o.Events[:0], o.Packets[:0], o.bytes[:0]
}
