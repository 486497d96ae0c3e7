package reassembly_test

import (
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// router returns the link of the nth of many PCCs.
func router(n int) *link {
	l := newLink()
	l.ends[pcc] = netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, byte(n >> 16), byte(n >> 8), byte(n)}), reassembly.Port)
	return l
}

func (r *recorder) wantRemark(part string) {
	r.t.Helper()
	if remarks := r.Remarks(); len(remarks) != 1 || !strings.Contains(remarks[0], part) {
		r.t.Errorf("remarks %q, want one with %q", remarks, part)
	}
}

func TestHeldBytesAreBounded(t *testing.T) {
	for name, limits := range map[string][2]int{"one connection": {2000, 1 << 20}, "all connections": {1 << 20, 2000}} {
		t.Run(name, func(t *testing.T) {
			l, r := newLink(), newRecorder(t, nil)
			r.SetLimits(10, limits[0], limits[1])
			r.add(l.opened(), lost(l.send(pcc, keepalive)))
			for range 100 {
				if r.add(l.send(pcc, report("a"))); r.HeldBytes() > 2000 {
					t.Fatalf("%d bytes are held", r.HeldBytes())
				}
			}
			r.want(">Open <Open >(shed)" + strings.Repeat(" >a", 100))
			r.wantRemark("missing TCP segments")
		})
	}
}

func TestConnectionsAreBounded(t *testing.T) {
	l, r := newLink(), newRecorder(t, nil)
	r.SetLimits(16, 1<<20, 1<<20)
	r.add(l.opened())
	for n := range 1000 {
		r.add(router(n).emit(pcc, syn))
	}
	r.events = nil
	r.add(l.send(pcc, keepalive)).want(">KA")
	for n := range 100 {
		r.add(router(n).opened())
	}
	ended := r.only(reassembly.Ended)
	if len(ended) < 101-16 || ended[0].Cause != reassembly.Shed {
		t.Errorf("%d connections ended: %s", len(ended), transcript(ended))
	}
	r.wantRemark("More than 16 connections")
}

func TestEndedConnectionsAreForgotten(t *testing.T) {
	r := newRecorder(t, nil)
	for n := range 6000 {
		l := router(n)
		r.add(l.opened(), l.finish())
	}
	if connections, remnants := r.Remembered(); connections > 20 || remnants > 4096 {
		t.Errorf("%d connections and %d remnants are remembered", connections, remnants)
	}
}

func TestConnectionsEndWithTime(t *testing.T) {
	idle, reset := router(1), router(2)
	r := newRecorder(t, nil).add(idle.opened(), reset.opened(), reset.emit(pcc, rst))
	r.events = nil
	r.Advance(epoch.Add(3 * time.Second))
	r.want("[closed]")
	r.Advance(epoch.Add(25 * time.Hour))
	r.want("[closed] [eof]")
}

func TestEventsOfManyConnectionsComeInOrder(t *testing.T) {
	r := newRecorder(t, nil)
	for n := range 50 {
		r.add(router(n).opened())
	}
	r.events = nil
	r.Advance(epoch.Add(time.Second))
	if r.flush(); len(r.events) != 100 {
		t.Fatalf("%d events, want Quiet and Ended for each connection", len(r.events))
	}
	for i, e := range r.events {
		if e.Conn.ID != i%50+1 {
			t.Fatalf("event %d is of connection %d", i, e.Conn.ID)
		}
	}
}
