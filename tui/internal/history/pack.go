package history

import (
	"encoding/binary"
	"time"

	"github.com/klauspost/compress/s2"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/reassembly"
)

// pack appends an event to a lane of the page. What seldom changes stands together, to compress well.
func (p *page) pack(lane []byte, e *reassembly.Event) []byte {
	lane = appendNumbers(lane, int64(e.Kind), int64(e.From), int64(e.Cause), bitIf(e.Evidence != nil, 1))
	lane = binary.BigEndian.AppendUint64(lane, uint64(packTime(e.Time)))
	lane = appendNumbers(lane, int64(e.Frame.Number), e.Offset, int64(len(p.messages)), int64(len(e.Data)))
	lane = append(lane, e.Data...)
	if e.Kind == reassembly.Secured {
		lane, p.tls = appendNumbers(lane, int64(len(p.tls))), append(p.tls, e.TLS)
	}
	if e.Evidence != nil {
		lane, p.evidence = appendNumbers(lane, int64(len(p.evidence))), append(p.evidence, e.Evidence)
	}
	return lane
}

// An unpacker reads events, and keeps what it last inflated of each lane.
type unpacker [lanes]struct {
	page *page
	data []byte
}

// unpack gives back an event as it came. It returns the ID of the first message from there on,
// and what follows the event. The bytes are valid until the next call, and while the lock is held.
func (u *unpacker) unpack(e *reassembly.Event, p *page, r eventRecord, conn *reassembly.Connection) (analyze.MessageID, cursor) {
	in := cursor(u.inflate(p, r.lane)[r.start:])
	*e = reassembly.Event{Conn: conn, Kind: reassembly.EventKind(in.number()), From: reassembly.Side(in.number()), Cause: reassembly.Cause(in.number())}
	e.Frame.File, e.Frame.IsLine = p.file, conn.Transcript != 0
	hasEvidence := in.number() != 0
	e.Time, in = unpackTime(int64(binary.BigEndian.Uint64(in))), in[8:]
	e.Frame.Number, e.Offset = int(in.number()), in.number()
	id := analyze.MessageID(p.messagesBefore + int(in.number()) + 1)
	e.Data = in.bytes()
	if e.Kind == reassembly.Secured {
		e.TLS = p.tls[in.number()]
	}
	if hasEvidence {
		e.Evidence = p.evidence[in.number()]
	}
	return id, in
}

func (u *unpacker) inflate(p *page, lane uint8) []byte {
	if !p.compressed {
		return p.lanes[lane]
	}
	last := &u[lane]
	if last.page != p {
		data, err := s2.Decode(last.data[:cap(last.data)], p.lanes[lane])
		if err != nil {
			panic("history: a page is corrupt: " + err.Error())
		}
		last.page, last.data = p, data
	}
	return last.data
}

func packTime(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixNano()
}

func unpackTime(nanoseconds int64) time.Time { return time.Unix(0, nanoseconds).UTC() }
