package capture

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A probe is a Decoder that notes what it passes on.
type probe struct {
	*Decoder
	payloads []string
	remarks  []string
}

func newProbe() *probe {
	p := new(probe)
	p.Decoder = NewDecoder(Options{
		Segment: func(s *reassembly.Segment, _ []Packet) { p.payloads = append(p.payloads, string(s.Payload)) },
		Remark:  func(text string) { p.remarks = append(p.remarks, text) },
	})
	return p
}

func (p *probe) datagrams(at time.Time, datagrams ...[]byte) {
	for _, ip := range datagrams {
		p.Add(&Packet{Time: at, Link: linkRaw, Data: ip})
	}
}

func (p *probe) segments(segments ...reassembly.Segment) {
	for _, s := range segments {
		p.datagrams(s.Time, ct.Datagram(s))
	}
}

func (p *probe) want(t *testing.T, segments int, remark string) {
	t.Helper()
	if got := strings.Join(p.remarks, "\n"); len(p.payloads) != segments || !strings.Contains(got, remark) || len(p.remarks) != min(len(remark), 1) {
		t.Errorf("%d segments and remarks %q, want %d and %q", len(p.payloads), got, segments, remark)
	}
}

// client returns the nth of many connections to a port that is not PCEP's.
func client(n int) *ct.Connection {
	return ct.Between(fmt.Sprintf("10.%d.%d.%d:50000", n>>16, n>>8&255, n&255), "192.0.2.100:8080")
}

func says(from reassembly.Side, data string) ct.Message { return ct.Message{From: from, Data: data} }

func TestOtherPorts(t *testing.T) {
	oneByte := func() *ct.Connection { c := client(0); c.MSS = 1; return c }
	reconnect := client(0).Handshake().Send(says(0, "GET /"), says(1, "200 OK"))
	reconnect.Next = [2]uint32{7, 9}
	for name, test := range map[string]struct {
		c      *ct.Connection
		passed int // of the last segments
	}{
		"the listener opens":         {client(0).Handshake().Send(says(1, ct.Open)), 5},
		"StartTLS":                   {client(0).Handshake().Send(says(0, ct.StartTLS)), 5},
		"only one side has an Open":  {client(0).Handshake().Send(says(0, ct.Keepalive), says(1, ct.Open)), 7},
		"no handshake":               {client(0).Send(says(0, ct.Open)), 2},
		"no handshake, byte by byte": {oneByte().Send(says(0, ct.Open)), 13},
		"after a false start":        {oneByte().Send(says(0, " x"), says(0, ct.Open)), 13},
		"after a foreign connection": {reconnect.Handshake().Send(says(0, ct.Open)), 5},
		"a web client on port 4189":  {ct.Between("10.0.0.1:4189", "10.0.0.2:443").Handshake().Send(says(0, "\x16\x03\x01")), 0},
		"a PCE on the web's port":    {ct.Between("10.0.0.1:4189", "10.0.0.2:443").Handshake().Send(says(0, ct.Open)), 5},
		"no Open":                    {client(0).Send(says(0, ct.Keepalive), says(1, ct.Report(40, 0))), 0},
		"a wrong object":             {client(0).Handshake().Send(says(0, strings.Replace(ct.Open, "\x01\x10", "\x02\x10", 1))), 0},
		"an Open as cargo":           {client(0).Handshake().Send(says(0, "GET /"), says(1, "200 OK"), says(1, ct.Open)), 0},
		"an Open as one-way cargo":   {client(0).Handshake().Send(says(0, "PUT /"), says(0, ct.Open)), 0},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProbe()
			p.segments(test.c.Segments...)
			p.want(t, test.passed, "")
		})
	}
}

func TestManyConnectionsStartAtOnce(t *testing.T) {
	const connections = 10_000
	p := newProbe()
	var all [][]reassembly.Segment
	for n := range connections {
		all = append(all, client(n).Handshake().Send(says(0, ct.Open)).Segments)
	}
	for step := range 5 {
		for _, segments := range all {
			p.segments(segments[step])
		}
	}
	p.want(t, 5*connections, "")
}

