package pipeline

import (
	"io"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Input says what to read: Files, or else Interface.
type Input struct {
	Files     []File
	Interface string

	Ports  []uint16     // PCEP ports besides 4189
	Hosts  []netip.Addr // if any, only their connections
	KeyLog string       // path of a TLS key log

	MaxMessages int           // stop after this many; 0 for no limit
	LastFrame   int           // stop after this frame of the last file; 0 for no limit
	Duration    time.Duration // stop after this much capture time or, if not a regular file, real time; 0 for no limit

	Save Save
	// KeepPackets asks for the packets of PCEP connections in each Batch.
	KeepPackets bool
	// Tap, if set, sees all that reassembly is given.
	Tap Tap
	// Started, if set, is called once the input is open and nothing can be missed.
	Started func()
}

// A Tap is called on the reading goroutine, with memory that is reused once it returns.
type Tap interface {
	// Segment gets each segment that may be PCEP, with the packets that carried it.
	Segment(*reassembly.Segment, []capture.Packet)
	// Record gets each record that is no packet.
	Record(*capture.Record)
}

// A File is a capture at the path Name or, if Reader is set, a stream called Name.
type File struct {
	Name   string
	Reader io.Reader
}

// Save says where to write the packets that are read.
type Save struct {
	Path        string // empty for nowhere
	RotateBytes int64  // start a new file past this size; 0 for one file
	Keep        int    // how many rotated files stay; 0 for all
}

// A Batch is the next stretch of the input. Its memory is reused once the
// consumer returns.
type Batch struct {
	Events  []reassembly.Event
	Packets []capture.Packet
	Stats   intake.Stats // up to the end of this batch
}
