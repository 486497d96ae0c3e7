package live

import (
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// transitMargin is how long a packet may take from its timestamp to the
// kernel's buffer. The clock stays that far behind.
const transitMargin = 50 * time.Millisecond

// progress numbers a capture's packets and keeps its clock.
type progress struct {
	frames    int
	reached   time.Time // in capture time
	lastClock time.Time // by the system's clock
}

// advance notes that all packets up to t have been delivered.
func (p *progress) advance(t time.Time) {
	if t.After(p.reached) {
		p.reached = t.UTC()
	}
}

// packet completes a record whose Packet has been filled in.
func (p *progress) packet(r *capture.Record) {
	p.frames++
	r.Kind, r.Frame.Number, r.Dropped = capture.PacketRecord, p.frames, 0
	p.advance(r.Time)
}

func (p *progress) clockDue(now time.Time) bool {
	return !p.reached.IsZero() && now.Sub(p.lastClock) >= clockInterval
}

func (p *progress) clock(r *capture.Record, link capture.LinkType, dropped int) {
	p.lastClock = time.Now()
	*r = capture.Record{Kind: capture.ClockRecord, Dropped: dropped, Packet: capture.Packet{Time: p.reached, Link: link}}
}
