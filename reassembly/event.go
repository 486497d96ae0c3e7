package reassembly

import (
	"net/netip"
	"time"
)

// A Side is one end of a connection: 0 or 1.
type Side uint8

// Peer returns the other end.
func (s Side) Peer() Side { return s ^ 1 }

// A Connection is one TCP connection. A reconnect on the same addresses and
// ports is a new Connection. It never changes, so it may be kept and shared.
type Connection struct {
	// ID counts from 1 and is never reused.
	ID int
	// Ends holds each Side's address.
	Ends [2]netip.AddrPort
	// Handshake reports that the capture shows who connected: Side 0 did.
	Handshake bool
	// Scope is that of its first packet. Later ones may have others, as on either
	// side of a router. Two connections between the same addresses in different
	// scopes may be of different networks, and prove nothing against each other.
	// Different scopes do not prove two routers: one may reach each PCE its own way.
	Scope Scope
	// Capture is equal for connections of one capture, and differs for those of
	// unrelated ones, which share nothing. It is 0 for the first. A file belongs to
	// the capture before it if it starts within 2 s after that one's end, and
	// otherwise from the moment that a connection carries over into it. Time that
	// goes back by more than 10 s also begins another capture.
	Capture int
	// Transcript is 0 for a connection that is known from its packets.
	Transcript Transcript
	// PCCFirst reports that the rest of a Transcript shows Side 0 to be the PCC.
	PCCFirst bool
}

// A Transcript is a text that holds a connection's messages without their packets.
// Its Ends are invalid, or have port 0, where it does not give them. An Assembler makes none.
type Transcript uint8

// The kinds of Transcript.
const (
	FollowedStream Transcript = iota + 1 // every byte that was captured, as Wireshark follows a stream
	Log                                  // what a program chose to print
)

// The causes of events in a Transcript.
const (
	// Implied is an Acknowledged that only the order of the messages suggests. It proves no time.
	Implied Cause = iota + 64
	// Unattributed is a Message whose sender the text does not show. From and Offset mean nothing.
	Unattributed
)

// EventKind says what an Event reports.
type EventKind uint8

// The kinds of Event that tell of the streams; those from [Attempted] on tell of
// TCP itself. Every connection that has any event has Ended as its last. More kinds
// may be added, so ignore those that you do not know.
const (
	// Message is one whole PCEP message, in Data.
	Message EventKind = iota + 1
	// Unframed is bytes, in Data, that stand at a proven message boundary and
	// cannot be a PCEP header. The stream resumes at the next true boundary.
	Unframed
	// Acknowledged says that From has received its peer's stream up to Offset.
	// It comes before any message that the same segment completes.
	Acknowledged
	// Gap says that bytes which From sent are not in the capture, for Cause.
	Gap
	// Quiet says that the capture ran until Time and missed nothing of the connection.
	Quiet
	// Finished is a FIN from From.
	Finished
	// Reset is a TCP reset from From.
	Reset
	// Secured reports the state of TLS on the connection, each time it changes.
	Secured
	// Ended says that the connection will have no further event, for Cause.
	// Its Frame and Time are those of the connection's last packet.
	Ended
)

// Cause explains an event. Each kind that has causes lists its own.
type Cause uint8

// The causes of a Gap.
const (
	LateStart  Cause = iota + 1 // the direction's SYN was not captured
	Lost                        // sequence numbers or the peer's ACK show missing bytes
	SnapLength                  // the snap length cut a segment
	Shed                        // a stated limit was passed; also ends a connection
)

// The causes of Ended.
const (
	Closed     Cause = iota + 16 // by FINs or a reset
	Replaced                     // by a new connection on the same addresses and ports
	EndOfInput                   // the capture of the connection stops here
)

// An Event is one thing that happened on a connection. The events of a
// connection come in causal order: none precedes bytes that its sender had
// acknowledged, or the Gap that stands for them.
type Event struct {
	Kind  EventKind
	From  Side
	Cause Cause
	Conn  *Connection
	// Frame and Time are those of the packet that completed the event. If that
	// came more than 100 ms after a packet that shows the bytes to have been sent,
	// as a retransmission does, Time is the earlier packet's. Reordering can thus
	// make Time step back a little from one event to the next.
	Frame Frame
	Time  time.Time
	// Offset is a position in a TCP stream, comparable within one direction:
	// for a Message or CutShort, just past its last byte; for Acknowledged, in the
	// peer's stream; for Unacknowledged, as far as the peer has acknowledged.
	Offset int64
	// Data is valid only until the handler returns.
	Data []byte
	// TLS is set for Secured. It never changes, so it may be kept.
	TLS *TLS
	// Evidence is set for Attempted, Accepted, Unacknowledged, CutShort and Blind.
	// It never changes, so it may be kept.
	Evidence *Evidence
}

// TLSState says whether a PCEPS connection can be read, or why not.
type TLSState uint8

// The states of TLS on a connection.
const (
	TLSHandshake         TLSState = iota + 1 // no application data yet
	TLSDecrypted                             // messages follow as on any connection
	TLSNoKeys                                // the key log has no secret for it
	TLSWrongKeys                             // its secret does not decrypt it
	TLSUnsupportedCipher                     // its version or cipher suite is not implemented
	TLSGap                                   // the handshake or a record is not in the capture
)

// TLS describes the TLS layer of a PCEPS connection (RFC 8253).
type TLS struct {
	State TLSState
	// Version and CipherSuite are what the server chose, as crypto/tls numbers
	// them; 0 until its hello is seen.
	Version, CipherSuite uint16
	// OfferedVersion is the highest up to TLS 1.2 that the client offered; 0 until both hellos are seen.
	OfferedVersion uint16
	// Client is the side that sent the ClientHello, or would have.
	Client Side
}
