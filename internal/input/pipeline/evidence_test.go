package pipeline

import (
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestScriptedTroubleSurvivesAFile(t *testing.T) {
	c := fixtures.NewCapture()
	c.Refuse("192.0.2.1", "192.0.2.100")
	c.Unanswered("192.0.2.2", "192.0.2.100", reassembly.TCPMD5)
	c.Unanswered("2001:db8::3", "2001:db8::100", reassembly.TCPAO)
	s := c.Connect("192.0.2.4", "192.0.2.100")
	s.Open(pcep.Open(), pcep.Open())
	s.PCE.ShutWindow()
	c.Wait(time.Minute)
	s.PCE.OpenWindow()
	c.Blind(reassembly.LinkDown, func() { c.Silence(time.Minute) })
	s.PCC.BlackHole(s.PCC, time.Minute, pcep.Report(pcep.Vendor(9, make([]byte, 2000))))
	c.Blind(reassembly.Dropped, func() { c.Wait(time.Minute) })

	want := new(result)
	assembler := reassembly.New(reassembly.Options{}, func(e *reassembly.Event) { _ = want.consume(&Batch{Events: []reassembly.Event{*e}}) })
	c.Feed(assembler)
	assembler.Flush()
	for kind, count := range map[reassembly.EventKind]int{
		reassembly.Attempted: 10, reassembly.Refused: 1, reassembly.WindowShut: 1, reassembly.WindowOpened: 1, reassembly.Unacknowledged: 5,
	} {
		if got := len(want.ofKind(kind)); got != count {
			t.Errorf("%d events of kind %d, want %d", got, kind, count)
		}
	}
	got := read(t, c.Pcapng())
	if want.Remarks = got.Remarks; len(got.Remarks) != 2 {
		t.Errorf("remarks %q, want an outage and drops", got.Remarks)
	}
	got.wantSameAs(t, want)
}

func TestWindowScaleIsRead(t *testing.T) {
	for scale, shut := range map[uint16]int{0: 1, 1024: 0} {
		c := fixtures.NewCapture()
		s := fixtures.NewCapture()
		s.Connect("192.0.2.1", "192.0.2.100")
		for i, segment := range s.Segments() {
			if i < 2 {
				segment.WindowScale = scale
			} else {
				segment.Window = 63
			}
			c.Add(segment)
		}
		if got := read(t, c.Pcap()).ofKind(reassembly.WindowShut); len(got) != shut {
			t.Errorf("scale %d: %+v", scale, got)
		}
	}
}

func TestPcapngDropCounts(t *testing.T) {
	const epbDropCount, isbIfDrop, isbOSDrop = 4, 5, 7
	o := ct.Little
	frames := ct.Frames(ct.IPv4().Session(), ct.Ethernet)
	start, next, later := o.Pcapng(frames[:5]), frames[5], ct.Start.Add(time.Hour)
	counted := o.Packet(0, ct.Micros(later), next.Data)
	counted = o.Block(6, counted[8:len(counted)-4], o.Counter(epbDropCount, 3))
	for name, rest := range map[string][]byte{
		"in a packet":        counted,
		"by the interface":   o.Statistics(0, later, o.Counter(isbIfDrop, 3)),
		"by the system":      o.Statistics(0, later, o.Counter(isbOSDrop, 3)),
		"in both, once each": slices.Concat(counted, o.Statistics(0, later, o.Counter(isbOSDrop, 3))),
	} {
		got := read(t, slices.Concat(start, rest))
		i := slices.IndexFunc(got.events, func(e reassembly.Event) bool { return e.Kind == reassembly.Blind })
		if len(got.ofKind(reassembly.Blind)) != 1 || got.Dropped != 3 {
			t.Fatalf("%s: %d dropped, events %q", name, got.Dropped, got.transcript())
		}
		blind := got.events[i]
		if blind.Cause != reassembly.Dropped || blind.Evidence.Since.After(frames[4].Time) || !blind.Evidence.Until.Equal(later) ||
			got.events[i-1].Time.After(blind.Evidence.Since) {
			t.Errorf("%s: %q", name, got.transcript())
		}
	}
}

func TestScopesAreNamed(t *testing.T) {
	const tunnel = "tunnel between 203.0.113.1 and 203.0.113.2"
	want := map[string]reassembly.Scope{
		"Ethernet": "", "stacked VLAN tags": "VLAN 1, VLAN 2, VLAN 3", "MPLS": "MPLS label 32", "PPPoE": "PPPoE session 1",
		"Linux cooked v2": "interface 1", "IP in IP": tunnel, "GRE with checksum, key and sequence": tunnel + ", GRE key 1",
		"ERSPAN II": tunnel + ", ERSPAN session 1", "ERSPAN III": tunnel + ", ERSPAN session 1",
		"VXLAN": "VXLAN 7", "Geneve with IP": "Geneve 7", "SRv6": "tunnel between 2001:db8:ffff::1 and 2001:db8:ffff::2",
	}
	for _, w := range ct.Wrappings() {
		if scope, listed := want[w.Name]; listed {
			delete(want, w.Name)
			if got := read(t, ct.Pcap(w.Link, ct.Frames(ct.IPv4().Session(), w.Wrap))).events[0].Conn.Scope; got != scope {
				t.Errorf("%s: %q, want %q", w.Name, got, scope)
			}
		}
	}
	if len(want) > 0 {
		t.Errorf("no such wrappings: %q", want)
	}
}

func TestTwoTenantsWithTheSameAddresses(t *testing.T) {
	const macs = "\x02\x00\x00\x00\x00\x01\x02\x00\x00\x00\x00\x02"
	for name, wrap := range map[string]func(id byte, ip []byte) []byte{
		"outer VLAN": func(id byte, ip []byte) []byte {
			return slices.Concat([]byte(macs), []byte{0x88, 0xa8, 0, id, 0x81, 0, 0, 9, 8, 0}, ip)
		},
		"inner VLAN": func(id byte, ip []byte) []byte {
			return slices.Concat([]byte(macs), []byte{0x88, 0xa8, 0, 9, 0x81, 0, 0, id, 8, 0}, ip)
		},
		"VXLAN": func(id byte, ip []byte) []byte {
			return ct.Ethernet(ct.UDP(4789, []byte{8, 0, 0, 0, 0, 0, id, 0}, ct.Ethernet(ip)))
		},
		"GRE key": func(id byte, ip []byte) []byte {
			return ct.Ethernet(ct.Outer(47, []byte{0x20, 0, 8, 0, 0, 0, 0, id}, ip))
		},
	} {
		var frames []ct.Frame
		for _, s := range ct.IPv4().Session() {
			frames = append(frames, ct.Frame{Time: s.Time, Data: wrap(1, ct.Datagram(s))})
			s.Seq, s.Ack = s.Seq+1<<30, s.Ack+1<<30
			frames = append(frames, ct.Frame{Time: s.Time, Data: wrap(2, ct.Datagram(s))})
		}
		got := read(t, ct.Pcap(1, frames))
		if messages := len(got.ofKind(reassembly.Message)); messages != 2*len(ct.Exchange()) || got.Gaps > 0 || len(got.ofKind(reassembly.Ended)) != 2 {
			t.Errorf("%s: %d messages and %d gaps", name, messages, got.Gaps)
		}
	}
}
