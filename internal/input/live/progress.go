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
	vouched   time.Time // by the latest clock record that had no loss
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
	r.Kind, r.Frame.Number, r.Dropped, r.Blind = capture.PacketRecord, p.frames, 0, capture.Span{}
	p.advance(r.Time)
}

func (p *progress) clockDue(now time.Time) bool {
	return !p.reached.IsZero() && now.Sub(p.lastClock) >= clockInterval
}

// A loss is a count of dropped packets, and the time by which all had been dropped.
type loss struct {
	packets int
	by      time.Time
}

func (l *loss) add(more loss) {
	if more.packets > 0 {
		l.packets, l.by = l.packets+more.packets, more.by
	}
}

func (p *progress) clock(r *capture.Record, link capture.LinkType, lost loss) {
	p.lastClock = time.Now()
	*r = capture.Record{Kind: capture.ClockRecord, Dropped: lost.packets, Packet: capture.Packet{Time: p.reached, Link: link}}
	if lost.packets > 0 {
		r.Blind = capture.Span{Since: p.vouched, Until: lost.by.UTC()}
	} else {
		p.vouched = p.reached
	}
}
