// Package reassembly turns captured TCP segments into PCEP messages.
//
// Give an [Assembler] the segments of the connections that may carry PCEP, in
// the order of the capture, and it calls a handler with each [Event]: whole
// messages, acknowledgements, the end of a connection, and a [Gap] wherever the
// capture lacks bytes. It undoes retransmission, duplication and reordering,
// tells a reconnect from the connection that it replaces, finds the next message
// after a gap, and decrypts PCEPS (RFC 8253) with a [KeyLog].
//
// It also reports what TCP itself shows, from [Attempted] on: connections that
// fail, windows that shut, data that does not get through, and times when the
// capture was blind.
//
// # Time
//
// There is no wall clock, and no clock common to all connections. An event at
// time T promises that whatever the capture shows either side to have sent
// before T has been delivered, declared a Gap or found [Undelivered]. While bytes are missing, the
// connection's later events are therefore held back, in both directions.
//
// # Memory
//
// The caller owns a [Segment] and its payload, and may reuse both once Add
// returns. The Assembler owns the Event that it passes to the handler, and the
// event's Data, which may point into the segment's payload: copy what must
// outlive the call, and do not modify it. A [Connection], a [TLS] and an
// [Evidence] never change and may be kept.
package reassembly
