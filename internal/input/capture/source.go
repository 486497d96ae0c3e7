package capture

import (
	"time"

	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/reassembly"
)

// LinkType is a LINKTYPE_ number of the tcpdump.org registry. It is wider than
// gopacket's, which cannot hold Linux cooked v2.
type LinkType uint16

// A Packet is one captured link-layer frame.
type Packet struct {
	Frame reassembly.Frame
	Time  time.Time
	Link  LinkType
	Data  []byte
	// WireLength exceeds len(Data) when the snap length cut the packet.
	WireLength int
}

// RecordKind says what a Record holds.
type RecordKind uint8

// The kinds of Record.
const (
	// PacketRecord holds a Packet.
	PacketRecord RecordKind = iota
	// ClockRecord says that the capture was running at Time, and has delivered
	// every earlier packet but Dropped. It comes from a live interface, or from
	// a pcapng statistics block, so that a saved capture is judged as it was live.
	// Time is zero when the record reports blindness but cannot vouch for a time.
	ClockRecord
	// SecretsRecord holds a TLS key log in Data.
	SecretsRecord
	// TextRecord holds in Text what a text has besides packets, such as a bare message.
	TextRecord
)

// A Record is one item of a Source.
type Record struct {
	Kind RecordKind
	Packet
	// Dropped counts the packets lost since the previous ClockRecord.
	Dropped int
	// Blind, in a ClockRecord, is when those packets were lost. Without Dropped,
	// it is when the interface was down or had no carrier.
	Blind Span
	// TimeMended says that the Packet has the time of a neighbour, as its own was wrong.
	TimeMended bool
	Text       *printout.Item
}

// A Source is a capture file, a stream or a live interface.
type Source interface {
	// Next fills in the next record, or returns io.EOF. Data is valid until the
	// next call. Frame.File is left to the caller.
	Next(*Record) error
	// Ready reports that Next will not wait for input.
	Ready() bool
	Close() error
}
