//go:build !pcap

package live

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

func TestOtherLinks(t *testing.T) {
	t.Parallel()
	segment := tcp(50000, 4189)
	var frames [][]byte
	for _, frame := range forms(segment) {
		frames = append(frames, frame)
	}
	datagrams := [][]byte{ipv4(ipTCP, segment), ipv6(ipTCP, segment)}
	for _, c := range []struct {
		name, capture string
		kind          uint16
		hardware      int
		send          [][]byte
	}{
		{"Ethernet on any", Any, unix.IFF_TAP, unix.ARPHRD_ETHER, frames},
		{"tun on any", Any, unix.IFF_TUN, unix.ARPHRD_NONE, datagrams},
		{"tun", "test0", unix.IFF_TUN, unix.ARPHRD_NONE, datagrams},
		{"PPP", "test0", unix.IFF_TUN, unix.ARPHRD_PPP, datagrams},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			host := lab.NewHost(t)
			wire := device(t, host, c.kind, c.hardware)
			source := listen(t, host, Options{Interface: c.capture})
			inject(t, wire, c.send...)
			inject(t, wire, bytes.Replace(c.send[0], segment, tcp(50000, 443), 1))
			packets := stop(t, source)
			if len(packets) != len(c.send) {
				t.Fatalf("captured %d packets, want %d", len(packets), len(c.send))
			}
			for _, p := range packets {
				if !isPCEP(p.Link, p.Data) {
					t.Errorf("the decoder finds no PCEP in %x", p.Data)
				}
			}
		})
	}
}

func TestUnusableInterfaces(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	tap(t, host)
	host.IP("link set test0 down")
	for name, want := range map[string]string{"eth9": "test0, any", "test0": "ip link set test0 up"} {
		var err error
		host.Do(func() error { _, err = Open(Options{Interface: name}); return nil })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %q", name, err, want)
		}
	}
}

func TestAFlapIsToldThoughTheReaderWasAway(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	source := listen(t, host, Options{Interface: "test0"})
	host.IP("link set test0 down")
	down := time.Now()
	host.IP("link set test0 up")
	inject(t, wire, inIPv4(ipTCP, tcp(4189, 4189)))
	var r capture.Record
	if err := source.Next(&r); err != nil || r.Blind.Since.After(down) || r.Blind.Until.Before(down) || r.Dropped > 0 {
		t.Errorf("the first record is %+v (%v), want blindness at %v", r, err, down)
	}
}

// A reader that is too slow throughout loses packets again and again.
func TestEveryHoleIsAnnouncedInItsPlace(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	source := listen(t, host, Options{Interface: "test0"})
	frame := inIPv4(ipTCP, append(tcp(4189, 4189), make([]byte, 60000)...))
	sent := uint32(0)
	send := func(count int) {
		for range count {
			sent++
			binary.BigEndian.PutUint32(frame[len(frame)-4:], sent)
			inject(t, wire, frame)
		}
	}

	send(600)
	expected, holes := uint32(1), 0
	for reads := 0; ; reads++ {
		if reads < 200 {
			send(3)
		} else if reads == 200 {
			source.Close()
		}
		var r capture.Record
		if source.Next(&r) != nil {
			break
		}
		if r.Dropped > 0 {
			expected += uint32(r.Dropped)
			holes++
		} else if r.Kind == capture.PacketRecord {
			if got := binary.BigEndian.Uint32(r.Data[len(r.Data)-4:]); got != expected {
				t.Fatalf("got packet %d where the drops so far lead to %d", got, expected)
			}
			expected++
		}
	}
	if expected != sent+1 || holes < 10 {
		t.Errorf("%d packets of %d are accounted for, with %d holes", expected-1, sent, holes)
	}
}