func TestCandidatesAreBounded(t *testing.T) {
	for name, test := range map[string]struct {
		others  int
		payload string
	}{"in number": {maxCandidates, ""}, "in bytes": {maxHeldBytes / 100_000, strings.Repeat("x", 60_000)}} {
		t.Run(name, func(t *testing.T) {
			p := newProbe()
			pcep := client(0).Handshake().Send(says(0, ct.Open)).Segments
			p.segments(pcep[:3]...)
			for n := range test.others {
				c := client(n + 1)
				c.Emit(0, reassembly.SYN, test.payload)
				p.segments(c.Segments...)
			}
			if table := &p.selector.candidates; len(table.index) > maxCandidates || table.footprint > maxHeldBytes {
				t.Errorf("%d candidates hold %d bytes", len(table.index), table.footprint)
			}
			p.segments(pcep[3:]...)
			p.want(t, 2, "--port")
		})
	}
}

func TestFoundConnectionsAreBounded(t *testing.T) {
	p := newProbe()
	idle, busy := client(0).Send(says(0, ct.Open)), client(1).Send(says(0, ct.Open))
	p.segments(idle.Segments[0], busy.Segments[0])
	for n := range 2 * maxFound {
		p.segments(client(n + 2).Send(says(0, ct.Open)).Segments[0])
		if n == maxFound {
			p.segments(busy.Segments[1])
		}
	}
	p.payloads = nil
	p.segments(idle.Segments[1], busy.Segments[1])
	p.want(t, 1, "no longer followed")
}

func TestTunnelDepth(t *testing.T) {
	p := newProbe()
	ip := ct.Datagram(ct.IPv4().Session()[0])
	for range maxTunnelDepth + 2 {
		ip = ct.Outer(4, ip)
		p.datagrams(ct.Start, ip)
	}
	p.want(t, maxTunnelDepth, "more than 8 tunnels")
}

func TestFragmentLimits(t *testing.T) {
	report := func(length int, fill byte) []byte {
		return ct.Datagram(ct.IPv4().Send(says(0, ct.Report(length, fill))).Segments[0])
	}
	pieces := ct.Fragments(report(100, 1), 0, 64)

	t.Run("datagrams", func(t *testing.T) {
		p := newProbe()
		for id := range maxDatagrams + 1 {
			p.datagrams(ct.Start, ct.Fragments(report(100, 1), uint16(id), 64)[0])
		}
		p.datagrams(ct.Start, pieces[1])
		p.want(t, 0, "IP fragments were given up")
	})
	t.Run("fragments", func(t *testing.T) {
		p := newProbe()
		p.datagrams(ct.Start, ct.Fragments(report(8*maxFragments, 1), 0, 8)...)
		p.want(t, 0, "IP fragments were given up")
	})
	t.Run("the largest datagram", func(t *testing.T) {
		p := newProbe()
		p.datagrams(ct.Start, ct.Fragments(report(65492, 1), 0, 64)...)
		p.want(t, 1, "")
	})
	t.Run("a stale piece", func(t *testing.T) {
		p := newProbe()
		p.datagrams(ct.Start, pieces[1])
		p.datagrams(ct.Start.Add(fragmentLifetime+1), ct.Fragments(report(100, 2), 0, 64)...)
		if want := []string{ct.Report(100, 2)}; !slices.Equal(p.payloads, want) {
			t.Errorf("got %x, want %x", p.payloads, want)
		}
	})
}

// Whatever is left of a packet, the part of a message that comes out is true.
func TestEveryCutOfEveryWrapping(t *testing.T) {
	for _, c := range []*ct.Connection{ct.IPv4(), ct.IPv6()} {
		ip := ct.Datagram(c.Send(says(0, ct.Open)).Segments[0])
		for _, w := range ct.Wrappings() {
			p, frame := newProbe(), w.Wrap(ip)
			for n := range len(frame) + 1 {
				p.Add(&Packet{Link: LinkType(w.Link), Data: frame[:n:n], WireLength: len(frame)})
			}
			if !slices.Contains(p.payloads, ct.Open) || !slices.Contains(p.payloads, ct.Open[:5]) || p.census.kinds[malformedPacket] > 0 {
				t.Errorf("%s: %s gave %x", w.Name, p.Contents(), p.payloads)
			}
		}
	}
}
