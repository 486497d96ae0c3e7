package live

import (
	"net/netip"
	"slices"
	"testing"

	"golang.org/x/net/bpf"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

func filterFor(t *testing.T, options Options) (passes func(frame []byte) bool) {
	t.Helper()
	raw, err := compileFilter(options, func(f *filter, outer *layer) { f.jump(&outer.ethernet) })
	if err != nil {
		t.Fatal(err)
	}
	code, _ := bpf.Disassemble(raw)
	machine, err := bpf.NewVM(code)
	if err != nil {
		t.Fatal(err)
	}
	return func(frame []byte) bool {
		length, err := machine.Run(frame)
		if err != nil {
			t.Fatal(err)
		}
		return length > 0
	}
}

// isPCEP asks the decoder, whose view the filter must never narrow.
func isPCEP(link capture.LinkType, frame []byte) (found bool) {
	decoder := capture.NewDecoder(capture.Options{
		Segment: func(*reassembly.Segment, []capture.Packet) { found = true },
		Remark:  func(string) {},
	})
	decoder.Add(&capture.Packet{Link: link, Data: frame, WireLength: len(frame)})
	return found
}

func TestFilterSelectsInEveryForm(t *testing.T) {
	hosts := func(addresses ...string) (o Options) {
		for _, address := range addresses {
			o.Hosts = append(o.Hosts, netip.MustParseAddr(address))
		}
		return o
	}
	for _, c := range []struct {
		name    string
		options Options
		segment []byte
		want    bool
	}{
		{"to 4189", Options{}, tcp(50000, 4189), true},
		{"from 4189", Options{}, tcp(4189, 50000), true},
		{"bulk", Options{Ports: []uint16{4190}}, tcp(50000, 443), false},
		{"extra port", Options{Ports: []uint16{4190, 4191}}, tcp(50000, 4190), true},
		{"very many ports", Options{Ports: slices.Repeat([]uint16{4190}, 300)}, tcp(4190, 50000), true},
		{"source host", hosts("192.0.2.1", "2001:db8::1"), tcp(4189, 4189), true},
		{"destination host", hosts("192.0.2.9", "192.0.2.2", "2001:db8::2"), tcp(4189, 4189), true},
		{"other host", hosts("192.0.2.9"), tcp(4189, 4189), false},
	} {
		passes := filterFor(t, c.options)
		for form, frame := range forms(c.segment) {
			want := c.want || form == "IPv6 extensions" && len(c.options.Hosts) > 0
			if got := passes(frame); got != want {
				t.Errorf("%s, as %s: passed = %v", c.name, form, got)
			}
		}
	}
}

func TestFilterPassesWhatItCannotSeeInto(t *testing.T) {
	segment := tcp(4189, 4189)
	v4 := ipv4(ipTCP, segment)
	laterFragment := inIPv4(ipTCP, make([]byte, 8))
	laterFragment[14+7] = 1
	passes := filterFor(t, Options{})
	for form, frame := range map[string][]byte{
		"IPv4 fragment": laterFragment,
		"IPv6 fragment": ethernet(etherIPv6, ipv6(ipFragment, []byte{ipTCP, 0, 0, 8, 0, 0, 0, 1})),
		"four tags":     ethernet(etherVLAN, tag(etherVLAN, tag(etherVLAN, tag(etherVLAN, tag(etherIPv4, v4))))),
		"seven labels":  ethernet(etherMPLS, labels(7, v4)),
		"extensions":    ethernet(etherIPv6, ipv6(ipHopByHop, extension(ipRouting, extension(ipDestination, extension(ipTCP, segment))))),
		"three tunnels": inIPv4(ipIPv4, ipv4(ipIPv4, ipv4(ipIPv4, v4))),
		"SNAP":          ethernet(uint16(8+len(v4)), slices.Concat([]byte{0xaa, 0xaa, 3, 0, 0, 0, 8, 0}, v4)),
	} {
		if !passes(frame) {
			t.Errorf("%s was lost", form)
		}
	}
	for form, frame := range map[string][]byte{
		"ARP": ethernet(0x0806, make([]byte, 28)), "UDP": inIPv4(ipUDP, udp(4189, make([]byte, 30))), "ICMP": inIPv4(1, segment),
	} {
		if passes(frame) {
			t.Errorf("%s was passed", form)
		}
	}
}

// Whatever one changed byte makes of a frame, the filter passes it if the
// decoder would find PCEP in it.
func TestFilterLosesNothingThatTheDecoderReads(t *testing.T) {
	passes := filterFor(t, Options{})
	for form, frame := range forms(tcp(50000, 4189)) {
		if !isPCEP(linkEthernet, frame) {
			t.Errorf("the decoder does not read %s", form)
		}
		for offset := range frame {
			for bit := range 8 {
				frame[offset] ^= 1 << bit
				if !passes(frame) && isPCEP(linkEthernet, frame) {
					t.Errorf("%s is lost with bit %d of byte %d flipped", form, bit, offset)
				}
				frame[offset] ^= 1 << bit
			}
		}
	}
}
