package pipeline

import (
	"slices"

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
	b.Events = append(doubledIfFull(b.Events, 1, batchItems), *e)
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
	b.bytes = append(doubledIfFull(b.bytes, len(data), batchBytes), data...)
	return b.bytes[start:len(b.bytes):len(b.bytes)]
}

// doubledIfFull makes room for more, and for no more than it must past the limit.
// Append grows a large slice by a quarter at a time, and leaves four times its size as garbage.
func doubledIfFull[T any](list []T, more, limit int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	return slices.Grow(list, max(more, min(len(list), limit-len(list))))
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
